# SPDX-License-Identifier: GPL-3.0-or-later
"""Nodes in flowgraphs: PDUs, every option, and short runs of the trials."""
import numpy as np
import pmt
from gnuradio import blocks, gr, pdu

from .. import core
from ..air import goodput, schemes, trials
from ..air.chain import Chain
from ..air.two_hop import TwoHop
from .harness import options
from .support import TestCase, run_to_end

SMALL = {"frame_bytes": 16, "samples_per_symbol": 2, "turnaround": 10}
SCHEMES = schemes.of_kind(TwoHop)
DAF = schemes.find("daf")


def listen(top, block, port="pdus_out"):
    store = blocks.message_debug()
    top.msg_connect(block, port, store, "store")
    return lambda: [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]


def post(chain, message):
    chain.source.node._post(pmt.intern("pdus_in"), message)


def pdu_of(data, **meta):
    return pmt.cons(pmt.to_pmt(meta), pmt.init_u8vector(len(data), list(data)))


class Pdus(TestCase):
    def test_a_finite_stream_of_pdus_goes_through_and_ends_the_flowgraph(self):
        chain, data = Chain(DAF, SMALL), list(range(200))
        to_pdus = pdu.tagged_stream_to_pdu(gr.types.byte_t, "length")
        chain.top.connect(blocks.vector_source_b(data),
                          blocks.stream_to_tagged_stream(1, 1, 10, "length"), to_pdus)
        chain.top.msg_connect(to_pdus, "pdus", chain.source, "pdus_in")
        pdus, ends = (listen(chain.top, chain.destination, port) for port in ("pdus_out", "end"))
        run_to_end(chain.top)
        self.assertEqual([(meta["sequence"], list(bytes(got))) for meta, got in pdus()],
                         [(i, data[10 * i:10 * i + 10]) for i in range(20)])
        self.assertEqual([end["frames"] for end in ends()], [20])

    def test_long_pdus_are_split_and_other_messages_are_dropped(self):
        chain = Chain(DAF, SMALL)
        pdus = listen(chain.top, chain.destination)
        for message in (pdu_of(b"x" * 20), pmt.intern("junk"), pmt.cons(pmt.PMT_NIL, pmt.PMT_T),
                        pdu_of(b""), pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(1, [65])),
                        pmt.cons(pmt.cons(pmt.PMT_T, pmt.PMT_T), pmt.init_u8vector(1, [66])),
                        pdu_of(b"last", end=True), pdu_of(b"too late")):
            post(chain, message)
        run_to_end(chain.top)
        self.assertEqual([bytes(got) for _, got in pdus()],
                         [b"x" * 16, b"xxxx", b"", b"A", b"B", b"last"])

    def test_a_backlog_past_its_limit_is_refused(self):
        source = DAF.block("source", {})
        with self.assertRaisesRegex(RuntimeError, "64 MB"):
            source.node.send(bytes((64 << 20) + 1))
        self.assertEqual(source.node.backlog(), 0)

    def test_a_stream_that_ends_with_a_burst_still_gives_its_frame(self):
        source, sent, top = DAF.block("source", SMALL), blocks.vector_sink_c(), gr.top_block()
        top.connect(source, sent)
        source.node.send(b"only")
        source.node.end_transfer()
        run_to_end(top)
        samples = np.array(sent.data())[:source.node.period()]
        samples = samples[:np.flatnonzero(np.abs(samples) > 0.05)[-1] + 1]
        for roles in (["destination"], ["relay", "destination"]):
            top, nodes = gr.top_block(), [DAF.block(role, SMALL) for role in roles]
            top.connect(blocks.vector_source_c(samples.tolist()), *nodes)
            pdus = listen(top, nodes[-1])
            run_to_end(top, 1)
            self.assertEqual([(bytes(got), meta["relayed"]) for meta, got in pdus()],
                             [(b"only", len(roles) == 2)])


class Links(TestCase):
    def test_every_option_delivers(self):
        extremes = [{"samples_per_symbol": 16}, {"samples_per_symbol": 3}, {"frame_bytes": 8000},
                    {"frame_bytes": 17}, {"pair_frames": 1}, {"turnaround": 0}, {"lead": 1000},
                    {"psk": 4}, {"states": 16}, {"amplitude": 0.45}]
        for scheme in SCHEMES:
            for option in [*options(scheme.role("destination")), *extremes,
                           scheme.settings("best", {})]:
                if set(option) <= set(scheme.parameters()):
                    with self.subTest(scheme=scheme.name, option=option):
                        counts = trials.clean(scheme, {**SMALL, **option}, 3, 1)
                        self.assertEqual(set(counts.values()), {3})

    def test_a_coded_frame_must_fit_a_burst(self):
        with self.assertRaisesRegex(ValueError, "frame_bytes=4089 .* at most 4088$"):
            DAF.block("relay", {"fec": "turbo", "frame_bytes": 4089})
        counts = trials.clean(DAF, {**SMALL, "fec": "turbo", "frame_bytes": 4088}, 1, 1)
        self.assertEqual(set(counts.values()), {1})

    def test_the_demo_of_a_coded_link_needs_its_relay(self):
        for scheme in (scheme for scheme in SCHEMES if "fec" in scheme.parameters()):
            settings = scheme.settings("best", {"fec": "turbo"})
            direct_db = scheme.network(settings, 1).links["source", "destination"]["snr_db"]
            loss = core.air_ideal_loss(scheme.name, settings, direct_db, -90, -90, 5, 1)
            self.assertEqual(loss, 1)

    def test_the_goodput_is_that_of_the_documented_timing(self):
        burst = 524 + 8 * 16 + 32 + 1
        self.assertAlmostEqual(goodput.bits_per_second(DAF, SMALL, 4, 1),
                               8 * 16 * 1e6 / (2 * (2 * burst + 352) + 10))

    def test_noise_tones_and_dc_give_nothing(self):
        self.assertEqual(trials.interference(DAF, {}, 1 << 21, 1),
                         {"samples": 1 << 21, "frames_forwarded": 0, "frames_delivered": 0,
                          "headers_accepted": 0})

    def test_the_stock_channel_model_costs_less_than_a_decibel(self):
        settings = {"frame_bytes": 64, "turnaround": 100}
        for scheme, level_db in zip(SCHEMES, trials.LEVELS_DB):
            with self.subTest(scheme=scheme.name):
                ideal = trials.ideal_threshold(scheme, settings, 300, 1)
                below, above = (trials.stock_loss(scheme, settings, ideal + db, count, 1, level_db)
                                for db, count in ((-1, 30), (1, 80)))
                self.assertLess(above, trials.TARGET_LOSS)
                self.assertGreater(below, trials.TARGET_LOSS)
