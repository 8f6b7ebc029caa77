# SPDX-License-Identifier: GPL-3.0-or-later
"""The distribution's own SoapyHackRF module, over a stand-in for its USB library."""
import json
import os
import subprocess
from pathlib import Path

from .. import core
from ..radio.isolation import isolating_command
from .qa_node_commands import InFolder
from .support import gr_coop

STAND_IN = Path(core.__file__).parent / "stand_in"


class HackRf(InFolder):
    def setUp(self):
        super().setUp()
        # Without it the module would reach for a real HackRF.
        self.assertTrue((STAND_IN / "libhackrf.so.0").exists())
        self.air = self.folder / "air.iq"

    def node(self, role, *options, **stand_in):
        paths = filter(None, [str(STAND_IN), os.environ.get("LD_LIBRARY_PATH")])
        environment = {**os.environ, "LD_LIBRARY_PATH": ":".join(paths),
                       **{f"STAND_IN_{name.upper()}": str(value)
                          for name, value in {"air": self.air, **stand_in}.items()}}
        return subprocess.run(
            [*isolating_command(), "gr_coop", "node", "daf", "--role", role, "--json", "--radio",
             "soapy:driver=hackrf", "--frequency", "915e6", "--tx-gain", "10", *map(str, options)],
            env=environment, capture_output=True, text=True, timeout=300)

    def radiated(self, *options):
        done = gr_coop("node", "daf", "--role", "destination", "--radio", f"sigmf:{self.air}",
                       "--format", "ci8", "--rate", "2e6", "--out", self.out, "--json", *options)
        return json.loads(done.stdout)

    def check_all_is_radiated(self, size, speed, sending, reading):
        self.write(size)
        done = self.node("source", "--in", self.sent, *sending, speed=speed)
        self.assertEqual(done.returncode, 0, done.stderr)
        report = json.loads(done.stdout)
        self.assertEqual((report["frames_sent"], report["rate"]), (-(-size // 512), 2e6))
        self.assertIsNone(self.radiated(*reading)["problem"], done.stderr)
        self.assertEqual(self.out.read_bytes(), self.data)

    def test_all_of_a_short_file_is_radiated(self):
        self.check_all_is_radiated(10240, 4, [], ["--symbol-rate", 250e3])

    def test_all_of_a_long_file_is_radiated(self):
        self.check_all_is_radiated(70_000, 10, ["--rate", "2e6"], [])
        self.assertGreater(self.air.stat().st_size, 2 * 15 * 262144, "twice the driver's queue")

    def test_what_it_cannot_do_is_refused_before_it_streams(self):
        source = ["source", "--in", self.sent]
        for arguments, message in (
                (["relay"], "half duplex.*Pluto"),
                ([*source, "--rate", "1e6"], "only at 2000000.*--symbol-rate 250000 and no --rate"),
                ([*source, "--frequency", "8e9"], "range: 0 to 7250000000")):
            done = self.node(*arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertRegex(done.stderr.splitlines()[-1], message)
        self.assertFalse(self.air.exists())

    def check_noticed(self, done, verb):
        self.assertEqual(done.returncode, 1, done.stderr)
        report = json.loads(done.stdout)
        self.assertIn(f"the radio has {verb} no samples for 3 s", report["problem"])
        return report

    def test_an_unplugged_radio_ends_the_node_and_the_data_so_far_is_safe(self):
        self.write(512 * 200)
        done = self.node("source", "--in", self.sent, "--rate", "2e6", speed=2, unplug=40)
        sent = self.check_noticed(done, "taken")["frames_sent"]
        [heard] = self.radiated()["users"]
        radiated = heard["frames_delivered"]
        Path(heard["partial"]).unlink()
        self.assertTrue(sent <= radiated < min(sent + 10, 200), (sent, radiated))

        # This one's driver does not even stop.
        done = self.node("destination", "--rate", "2e6", "--out", self.out, unplug=14, wedge=1)
        [heard] = self.check_noticed(done, "delivered")["users"]
        frames = heard["frames_delivered"]
        self.assertGreater(frames, 10)
        self.assertEqual(Path(heard["partial"]).read_bytes(), self.data[:512 * frames])
