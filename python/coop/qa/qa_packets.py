# SPDX-License-Identifier: GPL-3.0-or-later
"""whole_pdus, between GNU Radio's own PDU blocks and against the documented format."""
import zlib
from types import SimpleNamespace

import numpy as np
import pmt
from gnuradio import blocks, gr, pdu

from ..air import schemes
from ..air.chain import SD, Chain
from .support import TestCase, logged_warnings, run_to_end, wait_until

ROOM = 100
SMALL = {"frame_bytes": ROOM, "samples_per_symbol": 2, "turnaround": 10}
DAF = schemes.find("daf")
ADDED = {"sequence", "session", "user", "user_number", "direct", "relayed"}


def direct_chain(sends_whole=True, takes_whole=True, link=None):
    chain = SimpleNamespace(
        top=gr.top_block(), source=DAF.block("source", {**SMALL, "whole_pdus": sends_whole}),
        destination=DAF.block("destination", {**SMALL, "whole_pdus": takes_whole}))
    chain.top.connect(chain.source, *[link] * bool(link), chain.destination)
    return chain


def carry(chain, messages):
    store = blocks.message_debug()
    chain.top.msg_connect(chain.destination, "pdus_out", store, "store")
    for message in [*messages, pdu_of(b"", end=True)]:
        chain.source.node._post(pmt.intern("pdus_in"), message)
    run_to_end(chain.top)
    return [store.get_message(i) for i in range(store.num_messages())]


def pdu_of(data, **meta):
    return pmt.cons(pmt.to_pmt(meta), pmt.init_u8vector(len(data), list(data)))


def data_of(message):
    return bytes(pmt.u8vector_elements(pmt.cdr(message)))


def pieces_of(serialized, version=1):
    body = serialized + zlib.crc32(serialized).to_bytes(4, "little")
    return [pdu_of(bytes([0xB7, version << 4 | (at == 0) | 2 * (at + ROOM - 2 >= len(body))]) +
                   body[at:at + ROOM - 2]) for at in range(0, len(body), ROOM - 2)]


class WholePdus(TestCase):
    def test_stock_blocks_get_back_their_packets_and_tags(self):
        chain = Chain(DAF, {**SMALL, "whole_pdus": True},
                      lambda index: None if index == SD else blocks.multiply_const_cc(1))
        lengths = [1, 1500, 97, 98, 300]
        data = list(np.random.default_rng(1).bytes(sum(lengths)))
        sent = [(int(at), key, value) for at, length in zip(np.cumsum([0, *lengths]), lengths)
                for key, value in (("length", length), ("name", f"packet {length}"))]
        tags = [gr.tag_utils.python_to_tag((at, pmt.intern(key), pmt.to_pmt(value), pmt.PMT_F))
                for at, key, value in sent]
        to_pdus = pdu.tagged_stream_to_pdu(gr.types.byte_t, "length")
        to_stream = pdu.pdu_to_tagged_stream(gr.types.byte_t, "length")
        sink = blocks.vector_sink_b()
        chain.top.connect(blocks.vector_source_b(data, tags=tags), to_pdus)
        chain.top.msg_connect(to_pdus, "pdus", chain.source, "pdus_in")
        chain.top.msg_connect(chain.destination, "pdus_out", to_stream, "pdus")
        chain.top.connect(to_stream, sink)
        chain.top.start()
        try:
            wait_until(lambda: len(sink.data()) == len(data))
        finally:
            chain.top.stop()
            chain.top.wait()
        self.assertEqual(sink.data(), data)
        self.assertCountEqual([(tag.offset, str(tag.key), pmt.to_python(tag.value))
                               for tag in sink.tags() if str(tag.key) not in ADDED], sent)

    def test_every_kind_of_value_and_vector_arrives(self):
        vectors = [getattr(pmt, f"init_{kind}vector")(3, [1, 2, 3]) for kind in
                   "u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c32 c64".split()]
        values = [*map(pmt.to_pmt, [True, False, None, -5, -1 << 40, 0.1, 2j, "é" * 512, (1, 0.5),
                                    [1, "a"], {"inner": {"most": 1}}]),
                  pmt.from_uint64(1 << 63), pmt.cons(pmt.PMT_T, pmt.PMT_F), *vectors]
        meta = pmt.to_pmt({"sequence": "the sender's"})
        for index, value in enumerate(values):
            meta = pmt.dict_add(meta, pmt.intern(f"key{index}"), value)
        sent = [pmt.cons(meta, vectors[0]), pdu_of(b""),
                *(pmt.cons(pmt.PMT_NIL, vector) for vector in vectors)]
        arrived = carry(direct_chain(), sent)
        self.assertEqual(len(arrived), len(sent))
        for got, wanted in zip(arrived, sent):
            kept = pmt.car(got)
            self.assertTrue(pmt.dict_has_key(kept, pmt.intern("relayed")))
            for key in map(pmt.intern, ADDED):
                if not pmt.dict_has_key(pmt.car(wanted), key):
                    kept = pmt.dict_delete(kept, key)
            self.assertTrue(pmt.equal(pmt.cons(kept, pmt.cdr(got)), wanted), (got, wanted))

    def test_a_pdu_that_loses_a_frame_on_the_air_is_dropped_whole(self):
        period = DAF.block("source", SMALL).node.period()
        # Each PDU takes three frames. The first loses its middle, and the third its start.
        gains = np.repeat(np.isin(np.arange(20), (1, 6), invert=True), period)
        gate = blocks.multiply_cc()
        chain = direct_chain(link=gate)
        chain.top.connect(blocks.vector_source_c([0] * 1024 + gains.tolist()), (gate, 1))
        arrived = carry(chain, [pdu_of(bytes([i]) * 250) for i in range(4)])
        self.assertEqual(list(map(data_of, arrived)), [b"\1" * 250, b"\3" * 250])
        self.assertEqual(chain.destination.status().frames_missing, 2)

    def test_a_pdu_past_a_limit_is_refused_by_its_sender(self):
        refused = {"1048576 is the most": pmt.cons(pmt.PMT_NIL, pmt.make_u8vector(1 << 20, 0)),
                   "a string of 1025 bytes": pdu_of(b"", text="x" * 1025),
                   "2048 is the most": pdu_of(b"", many=[0] * 2048)}
        with logged_warnings() as log:
            arrived = carry(direct_chain(), [*refused.values(), pdu_of(b"next")])
        self.assertEqual(list(map(data_of, arrived)), [b"next"])
        self.assertEqual(len(log), len(refused))
        for line, cause in zip(log, refused):
            self.assertIn(cause, line)

    def test_pieces_made_by_the_manual_are_joined_whatever_came_before(self):
        good = pmt.serialize_str(pdu_of(b"data", number=1, list=[0.5, (1, 2)], inner={"a": None}))
        random, pieces = np.random.default_rng(2), []
        for _ in range(300):
            damaged = bytearray(good)
            damaged[random.integers(len(good))] = random.choice([*range(14), 255])
            pieces += pieces_of(bytes(damaged))
        last = pmt.serialize_str(pdu_of(b"last" * 100))
        with logged_warnings() as log:
            arrived = carry(direct_chain(sends_whole=False), pieces + pieces_of(last))
        self.assertEqual(len(arrived) + len(log), 301)
        self.assertGreater(min(len(arrived), len(log)), 50)
        self.assertEqual(data_of(arrived[-1]), b"last" * 100)

    def test_the_other_ends_setting_is_named(self):
        message = pdu_of(b"x" * 150)
        for sends_whole, takes_whole, sent, said in (
                (True, False, [message], "whole_pdus is true there and false here"),
                (False, True, [message], "whole_pdus is false there and true here"),
                (False, True, pieces_of(pmt.serialize_str(message), 2), "of another version")):
            chain = direct_chain(sends_whole, takes_whole)
            with logged_warnings() as log:
                self.assertEqual(len(carry(chain, sent)), 0 if takes_whole else 2)
            self.assertIn(said, chain.destination.status().diagnosis)
            self.assertEqual(log, [chain.destination.status().diagnosis])
