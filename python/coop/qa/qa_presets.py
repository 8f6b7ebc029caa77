# SPDX-License-Identifier: GPL-3.0-or-later
"""`best` is never worse than `paper`, and the sweep that says so finds the presets that were."""
import contextlib
import io

import numpy as np

from .. import catalog
from ..cli.main import main
from ..compare import Case, Contest, Rule, space_of
from ..compare.contest import judge
from .support import TestCase

#: What `best` set before each fault was mended.
FORMER = {
    "daf": {"combiner": "msdd"}, "nssc": {"decoder": "robust"},
    "jbd": {"estimator": "weighted", "detector": "frame"},
    "textbook": {"protocol": "selective-df", "selection": "best"},
    "ttchm": {"ratio": 2.5, "distance": 0.3, "relay_offset_db": -5, "l1_metric": "exact",
              "cancel": True, "combine": True, "states": 16, "interleaver": "contention-free",
              "terminate": True, "crc": True, "iterations": 30, "early_stop": True}}
FAULTS = [
    Case("jbd", {"blocks": 2}, 25), Case("jbd", {"blocks": 3}, 70),
    Case("jbd", {"blocks": 2, "psk": 2}, 10),
    Case("jbd", {"detector": "coherent", "blocks": 4}, 25),
    Case("ttchm", {"iterations": 1}, 5), Case("ttchm", {"frame_bits": 64, "iterations": 2}, 3),
    Case("ttchm", {"code": "none", "hop": "l1"}, 21),
    Case("ttchm", {"feedback": 13, "iterations": 1}, 3),
    Case("daf", {"doppler": "0.2,0.2,0.2", "phi": 0.95}, -5),
    Case("nssc", {"variance": "1,0,1"}, 5),
    Case("textbook", {"block_length": 30}, 5), Case("textbook", {}, 15)]
#: Settings that keep the quick sweep quick.
CHEAP = {"ttchm": {"algorithm": "max-log", "iterations": 8}, "daf": {"window": 6},
         "dstsk": {"frame_bits": 1000, "window": 2, "users": 2, "candidates": 16}}


def compare(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = main(["compare", "--jobs=1", "--mixtures=0", "--max-bits=1", *arguments])
    return status, out.getvalue()


class Presets(TestCase):
    def test_each_known_fault_is_found_and_is_gone(self):
        rule = Rule(max_bits=3 * 10**6, cases=len(FAULTS))
        for case in FAULTS:
            with self.subTest(str(case)):
                self.assertEqual(Contest(rule, 1, FORMER[case.scheme]).run(case).verdict, "worse")
                self.assertIn(Contest(rule).run(case).verdict, ("better", "level"))

    def test_a_quick_sweep_of_each_scheme(self):
        for scheme in catalog.schemes():
            cases = list(space_of(scheme.name).mixtures(CHEAP.get(scheme.name, {}), 2, seed=1))
            self.assertGreaterEqual(len(cases), 6)
            for outcome in map(Contest(Rule(max_bits=1, cases=len(cases))).run, cases):
                self.assertNotEqual(outcome.verdict, "worse", outcome)

    def test_the_sweep_varies_every_parameter_but_files(self):
        for scheme in catalog.schemes():
            space = space_of(scheme.name)
            self.assertLessEqual(set(space.values), set(scheme.parameters))
            self.assertEqual([name for name, parameter in scheme.parameters.items()
                              if parameter.kind != "text" and not space.values_of(parameter)], [])

    def test_the_judge_keeps_its_risk_with_errors_in_bursts(self):
        random = np.random.default_rng(1)

        def share_called_worse(ratio):
            def verdict():
                faded = random.exponential(size=32)
                paper, best = (20.0 * random.poisson(5 * r * faded) for r in (1, ratio))
                return judge(paper, best, 0.03, 0.05)
            return np.mean([verdict() == "worse" for _ in range(1000)])

        self.assertAlmostEqual(share_called_worse(1.03), 0.05, delta=0.02)
        self.assertGreater(share_called_worse(1.6), 0.95)
        self.assertEqual(judge(np.zeros(8), np.zeros(8), 0.03, 0.05), "open")

    def test_the_command(self):
        held = ["nssc", "--snr=15", *(f"--set={name}={parameter.initial}" for name, parameter
                                      in catalog.scheme("nssc").parameters.items()
                                      if name not in ("decoder", "delta"))]
        status, text = compare(*held, "--candidate", "delta=1")
        self.assertEqual(status, 1)
        self.assertRegex(text, r"worse: nssc --snr 15 --set mapping=nssc .*: ber 0\.01\d* against")
        document = self.command_json("compare", *held, "--mixtures=0", "--max-bits=1")
        self.assertEqual(document["outcomes"][0]["verdict"], "better")
        self.assertEqual(document["format"], 1)
        for slip in (["nsc"], ["nssc", "--set=colour=1"], ["nssc", "--candidate=delta=7"],
                     ["nssc", "--margin=nan"], ["nssc", "--mixtures=-1"], ["nssc", "--snr=999"],
                     ["ttchm", "--set=code=ldpc"]):
            with self.subTest(slip), contextlib.redirect_stderr(io.StringIO()):
                self.assertEqual(compare(*slip), (2, ""))
