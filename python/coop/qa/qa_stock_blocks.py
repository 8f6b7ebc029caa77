# SPDX-License-Identifier: GPL-3.0-or-later
"""Our turbo code inside the blocks of gr-fec, and our length tags before tagged-stream blocks."""
import numpy as np
import pmt
from gnuradio import blocks, channels, coop, digital, fec, gr, pdu

from .. import Stage
from .harness import source_of
from .support import TestCase, logged_warnings, run_to_end, wait_until

BITS = np.random.default_rng(1).integers(0, 2, 24000, np.uint8)


def run_chain(*chain):
    top = gr.top_block()
    top.connect(*chain)
    run_to_end(top)
    return chain[-1]


def packets(lengths, key="packet_len"):
    starts = np.cumsum([0, *lengths]).tolist()
    return source_of(BITS[:starts[-1]], [(s, key, n) for s, n in zip(starts, lengths)])


def lengths_in(sink, key="packet_len"):
    return [(tag.offset, pmt.to_long(tag.value)) for tag in sink.tags() if str(tag.key) == key]


def antipodal():
    return digital.map_bb([-1, 1]), blocks.char_to_float()


class FecDefinitions(TestCase):
    def test_the_extended_encoder_gives_the_blocks_codewords(self):
        for threading, shape in ((None, ()), ("capillary", (2,)), ("ordinary", (2,))):
            encoder = fec.extended_encoder(coop.fec.turbo_encoder(*shape), threading, "11")
            np.testing.assert_array_equal(
                run_chain(source_of(BITS), encoder, blocks.vector_sink_b()).data(),
                Stage("ttchm_encoder").process(BITS)[0])

    def test_the_extended_decoder_corrects_soft_bits_of_any_scale(self):
        coded = Stage("ttchm_encoder").process(BITS)[0]
        soft = 2.0 * coded - 1 + np.random.default_rng(2).normal(0, 0.8, coded.size)
        self.assertGreater(np.mean((soft > 0) != coded), 0.1)
        for scale, algorithm in ((1e-3, "map"), (1, "max-log"), (1e3, "approx-log-map")):
            decoder = fec.extended_decoder(coop.fec.turbo_decoder(algorithm=algorithm), None)
            sink = run_chain(source_of(np.float32(scale * soft)), decoder, blocks.vector_sink_b())
            np.testing.assert_array_equal(sink.data(), BITS)

    def test_the_tagged_blocks_take_packets_of_any_length(self):
        longer = {"crc": True, "terminate": True}
        is_old = int(gr.minor_version()) < 6
        with logged_warnings() as lines:
            fec.extended_tagged_decoder(coop.fec.turbo_decoder(**longer), lentagname="packet_len")
        self.assertEqual(["use crc=false" in line for line in lines], [True] * is_old)
        for code in [{}] if is_old else [{}, longer]:
            sink = run_chain(
                packets([200, 64, 1001]),
                fec.extended_tagged_encoder(coop.fec.turbo_encoder(**code), "11", "packet_len"),
                *antipodal(),
                fec.extended_tagged_decoder(coop.fec.turbo_decoder(**code),
                                            lentagname="packet_len"),
                blocks.vector_sink_b())
            np.testing.assert_array_equal(sink.data(), BITS[:1265])
            self.assertEqual(lengths_in(sink), [(0, 200), (200, 64), (264, 1001)])

    def test_the_async_blocks_take_messages(self):
        def through(block, vector):
            top, store = gr.top_block(), blocks.message_debug()
            top.msg_connect(block, "out", store, "store")
            top.start()
            message = pmt.cons(pmt.PMT_NIL, pmt.to_pmt(vector))
            block.to_basic_block()._post(pmt.intern("in"), message)
            wait_until(store.num_messages)
            top.stop()
            top.wait()
            return pmt.to_python(pmt.cdr(store.get_message(0)))

        coded = through(fec.async_encoder(coop.fec.turbo_encoder(terminate=True)), BITS[:300])
        decoder = fec.async_decoder(coop.fec.turbo_decoder(terminate=True))
        np.testing.assert_array_equal(through(decoder, np.float32(2.0 * coded - 1)), BITS[:300])

    def test_the_ber_curve_generator_shows_the_waterfall(self):
        # Rate 1/2 on BPSK has its capacity at Es/N0 = -2.8 dB. Uncoded, -1 dB gives a BER of 0.1.
        esno, top = np.array([-3.5, -1.0]), gr.top_block()
        curve = fec.bercurve_generator(coop.fec.turbo_encoder(2, 1, frame_bits=4000),
                                       coop.fec.turbo_decoder(2, 1, frame_bits=4000), esno, seed=1)
        sinks = [blocks.vector_sink_b() for _ in range(4)]
        for port, sink in enumerate(sinks):
            top.connect((curve, port), sink)
        top.start()
        wait_until(lambda: min(len(sink.data()) for sink in sinks) >= 10000)
        top.stop()
        top.wait()
        bits = [np.unpackbits(np.uint8(sink.data()[:10000])) for sink in sinks]
        self.assertGreater(np.mean(bits[0] != bits[1]), 0.05)
        self.assertLess(np.mean(bits[2] != bits[3]), 1e-3)

    def test_a_bad_parameter_or_packet_is_refused(self):
        with self.assertRaisesRegex(ValueError, "iterations=0"):
            coop.fec.turbo_decoder(iterations=0)
        with self.assertRaisesRegex(ValueError, "frame_bits=8 is not allowed"):
            coop.fec.turbo_encoder().set_frame_size(8)


class LengthTags(TestCase):
    def test_a_tagged_stream_block_gets_whole_frames(self):
        top, store = gr.top_block(), blocks.message_debug()
        to_pdu = pdu.tagged_stream_to_pdu(gr.types.complex_t, "packet_len")
        top.connect(packets([100, 300, 100]), coop.daf_source(frame_bits=100), to_pdu)
        top.msg_connect(to_pdu, "pdus", store, "store")
        top.start()
        wait_until(lambda: store.num_messages() == 3)
        top.stop()
        top.wait()
        self.assertEqual([pmt.length(pmt.cdr(store.get_message(i))) for i in range(3)],
                         [101, 303, 101])

    def test_packets_that_straddle_frames_pass_a_stock_checksum(self):
        sizes, top, sink = [11, 50, 3, 45], gr.top_block(), blocks.vector_sink_b()
        source, destination = coop.daf_source(frame_bits=125), coop.daf_destination(frame_bits=125)
        top.connect(packets(sizes), digital.crc32_bb(False, "packet_len"),
                    blocks.repack_bits_bb(8, 1, "packet_len"), source,
                    blocks.tagged_stream_mux(gr.sizeof_gr_complex, "packet_len"), destination,
                    blocks.repack_bits_bb(1, 8, "packet_len"), digital.crc32_bb(True, "packet_len"),
                    sink)
        top.connect(source, coop.daf_relay(), (destination, 1))
        run_to_end(top)
        np.testing.assert_array_equal(sink.data(), BITS[:sum(sizes)])
        self.assertEqual([length for _, length in lengths_in(sink)], sizes)

    def test_which_keys_are_lengths(self):
        for key, keys, length in (("frame_length", "auto", 128), ("size", "auto", 64),
                                  ("size", "other, size", 128), ("packet_len", "", 64)):
            encoder = coop.ttchm_encoder(frame_bits=64, length_tags=keys)
            sink = run_chain(packets([64], key), encoder, blocks.vector_sink_b())
            self.assertEqual(lengths_in(sink, key), [(0, length)])

    def test_packets_still_tile_when_inputs_disagree_or_a_packet_shrinks_to_nothing(self):
        top, sink = gr.top_block(), blocks.vector_sink_f()
        counter = coop.error_counter(frame_bits=100)
        top.connect(packets([30, 170, 100]), counter, sink)
        top.connect(packets([100, 200]), (counter, 1))
        run_to_end(top)
        self.assertEqual(lengths_in(sink), [(0, 2), (2, 1)])


class ShortStreams(TestCase):
    def count(self, top, counter, sent, received):
        rates, errors = blocks.vector_sink_f(), blocks.vector_sink_i()
        top.connect(source_of(sent), counter, rates)
        top.connect(received, (counter, 1), errors)
        with logged_warnings() as lines:
            run_to_end(top)
        return rates.data()[-1], errors.data(), lines

    def test_a_counter_counts_the_bits_that_arrived(self):
        received = np.ones(2500, np.uint8)
        received[[10, 2400]] = 0
        for counter, arrived in ((coop.error_counter(), 2500), (coop.symbol_counter(), 1250)):
            rate, errors, lines = self.count(gr.top_block(), counter, np.ones(3000, np.uint8),
                                             source_of(received))
            self.assertEqual((errors, lines), ([1, 0, 1], []))
            self.assertAlmostEqual(rate * arrived, 2, places=5)

    def test_samples_that_the_channel_model_keeps_are_no_errors(self):
        top, sent, destination = gr.top_block(), np.ones(3000, np.uint8), coop.daf_destination()
        claimed = sent.copy()
        claimed[1500] = 0
        model = channels.channel_model(noise_voltage=0.1, taps=[0, 0, 0, 1])
        top.connect(source_of(sent), coop.daf_source(), model, destination)
        top.connect(source_of(np.zeros(3003, np.complex64)), (destination, 1))
        rate, errors, [line] = self.count(top, coop.error_counter(frame_bits=500), claimed,
                                          destination)
        self.assertIn("completed with zeros", line)
        self.assertLessEqual(errors[0], 3)  # the model loses its first three samples
        self.assertEqual(errors[1:], [0, 0, 1, 0, 0])
        self.assertAlmostEqual(rate * 2000, sum(errors), places=5)
