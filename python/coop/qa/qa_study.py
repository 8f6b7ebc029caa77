# SPDX-License-Identifier: GPL-3.0-or-later
"""Study files, their results and their plots."""
import copy
import csv
import json
import os
import random
import subprocess
from xml.etree import ElementTree

import numpy as np
from scipy.optimize import brentq

from .. import BadInput, core
from ..sim import Scenario, StopRule, load_result, run_study, simulate
from ..sim.study import read_study
from .run_support import FolderTestCase, counts
from .support import ROOT

STUDY = """\
title: Два relays
scheme: daf
snr: 0:5:10
seed: 010
set:
  doppler: [0.05, 0.01, 0.04]
max_bits: 4e4
target_ber: 1e-1
curves:
  - label: no
    set: {combiner: cdd}
  - preset: best
"""


def meaning(study):
    return study.view, [(job.role, job.parameters, job.snr_db, job.stop, job.scenario.seed)
                        for job in study.jobs]


class Files(FolderTestCase):
    def read(self, content):
        return read_study(self.file("s.yml", content))

    def test_values_are_read_as_typed(self):
        first, second = self.read(STUDY).jobs
        self.assertEqual((first.role.label, second.role.label), ("no", "best"))
        self.assertEqual((first.snr_db, first.scenario.seed, first.stop.max_bits,
                          first.role.target_ber), ((0, 5, 10), 10, 40_000, (0.1,)))
        self.assertEqual((first.parameters["combiner"], second.parameters["combiner"]),
                         ("cdd", "msdd-map"))

    def test_ways_to_save_and_type_one_study(self):
        clean = meaning(self.read(STUDY))
        variants = [STUDY.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le",
                                                    "utf-16-be", "utf-32")]
        variants += [STUDY.replace(*change) for change in (
            ("\n", "\r\n"), ("\n", "\r"), ("\n", " \t\n"), (": ", ":\t"), (": ", ":\xa0"),
            ("daf", "DAF"), ("cdd", "CDD"), ("best", "Best"), ("max_bits", "Max-Bits"),
            ("doppler", "Doppler"), ("4e4", "40_000"), ("0:5:10", "[0, '5:5:10']"),
            ("[0.05, 0.01, 0.04]", "0.05, 1E-2, .04"), ("title", "---\nformat: 1\ntitle"),
            ("{combiner: cdd}", "{<<: &a {combiner: sc}, combiner: cdd}"))]
        for variant in variants:
            self.assertEqual(meaning(self.read(variant)), clean, variant)

    def test_a_mistake_is_named_with_its_line(self):
        for old, new, line, cause in (
                ("max_bits", "max_bit", 7, "did you mean 'max_bits'"),
                ("seed: 010", "snr: 3", 4, "twice; the first is at"),
                ("seed: 010", "SNR: 3", 4, "twice"),
                ("combiner", "combinr", 11, "did you mean 'combiner'"),
                ("cdd", "cd", 11, "combiner=cd"),
                ("0.04]", "0.9]", 6, "doppler"),
                ("0:5:10", "0:5:900", 3, "900"),
                ("0:5:10", "", 3, "no value"),
                ("4e4", "4,000", 7, "'4,000' is not a number"),
                ("4e4", "0", 7, "max_bits=0"),
                ("1e-1", "0,1", 8, "(0, 1)"),
                ("010", "-1", 4, "seed=-1"),
                ("  doppler", "\tdoppler", 6, "tabs"),
                ("Два relays", "Fig. 1: relays", 1, "quotes"),
                ("preset: best", "label: no", 12, "two curves"),
                ("seed: 010", "format: 2\nnovel: 1", 4, "later gr-coop"),
                ("seed: 010", "format: 0", 4, "reads format 1"),
                ("seed: 010", "streams: l9", 4, "'l9'"),
                ("seed: 010", "x: phi", 4, "choose from snr"),
                ("seed: 010", "y: snr", 4, "swept parameter"),
                ("010", "!!python/object:os.system x", 4, "tag"),
                ("010", "[" * 5000, 4, "10 levels"),
                ("010", "&a [*a]", 4, "no earlier anchor"),
                ("seed: 010", "sweep: {phi: 0.01:0.01:0.9, frame_bits: 1:99}", 4, "1000 curves"),
                ("0:5:10", "0:0.1:99\nsweep: {frame_bits: 1:99}", 11, "20000 points")):
            with self.assertRaises(BadInput, msg=new) as raised:
                self.read(STUDY.replace(old, new))
            self.assertIn(f"s.yml, line {line}: ", str(raised.exception))
            self.assertIn(cause, str(raised.exception))

    def test_files_that_are_no_study(self):
        bomb = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n"
                                            for n in range(60))
        for content, cause in ((b"PK\3\4", "not text"), ("# x\n", "empty"),
                               (" " * 300_000, "256 KiB"), (bomb, "100000 values"),
                               ("snr: 1", "scheme is missing"), ("- daf", "NAME: VALUE")):
            with self.assertRaisesRegex(BadInput, cause):
                self.read(content)

    def test_a_damaged_study_is_read_or_refused(self):
        rng, refused = random.Random(1), 0
        for _ in range(300):
            text = list(STUDY)
            for _ in range(rng.randint(1, 3)):
                text[rng.randrange(len(text))] = rng.choice([*":-[]{},&*!?|'\"#%\n\0 e9", ""])
            try:
                self.assertTrue(self.read("".join(text)).jobs)
            except BadInput as error:
                refused += 1
                self.assertIn("s.yml", str(error))
        self.assertTrue(100 < refused < 300)

    def test_the_examples_draw_lines(self):
        for path in sorted(ROOT.glob("examples/studies/*.yml")):
            self.assertGreater(len(run_study(path, quick=True).lines()), 1, path)


class Results(FolderTestCase):
    def test_a_sweep_equals_its_curves_run_alone(self):
        result = run_study({"scheme": "daf", "snr": 10, "max_bits": 1e5,
                            "sweep": {"phi": np.array([0.7, 0.2]), "combiner": ["dml", "sc"]}})
        line = result.lines()["combiner=sc, 10 dB"]
        alone = [simulate(Scenario("daf", settings={"phi": phi, "combiner": "sc"}), [10],
                          StopRule(max_bits=10**5)) for phi in (0.2, 0.7)]
        self.assertEqual((list(line.x), list(line.y)), ([0.2, 0.7], [c.ber[0] for c in alone]))
        self.assertEqual(result["phi=0.2", "combiner=sc"].bit_errors, alone[0].bit_errors)

    def test_refining_finds_the_snr_of_the_closed_form(self):
        truth = brentq(lambda snr: core.daf_ber({"snr_db": snr}) - 1e-2, 0, 40)
        study = {"scheme": "daf", "snr": "0:20:80", "target_ber": 1e-2, "min_ber": 1e-2,
                 "min_errors": 20000}
        [coarse], [fine] = run_study(study), run_study({**study, "refine": 4})
        self.assertEqual(list(fine.snr_db), [0, 10, 12.5, 13.75, 15, 20])
        snr = fine.snr_for(1e-2)
        self.assertTrue(snr.low < truth < snr.high < snr.low + 0.4, (snr, truth))
        self.assertGreater(abs(coarse.snr_for(1e-2).value - truth), 1)

    def test_both_files_hold_everything_and_text_stays_text(self):
        label = '=1+1, "$\\bad$" <b> _'
        study = self.file("s.yml", STUDY.replace("label: no", f"label: '{label}'"))
        paths = [self.folder / name for name in ("r.json", "r.csv", "r.svg", "r.pdf")]
        printed = self.run_here("study", study, "--json", "--out", paths[0], "--out", paths[1],
                                "--plot", paths[2], "--plot", paths[3])
        for path in paths[:2]:
            self.assertEqual(load_result(path).to_json(), printed)
        [threshold] = json.loads(printed)["curves"][0]["thresholds"]
        row = next(csv.DictReader(paths[1].read_text().splitlines()))
        self.assertEqual((row["label"], float(row["snr_for_0.1"])),
                         ("'" + label, threshold["snr_db"]))
        self.assertTrue(5 < threshold["snr_low"] < threshold["snr_high"] < 10)
        self.assertTrue(ElementTree.parse(paths[2]).getroot().tag.endswith("svg"))
        self.assertNotIn(b"/Type3", paths[3].read_bytes())

    def test_plot_overlays_results(self):
        study = run_study(self.file("s.yml", STUDY), out=self.folder / "a.json")
        simulate(Scenario("daf"), [5, 90], StopRule(max_bits=1), out=self.folder / "b.csv")
        both = [self.folder / "a.json", self.folder / "b.csv"]
        printed = self.run_here("plot", *both, "--target-ber", "0.2", "--size", "4x3",
                                "--snr-label", "Es/N0", "--out", self.folder / "p.svg")
        self.assertIn(f"{study['best'].snr_for(0.2):.2f}", printed)
        for text in ("a no", "a best", " b ", "upper bound", "Es/N0 (dB)"):
            self.assertIn(text, (self.folder / "p.svg").read_text())
        self.assertIn("--label", self.run_here("plot", *both, "--label", "one", status=2))

    def test_a_target_out_of_reach_is_drawn_as_a_bound(self):
        result = run_study({"scheme": "daf", "snr": "0,5", "max_bits": 1, "target_ber": 1e-6,
                            "y": "snr", "sweep": {"window": "2:3"}})
        self.assertEqual(list(result.lines()["BER 1e-06"].low), [5, 5])
        result.plot(self.folder / "p.svg")
        self.assertIn("needs more", (self.folder / "p.svg").read_text())

    def test_csv_from_a_spreadsheet(self):
        result = simulate(Scenario("daf"), [-2.5, 10], StopRule(max_bits=1))
        rows = list(csv.reader(result.to_csv().splitlines()))
        with (self.folder / "r.csv").open("w", encoding="utf-16", newline="") as file:
            csv.writer(file, delimiter=";").writerows(
                [["My run"], *([cell.replace(".", ",") for cell in row[:-1]] + row[-1:]
                               for row in rows), [""] * 5])
        self.assertEqual(load_result(self.folder / "r.csv"), result)

    def test_edited_labels_and_grouped_digits(self):
        result = run_study({"scheme": "daf", "snr": 0, "sweep": {"phi": 0.5},
                            "curves": [{"label": "old"}]})
        text = result.to_csv().replace('"old, ', '"\x1bnew, ').replace(",600000,", ",600.000,")
        squares = result.curves[0].points[0].squared_errors
        self.assertIn(f",{squares},", text)
        text = text.replace(f",{squares},", f',"{squares:,}",')
        [curve] = load_result(self.file("r.csv", text))
        self.assertEqual((curve.role.name, curve.label, curve.points),
                         ("new", "new, phi=0.5", result.curves[0].points))

    def test_labels_survive_an_ascii_terminal(self):
        study = self.file("s.yml", STUDY.replace("label: no", "label: é"))
        done = subprocess.run(["gr_coop", "study", study], capture_output=True, cwd=self.folder,
                              env={**os.environ, "PYTHONIOENCODING": "ascii"})
        self.assertEqual((done.returncode, done.stdout.split()[0]), (0, b"\\xe9"), done.stderr)
        self.assertEqual((self.folder / "s.png").read_bytes()[1:4], b"PNG")

    def test_other_formats_get_a_message(self):
        for content, cause in (('{"format": 2}', "later gr-coop"), ('{"format": 0}', "older"),
                               ("snr_db,format\n1,7\n", "line 2: format 7"), ("{}", "no 'format'"),
                               ('{"format": 1, "poi', "not valid JSON"), ("[" * 10**5, "nested"),
                               ("", "empty")):
            self.assertIn(cause, self.run_here("plot", self.file("r.csv", content), status=2))

    def test_a_damaged_result_is_read_or_refused(self):
        document = json.loads(run_study(self.file("s.yml", STUDY)).to_json())
        rng, refused = random.Random(2), 0
        for _ in range(400):
            damaged = parent = copy.deepcopy(document)
            while True:
                key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
                if not (isinstance(parent[key], (dict, list)) and parent[key]
                        and rng.random() < 0.9):
                    break
                parent = parent[key]
            parent[key] = rng.choice([None, "x", -1, 1e999, 10**400, [], {}, [[]], True])
            try:
                result = load_result(self.file("r.json", json.dumps(damaged)))
                result.lines()
                self.assertEqual(counts(result.document())["format"], 1)
            except BadInput:
                refused += 1
        self.assertTrue(200 < refused < 400)
