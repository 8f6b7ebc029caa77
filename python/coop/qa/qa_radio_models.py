# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual radio's models of real radios, and the demos on them and through gr-uhd."""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np
import SoapySDR
from SoapySDR import SOAPY_SDR_CF32, SOAPY_SDR_RX as RX, SOAPY_SDR_TX as TX

from .. import BadInput
from ..air import schemes
from ..air.demo import Demo
from ..air.demo_radios import use_usrps
from ..air.isolated_demo import run_isolated
from ..radio import Medium, Node, isolation
from .support import TestCase

# From each driver's source: its key, receive and transmit antennas, gains and MTU, and top rate.
ANSWERS = {
    "hackrf": ("HackRF", "TX/RX", "TX/RX", "LNA AMP VGA", "VGA AMP", 116, 131072, 20e6),
    "rtlsdr": ("RTLSDR", "RX", "", "TUNER", "", 49.6, 131072, 3.2e6),
    "airspy": ("Airspy", "RX", "", "LNA MIX VGA", "", 45, 65536, 10e6),
    "pluto": ("PlutoSDR", "A_BALANCED", "A", "PGA", "PGA", 73, 32768, 61.44e6),
    "lime": ("FX3", "NONE LNAH LNAL LNAW LB1 LB2", "NONE BAND1 BAND2", "TIA LNA PGA", "PAD IAMP",
             61, 1020, 61.44e6),
    "bladerf": ("bladeRF", "RX", "TX", "full", "dsa", 60, 4096, 61.44e6),
    "b200": ("b200", "TX/RX RX2", "TX/RX", "PGA", "PGA", 76, 2040, 61.44e6)}

UHD_BURSTS = """
import json
import pmt
from gnuradio import blocks, gr, uhd
from gnuradio.coop.radio import Medium, Node

def burst(offset, seconds):
    when = pmt.make_tuple(pmt.from_uint64(0), pmt.from_double(seconds))
    return [gr.python_to_tag((offset + at, pmt.intern(key), value, pmt.PMT_F)) for at, key, value
            in ((0, "tx_sob", pmt.PMT_T), (0, "tx_time", when), (99, "tx_eob", pmt.PMT_T))]

with Medium([Node("a", model="b200", leakage_db=0)], []) as medium:
    address, stream = medium.radio("a", "uhd")[4:], uhd.stream_args("fc32", channels=[0])
    source, sink = uhd.usrp_source(address, stream), uhd.usrp_sink(address, stream, "")
    source.set_samp_rate(2e6)
    top, heard = gr.top_block(), blocks.vector_sink_c()
    tags = burst(0, 0.04) + burst(100, 0.03) + burst(200, 0.05)
    top.connect(blocks.vector_source_c([0.5] * 300, tags=tags), sink)
    top.connect(source, blocks.head(8, 100000), heard)
    top.run()
    [start] = [tag.value[1] for tag in map(gr.tag_to_python, heard.tags()) if tag.key == "rx_time"]
    loud = [round(start * 2e6) + at for at, x in enumerate(heard.data()) if abs(x) > 0.25]
    print(json.dumps([loud, medium.status()["a"].late]))
"""

# Several frames each, so that a node goes on receiving while bursts wait for their time.
SHORT_FRAMES = {"daf": ["--set=frame_bytes=16"], "nssc": ["--set=frame_bytes=16"],
                "dstsk": ["--set=frame_bytes=20", "--set=chips=31"]}

EACH_COMMAND = "from gnuradio.coop.qa.forked_nodes import run_all; run_all()"

FEW_DESCRIPTORS = """
import os, resource, sys, time
from gnuradio.coop.radio import Medium, Node
resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40))
with Medium([Node("a")], []) as medium:
    print(medium.device("a"), flush=True)
    held = []
    try:
        while True:
            held.append(os.dup(0))
    except OSError:
        print("full", flush=True)
    input()
    before = time.process_time()
    time.sleep(0.3)
    os.close(held.pop())
    print(time.process_time() - before, flush=True)
    input()
"""


class Models(TestCase):
    def open(self, model, **settings):
        self.medium = self.enterContext(Medium([Node("a", model=model, **settings)], []))
        return SoapySDR.Device(self.medium.device("a"))

    def test_each_answers_as_its_driver_does(self):
        for model, answers in ANSWERS.items():
            with self.subTest(model):
                device = self.open(model)
                names = [" ".join(ask(way, 0)) for ask in (device.listAntennas, device.listGains)
                         for way in (RX, TX)]
                self.assertEqual((device.getDriverKey(), *names,
                                  device.getGainRange(RX, 0).maximum(),
                                  device.getStreamMTU(device.setupStream(RX, SOAPY_SDR_CF32)),
                                  device.getSampleRateRange(RX, 0)[-1].maximum()), answers)
                self.assertEqual(device.getNumChannels(TX), model not in ("rtlsdr", "airspy"))
                self.assertEqual(device.getFullDuplex(RX, 0), model not in ("hackrf", "rtlsdr"))

    def test_what_a_model_lacks_is_refused(self):
        for settings, message in (({"model": "hackfr"}, "hackrf"),
                                  ({"model": "airspy", "rate": 1e6}, "its next is 2500000"),
                                  ({"model": "rtlsdr", "rate": 4e6}, "more than the rtlsdr"),
                                  ({"rate": 40e6}, "factor of 32")):
            with self.assertRaisesRegex(BadInput, message):
                Medium([Node("a", **settings)], [])
        with self.assertRaisesRegex(Exception, "no antenna 'RX'"):
            self.open("pluto").setAntenna(RX, 0, "RX")

    def test_a_usrp_locks_only_to_a_reference_that_is_there(self):
        for reference in ("false", "true"):
            device = self.open("b200", reference=reference)
            device.setClockSource("external")
            self.assertEqual(device.readSensor("ref_locked"), reference)

    def test_a_slow_hackrf_sends_samples_twice(self):
        zeros = np.zeros(5000, np.complex64)
        for rate, repeats in ((1e6, True), (2e6, False)):
            device, taken = self.open("hackrf", rate=rate), 0
            stream = device.setupStream(TX, SOAPY_SDR_CF32)
            device.activateStream(stream)
            while taken < 17 << 17:
                taken += max(0, device.writeStream(stream, [zeros], len(zeros)).ret)
            self.assertEqual(self.medium.status()["a"].transmitted > taken, repeats)

    def test_a_medium_without_descriptors_says_so_and_rests(self):
        with subprocess.Popen([sys.executable, "-c", FEW_DESCRIPTORS], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, text=True, bufsize=1) as host:
            try:
                address, _ = host.stdout.readline().strip(), host.stdout.readline()
                with self.assertRaisesRegex(RuntimeError, "has run out of file descriptors"):
                    SoapySDR.Device(address)
                print(file=host.stdin)
                self.assertLess(float(host.stdout.readline()), 0.03)
                self.assertEqual(SoapySDR.Device(address).readSensor("medium_open"), "true")
                print(file=host.stdin)
                self.assertEqual(host.wait(60), 0)
            finally:
                host.kill()


class Demos(TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.sent = self.folder / "sent"

    def check_delivery(self, report, *received):
        for path in received:
            self.assertEqual(path.read_bytes(), self.sent.read_bytes())
        for name, radio in report["radios"].items():
            self.assertEqual((name, radio["late"], radio["overflows"]), (name, 0, 0))

    def check_command(self, scheme, size, *options):
        self.sent.write_bytes(np.random.default_rng(1).bytes(size))
        report = self.command_json("demo", scheme, "--in", self.sent, "--out", self.folder / "out",
                                   *options)
        self.check_delivery(report, self.folder / "out")
        return report


class OnModels(Demos):
    def check(self, scheme, size, **models):
        report = self.check_command(scheme, size, *(f"--node={name},model={model}"
                                                    for name, model in models.items()))
        return {name: node["rate"] for name, node in report["nodes"].items()}

    def test_a_bench_of_cheap_radios(self):
        rates = self.check("ttchm", 3000, source="hackrf", relay="lime",
                           destination="rtlsdr,rate=2.4e6")
        self.assertEqual(rates, {"source": 2e6, "relay": 1e6, "destination": 2.4e6})

    def test_the_other_models(self):
        self.check("daf", 1000, source="bladerf", relay="pluto", destination="airspy")

    def test_a_role_that_a_model_cannot_play_is_refused(self):
        self.sent.write_bytes(b"x")
        self.assert_refused(["demo", "daf", "--in", self.sent, "--out", self.folder / "out",
                             "--node", "relay,model=hackrf"], "relay", "half duplex")


class ThroughUhd(Demos):
    def setUp(self):
        super().setUp()
        try:
            self.isolated = isolation.isolating_command()
        except BadInput as error:
            self.skipTest(str(error))

    def test_bursts_leave_at_their_time(self):
        done = subprocess.run([*self.isolated, sys.executable, "-c", UHD_BURSTS], text=True,
                              capture_output=True, timeout=120)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(json.loads(done.stdout.splitlines()[-1]),
                         [[*range(80052, 80152), *range(100052, 100152)], 1])

    def test_the_command_isolates_itself(self):
        report = self.check_command("daf", 1500, "--driver=uhd")
        self.assertEqual(report["nodes"]["relay"]["frames_sent"], report["frames_sent"])

    def test_every_scheme_delivers(self):
        # One process hosts them all, which saves starting two for each.
        self.sent.write_bytes(np.random.default_rng(1).bytes(40))
        runs = [(name, rate) for name in schemes.all_schemes() for rate in (1e6, 5e6)]
        commands = [["demo", name, "--driver=uhd", f"--rate={rate}", "--json", "--in=sent",
                     f"--out={name}{rate}", *SHORT_FRAMES.get(name, [])] for name, rate in runs]
        done = subprocess.run([*self.isolated, sys.executable, "-c", EACH_COMMAND,
                               json.dumps(commands)], text=True, capture_output=True,
                              cwd=self.folder, timeout=850)
        self.assertEqual(done.returncode, 0, done.stderr)
        for (name, rate), report in zip(runs, json.loads(done.stdout), strict=True):
            with self.subTest(scheme=name, rate=rate):
                self.check_delivery(report, self.folder / f"{name}{rate}")
                self.assertEqual({node["rate"] for node in report["nodes"].values()}, {rate})


class Isolation(Demos):
    def test_the_command_sees_only_loopback(self):
        try:
            prefix = isolation.isolating_command()
        except BadInput as error:
            self.skipTest(str(error))
        lines = subprocess.check_output([*prefix, "cat", "/proc/net/dev"], text=True).splitlines()
        self.assertEqual([line.split(":")[0].strip() for line in lines[2:]], ["lo"])

    def test_without_a_namespace_no_node_starts(self):
        scheme = schemes.find("daf")
        network = scheme.network({}, 1)
        use_usrps(network)
        demo = Demo(scheme, network, {}, [self.sent], self.folder, driver="uhd")
        refusing = self.folder / "unshare"
        refusing.write_text("#!/bin/sh\necho 'unshare: Operation not permitted' >&2; exit 1\n")
        refusing.chmod(0o755)
        with mock.patch.dict(os.environ, PATH=str(self.folder)), \
                mock.patch("socket.if_nameindex", return_value=[(1, "lo"), (2, "eth0")]), \
                mock.patch("gnuradio.coop.air.demo.subprocess") as processes:
            with self.assertRaisesRegex(BadInput, "nothing but loopback.*not permitted"):
                run_isolated(demo)
            self.assertRaisesRegex(BadInput, "nothing but loopback", demo.run)
        processes.Popen.assert_not_called()
