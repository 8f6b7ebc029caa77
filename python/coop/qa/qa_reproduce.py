# SPDX-License-Identifier: GPL-3.0-or-later
"""Verdicts, the report, and the shipped studies. The full runs are commands, not tests."""
import dataclasses
import json
import math
import re
from unittest import mock

from .. import reproduce
from ..reproduce import Chapter, Estimate, Setup, about, at_least, largest, papers, report, smallest
from ..sim import StopRule, load_result
from ..sim.study import read_study
from .run_support import FolderTestCase


def one_batch_each(path, quick):
    study = read_study(path, quick)
    return dataclasses.replace(study, jobs=[
        dataclasses.replace(job, stop=StopRule(0, 1), min_ber=0) for job in study.jobs])


class Report(FolderTestCase):
    def test_verdicts_follow_the_interval(self):
        for measured, expected, verdict in (
                (Estimate(2, 1.9, 2.1), about(2, 0.2), "reproduced"),
                (Estimate(2, 1.5, 2.5), about(2, 0.2), "undecided"),
                (Estimate(2.3, 2.1, 2.5), about(2, 0.2), "undecided"),
                (Estimate(2.4, 2.3, 2.5), about(2, 0.2), "not reproduced"),
                (Estimate(math.nan, 40, math.inf) - 26, at_least(10), "reproduced"),
                (Estimate(math.nan, 40, math.inf), about(30, 1), "not reproduced"),
                (Estimate.of(math.nan), at_least(1), "undecided"),
                (Estimate(0, 0, 1e-6) / Estimate(0, 0, 1e-6), at_least(1), "undecided"),
                (smallest([3, Estimate(2, 0.5, 4)]), at_least(1), "undecided"),
                (largest([3, Estimate(2, 0.5, 4)]), at_least(1), "reproduced")):
            self.assertEqual(expected.judge(measured).value, verdict, measured)

    def test_text_stays_text(self):
        chapter = Chapter("daf", "<u>", self.folder, Setup())
        chapter.claim("<u>", "<u>", 1, at_least(0), unit="<u>", comment="<u>")
        chapter.not_implemented("<u>", "<u>", "<u>")
        chapter.table("<u>", ["<u>"], [["<u>"]])
        page = report.as_html([chapter], quick=True)
        self.assertEqual((page.count("<u>"), page.count("&lt;u&gt;")), (0, 12))

    def test_every_shipped_study_is_valid_and_every_paper_meets_best(self):
        for scheme in reproduce.chosen_schemes():
            folder = papers.study_folder(scheme)
            presets = {}
            for path in folder.glob("*.yml"):
                read_study(path)
                presets[path.stem] = {job.scenario.preset for job in read_study(path, True).jobs}
            self.assertEqual(presets.get("best"), {"paper", "best"}, scheme)

    def test_the_report_of_a_very_short_run(self):
        with mock.patch("gnuradio.coop.reproduce.chapter.read_study", one_batch_each):
            document = json.loads(self.run_here("reproduce", "daf", "--quick", "--json", "--out",
                                                self.folder))
        claims = document["schemes"][0]["claims"]
        # The phi that minimises equation (38) in each row of Table I, printed as 0.64, 0.65, 0.57.
        self.assertEqual([(round(claim["value"], 3), claim["verdict"]) for claim in claims[:3]],
                         [(0.644, "reproduced"), (0.643, "not reproduced"), (0.57, "reproduced")])
        self.assertEqual({claim["verdict"] for claim in claims if claim["place"] == "Fig. 6"},
                         {"undecided"})
        page = (self.folder / "report.html").read_text()
        self.assertEqual(page.count('class="verdict'), len(claims))
        self.assertEqual(len(re.findall('src="data:', page)), 6)
        self.assertEqual(re.findall(r'(?:src|href)="(?!data:|#)|url\(|@import', page), [])
        self.assertEqual(len(load_result(self.folder / "daf-fig3.json").curves), 15)

    def test_refusals_come_before_any_work(self):
        old = self.file("report.html", "<html>")
        for arguments, cause in ((["dag"], "did you mean 'daf'"), (["--out", old], "--overwrite"),
                                 (["--out", self.folder], "--resume"), (["--resume"], "folder"),
                                 (["--out", self.folder / "a.pdf"], ".html")):
            self.assertIn(cause, self.run_here("reproduce", *arguments, status=2))
