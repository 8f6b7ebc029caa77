# SPDX-License-Identifier: GPL-3.0-or-later
"""jbd and dstsk on the air: their demos, and the tags that a USRP would get."""
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np
import pmt
from gnuradio import blocks, coop, gr

from ..air import schemes
from ..air.together import frame_loss
from ..radio import Radio
from .support import TestCase, gr_coop, run_to_end

RATE, LEAD = 1e6, 32768
SHORT_DSTSK = ["--set", "frame_bytes=16", "--set", "chips=31"]


class Demos(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def pairs(self, *sizes):
        for user, size in enumerate(sizes):
            (self.folder / f"in{user}").write_bytes(np.random.default_rng(user).bytes(size))
        return [f"--{way}={self.folder}/{way}{user}"
                for user in range(len(sizes)) for way in ("in", "out")]

    def assert_delivered(self, arguments, frames, *sizes):
        report = self.command_json("demo", *arguments, *self.pairs(*sizes))
        self.assertEqual((report["frames_sent"], report["frames_delivered"]), (frames, frames))
        for user in range(len(sizes)):
            self.assertEqual((self.folder / f"out{user}").read_bytes(),
                             (self.folder / f"in{user}").read_bytes())

    def test_jbd_exchanges_two_files(self):
        self.assert_delivered(["jbd", "--set", "code=alamouti"], 84 + 1, 20000, 7)

    def test_one_dstsk_pair_is_sent_by_every_user(self):
        self.assert_delivered(["dstsk", "--set", "users=3", *SHORT_DSTSK], 3 * 7, 100)

    def test_without_relays_every_frame_is_listed_as_missing(self):
        done = gr_coop("demo", "jbd", "--no-relay", *self.pairs(1000))
        self.assertEqual(done.returncode, 1)
        self.assertIn("missing frames: 0-4", done.stderr)

    def test_mistakes_are_named(self):
        self.assert_refused(["demo", "jbd", *self.pairs(1, 1, 1)], "two users")
        self.assert_refused(["demo", "dstsk", "--set", "users=3", *self.pairs(1, 1)], "3 pairs")
        for name, settings, message in (
                ("jbd_user_node", {"user": 3}, "user=3"),
                ("jbd_relay_node", {"relay": 3}, "relay=3"),
                ("jbd_user_node", {"psk": 8}, "psk=8"), ("jbd_user_node", {"lead": 200000}, "lead"),
                ("jbd_user_node", {"max_latency": 10 ** 7}, "frame_bytes"),
                ("dstsk_relay_node", {"chips": 32}, "chips=32"),
                ("dstsk_source_node", {"frame_bytes": 900}, "frame_bytes=900")):
            with self.assertRaisesRegex(coop.BadInput, message):
                coop.NODES[name](**settings)

    def test_jbd_needs_agreement_only_within_the_prefix(self):
        losses = [frame_loss(schemes.find("jbd"), {"timing_error": late, "relays": 1}, 10, range(1))
                  for late in (8, 32)]
        self.assertEqual(losses[0], 0)
        self.assertGreater(losses[1], 0.4)


def radio_tags(offset, seconds, fraction):
    """As gr-uhd's source makes them at its start and after an overflow."""
    stamp = pmt.make_tuple(pmt.from_uint64(seconds), pmt.from_double(fraction))
    return [gr.python_to_tag((offset, pmt.intern(key), value, pmt.PMT_F))
            for key, value in (("rx_time", stamp), ("rx_rate", pmt.from_double(RATE)))]


def answer(block, heard, tags, chunk=100_000_000):
    top, sink = gr.top_block(), blocks.vector_sink_c()
    top.connect(blocks.vector_source_c(heard.tolist(), tags=tags), block, sink)
    run_to_end(top, chunk)
    return np.array(sink.data(), np.complex64), sink.tags()


class UhdTags(TestCase):
    """No UHD block is made. The rules are those of usrp_sink_impl::tag_work in gr-uhd 3.10."""

    def bursts(self, samples, tags):
        """Each whole burst's seconds, fraction and samples."""
        found = {key: {tag.offset: tag.value for tag in tags if str(tag.key) == key}
                 for key in ("tx_sob", "tx_time", "tx_eob")}
        self.assertEqual(sum(map(len, found.values())), len(tags))
        starts, ends = sorted(found["tx_sob"]), sorted(found["tx_eob"])
        self.assertEqual(sorted(found["tx_time"]), starts)
        # A sample outside a burst would go out untimed.
        self.assertEqual(starts, [0, *(end + 1 for end in ends if end + 1 < len(samples))])
        for flag in (*found["tx_sob"].values(), *found["tx_eob"].values()):
            self.assertTrue(pmt.to_bool(flag))
        bursts = []
        for start, end in zip(starts, ends):
            stamp = found["tx_time"][start]
            self.assertTrue(pmt.is_tuple(stamp) and pmt.is_uint64(pmt.tuple_ref(stamp, 0)))
            seconds, fraction = pmt.to_python(stamp)
            self.assertTrue(0 <= fraction < 1)
            bursts.append((seconds, fraction, samples[start:end + 1]))
        return bursts

    def test_timed_bursts_go_out_when_the_continuous_stream_would(self):
        beacons = answer(coop.jbd_relay_node(), np.zeros(150000), [])[0]
        for make, heard in ((coop.jbd_relay_node, np.zeros(150000)), (coop.jbd_user_node, beacons)):
            stream = answer(make(tx_offset=0), heard, [])[0]
            start = (1_800_000_000, 0.9371234)
            bursts = self.bursts(*answer(make(timed=True), heard, radio_tags(0, *start), 997))
            self.assertGreater(len(bursts), 5)
            rebuilt = np.zeros_like(stream)
            for seconds, fraction, samples in bursts:
                at = (seconds - start[0] + fraction - start[1]) * RATE
                self.assertAlmostEqual(at, round(at), delta=1e-6)
                self.assertGreaterEqual(at, LEAD)
                rebuilt[round(at):round(at) + len(samples)] = samples
            end = round(at) + len(samples)
            np.testing.assert_array_equal(rebuilt[:end], stream[:end])

    def test_an_overflow_ends_the_burst_and_restarts_the_clock(self):
        heard, start = np.zeros(100000), radio_tags(0, 5, 0.0)
        plain = self.bursts(*answer(coop.jbd_relay_node(timed=True), heard, start))
        gap = round(plain[2][1] * RATE) - LEAD + 100
        cut = self.bursts(*answer(coop.jbd_relay_node(timed=True), heard,
                                  start + radio_tags(gap, 9, gap / RATE)))
        self.assertEqual([burst[0] for burst in cut[:5]], [5, 5, 5, 9, 9])
        self.assertEqual(len(cut[2][2]), 101)
        self.assertAlmostEqual(cut[-1][1], plain[-1][1], places=12)

    def test_a_timed_two_hop_relay_allows_for_the_radios_delay(self):
        source = coop.daf_source_node(frame_bytes=16)
        top, sent = gr.top_block(), blocks.vector_sink_c()
        source.node.send(bytes(64))
        source.node.end_transfer()
        top.connect(source, sent)
        run_to_end(top)
        heard = np.array(sent.data())
        stream = answer(coop.daf_relay_node(frame_bytes=16, lead=LEAD), heard, [])[0]
        relay = coop.daf_relay_node(frame_bytes=16, lead=LEAD, timed=True, tx_offset=52)
        bursts = self.bursts(*answer(relay, heard, radio_tags(0, 7, 0.0)))
        self.assertGreater(len(bursts), 4)
        for seconds, fraction, samples in bursts:
            at = round((seconds - 7 + fraction) * RATE) + 52
            np.testing.assert_allclose(samples, stream[at:at + len(samples)], atol=1e-3)

    def test_a_timed_node_keeps_receiving_while_the_radio_holds_back_its_lead(self):
        class Full(gr.sync_block):
            def work(self, *_):
                time.sleep(0.002)
                return 0

        lead, top, full = 400000, gr.top_block(), Full("full", [np.complex64], [])
        node = coop.jbd_relay_node(timed=True, lead=lead, max_latency=lead)
        top.connect(blocks.vector_source_c([0] * 2 * lead, tags=radio_tags(0, 0, 0.0)), node, full)
        top.start()
        deadline = time.monotonic() + 30
        while node.status().samples < lead and time.monotonic() < deadline:
            time.sleep(0.01)
        top.stop()
        top.wait()
        self.assertGreaterEqual(node.status().samples, lead)

    def test_nothing_is_sent_without_a_time(self):
        self.assertEqual(len(answer(coop.jbd_relay_node(timed=True), np.zeros(50000), [])[0]), 0)

    def test_the_command_times_a_usrp_and_no_other_radio(self):
        scheme = schemes.find("dstsk")
        for kind in ("uhd", "soapy"):
            radio = mock.Mock(kind=kind, rate=2e6, symbol_rate=None, _frequency=None)
            radio.timed, radio.tail.return_value = Radio.timed.fget(radio), 0
            settings = Radio.node_settings(radio, scheme.role("relay").parameters)
            block = scheme.block("relay", settings)
            self.assertEqual(block.get("timed"), kind == "uhd")
