# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles every example with grcc, and runs it."""
import itertools
import os
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from ..air.demo import open_medium
from ..air.schemes import slotted
from ..radio import Link, Medium, Node
from .support import ROOT, TestCase, wait_until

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
            self.check_two_hop_examples(folder)
            for scheme in slotted.SCHEMES:
                self.check_slotted_examples(folder, scheme)

    def soapy_example(self, folder, name, **options):
        """No radio but the virtual one is ever opened."""
        [path] = [example for example in EXAMPLES if example.stem == name]
        self.assertEqual({block["parameters"].get("driver")
                          for block in yaml.safe_load(path.read_text())["blocks"]
                          if block["id"].startswith(("uhd_", "soapy_"))}, {"coopair"})
        return runpy.run_path(str(Path(folder, f"{name}.py")))[name](**options)

    def run_until(self, tops, condition):
        for top in tops:
            top.start()
        try:
            wait_until(condition)
        finally:
            for top in tops:
                top.stop()
            for top in tops:
                top.wait()

    def check_two_hop_examples(self, folder):
        roles = ("source", "relay", "destination")
        links = [Link(a, b) for a, b in itertools.combinations(roles, 2)]
        with Medium(map(Node, roles), links) as medium:
            tops = [self.soapy_example(folder, f"air_soapy_{role}",
                                       device=f"medium={medium.name},node={role}")
                    for role in roles]
            status = tops[-1].destination.status
            self.run_until(tops, lambda: len(status().links) == 2 and status().frames_good)

    def check_slotted_examples(self, folder, scheme):
        network = scheme.network({}, 1)
        with open_medium(scheme, network, {}) as medium:
            tops = [self.soapy_example(folder, f"{scheme.name}_soapy_{member.role}",
                                       medium=medium.name,
                                       **{name: value for name, value in member.settings.items()
                                          if name in ("user", "relay")})
                    for member in network.members]
            ends = [top.node for top in tops if top.node.info.gives]
            self.run_until(tops, lambda: all(node.status().frames_good for node in ends))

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
