# SPDX-License-Identifier: GPL-3.0-or-later
"""The rules of docs/blocks.md, for every node block, on the samples of its scheme's demo."""
import numpy as np
import pmt
from gnuradio import blocks, coop, gr

from .. import catalog
from .harness import bad_values, turning_sliders
from .node_harness import FRAMES, scene
from .support import TestCase


def for_every_node(check):
    def test(self):
        for info in catalog.nodes():
            with self.subTest(block=info.name):
                check(self, scene(info))
    return test


class NodeRules(TestCase):
    def assert_same(self, actual, expected):
        np.testing.assert_array_equal(actual[0], expected[0])
        self.assertEqual(actual[1], expected[1])

    def assert_sound(self, scene, result, may_lose):
        sent, pdus = result
        self.assertGreaterEqual(len(pdus), scene.users * (FRAMES - may_lose))
        for _, sequence, data in pdus:
            self.assertEqual(data, scene.data[16 * sequence:16 * sequence + 16])
        if scene.info.transmits:
            self.assertTrue(0.1 < np.abs(sent).max() <= 1)

    def replay_watched(self, scene):
        """Also checks the ports status and symbols."""
        top, block, symbols = gr.top_block(), scene.block(), blocks.message_debug()
        keys = ["frames_good", "frames_sent", *(f"{name}.snr_db" for name in scene.info.senders)]
        meter, sinks = coop.node_meter(" ".join(keys)), [blocks.vector_sink_f() for _ in keys]
        top.msg_connect(block, "status", meter, "status")
        for index, sink in enumerate(sinks):
            top.connect((meter, index), sink)
        if shows := any(port.name == "symbols" for port in scene.info.outputs):
            top.msg_connect(block, "symbols", symbols, "store")
        result, status = scene.replay(block=block, top=top), block.status()
        snrs = [status.links[name].snr_db if name in status.links else 0
                for name in scene.info.senders]
        np.testing.assert_allclose([sink.data()[-1] for sink in sinks],
                                   [status.frames_good, status.frames_sent, *snrs], rtol=1e-6)
        pdus = [pmt.to_python(symbols.get_message(i)) for i in range(symbols.num_messages())]
        self.assertGreaterEqual(len(pdus), FRAMES * shows)
        if shows:
            self.assertLessEqual({meta["sender"] for meta, _ in pdus}, set(scene.info.senders))
            # The fourth power of upright PSK, PAM or QAM has a real mean. That of a blob has none.
            order, power = max((abs(np.mean(z ** 4).real) / np.mean(abs(z) ** 4),
                                np.mean(abs(z) ** 2)) for _, z in pdus)
            self.assertGreater(order, 0.6)
            self.assertAlmostEqual(power, 1, delta=0.2)
        return result

    def test_a_meter_refuses_a_key_that_no_status_has(self):
        for keys in ("snr", "frames_good relay.snr", "rely.snr_db", ""):
            with self.assertRaisesRegex(coop.BadInput, "keys=.* is not allowed: .*snr_db"):
                coop.node_meter(keys)

    @for_every_node
    def test_it_does_its_job_whatever_the_chunk_size(self, scene):
        expected = self.replay_watched(scene)
        self.assert_sound(scene, expected, 0)
        self.assert_same(scene.replay(chunk=97), expected)
        # One sample at a time is slow, so it gets the first burst of a stream cut short.
        if scene.info.role == "relay" or not scene.info.listens:
            start = scene.heard[:3000]
            self.assert_same(scene.replay(start, 1), scene.replay(start))

    @for_every_node
    def test_bad_samples_spoil_only_the_frame_that_they_touch(self, scene):
        loudest = np.argmax(np.abs(scene.heard))
        for poison in (np.nan, np.inf, 0, 1e30):
            heard = scene.heard.copy()
            heard[loudest:loudest + 200] = poison
            self.assert_sound(scene, scene.replay(heard), 1)

    @for_every_node
    def test_a_bad_parameter_throws_with_its_name_and_range(self, scene):
        block = scene.block()
        for p in scene.info.parameters.values():
            for value in bad_values(p):
                with self.assertRaisesRegex(ValueError, f"{p.name}=") as caught:
                    coop.NODES[scene.info.name](**{p.name: value})
                self.assertIn(p.allowed, str(caught.exception))
                with self.assertRaisesRegex(ValueError, f"{p.name}=" if p.live else "is fixed"):
                    block.set(p.name, value)

    @for_every_node
    def test_the_amplitude_can_be_turned_while_streaming(self, scene):
        if not scene.info.transmits:
            return
        block = scene.block()
        block.set_amplitude(block.get("amplitude") / 2)
        with turning_sliders(block):
            halved = scene.replay(block=block, chunk=997)[0]
        expected = scene.replay()[0]
        unlimited = np.abs(expected) < 0.999
        np.testing.assert_allclose(2 * halved[unlimited], expected[unlimited], atol=1e-6)
