# SPDX-License-Identifier: GPL-3.0-or-later
"""What users stored with the first release opens whole, and simulations repeat its counts."""
import dataclasses
import itertools
import json
from pathlib import Path
from unittest import mock

from .. import BadInput, catalog, core
from ..sim import Scenario, StopRule, load_result, run_study, simulate
from ..sim.study import read_study
from .released import MESSAGE, PRESETS, RECEIVERS, SCHEMES
from .released.interface import breaks
from .released.support import ReleasedTestCase

RUNS = list(itertools.product(SCHEMES, PRESETS))
COUNTS = ("snr_db", "bits", "bit_errors", "frames", "frame_errors", "batches", "bad_batches")


def stored(name):
    """Read without our loader, so that it cannot hide a loss on both sides."""
    return json.loads(Path(name).read_text())


def counts(point):
    return ([point[key] for key in COUNTS],
            {name: stream["bit_errors"] for name, stream in point["streams"].items()})


def without_format(document):
    if isinstance(document, dict):
        return {key: without_format(value) for key, value in document.items() if key != "format"}
    return list(map(without_format, document)) if isinstance(document, list) else document


class Results(ReleasedTestCase):
    def setUp(self):
        super().setUp()
        self.unpack(".json", ".csv", ".yml", "matrices.txt")

    def assert_holds(self, document, result):
        self.assertEqual(list(breaks(without_format(document), json.loads(result.to_json()))), [])

    def test_results_open_whole_and_plot(self):
        names = [f"{scheme}-{preset}" for scheme, preset in RUNS] + ["combiners"]
        files = [f"{name}.{suffix}" for name in names for suffix in ("json", "csv")]
        for file in files:
            with self.subTest(file):
                self.assert_holds(stored(Path(file).with_suffix(".json")), load_result(file))
        self.run_here("plot", *files, "--out", "all.svg")
        picture = Path("all.svg").read_text()
        for label in [*files, "MSDD"]:
            self.assertIn(label, picture)

    def test_stored_parameters_give_the_released_counts(self):
        for scheme, preset in RUNS:
            with self.subTest(scheme=scheme, preset=preset):
                old = stored(f"{scheme}-{preset}.json")
                point = old["points"][0]
                self.assertGreater(point["bit_errors"], 100)
                # max-log ttchm is free to round differently, and no released preset uses it.
                self.assertNotEqual((scheme, old["parameters"].get("algorithm")),
                                    ("ttchm", "max-log"))
                new = simulate(Scenario(scheme, "paper", old["parameters"], old["seed"]),
                               [point["snr_db"]], StopRule(0, 1), jobs=1)
                self.assertEqual(counts(new.points[0].document()), counts(point))

    def test_the_ldpc_comparison_is_the_same_with_each_gnu_radio(self):
        # 9be0cb7 counts 451 with GNU Radio 3.10.5. LLRs at half or twice their scale give far more.
        scenario = Scenario("ttchm", settings={"code": "ldpc", "hop": "4qam"})
        [point] = simulate(scenario, [3.5], StopRule(0, 1), engine="flowgraph", jobs=1).points
        self.assertAlmostEqual(point.bit_errors, 451, delta=45)

    def check_resumes(self, scheme, preset, suffix):
        name = f"{scheme}-{preset}"
        old, [longer] = stored(f"{name}.json"), stored(f"{name}-longer.json")["points"]
        self.run_here("sim", scheme, "--preset", preset, "--snr", longer["snr_db"], "--json",
                      "--min-errors=0", "--max-bits", longer["bits"], "--jobs=1",
                      "--out", f"{name}.{suffix}", "--resume")
        new = load_result(f"{name}.{suffix}")
        self.assertEqual([counts(point.document()) for point in new.points],
                         [counts(longer), counts(old["points"][1])])
        self.assert_holds({"preset": preset, "parameters": old["parameters"]}, new)

    def test_csv_resumes_to_the_released_counts(self):
        for scheme, preset in RUNS:
            with self.subTest(scheme=scheme, preset=preset):
                self.check_resumes(scheme, preset, "csv")

    def move_presets(self, **moved):
        """From now on both presets set these, as they might in a later release."""
        create, scheme = core.link_create_with, catalog.scheme

        def create_moved(found, preset, settings, snr_db):
            return create(found, preset, {**moved.get(found.name, {}), **settings}, snr_db)

        def moved_scheme(name):
            best = {**scheme(name).best, **moved.get(name, {})}
            return dataclasses.replace(scheme(name), best=best)

        for patch in (mock.patch.object(core, "link_create_with", create_moved),
                      mock.patch.object(catalog, "scheme", moved_scheme)):
            patch.start()
            self.addCleanup(patch.stop)

    def test_json_resumes_with_its_own_parameters_after_the_presets_have_moved(self):
        self.move_presets(daf={"relays": 2}, nssc={"psk": 4}, ttchm={"iterations": 2},
                          dstsk={"window": 2}, jbd={"psk": 2})
        for scheme, preset in RUNS:
            with self.subTest(scheme=scheme, preset=preset), self.assertLogs() as log:
                self.check_resumes(scheme, preset, "json")
                self.assertIn("continues with its stored", log.output[0])

    def test_a_setting_that_contradicts_the_file_is_refused(self):
        self.move_presets(daf={"relays": 2})
        before = Path("daf-best.json").read_text()
        self.assertRegex(self.run_here("sim", "daf", "--preset=best", "--set=window=4", "--json",
                                       "--out=daf-best.json", "--resume", status=2),
                         "made with window=10, not 4$")
        self.assertEqual(Path("daf-best.json").read_text(), before)

    def test_a_parameter_that_the_file_predates_keeps_its_default(self):
        self.move_presets(daf={"relays": 2})
        old = stored("daf-best.json")
        del old["parameters"]["relays"], old["parameters"]["phi"]
        self.file("daf-best.json", json.dumps(old))
        with self.assertRaisesRegex(BadInput, "relays=1, not 3"):
            simulate(Scenario("daf", "best", {"relays": 3}), [10], out="daf-best.json", resume=True)
        with self.assertLogs():
            self.check_resumes("daf", "best", "json")

    def test_an_interrupted_point_goes_on(self):
        [point] = stored("interrupted.json")["unfinished"]
        run = Scenario("daf"), [point["snr_db"]], StopRule(0, point["bits"] + 1)
        resumed = simulate(*run, out="interrupted.json", resume=True)
        self.assertEqual(resumed.points[0].batches, point["batches"] + 1)
        self.assertEqual(counts(resumed.points[0].document()),
                         counts(simulate(*run).points[0].document()))

    def test_studies_open(self):
        studies = sorted(self.folder.glob("*.yml"))
        self.assertEqual(len(studies), 31)
        for study in studies:
            with self.subTest(study.name):
                self.assertTrue(read_study(study, True).jobs)

    def test_a_study_resumes_after_the_presets_have_moved(self):
        def measured(document):
            return {curve["label"]: list(map(counts, curve["points"]))
                    for curve in document["curves"]}

        old = stored("combiners.json")
        expected = measured(old)
        # As if it had been stopped within the second curve.
        del old["curves"][1]["points"][2:], old["curves"][2]["points"][:]
        self.file("combiners.json", json.dumps(old))
        self.move_presets(daf={"relays": 2})
        for out in ("combiners.json", "combiners.csv"):
            with self.assertLogs():
                new = run_study("combiners.yml", quick=True, out=out, resume=True)
            self.assertEqual(measured(new.document()), expected)

    def test_a_matrix_file_gives_the_released_counts(self):
        old = stored("matrices.json")
        scenario = Scenario("dstsk", settings={"users": 2, "hop": "second",
                                               "matrix_file": "matrices.txt"})
        for saved in ({}, {"out": "matrices.json", "resume": True}):
            new = simulate(scenario, [3], StopRule(0, 1), jobs=1, **saved)
            self.assertEqual(counts(new.points[0].document()), counts(old["points"][0]))


class Recordings(ReleasedTestCase):
    def decode(self, scheme, recording):
        # A jbd user cancels its own echo, so it must send again what it sent then.
        own = ["--in", self.file("own", MESSAGE), "--set=session=1"] if scheme == "jbd" else []
        report = json.loads(self.run_here("node", scheme, *RECEIVERS[scheme], *own, "--json",
                                          f"--radio=sigmf:{recording}", f"--out={recording}.bin"))
        self.assertEqual(Path(f"{recording}.bin").read_bytes(), MESSAGE)
        self.assertIs(report["verified"], False)
        return report

    def test_each_scheme_decodes(self):
        self.unpack(".sigmf-meta", ".sigmf-data")
        self.decode("daf", "daf-source")
        for scheme in SCHEMES:
            with self.subTest(scheme):
                links = self.decode(scheme, scheme)["links"]
                self.assertTrue(any(name.startswith("relay") for name in links), links)
