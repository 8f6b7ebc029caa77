# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles every example with grcc, and runs it."""
import itertools
import os
import re
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from ..radio import Link, Medium, Node
from .support import ROOT, TestCase

EXAMPLES = sorted(ROOT.glob("examples/**/*.grc"))


def uses_a_radio(graph):
    return any(block["id"].startswith(("uhd_", "soapy_")) for block in graph["blocks"])


class Examples(TestCase):
    def check_run(self, command, folder):
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": folder}
        done = subprocess.run(command, capture_output=True, text=True, timeout=300, cwd=folder,
                              env=environment)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        return done.stdout

    def test_every_example_compiles_and_runs(self):
        self.assertTrue(EXAMPLES)
        with tempfile.TemporaryDirectory() as folder:
            self.check_run(["grcc", "-o", folder, *EXAMPLES], folder)
            for example in EXAMPLES:
                with self.subTest(example=example.name):
                    self.check_example(example, folder)
            self.check_soapy_examples(folder)

    def check_soapy_examples(self, folder):
        """The three roles, on a medium of the test's own. No other radio is ever opened."""
        roles = ("source", "relay", "destination")
        links = [Link(a, b) for a, b in itertools.combinations(roles, 2)]
        with Medium(map(Node, roles), links) as medium:
            tops = []
            for role in roles:
                name = f"air_soapy_{role}"
                graph = yaml.safe_load((ROOT / "examples" / "air" / f"{name}.grc").read_text())
                self.assertEqual({block["parameters"].get("driver") for block in graph["blocks"]
                                  if block["id"].startswith(("uhd_", "soapy_"))}, {"coopair"})
                flowgraph = runpy.run_path(str(Path(folder, f"{name}.py")))[name]
                tops.append(flowgraph(device=f"medium={medium.name},node={role}"))
            for top in tops:
                top.start()
            deadline = time.monotonic() + 60
            while len((heard := tops[-1].destination.status()).links) < 2:
                if time.monotonic() > deadline:
                    break
                time.sleep(0.02)
            for top in tops:
                top.stop()
                top.wait()
        self.assertEqual(set(heard.links), {"source", "relay"})
        self.assertGreater(heard.frames_good, 0)

    def check_example(self, example, folder):
        graph = yaml.safe_load(example.read_text())
        compiled = Path(folder, f"{example.stem}.py")
        self.assertTrue(compiled.exists(), "the flowgraph's id must be the file's name")
        if uses_a_radio(graph):
            return
        if graph["options"]["parameters"]["generate_options"] == "qt_gui":
            self.check_run([sys.executable, "-m", "gnuradio.coop.qa.drive_gui", example, compiled],
                           folder)
            return
        # A headless example ends by itself, and prints "BER ...: number" or "Frame loss: number".
        rates = re.findall(r"^(?:BER|Frame loss).*: (\S+)$",
                           self.check_run([sys.executable, compiled], folder), re.MULTILINE)
        self.assertTrue(rates)
        for rate in rates:
            self.assertLess(float(rate), 0.05)
