# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles every example with grcc, and runs it."""
import ast
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from ..radio.isolation import isolating_command
from . import radio_examples
from .support import ROOT, TestCase, has_a_window, logged_warnings, warnings_in

EXAMPLES = sorted(ROOT.glob("examples/**/*.grc"))


def uses_a_radio(graph):
    return any(block["id"].startswith(("uhd_", "coop_radio")) for block in graph["blocks"])


class Examples(TestCase):
    def check_run(self, command, folder):
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": folder}
        done = subprocess.run(command, capture_output=True, text=True, timeout=300, cwd=folder,
                              env=environment)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        self.assertEqual(warnings_in(done.stdout + done.stderr), [])
        return done.stdout

    def test_every_example_suits_a_laptop_and_says_what_to_try(self):
        for example in EXAMPLES:
            with self.subTest(example=example.name):
                graph = yaml.safe_load(example.read_text())
                hint = graph["options"]["parameters"]["comment"]
                self.assertRegex(hint, r"\ATry: .{20,140}\Z")
                for block in graph["blocks"]:
                    # Sizes depend on the fonts, so this leaves room for a small block only.
                    x, y = block["states"]["coordinate"]
                    self.assertTrue(0 <= x <= 1366 - 100 and 0 <= y <= 690 - 40, block["name"])
                    self.check_legend(block)
                if has_a_window(example):
                    named = {block["name"]: block["parameters"] for block in graph["blocks"]}
                    self.assertEqual(ast.literal_eval(named["hint"]["value"]), hint[len("Try:"):])
                    self.assertIn("self.resize(", named["size"]["code"])

    def check_legend(self, block):
        fields = block["parameters"]
        if block["id"].startswith("qtgui_"):
            for line in range(1, int(fields["nconnections"]) + 1):
                self.assertNotRegex(fields[f"label{line}"], r"^\W*$|Signal \d", block["name"])

    def test_every_example_compiles_and_runs(self):
        self.assertTrue(EXAMPLES)
        with tempfile.TemporaryDirectory() as folder:
            self.check_run(["grcc", "-o", folder, *EXAMPLES], folder)
            for example in EXAMPLES:
                with self.subTest(example=example.name):
                    self.check_example(example, folder)
            self.check_run([sys.executable, "-m", "gnuradio.coop.qa.drive_gui", folder,
                            *filter(has_a_window, EXAMPLES)], folder)
            with logged_warnings() as lines:
                radio_examples.run_all(folder, "soapy")
                radio_examples.run_on_models(folder)
            self.assertEqual(lines, [])
            self.check_run([*isolating_command(), sys.executable, "-m", radio_examples.__name__,
                            folder, "jbd"], folder)

    def check_example(self, example, folder):
        graph = yaml.safe_load(example.read_text())
        compiled = Path(folder, f"{example.stem}.py")
        self.assertTrue(compiled.exists(), "the flowgraph's id must be the file's name")
        if uses_a_radio(graph) or has_a_window(example):
            return
        # A headless example ends by itself, and prints "BER ...: number" or "Frame loss: number".
        rates = re.findall(r"^(?:BER|Frame loss).*: (\S+)$",
                           self.check_run([sys.executable, compiled], folder), re.MULTILINE)
        self.assertTrue(rates)
        for rate in rates:
            self.assertLess(float(rate), 0.05)
        if example.stem == "daf_file":
            self.assertEqual(Path(folder, "daf_file.out").read_bytes(), compiled.read_bytes())
