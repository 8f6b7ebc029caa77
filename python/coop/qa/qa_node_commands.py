# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop node and gr_coop demo, on recordings and on the virtual radio."""
import contextlib
import io
import json
import os
import signal
import subprocess
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np

from ..air import demo, schemes, transfer
from ..cli.main import main
from . import air_support
from .support import TestCase, gr_coop, wait_until


class InFolder(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.sent, self.out = self.folder / "sent", self.folder / "out"
        self.write(5000)

    def write(self, size):
        self.data = np.random.default_rng(size).bytes(size)
        self.sent.write_bytes(self.data)


class Demo(InFolder):
    def demo(self, scheme, *options):
        done = gr_coop("demo", scheme, "--in", self.sent, "--out", self.out, "--json", *options)
        return done, json.loads(done.stdout)

    def test_files_of_any_length_arrive(self):
        for scheme, size, frames in (("daf", 0, 0), ("nssc", 5121, 11), ("ttchm", 20480, 40)):
            self.write(size)
            self.out.write_bytes(b"older and longer" * 2000)
            done, report = self.demo(scheme)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertEqual(self.out.read_bytes(), self.data)
            self.assertEqual([report[f"frames_{key}"] for key in ("sent", "delivered", "missing")],
                             [frames, frames, 0])
        links = report["nodes"]["destination"]["links"]
        for name, snr_db, hertz, ppm in (("source", 7, 3750, 15), ("relay", 26, -7500, -30)):
            self.assertAlmostEqual(links[name]["snr_db"], snr_db, delta=0.5)
            self.assertAlmostEqual(links[name]["carrier_hz"], hertz, delta=10)
            self.assertAlmostEqual(links[name]["clock_ppm"], ppm, delta=8)

    def test_without_the_relay_frames_are_listed_as_missing(self):
        unheard = ["--link", "source,destination,snr_db=-20"]
        self.out.write_bytes(b"kept")
        for scheme, direct in (("ttchm", []), ("nssc", unheard)):
            done, report = self.demo(scheme, "--no-relay", *direct)
            self.assertEqual((done.returncode, report["frames_missing"]), (1, 10))
            self.assertIn("missing frames: 0-9", done.stderr)
            self.assertEqual(self.out.read_bytes(), b"kept")

    def test_overflows_cost_only_frames_that_are_listed(self):
        self.write(512 * 40)
        done, report = self.demo("daf", "--repair=0", "--node", "destination,overflow_every=370000",
                                 "--node", "relay,overflow_every=610000,leakage_db=10")
        runs = report["users"][0]["missing"]
        missing = [frame for first, last in runs for frame in range(first, last + 1)]
        self.assertEqual(done.returncode, 1)
        self.assertTrue(0 < len(missing) <= 2 * (4 + 2), missing)
        self.assertGreaterEqual(report["nodes"]["destination"]["overflows"], 4)
        self.assertFalse(self.out.exists())
        expected = np.frombuffer(self.data, np.uint8).reshape(40, 512).copy()
        expected[missing] = 0
        self.assertEqual(Path(report["users"][0]["partial"]).read_bytes().ljust(512 * 40, b"\0"),
                         expected.tobytes())

    def test_ctrl_c_leaves_nothing_behind(self):
        self.write(20_000_000)
        self.out.write_bytes(b"kept")
        scratch = self.folder / "scratch"
        scratch.mkdir()
        with subprocess.Popen(["gr_coop", "demo", "daf", "--in", self.sent, "--out", self.out],
                              env={**os.environ, "TMPDIR": str(scratch)}, stderr=subprocess.PIPE,
                              start_new_session=True, text=True) as process:
            try:
                wait_until(lambda: any(f.stat().st_size for f in self.folder.glob("out.*.part")))
                self.assertIn(f"{process.pid}-", Path("/proc/net/unix").read_text())
            finally:
                os.killpg(process.pid, signal.SIGINT)
            self.assertEqual((process.stderr.read(), process.wait()), ("gr_coop: interrupted\n", 1))
        self.assertRaises(ProcessLookupError, os.killpg, process.pid, 0)
        self.assertNotRegex(Path("/proc/net/unix").read_text(), rf"\D{process.pid}-")
        self.assertEqual((list(scratch.iterdir()), self.out.read_bytes()), ([], b"kept"))


class Nodes(InFolder):
    def node(self, role, name, *options, **streams):
        return subprocess.run(["gr_coop", "node", "daf", "--role", role, "--radio",
                               f"sigmf:{self.folder / name}", *map(str, options)],
                              capture_output=True, timeout=300, **streams)

    def test_a_file_goes_through_pipes_and_recordings_and_a_lost_end_is_noticed(self):
        steps = [self.node("source", "first", "--in", "-", input=self.data),
                 self.node("relay", "first", "--record-tx", self.folder / "second"),
                 self.node("destination", "second", "--out", "-")]
        self.assertEqual([step.returncode for step in steps], [0, 0, 0], steps)
        self.assertEqual(steps[2].stdout, self.data)
        self.assertRegex(steps[2].stderr.decode(),
                         r"good 10 bad 0 missing 0 \| relay \S+ dB \+0 Hz")

        samples = np.fromfile(self.folder / "first.sigmf-data", np.complex64)
        period = schemes.find("daf").block("source", {}).node.period()
        self.out.write_bytes(b"kept")
        # Two descriptions come first.
        for kept, message, expected in (
                (np.delete(samples, np.s_[2 * period:9 * period]), "frames: 0-6", (1, b"kept")),
                (samples[:10 * period], "incomplete from frame 8 on", (1, b"kept")),
                (samples[6 * period:], "repaired 4", (0, self.data))):
            kept.tofile(self.folder / "raw.iq")
            done = self.node("destination", "raw.iq", "--format", "cf32", "--out", self.out)
            self.assertEqual((done.returncode, self.out.read_bytes()), expected)
            self.assertIn(message, done.stderr.decode())

    def test_the_plain_sender_and_receiver_carry_a_file_between_blocks(self):
        source, destination = map(air_support.node, ("daf_source", "daf_destination"))
        with self.sent.open("rb") as file:
            transfer.Sender(file.fileno(), source).top_up()
        destination.node.keep_deliveries()
        air_support.run(destination, air_support.run(source))
        with contextlib.closing(transfer.Receiver(str(self.out), 1)) as receiver:
            for frame in destination.receive():
                receiver.add(frame)
        self.assertEqual((receiver.problem(), self.out.read_bytes()), (None, self.data))

    def test_a_block_sees_only_the_data_and_the_end_of_a_file(self):
        self.node("source", "first", "--in", self.sent, "--repeat=2")
        block = air_support.node("daf_destination")
        block.node.keep_deliveries()
        air_support.run(block, np.fromfile(self.folder / "first.sigmf-data", np.complex64))
        frames = block.receive()
        self.assertEqual([(frame.sequence, frame.end) for frame in frames],
                         [(number, number == 10) for number in range(11)])
        self.assertEqual(b"".join(frame.data for frame in frames), self.data)

    def test_the_end_of_an_earlier_transfer_harms_neither_the_file_nor_the_next(self):
        for name, session in (("old", 1), ("new", 2)):
            self.node("source", name, "--in", self.sent, f"--set=session={session}")
        old, new = (np.fromfile(self.folder / f"{name}.sigmf-data", np.complex64)
                    for name in ("old", "new"))
        period = schemes.find("daf").block("source", {}).node.period()
        leftover = old[-4 * period:]
        self.out.write_bytes(b"kept")
        for heard, expected in (([leftover], (1, b"kept")), ([leftover, new], (0, self.data))):
            np.concatenate(heard).tofile(self.folder / "raw.iq")
            done = self.node("destination", "raw.iq", "--format", "cf32", "--out", self.out)
            self.assertEqual((done.returncode, self.out.read_bytes()), expected)

    def test_a_killed_relay_can_return_and_memory_stays_flat(self):
        self.write(20_000_000)
        scheme, processes = schemes.find("daf"), []
        quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}

        def start(role, *options):
            processes.append(
                demo.start_node(medium, "daf", role, role, ["--json", *options], **quiet))
            return processes[-1]

        def arrived():
            return sum(path.stat().st_size for path in self.folder.glob("out.????????????.part"))

        def after_more_frames(count):
            size = arrived()
            wait_until(lambda: arrived() >= size + 512 * count)
            return [int(Path(f"/proc/{p.pid}/statm").read_text().split()[1]) for p in processes[:2]]

        network = scheme.network({}, 1)
        # At the demo's SNR, a rare frame crosses the direct link alone.
        network.links["source", "destination"]["snr_db"] = 4
        with demo.open_medium(scheme, network, {}) as medium:
            try:
                destination = start("destination", "--out", self.out)
                start("source", "--in", self.sent)
                start("relay")
                pages = after_more_frames(60)
                processes[-1].kill()
                processes[-1].wait()
                wait_until(lambda: not medium.status()["relay"].attached)
                relay = start("relay")
                wait_until(lambda: medium.status()["relay"].attached)
                after_more_frames(1)  # the file grows by the whole gap
                np.testing.assert_allclose(after_more_frames(20), pages, rtol=0.05)
            finally:
                demo.stop_nodes(processes)
        heard, served = (json.loads(p.communicate()[0]) for p in (destination, relay))
        self.assertEqual((destination.returncode, relay.returncode), (1, 0))
        # While the relay was away, and all that was still to come.
        self.assertEqual(len(heard["users"][0]["missing"]), 2, heard["users"][0]["missing"])
        self.assertEqual(served["frames_bad"], 0)
        for process in processes:
            process.stdout.close()


class Refusals(InFolder):
    def test_bad_input_is_named_in_one_line_and_no_file_is_touched(self):
        node, nowhere = ["node", "daf", "--role"], self.folder / "no" / "such"
        demo_of = ["demo", "daf", "--in", self.sent]
        recording = ["--radio", f"sigmf:{self.folder / 'recording'}"]
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        for arguments, cause in [
            (["demo", "dafx", "--in", self.sent, "--out", self.out], "choose from daf"),
            ([*demo_of, "--out", self.sent], "already uses that file"),
            ([*demo_of, "--out", nowhere], "folder does not exist"),
            ([*demo_of, "--out", self.out, "--in", self.sent], "pairs"),
            ([*demo_of, "--out", "-", "--json"], "standard output"),
            ([*demo_of, "--out", self.out, "--set", "combiner=ml"], "combiner=ml"),
            ([*demo_of, "--out", self.out, "--set", "doppler=0,0,0"], "no parameter 'doppler'"),
            ([*demo_of, "--out", self.out, "--link", "source,moon"], "the nodes are"),
            ([*demo_of, "--out", self.out, "--link", "source,relay,snr_db=nan"], "snr_db=nan"),
            (["demo", "daf", "--in", nowhere, "--out", self.out], "No such file"),
            (["demo", "daf", "--in", self.folder, "--out", self.out], "folder"),
            ([*node, "king", *recording], "source, relay, destination"),
            ([*node, "source", *recording], "needs one --in"),
            ([*node, "relay", *recording, "--out", self.out], "takes no --out"),
            ([*node, "source", *recording, "--in", self.sent, "--set", "frame_bytes=1"],
             "[16, 8000]"),
            ([*node, "destination", *recording, "--out", self.out], "recording"),
            ([*node, "destination", *recording, "--timeout", "nan"], "--timeout"),
            ([*node, "destination", "--radio", f"sigmf:{self.sent}", "--format", "ci8", "--out",
              self.sent], "already uses that file"),
            ([*node, "source", *recording, "--in", self.sent, "--repair", "-1"], "0 to 400"),
            ([*demo_of, "--out", self.out, "--repeat", "0"], "1 to 1000"),
            ([*node, "source", *recording, "--in", "/dev/null", "--repeat", "2"], "pipe"),
            ([*node, "destination", *recording, "--out", self.out, "--out-dir", nowhere], "both"),
            ([*node, "destination", *recording, "--max-bytes", "1M"], "--out-dir"),
            (["trial", "loss", "daf", "--count", "0"], "--count"),
        ]:
            with self.subTest(cause=cause), contextlib.redirect_stderr(io.StringIO()) as errors:
                self.assertEqual(main(list(map(str, arguments))), 2)
                self.assertEqual(len(errors.getvalue().splitlines()), 1)
                self.assertIn(cause, errors.getvalue())
        self.assertEqual(list(self.folder.iterdir()), [self.sent])
        self.assertEqual(self.sent.read_bytes(), self.data)

    def test_it_does_not_open_hardware_to_transmit_without_frequency_and_gain(self):
        with mock.patch("gnuradio.coop.radio.devices.open_driver") as opened:
            for radio, given, lacking in (("uhd:", ["--frequency", "915e6"], "--tx-gain"),
                                          ("soapy:driver=x", ["--tx-gain", "0"], "--frequency")):
                with contextlib.redirect_stderr(io.StringIO()) as errors:
                    self.assertEqual(main(["node", "daf", "--role", "relay", "--radio", radio,
                                           *given]), 2)
                self.assertIn(f"will not transmit on hardware without {lacking}", errors.getvalue())
        opened.assert_not_called()
