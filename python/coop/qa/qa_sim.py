# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulator and the command-line contract."""
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import BadInput, catalog
from ..sim import Scenario, StopRule, simulate
from ..sim.sweep import parse_sweep
from .support import TestCase, gr_coop


def counts(result):
    return [(p.bits, p.bit_errors, p.frames, p.frame_errors, p.streams) for p in result.points]


class Engines(TestCase):
    def test_counts_depend_on_neither_engine_nor_jobs(self):
        for scheme in catalog.schemes():
            for preset in ("paper", "best"):
                with self.subTest(scheme=scheme.name, preset=preset):
                    scenario = Scenario(scheme.name, preset, seed=0)
                    # The default sweep is the paper's, and `best` may make no errors in it.
                    snr, stop = [parse_sweep(scheme.default_snr)[0] - 1.5], StopRule(0, 60_000)
                    alone = simulate(scenario, snr, stop, jobs=1)
                    self.assertGreater(alone.points[0].bit_errors, 0)
                    for engine, jobs in (("core", 3), ("flowgraph", 2)):
                        other = simulate(scenario, snr, stop, engine=engine, jobs=jobs)
                        self.assertEqual(counts(other), counts(alone))

    def test_a_point_stops_at_the_same_batch_everywhere(self):
        scenario = Scenario("daf", settings={"combiner": "ml", "relays": 3, "fading": "ar1"})
        runs = [counts(simulate(scenario, [15], StopRule(1500), engine=engine, jobs=jobs))
                for engine, jobs in (("core", 1), ("core", 7), ("flowgraph", 2))]
        self.assertEqual(runs, runs[:1] * 3)
        self.assertTrue(1500 <= runs[0][0][1] < 2000)

    def test_max_time_ends_a_point(self):
        point = simulate(Scenario("daf"), [40], StopRule(0, 10**15, 0.2)).points[0]
        self.assertTrue(0.2 <= point.seconds < 20)

    def test_the_interval_covers_the_truth_in_slow_fading(self):
        # Exact rates of DML, computed as in daf/qa_daf.py.
        for snr_db, truth, stop in ((10, 3.87e-2, StopRule(100)), (20, 1.11e-3, StopRule(0, 10**5)),
                                    (30, 1.91e-5, StopRule(0, 4 * 10**5))):
            points = [simulate(Scenario("daf", settings={"doppler": [0.001] * 3}, seed=seed),
                               [snr_db], stop, jobs=1).points[0] for seed in range(200)]
            covered = sum(p.ber_low <= truth <= p.ber_high for p in points)
            self.assertGreaterEqual(covered, 180, snr_db)

    def test_memory_does_not_grow_with_the_bits(self):
        script = ("import resource; from gnuradio.coop.sim import *\n"
                  "for bits in (10**7, 2 * 10**8):\n"
                  "    simulate(Scenario('daf'), [20], StopRule(0, bits), jobs=2)\n"
                  "    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)")
        short, long = map(int, subprocess.check_output([sys.executable, "-c", script]).split())
        self.assertLess(long - short, 4096)


class Sweeps(TestCase):
    def test_forms(self):
        self.assertEqual(parse_sweep("0:0.1:0.3"), [0, 0.1, 0.2, 0.3])
        self.assertEqual(parse_sweep("-3:2:0, 10,7:9"), [-3, -1, 10, 7, 8, 9])
        self.assertEqual(parse_sweep("4:-2:0"), [4, 2, 0])

    def test_each_hop_has_a_default_sweep_that_holds_its_cliff(self):
        for scheme in catalog.schemes():
            for when in scheme.other_snrs:
                scenario = Scenario(scheme.name, settings=dict([when.split("=")]))
                first, *_, last = scenario.default_snr()
                low, high = simulate(scenario, [first, last], StopRule(0, 1)).ber
                self.assertTrue(low > 1e-2 > high, (scheme.name, when))

    def test_refusals(self):
        for text in ("", "nan", "1,", "0:0:5", "5:1:0", "0:1e-9:1", "1:2:3:4", "1e999999", "x",
                     "0:40:5"):
            with self.assertRaises(BadInput, msg=text):
                parse_sweep(text)


class Command(TestCase):
    def test_json_follows_the_contract(self):
        result = self.command_json("sim", "daf", "--snr", "-3:1.5:0", "--max-bits", "1e5",
                                   "--set", "relays=2", "--seed", "0")
        self.assertEqual((result["format"], result["scheme"], result["seed"]), (1, "daf", 0))
        self.assertEqual(set(result["parameters"]), set(catalog.scheme("daf").parameters))
        self.assertEqual(result["parameters"]["phi"], 0.5)
        self.assertEqual([point["snr_db"] for point in result["points"]], [-3, -1.5, 0])
        point = result["points"][0]
        self.assertEqual((point["bits"], point["frames"], point["theory"]), (100_000, 100, None))
        self.assertEqual(point["ber"], point["bit_errors"] / 1e5)
        self.assertTrue(point["ber_low"] < point["ber"] < point["ber_high"])
        self.assertEqual(point["streams"]["data"]["bit_errors"], point["bit_errors"])

    def test_table_plot_and_files(self):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name).resolve()
            quick = ["sim", "daf", "--snr", "10,100", "--max-bits", "2e4"]
            done = gr_coop(*quick, "--out", "a.csv", cwd=folder)
            self.assertIn(f"plot: {folder / 'daf-ber.png'}", done.stdout)
            # The theory column: equation (38) at 10 dB.
            self.assertIn("3.985e-02", done.stdout)
            self.assertEqual((folder / "daf-ber.png").read_bytes()[1:4], b"PNG")
            done = gr_coop(*quick, "--out", "a.json", "--json", cwd=folder)
            self.assertEqual((folder / "a.json").read_text(), done.stdout)
            rows = csv.DictReader((folder / "a.csv").read_text().splitlines())
            self.assertEqual([int(row["bit_errors"]) for row in rows],
                             [point["bit_errors"] for point in json.loads(done.stdout)["points"]])
            self.assertEqual(len(list(folder.iterdir())), 3)

    def test_bad_input_is_refused_before_any_simulation(self):
        endless = ["sim", "daf", "--min-errors", "0", "--max-bits", "1e15"]
        for more, *parts in ((["--set", "phi=2"], "phi=2", "(0, 1)"),
                             (["--set", "dopler=0.1"], "did you mean 'doppler'"),
                             (["--snr", "nan"], "--snr", "nan"),
                             (["--snr", "10,900"], "900"),
                             (["--out", "/no/such/folder/a.json"], "--out", "folder"),
                             (["--plot", "a.bmp"], ".png"),
                             (["--jobs", "0"], "jobs=0"),
                             (["--set", "phi"], "NAME=VALUE")):
            self.assert_refused(endless + more, *parts)
        self.assert_refused(["sim", "dag"], "did you mean 'daf'")

    def test_list_shows_every_parameter(self):
        text = gr_coop("list").stdout
        for scheme in catalog.schemes():
            for parameter in scheme.parameters.values():
                self.assertIn(f"{parameter.name}={parameter.initial}", text)

    def test_bench_reports_a_rate_beside_its_peer(self):
        # This peer logs a warning to stdout, which must not reach the JSON.
        [row] = self.command_json("bench", "ttcm-max-log", "--seconds", "0.02")["rows"]
        self.assertEqual((row["name"], row["peer"]), ("ttcm-max-log", "pccc_decoder_b, min-sum"))
        self.assertTrue(row["rate"] > 0 and row["peer_rate"] > 0 and row["itpp_rate"] > 0)
        clock_hz = row["cycles"] * row["rate"]
        self.assertTrue(1e8 < clock_hz < 1e10, clock_hz)

    def test_bench_times_blocks_with_and_without_inputs(self):
        rows = self.command_json("bench", "block-*_source", "--seconds", "0.001")["rows"]
        self.assertLessEqual({"block-noise_source", "block-daf_source"}, {r["name"] for r in rows})
        self.assertTrue(all(row["rate"] > 0 and row["peer_rate"] > 0 for row in rows))
