# SPDX-License-Identifier: GPL-3.0-or-later
"""Nodes at different device rates. SciPy's resampler stands for the air between them."""
from fractions import Fraction

import numpy as np
from gnuradio import blocks, coop, gr
from scipy import signal

from .support import TestCase, run_to_end

DATA = bytes(range(160))


def stream(block, heard=None, chunk=100_000_000):
    """What a node transmits."""
    top, sink = gr.top_block(), blocks.vector_sink_c()
    if heard is not None:
        top.connect(blocks.vector_source_c(heard.astype(np.complex64)), block)
    if block.info.transmits:
        top.connect(block, sink)
    run_to_end(top, chunk)
    return np.array(sink.data(), np.complex64)


def sent(scheme, **settings):
    source = coop.NODES[f"{scheme}_source_node"](frame_bytes=32, session=1, **settings)
    source.node.send(DATA)
    source.node.end_transfer()
    return stream(source)


def carried(samples, from_rate, to_rate):
    ratio = Fraction(round(to_rate), round(from_rate))
    return signal.resample_poly(samples, ratio.numerator, ratio.denominator, window=("kaiser", 8))


def onset(samples, rate):
    """When the first burst has delivered the energy of 100 symbols at 250 kBd."""
    return np.searchsorted(np.cumsum(abs(samples) ** 2.0) / rate, 100 / 250e3 / 16) / rate


class Rates(TestCase):
    def test_three_rates_share_a_link(self):
        shared = {"frame_bytes": 32, "symbol_rate": 250e3}
        source = sent("ttchm", sample_rate=2e6, symbol_rate=250e3)
        relay = coop.ttchm_relay_node(sample_rate=625e3, **shared)
        relayed = stream(relay, carried(source, 2e6, 625e3))
        for rate in (2.4e6, 2.048e6):
            direct = carried(source, 2e6, rate)
            heard = 0.3 * direct + carried(relayed, 625e3, rate)[:len(direct)]
            heard *= np.exp(2j * np.pi * 9e3 / rate * np.arange(len(heard)))
            destination = coop.ttchm_destination_node(sample_rate=rate, **shared)
            destination.node.keep_deliveries()
            stream(destination, heard)
            frames = [frame for frame in destination.receive() if not frame.end]
            self.assertEqual(b"".join(frame.data for frame in frames), DATA)
            self.assertTrue(all(frame.direct and frame.relayed for frame in frames[1:]))
            status = destination.status()
            self.assertAlmostEqual(status.links["relay"].carrier * rate, 9e3, delta=20)
            self.assertAlmostEqual(status.samples, len(heard), delta=0.003 * rate)
            self.assertAlmostEqual(status.last_heard, len(heard), delta=0.012 * rate)
            self.assertAlmostEqual(destination.node.period() / rate, relay.node.period() / 625e3,
                                   delta=2e-6)

    def test_a_relay_answers_at_the_same_time_at_any_rate_and_in_any_chunks(self):
        source = sent("daf")[:40000]
        expected = onset(stream(coop.daf_relay_node(frame_bytes=32, lead=3000), source), 1e6)
        for rate in (500e3, 2.4e6):
            heard = carried(source, 1e6, rate)
            whole, pieces = (
                stream(coop.daf_relay_node(frame_bytes=32, sample_rate=rate, symbol_rate=250e3,
                                           lead_s=0.003), heard, chunk) for chunk in (10 ** 8, 97))
            self.assertAlmostEqual(onset(whole, rate), expected, delta=2.1e-6)
            np.testing.assert_array_equal(whole, pieces)

    def test_a_slotted_node_keeps_its_slot_at_any_rate(self):
        beacons = stream(coop.jbd_relay_node(), np.zeros(150000))
        expected = stream(coop.jbd_user_node(tx_offset=0, lead=20000), beacons)[:150000]
        user = coop.jbd_user_node(sample_rate=2.4e6, symbol_rate=500e3, tx_offset=0, lead_s=0.02)
        probes = carried(stream(user, carried(beacons, 1e6, 2.4e6)), 2.4e6, 1e6)[:150000]
        # A tenth of a symbol late would leave 3%.
        self.assertLess(np.sum(abs(probes - expected) ** 2), 1e-3 * np.sum(abs(expected) ** 2))

    def test_a_sample_rate_alone_changes_no_sample(self):
        np.testing.assert_array_equal(sent("nssc", sample_rate=2e6 / 3), sent("nssc"))

    def test_default_times_agree_between_rates_and_suit_fast_ones(self):
        for name, time, symbol_rate, seconds in (
                ("daf_relay_node", "turnaround_s", 250e3, 4.608e-3),
                ("daf_relay_node", "turnaround_s", 5e6, 1e-3),
                ("jbd_user_node", "max_latency_s", 500e3, 0.1),
                ("jbd_user_node", "max_latency_s", 2.5e6, 0.1),
                ("jbd_relay_node", "max_latency_s", 10e6, 0.1),
                ("dstsk_relay_node", "max_latency_s", 2.5e6, 0.1)):
            for factor, oversampling in ((2, 2), (4.8, 4), (32, 3)):
                node = coop.NODES[name](sample_rate=factor * symbol_rate, symbol_rate=symbol_rate,
                                        samples_per_symbol=oversampling)
                self.assertAlmostEqual(node.get(time), seconds, places=9)
        self.assertEqual(coop.jbd_relay_node(sample_rate=5e6).get("max_latency"), 500000)

    def test_seconds_become_counts(self):
        node = coop.jbd_user_node(sample_rate=8e6, symbol_rate=500e3, lead_s=0.02,
                                  tx_offset_s=6.5e-6, max_latency_s=0.05)
        self.assertEqual([node.get("lead"), node.get("max_latency")], [160000, 50000])
        self.assertAlmostEqual(node.get("tx_offset"), 52)

    def test_mistakes_are_named(self):
        for settings, message in (
                ({"symbol_rate": 1e5}, "needs sample_rate"),
                ({"turnaround_s": 0.01}, "turnaround_s=0.01 needs sample_rate"),
                ({"sample_rate": 1e6, "symbol_rate": 6e5}, "symbol_rate=600000.*500000"),
                ({"sample_rate": 1e6, "symbol_rate": 250}, "symbol_rate=250 "),
                ({"sample_rate": 1e6, "lead_s": 50}, "lead_s=50.*16.7")):
            with self.assertRaisesRegex(coop.BadInput, message):
                coop.daf_relay_node(**settings)

    def test_the_tail_follows_the_last_burst(self):
        plain, longer = sent("daf"), sent("daf", tail=30000)
        np.testing.assert_array_equal(np.trim_zeros(longer), np.trim_zeros(plain))
        # A node ends somewhere in its last step.
        self.assertAlmostEqual(len(longer) - len(plain), 30000, delta=1024)
