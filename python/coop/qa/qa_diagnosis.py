# SPDX-License-Identifier: GPL-3.0-or-later
"""What a node says when frames do not come. NumPy does the damage."""
import contextlib
import io
import json
import re
import subprocess
import sys
import tempfile

import numpy as np
from scipy import signal

from ..cli.main import main
from .air_support import carrier, node, noise, noisy, run, status_after, tone, transfer
from .support import TestCase, logged_warnings

PATIENCE = 4 * 49_152  # samples between verdicts, as in docs/air.md

FLOWGRAPHS = """
from gnuradio import blocks, channels, coop, gr

def node(name, **settings):
    return coop.NODES[name + "_node"](**{"frame_bytes": 32, **settings})

def source(name="nssc_source", **settings):
    block = node(name, clock="continuous", **settings)
    block.node.send(bytes(32 * 20))
    block.node.end_transfer()
    return block

def run(*chain, beside=None):
    top, add = gr.top_block(), blocks.add_cc()
    top.connect(chain[0], add, blocks.delay(8, 200_000), channels.channel_model(0.01), *chain[1:])
    if beside:
        top.connect(beside, blocks.multiply_const_cc(0.01), (add, 1))
    top.run()
    print("ran", flush=True)

recorded = blocks.vector_sink_c()
run(source(), recorded)
run(source(), node("nssc_relay"), node("nssc_destination"))
run(source(), node("nssc_destination"), beside=coop.nssc_source_node(clock="continuous"))
run(source(), node("nssc_destination", frame_bytes=48, psk=4))
run(source(), node("nssc_destination", power_split=0.125))
run(source("ttchm_source", ratio=1), node("ttchm_destination", ratio=2))
run(source("daf_source"), node("nssc_destination"))
run(blocks.vector_source_c(recorded.data()), node("nssc_destination", frame_bytes=48))
"""


class Diagnosis(TestCase):
    def says(self, heard, pattern, name="nssc_destination", **settings):
        """Returns the numbers that the pattern's groups match."""
        said = status_after(name, heard, **settings).diagnosis
        self.assertRegex(said or "", pattern)
        return [float(number) for number in re.search(pattern, said).groups()]

    def test_nothing_while_frames_come(self):
        heard = noisy(transfer("nssc"), 25)
        status = status_after("nssc_destination", heard + tone(len(heard), 0, 20e3))
        self.assertEqual((status.frames_good, status.diagnosis), (8, None))

    def test_nothing_above_the_noise(self):
        heard = noise(300_000, 34)
        level, = self.says(heard + 0.1, r"^nothing above the noise, which is at (\S+) dBFS$")
        self.assertAlmostEqual(level, 10 * np.log10(np.mean(abs(heard) ** 2)), delta=1)
        rolled_off = signal.lfilter(signal.firwin(31, 0.85), 1, heard)
        self.says(rolled_off, "^nothing above the noise")
        self.says(np.zeros(50_000), "every sample is 0")

    def test_a_tone(self):
        self.says(noise(300_000, 20) + tone(300_000, -5, -77e3),
                  "^a tone at -77 kHz, 15 dB over the noise; nothing else above the noise$")

    def test_clipping(self):
        loud = (30 * noisy(transfer("nssc"), 25)).astype(np.complex64).view(np.float32)
        self.says(loud.clip(-1, 127 / 128).view(np.complex64), "^the receiver is clipping")

    def test_a_level_above_1_is_no_clipping(self):
        self.says(1000 * noise(100_000, 0), "^nothing above the noise")

    def test_a_signal_at_another_offset(self):
        for rates, hertz in (({"sample_rate": 1e6}, -290e3),
                             ({"sample_rate": 4e6, "symbol_rate": 250e3}, 1.3e6)):
            sent, rate = transfer("nssc", **rates), rates["sample_rate"]
            heard = noisy(sent, 15, rate / 250e3) * carrier(len(sent), hertz, rate=rate)
            found, = self.says(heard, r"^a signal at (\S+) kHz, too far from the centre[^;]*$",
                               **rates)
            self.assertAlmostEqual(found, hertz / 1e3, delta=15)

    def test_a_signal_of_another_symbol_rate(self):
        for sps in (2, 5, 10):
            heard = noisy(transfer("nssc", frame_bytes=512, samples_per_symbol=sps), 15, sps)
            found, = self.says(heard, r"^a signal of about (\S+)k symbols a second, and "
                                      "symbol_rate is 250k here$")
            self.assertAlmostEqual(found * sps / 1000, 1, delta=0.1)
        found, = self.says(heard, r"about (\S+) samples a symbol, and samples_per_symbol is 4 here",
                           sample_rate="auto")
        self.assertAlmostEqual(found, 10, delta=1)

    def logged(self, heard, **settings):
        block = node("daf_destination", **settings)
        block.node.set_log_level("warn")
        with logged_warnings() as lines:
            run(block, heard, chunk=1024)
        return lines

    def test_a_sender_that_starts_just_before_a_verdict_is_not_blamed(self):
        sent = np.trim_zeros(transfer("daf", 2, frame_bytes=512), "f")
        for early in range(0, 8192, 256):
            heard = noisy(np.pad(sent, (PATIENCE - early, 0)), 40)
            self.assertEqual(self.logged(heard, frame_bytes=512), [], early)

    def test_a_wrong_symbol_rate_is_named_before_the_end(self):
        sent = transfer("daf", 12, frame_bytes=512, samples_per_symbol=8)[:2 * PATIENCE + 4096]
        # What follows would be the whole verdict at the end.
        heard = np.concatenate([noisy(sent, 20, 8), noisy(transfer("daf"), 25)])
        said, = self.logged(heard, frame_bytes=64)
        self.assertRegex(said, r"^a signal of about 1[12]\dk symbols a second")

    def test_another_systems_signal(self):
        band = signal.lfilter(signal.firwin(101, 0.25), 1, noise(200_000, 0, seed=2))
        self.says(noisy(band, 10), "dB over the noise, with no burst that can be read")

    def test_weak_links(self):
        self.says(noisy(transfer("nssc"), 6), "^frames fail, with the weakest link at 6 dB$")
        self.says(noisy(transfer("nssc", 24), -5.5), "too weak")

    def test_echoes(self):
        sent = transfer("nssc")
        level, delay = self.says(noisy(sent + 0.8j * np.roll(sent, 8), 13),
                                 r"^echoes of (\S+) dB, (\S+) symbols from the main path")
        self.assertAlmostEqual(level, 20 * np.log10(0.8), delta=1.5)
        self.assertAlmostEqual(delay, 2, delta=0.4)

    def test_pulses(self):
        heard = noisy(transfer("nssc"), 25)
        hit = np.arange(len(heard)) % 1901 < 40
        self.says(heard + hit * noise(len(heard), -25, seed=2), "^pulses of interference")

    def test_an_inverted_spectrum_is_reported_although_it_works(self):
        status = status_after("nssc_destination", noisy(transfer("nssc"), 25).conj())
        self.assertEqual((status.frames_good, status.is_at_fault), (8, False))
        self.assertRegex(status.diagnosis, "^the spectrum is inverted")

    def test_two_hop_settings(self):
        for scheme, theirs, said in (("daf", {"frame_bytes": 100}, "frame_bytes is 100 .* 64"),
                                     ("ttchm", {"frame_bytes": 33}, "frame_bytes is 33 .* 64"),
                                     ("ttchm", {"states": 16}, "states is 16 there and 8"),
                                     ("nssc", {"psk": 4}, "psk is 4 there and 2"),
                                     ("daf", {"fec": "turbo"}, "fec is turbo there and none"),
                                     ("nssc", {"fec": "turbo"}, "fec is turbo there and none"),
                                     ("ttchm", {"mode": "relay-both"},
                                      "mode is relay-both there and cooperative")):
            for role in ("relay", "destination"):
                self.says(noisy(transfer(scheme, 2, **theirs), 25), f"settings: {said} here$",
                          f"{scheme}_{role}")
        self.says(noisy(transfer("daf"), 25), "the scheme is daf there and nssc here$")
        self.says(noisy(transfer("ttchm", labels="mirrored"), 25),
                  "every frame fails: set ratio and labels alike", "ttchm_destination")

    def test_slotted_settings(self):
        shared = {"frame_bytes": 32, "lead": 4096}
        for beacon, follower, cases in (
                ("jbd_relay", "jbd_user", (("frame_bytes", 40), ("relays", 3), ("psk", 2),
                                           ("prefix", 8), ("guard", 4))),
                ("dstsk_destination", "dstsk_relay", (("frame_bytes", 16), ("users", 3),
                                                      ("chips", 31), ("chips", 1)))):
            ours = node(follower, **shared)
            silence = np.zeros(4 * ours.node.period(), np.complex64)
            for name, value in cases:
                heard = noisy(run(node(beacon, **{**shared, name: value}), silence), 20, 2)
                self.says(heard, f"settings: {name} is {value} there and {ours.get(name)} here$",
                          follower, **shared)
        heard = run(node(beacon, max_latency=900_000, **shared), silence)
        most, = self.says(heard, r"max_latency is (\d+), or .* there and 100000 here", follower,
                          **shared)
        self.assertTrue(most - ours.node.period() <= 900_000 <= most, most)

    def test_a_block_logs_a_mistake_once_and_otherwise_nothing(self):
        done = subprocess.run([sys.executable, "-c", FLOWGRAPHS], stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, timeout=120)
        logs = [re.sub(r"^\w+ :warning: |_node\d+", "", log) for log in done.stdout.split("ran\n")]
        self.maxDiff = None
        split = node("nssc_source").node.get_text("power_split")
        self.assertEqual(logs, [
            "", "", "",
            "nssc_destination: frame_bytes=48, but nssc_source has frame_bytes=32; psk=4, but "
            "nssc_source has psk=2\n",
            f"nssc_destination: power_split=0.125, but nssc_source has power_split={split}\n",
            "ttchm_destination: ratio=2, but ttchm_source has ratio=1\n",
            "nssc_destination: its scheme is nssc, but that of daf_source is daf\n",
            "another node has other settings: frame_bytes is 32 there and 48 here\n", ""])

    def test_the_command_names_the_offset_that_cures_it(self):
        sent = transfer("daf")
        with tempfile.NamedTemporaryFile(suffix=".cf32") as file:
            (noisy(sent, 20) * carrier(len(sent), 280e3)).astype(np.complex64).tofile(file.name)

            def listen(role, *options):
                out, err = io.StringIO(), io.StringIO()
                with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
                    code = main(["node", "daf", "--role", role, "--radio", f"sigmf:{file.name}",
                                 "--format", "cf32", "--rate", "1M", "--set", "frame_bytes=64",
                                 "--json", *options])
                return code, json.loads(out.getvalue()), err.getvalue()

            for role in ("relay", "destination"):
                code, report, shown = listen(role)
                self.assertEqual(code, 1)
                self.assertIn(report["diagnosis"], report["problem"])
                self.assertIn(f"nothing heard | {report['diagnosis']}", shown)
            offset = re.search(r"a signal at (\S+) kHz", report["problem"])[1]
            for cure in (["--offset", f"{offset}kHz"], ["--ppm", "-100", "--frequency", "2.4G"]):
                report = listen("destination", *cure)[1]
                self.assertEqual((report["frames_delivered"], report["diagnosis"]), (8, None))
