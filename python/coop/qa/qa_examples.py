# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles every example with grcc, and runs it."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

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
        # A headless example ends by itself, and prints "BER ...: number" for each stream.
        rates = re.findall(r"^BER.*: (\S+)$", self.check_run([sys.executable, compiled], folder),
                           re.MULTILINE)
        self.assertTrue(rates)
        for rate in rates:
            self.assertLess(float(rate), 0.05)
