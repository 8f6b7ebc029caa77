# SPDX-License-Identifier: GPL-3.0-or-later
"""A link that is set up wrongly says so once, and a right one says nothing."""
import time

import numpy as np
from gnuradio import blocks, channels, coop, gr

from .. import Stage, catalog
from ..bench.feeds import vector_block
from ..sim.engines import FlowgraphEngine
from ..sim.scenario import Scenario
from .harness import source_of
from .support import TestCase, logged_warnings, run_to_end, wait_until


class Link:
    """Each call adds a block after its inputs. What stays unread ends in a vector sink."""

    def __init__(self):
        self.top, self.blocks, self.read, self.streams = gr.top_block(), [], set(), 0

    def add(self, block, *inputs):
        for port, source in enumerate(inputs):
            source = source if isinstance(source, tuple) else (source, 0)
            self.top.connect(source, (block, port))
            self.read.add((id(source[0]), source[1]))
        self.blocks.append(block)
        return block

    def __call__(self, name, *inputs, **parameters):
        if "stream" in catalog.stage(name).parameters:
            self.streams += 1
            parameters.setdefault("stream", self.streams)
        return self.add(coop.BLOCKS[name](**{"log_name": name, **parameters}), *inputs)

    def bits(self, count):
        self.sent = np.random.default_rng(len(self.blocks)).integers(0, 2, count, np.uint8)
        return self.add(source_of(self.sent))

    def close(self):
        types = {1: np.uint8, 4: np.float32, 8: np.complex64}
        for block in self.blocks:
            if (id(block), 0) not in self.read:
                size = block.output_signature().sizeof_stream_item(0)
                self.sink = vector_block("sink", types[size])()
                self.top.connect(block, self.sink)

    def warnings(self):
        self.close()
        with logged_warnings() as lines:
            run_to_end(self.top)
        return [line for line in lines if "ended inside a frame" not in line]


def daf(source={}, relay={}, destination={}, channel={}):
    link = Link()
    sent = link("daf_source", link.bits(4000), **source)
    heard = link("channel", sent, log_name="sr", **channel)
    relayed = link("channel", link("daf_relay", heard, **relay), log_name="rd", **channel)
    link("daf_destination", link("channel", sent, log_name="sd", **channel), relayed, **destination)
    return link


def nssc(source={}, relay={}, destination={}, channel={}):
    link = Link()
    sent = link("nssc_source", link.bits(2000), link.bits(2000), **source)
    sd, sr = (link("channel", sent, csi=True, fading="rayleigh", **channel) for _ in range(2))
    rd = link("channel", link("nssc_relay", sr, (sr, 1), **relay), csi=True, **channel)
    link("nssc_destination", sd, rd, (sd, 1), (sr, 1), (rd, 1), **destination)
    return link


def ttchm(source={}, destination={}, snr_db=5):
    link = Link()
    sent = link("ttchm_source", link.bits(3000), link.bits(3000), **{"frame_bits": 1000, **source})
    heard = link("channel", sent, csi=True, fading="rayleigh", snr_db=snr_db)
    link("ttchm_destination_direct", heard, (heard, 1), **{"frame_bits": 1000, **destination})
    return link


def ttcm(encoder={}, demapper={}, decoder={}):
    link = Link()
    coded = link("ttchm_encoder", link.bits(2000), frame_bits=1000, **encoder)
    heard = link("channel", link("ttchm_mapper", coded, modulation="4qam"), csi=True, snr_db=5)
    link("ttchm_decoder", link("ttchm_demapper", heard, (heard, 1), layer="4qam", **demapper),
         frame_bits=1000, **decoder)
    return link


def dstsk(source={}, second={}, destination={}):
    link = Link()
    sent = [link("dstsk_source", link.bits(500), **source) for _ in range(2)]
    columns = []
    for settings in ({}, {"column": 1, **second}):
        heard = link("dstsk_uplink", *sent, users=2, interference=False, **source)
        columns.append(link("dstsk_relay", heard, (heard, 1), users=2,
                            log_name=f"relay{len(columns) + 1}", **settings))
    link("dstsk_destination", link("dstsk_downlink", *columns), **{"users": 2, **destination})
    return link


def jbd(partner={}, channel={}, receiver={}, relay={}):
    link = Link()
    own = link.bits(2 * 1792)
    users = [link("jbd_user", own, log_name="first"),
             link("jbd_user", link.bits(2 * 1792), log_name="second", **{"user": "b", **partner})]
    heard = link("adder", *(link("multipath_channel", user) for user in users))
    link("jbd_receiver", link("multipath_channel", link("jbd_relay", heard, **relay), **channel),
         own, **receiver)
    return link


def textbook(**destination):
    link = Link()
    sent = link("textbook_source", link.bits(6000), protocol="direct", modulation="64qam")
    heard = link("channel", sent, csi=True, fading="rayleigh")
    link("textbook_destination", heard, (heard, 1), protocol="direct", modulation="64qam",
         **{"snr_db": 20, **destination})
    return link


class Mistakes(TestCase):
    def assert_says(self, link, *messages):
        found = link.warnings()
        self.assertEqual(len(found), len(messages), found)
        for message in messages:
            self.assertRegex("\n".join(found), message)

    def test_right_links_are_silent(self):
        for build in (daf, nssc, ttchm, ttcm, dstsk, jbd, textbook):
            with self.subTest(build.__name__):
                self.assert_says(build())

    def test_the_simulators_links_are_silent_at_any_snr(self):
        short = {"ttchm": {"frame_bits": 1000}, "dstsk": {"frame_bits": 1000, "users": 2}}
        for scheme in catalog.schemes():
            for snr_db in (-5, 10, 30):
                with self.subTest(scheme=scheme.name, snr_db=snr_db), logged_warnings() as lines:
                    scenario = Scenario(scheme.name, settings=short.get(scheme.name, {}))
                    FlowgraphEngine(scenario, snr_db).run(0, 1)
                self.assertEqual(lines, [], (scheme.name, snr_db))

    def test_settings_that_differ_are_named_with_both_values(self):
        for link, *messages in [
            (daf(destination={"frame_bits": 500}),
             "daf_destination: frame_bits=500, but daf_source has frame_bits=1000"),
            (daf(relay={"phi": 0.1}), "daf_relay: phi=0.1, but daf_source has phi=0.64"),
            (nssc(relay={"mapping": "spsc"}),
             "nssc_destination: mapping=nssc, but nssc_relay has mapping=spsc"),
            (ttchm({"crc": True}), "direct: crc=false, but ttchm_source has crc=true"),
            (ttchm({"ratio": 2}), "direct: ratio=3, but ttchm_source has ratio=2"),
            (ttcm(decoder={"interleaver_seed": 2}),
             "ttchm_decoder: interleaver_seed=2, but ttchm_encoder has interleaver_seed=1"),
            (dstsk(destination={"interleaver_seed": 5}),
             r"dstsk_destination: interleaver_seed=5, but relay\d has interleaver_seed=1"),
            (dstsk(second={"column": 0}), r"relay\d and relay\d both have column=0"),
            (jbd(receiver={"scramble": False}), r"scramble=false, but \w+ has scramble=true"),
            (jbd(receiver={"user": "b"}), "jbd_receiver: user=b, but first has user=a"),
            (jbd({"user": "a"}), r"jbd_relay: \w+ and \w+ both have user=a"),
            (jbd(channel={"frame_length": 600}),
             r"multipath_channel: frame_length=600, but \w+ has frame_length=1200"),
            (jbd(channel={"delay": 20}), r"it needs prefix=22, but \w+ has prefix=16"),
        ]:
            with self.subTest(messages[0]):
                self.assert_says(link, *messages)

    def test_every_shared_parameter_is_one_that_the_block_has(self):
        for info in catalog.stages():
            for is_output in (False, True):
                for kind in catalog.entries(coop.core.stage_class_port,
                                            coop.core.stage_class_find(info.name), is_output):
                    names = {name.lstrip("<") for name in (kind.agrees or "").split()
                             if name[0] != "!"}
                    self.assertLessEqual(names, {*info.parameters, "frame_length"}, info.name)

    def test_two_relays_with_one_number_matter_only_in_a_code(self):
        for code, messages in (("none", []), ("alamouti", ["both have relay=1"])):
            link, frame = Link(), {"code": code, "blocks": 4}
            own = link.bits(Stage("jbd_user", **frame).inputs[0].frame_items)
            sent = link("jbd_user", own, **frame)
            relays = [link("jbd_relay", sent, log_name=name, **frame) for name in "xy"]
            link("jbd_receiver", link("adder", *relays), own, **frame)
            self.assert_says(link, *messages)

    def test_a_block_that_replaces_another_while_running_is_no_twin_of_it(self):
        top, source, sink = gr.top_block(), blocks.null_source(8), blocks.null_sink(8)
        old, new = coop.channel(), coop.channel()
        top.connect(source, old, sink)
        with logged_warnings() as lines:
            top.start()
            top.lock()
            top.disconnect(source, old, sink)
            top.connect(source, new, sink)
            top.unlock()
            wait_until(lambda: new.nitems_written(0))
            top.stop()
            top.wait()
        self.assertEqual(lines, [])

    def test_a_despreader_of_another_family(self):
        link = Link()
        link("despreader", link("spreader", link.add(source_of(np.ones(9, np.complex64))), chips=8,
                                codes="walsh"), chips=8)
        self.assert_says(link, "despreader: codes=random, but spreader has codes=walsh")

    def test_an_snr_far_from_the_truth(self):
        low, high = {"snr_db": -10}, {"snr_db": 40}
        for link, setting, truth in [
                (daf(destination=low), -10, 20), (daf(relay=low), -10, 20),
                (daf(destination=high, relay={"snr_db": 5}, channel={"snr_db": 5}), 40, 5),
                (nssc(destination=low), -10, 20), (nssc(channel={"snr_db": 0}), 20, 0),
                (ttchm(destination=high), 40, 5), (ttchm(destination={"snr_db": -2}), -2, 5),
                (ttcm(demapper={"snr_db": 12}), 12, 5), (textbook(**high), 40, 20),
                (dstsk(destination=low), -10, 10), (dstsk(destination=high), 40, 10)]:
            with self.subTest(block=link.blocks[-1].name(), setting=setting):
                [line] = link.warnings()
                self.assertRegex(line, f": snr_db={setting}, but the noise in its input")
                measured = float(line.split("snr_db=")[2].split()[0].rstrip(","))
                self.assertAlmostEqual(measured, truth, delta=3)

    def test_a_slider_is_reported_only_if_it_stays_wrong(self):
        link = Link()
        paced = link.add(blocks.throttle(1, 2e4), link("bit_source"))
        sent = link("daf_source", paced, frame_bits=100)
        sliders = [sent, link("daf_relay", sent, log_name="follows")]
        link("daf_relay", sent, log_name="forgotten")
        link.close()
        with logged_warnings() as lines:
            link.top.start()
            wait_until(lambda: min(block.nitems_written(0) for block in link.blocks[-2:]) > 2000)
            for block in sliders:
                block.set_phi(0.5)
                time.sleep(0.2)
            wait_until(lambda: lines.refresh())
            link.top.stop()
            link.top.wait()
        self.assertEqual(lines, ["forgotten: phi=0.64, but daf_source has phi=0.5"])

    def test_packed_bytes_into_any_port_for_bits(self):
        for info in catalog.stages():
            ports = Stage(info.name).inputs
            if any(port.dtype == np.uint8 for port in ports):
                with self.subTest(info.name):
                    link = Link()
                    link(info.name, *(link.add(source_of(np.full(
                        port.frame_items, 72 * (port.dtype == np.uint8), port.dtype)))
                        for port in ports))
                    self.assert_says(link, *(
                        f"{info.name}: input {port.name} takes one bit per byte, 0 or 1, but got 72"
                        for port in ports if port.dtype == np.uint8))

    def test_hard_bits_for_llrs(self):
        for values, message in (([0, 1], "holds only 0 and 1"), ([-1, 1], "use rescale=true")):
            link = Link()
            link("ttchm_decoder", link.add(source_of(np.float32(values * 500))), frame_bits=500)
            self.assert_says(link, message)

    def through_channel_model(self, delay, **settings):
        link = Link()
        heard = link.add(channels.channel_model(noise_voltage=0.1, **settings),
                         link("daf_source", link.bits(5000)))
        if delay:
            heard = link.add(blocks.delay(gr.sizeof_gr_complex, delay), heard)
        link("daf_destination", heard, link.add(source_of(np.zeros(5005, np.complex64))))
        found = link.warnings()
        return found, np.mean(link.sink.data()[1000:4000] != link.sent[1000:4000])

    def test_the_stock_channel_model_is_named_exactly_when_it_spoils_the_bits(self):
        for delay, block_tags in ((0, False), (3, False), (0, True)):
            [line], ber = self.through_channel_model(delay, block_tags=block_tags)
            self.assertGreater(ber, 0.3)
            self.assertRegex(line, "daf_destination: input direct .* Channel Model.* a Delay of 3, "
                                   f"but has block_tags={block_tags} and a Delay of {delay}")
        self.assertEqual(self.through_channel_model(3, block_tags=True), ([], 0))
        self.assertEqual(self.through_channel_model(0, taps=[0, 0, 0, 1]), ([], 0))

    def test_generators_written_as_pythons_octal(self):
        code = {"feedback": 0o13, "feedforward": 0o15, "mapping": "gray"}
        self.assert_says(ttcm(code, decoder=code), *(
            f"ttchm_{end}: feedback=11 is read as octal digits.* write feedback=13"
            for end in ("encoder", "decoder")))
        for parameters, cure in (({"feedforward": 0o15}, "15, not 0o15"),
                                 ({"feedback": 0o23}, "23, not 0o23")):
            with self.assertRaisesRegex(ValueError, cure):
                coop.ttchm_encoder(**parameters)

    def test_twin_channels_name_stream_and_keep_their_samples(self):
        self.assert_says(daf(channel={"stream": 0}), *(
            f"{name}: stream=0 and seed=1, and sr has stream=0" for name in ("rd", "sd")))
        link, ones = Link(), np.ones(100, np.complex64)
        sent = link.add(source_of(ones))
        link.add(blocks.add_cc(), *(link.add(coop.channel(), sent) for _ in range(2)))
        self.assert_says(link, r"channel\d+: stream=0")
        np.testing.assert_array_equal(link.sink.data(), 2 * Stage("channel").process(ones)[0])

    def test_twin_bits_matter_only_where_both_are_sent(self):
        def twins(link):
            return [link.add(blocks.head(1, 1000), link("bit_source", stream=0)) for _ in range(2)]

        sent, compared = Link(), Link()
        sent("nssc_source", *twins(sent))
        self.assert_says(sent, "bit_source: stream=0")
        compared("error_counter", *twins(compared))
        self.assert_says(compared)
