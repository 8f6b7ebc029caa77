# SPDX-License-Identifier: GPL-3.0-or-later
"""The rules of docs/blocks.md, for every block that the package or grc/ offers."""
import numpy as np
from gnuradio import blocks, coop, gr

from .. import catalog
from ..generate.grc import NOTICE
from ..generate.presets import all_presets
from .harness import Subject, bad_values, options, source_of, turning_sliders
from .support import ROOT, TestCase, run_to_end


def for_every_block(with_options=False, needs_inputs=False, min_frames=2):
    def decorate(check):
        def test(self):
            for info in catalog.stages():
                for option in options(info) if with_options else [{}]:
                    if info.inputs or not needs_inputs:
                        with self.subTest(block=info.name, options=option):
                            check(self, Subject(info.name, option, min_frames))
        return test
    return decorate


class BlockRules(TestCase):
    def assert_same(self, actual, expected):
        self.assertEqual(len(actual), len(expected))
        for got, wanted in zip(actual, expected):
            np.testing.assert_array_equal(got, wanted)

    def test_no_block_escapes_the_harness(self):
        checked = {*coop.BLOCKS, *coop.NODES}  # qa_node_rules.py takes the nodes
        described = {path.name[len("coop_"):-len(".block.yml")]
                     for path in ROOT.glob("grc/coop_*.block.yml") if NOTICE in path.read_text()}
        kinds = (gr.gr_python.basic_block, gr.hier_block2, gr.gateway.gateway_block)
        offered = {name for name, value in vars(coop).items()
                   if isinstance(value, type) and issubclass(value, kinds)}
        self.assertEqual(described, checked | {preset.name for preset in all_presets()})
        self.assertEqual(offered - {"StageBlock", "NodeBlock", "node_meter"}, checked)

    @for_every_block(with_options=True)
    def test_every_option_gives_what_libcoop_gives(self, subject):
        self.assert_same(subject.run()[0], subject.expected())

    @for_every_block()
    def test_output_does_not_depend_on_chunk_size(self, subject):
        expected = subject.expected()
        for chunk in (1, 97):
            self.assert_same(subject.run(chunk=chunk)[0], expected)

    @for_every_block(needs_inputs=True)
    def test_a_partial_last_frame_is_completed_with_zeros(self, subject):
        if subject.stage.info.name.endswith("_counter"):
            return  # qa_stock_blocks.py has their rule
        cut = [items[:len(items) - port.frame_items // 3]
               for items, port in zip(subject.inputs, subject.stage.inputs)]
        padded = [np.pad(short, (0, len(items) - len(short)))
                  for short, items in zip(cut, subject.inputs)]
        self.assert_same(subject.run(cut)[0], subject.expected(padded))

    @for_every_block(needs_inputs=True)
    def test_an_input_that_lags_does_not_deadlock(self, subject):
        if len(subject.inputs) < 2:
            return
        # One source feeds every input. The last lags by far more than the buffers hold.
        lag, top, block = 150_000, gr.top_block(), subject.block()
        ports = subject.stage.inputs
        source = blocks.null_source(4)
        clock = blocks.head(4, lag + 2 * max(port.frame_items for port in ports))
        top.connect(source, clock)
        for index, port in enumerate(ports):
            convert = {np.uint8: blocks.float_to_char, np.int32: blocks.float_to_int,
                       np.complex64: blocks.float_to_complex,
                       np.float32: blocks.abs_ff}[port.dtype]()
            if index < len(ports) - 1:
                top.connect(clock, convert, (block, index))
            else:
                top.connect(clock, blocks.skiphead(4, lag), convert,
                            blocks.head(np.dtype(port.dtype).itemsize, 2 * port.frame_items),
                            (block, index))
        sinks = subject.attach_sinks(top, block)
        run_to_end(top)
        self.assertEqual(len(sinks[0].data()), 2 * subject.stage.outputs[0].frame_items)

    @for_every_block(needs_inputs=True)
    def test_tags_come_out_where_they_belong(self, subject):
        lengths = [port.frame_items for port in subject.stage.inputs]
        tags = [[(length, "second frame", index), (length + length // 2, "middle", index)]
                for index, length in enumerate(lengths)]
        for port, found in zip(subject.stage.outputs, subject.run(tags=tags, chunk=97)[1]):
            found = {(key, value): offset for offset, key, value in found
                     if key != coop.FRAME_SETTINGS}
            for index, length in enumerate(lengths):
                self.assertEqual(found["second frame", index], port.frame_items)
                share = 1 + length // 2 / length
                self.assertLess(abs(found["middle", index] - share * port.frame_items), 1)

    @for_every_block(needs_inputs=True)
    def test_a_frame_start_tag_realigns(self, subject):
        lengths = [port.frame_items for port in subject.stage.inputs]
        junk = [min(length - 1, 3 + index) for index, length in enumerate(lengths)]
        inputs = [np.concatenate([np.ones(count, items.dtype), items])
                  for count, items in zip(junk, subject.inputs)]
        tags = [[(count, coop.FRAME_START, length)] for count, length in zip(junk, lengths)]
        outputs, found = subject.run(inputs, tags)
        self.assert_same(outputs, subject.expected())
        length = subject.stage.outputs[0].frame_items
        starts = range(subject.frames if subject.stage.info.starts_frames else 1)
        self.assertEqual([tag for tag in found[0] if tag[1] != coop.FRAME_SETTINGS],
                         [(f * length, coop.FRAME_START, length) for f in starts])

    @for_every_block(with_options=True, needs_inputs=True)
    def test_bad_samples_spoil_only_their_own_frame(self, subject):
        subject = Subject(subject.name, subject.parameters, subject.memory + 3)
        clean = subject.expected()
        for poison in (np.nan, np.inf, 0):
            inputs = [items.copy() for items in subject.inputs]
            for items, port in zip(inputs, subject.stage.inputs):
                if items.dtype.kind in "fc":
                    items[port.frame_items:2 * port.frame_items] = poison
            for got, wanted in zip(subject.expected(inputs), clean):
                spoilt = range(1, 2 + subject.memory)
                np.testing.assert_array_equal(
                    *(np.delete(items.reshape(subject.frames, -1), spoilt, 0)
                      for items in (got, wanted)))

    @for_every_block()
    def test_a_bad_parameter_throws_with_its_name_and_range(self, subject):
        block = subject.block()
        for p in subject.stage.info.parameters.values():
            for value in bad_values(p):
                attempts = [lambda: coop.BLOCKS[subject.name](**{p.name: value})]
                if p.live:
                    attempts.append(lambda: getattr(block, f"set_{p.name}")(value))
                for attempt in attempts:
                    with self.assertRaises(ValueError) as caught:
                        attempt()
                    self.assertIn(f"{p.name}={coop.values.as_text(value)[:20]}",
                                  str(caught.exception))
                    self.assertIn(p.allowed, str(caught.exception))

    @for_every_block()
    def test_sliders_have_setters_that_work_while_streaming(self, subject):
        parameters = subject.stage.info.parameters
        for name in {"snr_db", "doppler"} & set(parameters):
            self.assertTrue(parameters[name].live, name)
        block = subject.block()
        with turning_sliders(block):
            outputs = subject.run(chunk=97, block=block)[0]
        self.assert_same(outputs, subject.expected())

    @for_every_block()
    def test_a_setter_acts_like_the_constructor(self, subject):
        for p in subject.stage.info.parameters.values():
            if not p.live or p.kind not in ("real", "reals", "choice"):
                continue
            now = subject.stage.get(p.name)
            if p.choices:
                value = next(choice for choice in p.choices if choice != now)
            else:
                value = (0.9 * np.array(now) + 0.1 * min(max(p.min, 0.3), p.max)).tolist()
            block = subject.block()
            getattr(block, f"set_{p.name}")(value)
            self.assert_same(subject.run(block=block)[0],
                             Subject(subject.name, {p.name: value}).expected())


class Framing(TestCase):
    def test_frames_far_longer_than_the_buffers_pass(self):
        subject = Subject("daf_destination", {"frame_bits": 200_000, "soft": True})
        for got, wanted in zip(subject.run()[0], subject.expected()):
            np.testing.assert_array_equal(got, wanted)

    def test_lost_and_extra_samples_spoil_one_frame_and_keep_the_inputs_paired(self):
        subject = Subject("daf_destination", {}, 4)
        direct, relay = subject.inputs
        inputs = [np.delete(direct, range(1500, 1507)), np.insert(relay, 1500, np.ones(5))]
        tags = [[(f * 1001 + (shift if f > 1 else 0), coop.FRAME_START, 1001) for f in range(4)]
                for shift in (-7, 5)]
        got, wanted = (bits[0].reshape(4, -1) for bits in
                       (subject.run(inputs, tags)[0], subject.expected()))
        np.testing.assert_array_equal(got[[0, 2, 3]], wanted[[0, 2, 3]])

    def test_the_starts_of_shorter_frames_do_not_realign(self):
        subject = Subject("daf_source", {})
        tags = [[(offset, coop.FRAME_START, 300) for offset in range(0, 2000, 300)]]
        np.testing.assert_array_equal(subject.run(tags=tags)[0][0], subject.expected()[0])

    def test_a_tag_returns_to_its_own_bit(self):
        top, sink = gr.top_block(), blocks.vector_sink_b()
        source, destination = coop.daf_source(), coop.daf_destination()
        offsets = [0, 1, 499, 999, 1000, 1777]
        top.connect(source_of(np.zeros(2000, np.uint8), [(o, "mark", o) for o in offsets]), source,
                    destination, sink)
        top.connect(source, coop.daf_relay(), (destination, 1))
        run_to_end(top)
        self.assertEqual([tag.offset for tag in sink.tags() if str(tag.key) == "mark"], offsets)
