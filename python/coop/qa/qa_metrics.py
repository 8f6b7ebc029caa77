# SPDX-License-Identifier: GPL-3.0-or-later
"""The metrics beside the bit error rate, their plots, and their export."""
import dataclasses
import json
import re
import shutil
import subprocess
import unittest
from pathlib import Path

import numpy as np
import scipy.io
from scipy import stats

from .. import BadInput, Stage, catalog, core
from ..sim import Scenario, StopRule, load_result, run_study, simulate
from ..sim.completing import completed
from ..sim.engines import CoreEngine
from .released import SCHEMES
from .released.support import ReleasedTestCase
from .support import TestCase

CHANNELS = ("channel", "multipath_channel", "dstsk_uplink", "dstsk_downlink")
AWKWARD = r"50% of $a_b^c & {#1} \input{x} ~<|>, [σ²=1e-3] é"


def point(scheme, snr_db, bits=1, **settings):
    return simulate(Scenario(scheme, settings=settings), [snr_db], StopRule(0, bits),
                    jobs=1).points[0]


def timeless(found):
    return dataclasses.replace(found, seconds=0)


def measured_eb_n0(scenario, snr_db, frames):
    """Runs a link's stages, and adds up the samples that enter its channels."""
    link, energy = scenario.link(snr_db), 0
    stages = list(catalog.entries(core.link_stage, link))
    types = [np.uint8, np.int32, np.float32, np.complex64]
    wires = {(node, port): np.zeros(frames * core.link_items(link, core.wire_from(node, port)),
                                    types[core.stage_output(stage, port).kind.item])
             for node, stage in enumerate(stages) for port in range(core.stage_output_count(stage))}
    counted = set()
    for node, stage in enumerate(stages):
        feeds = [(wire.node, wire.port) for wire in (
            core.link_feed(link, node, port) for port in range(core.stage_input_count(stage)))]
        outputs = tuple(array for (owner, _), array in wires.items() if owner == node)
        core.stage_process(stage, len(outputs[0]) // core.stage_output(stage, 0).frame_items,
                           tuple(wires[feed] for feed in feeds), outputs, 1)
        if core.stage_class_of(stage).name in CHANNELS:
            scale = 10 ** (float(core.stage_get(stage, "snr_db")) / 10)
            if scenario.scheme == "ttchm":  # its transmit powers are part of the channels' gains
                length = scenario.parameters(snr_db)["distance"]
                scale *= float(core.stage_get(stage, "gain")) * [
                    1, length, 1 - length, 1 - length][int(core.stage_get(stage, "stream"))] ** 2
            energy += sum(scale * np.sum(np.abs(wires[feed]) ** 2, dtype=np.float64)
                          for feed in set(feeds) - counted)
            counted.update(feeds)
    plan = core.link_plan(link)
    return 10 * np.log10(energy / (frames * plan.bits / plan.frames))


class Metrics(TestCase):
    def test_eb_n0_is_the_energy_that_enters_the_channels(self):
        short = {"frame_bits": 200, "interference": False, "window": 2, "outer_iterations": 1}
        for scheme, frames, settings in (
                ("daf", 100, {"relays": 2, "frame_bits": 9, "doppler": [0.3] * 3}),
                ("nssc", 40, {}), ("nssc", 40, {"psk": 4, "antennas": 2}),
                ("ttchm", 1, {"relay_offset_db": -5, "iterations": 1}),
                ("ttchm", 9, {"frame_bits": 200, "crc": True, "terminate": True, "hop": "4qam"}),
                ("ttchm", 1, {"code": "none", "mode": "relay-both"}),
                ("dstsk", 1, short), ("dstsk", 1, {**short, "psk": 4, "relays": 1, "users": 2}),
                *(("dstsk", 1, {**short, "hop": hop}) for hop in ("first", "second", "direct")),
                *(("jbd", 500, {"blocks": 3, "guard": 8, "power": 2, **more}) for more in (
                    {}, {"gain": "average", "exchange": "one-way", "snr_axis": "hop"},
                    {"gain": "frame", "relay_power": 3}, {"gain": "subcarrier", "relays": 3})),
                ("textbook", 9, {"relays": 3, "modulation": "16qam"}),
                ("textbook", 9, {"protocol": "af-fixed", "distance": 0.3})):
            with self.subTest(settings, scheme=scheme):
                scenario = Scenario(scheme, settings=settings)
                # A wrong decision moves nssc's relay to a point of another energy.
                snr_db = 30 if scheme == "nssc" else 5
                self.assertAlmostEqual(core.link_eb_n0_db(scenario.link(snr_db)),
                                       measured_eb_n0(scenario, snr_db, frames),
                                       delta=0.001 if scheme == "dstsk" else 0.09)

    def test_throughput_without_errors_is_the_rate_of_the_link(self):
        for scheme, settings, rate in (
                ("daf", {"relays": 2, "doppler": [0] * 3}, 1000 / 3003), ("nssc", {"psk": 4}, 2),
                ("ttchm", {}, 1), ("jbd", {"estimator": "genie"}, 2 * 14 * 128 / (2 * 15 * 80)),
                ("dstsk", {"hop": "second", "chips": 31, "frame_bits": 800}, 400 / (402 * 31)),
                ("textbook", {"modulation": "16qam", "delivery": "frames"}, 2),
                ("textbook", {"rate": 1.5}, 1.5), ("textbook", {"protocol": "incremental"}, 2)):
            with self.subTest(settings, scheme=scheme):
                found = point(scheme, 40 if scheme == "dstsk" else 100, **settings)
                self.assertAlmostEqual(found.throughput, rate)
                self.assertTrue(found.throughput_low < rate <= found.throughput_high + 1e-12)

    def test_a_metric_without_meaning_is_none(self):
        coded = point("ttchm", 2)
        self.assertEqual((coded.ser, coded.outage, coded.fer), (None, None, 1))
        binary = point("nssc", 10)
        self.assertEqual(binary.metric("ser"), binary.rate())

    def test_the_symbol_counter_against_numpy(self):
        rng = np.random.default_rng(1)
        for size, stride in ((1, 1), (3, 1), (6, 1), (2, 8), (3, 13)):
            sent = rng.integers(0, 2, (4, 7, size, stride), np.uint8)
            wrong = rng.random(sent.shape) < 0.2
            counter = Stage("symbol_counter", symbol_bits=size, frame_symbols=7 * stride,
                            stride=stride)
            np.testing.assert_array_equal(counter.process(sent.ravel(), (sent ^ wrong).ravel())[1],
                                          wrong.any(axis=2).sum(axis=(1, 2)))

    def test_the_bits_of_a_symbol_fail_together(self):
        # Bits of different symbols would fail nearly independently, at twice the BER.
        for scheme, settings in (("jbd", {}), ("nssc", {"psk": 4}), ("ttchm", {"code": "none"})):
            found = point(scheme, 22, 500_000, **settings)
            self.assertTrue(1.3 < found.ser / found.ber < 1.9, (scheme, found.ser / found.ber))

    def test_an_interval_near_either_end_is_the_binomial_one(self):
        for events in (0, 3, 99_997, 100_000):
            share = core.share()
            share.batches, share.trials, share.events = 1000, 100, events
            counts = np.full(1000, events // 1000) + (np.arange(1000) < events % 1000)
            share.squared_events = float(np.sum(counts**2))
            rest = 100_000 - events
            exact = (stats.beta.ppf(0.025, events, rest + 1) if events else 0,
                     stats.beta.ppf(0.975, events + 1, rest) if rest else 1)
            np.testing.assert_allclose(core.share_estimate(share)[1:], exact, atol=2e-7)

    def test_intervals_cover_the_truth_in_block_fading(self):
        settings = {"protocol": "incremental", "modulation": "qpsk", "block_length": 400}
        points = [simulate(Scenario("textbook", settings=settings, seed=seed), [10],
                           StopRule(0, 400_000), jobs=1).points[0] for seed in range(60)]
        fer = np.mean([found.fer for found in points])
        for metric in ("fer", "ser", "outage", "throughput"):
            truth = points[0].theory_of(metric) or fer
            self.assertGreaterEqual(sum(found.metric(metric).low <= truth
                                        <= found.metric(metric).high for found in points), 54)

    def test_rows_without_events_still_hold_batches(self):
        engine = CoreEngine(Scenario("jbd"), 10)
        rows = np.zeros((3, 1 + core.MAX_STREAMS), np.uint64)
        core.link_run(engine.link, 1, 0, rows)
        np.testing.assert_array_equal(rows, engine.run(0, 3)[:, :rows.shape[1]])


class Files(ReleasedTestCase):
    def setUp(self):
        super().setUp()
        self.unpack("-paper.json", "jbd-best.json")

    def study(self, **keys):
        return run_study({"scheme": "textbook", "snr": [0, 10, 60], "max_bits": 40_000,
                          "set": {"modulation": "qpsk"}, "title": AWKWARD, "curves": [
                              {"label": AWKWARD, "set": {"protocol": "incremental"}},
                              {"label": "_direct", "set": {"protocol": "direct"}}], **keys}, jobs=1)

    def test_every_metric_resumes_from_every_format(self):
        scenario = Scenario("textbook", settings={"protocol": "incremental", "modulation": "8psk"})
        [whole] = simulate(scenario, [12], StopRule(0, 500_000), jobs=3).points
        for name in ("a.json", "a.csv", "a.mat"):
            first = simulate(scenario, [12], StopRule(0, 200_000), jobs=1, out=name)
            self.assertEqual(load_result(name), first)
            [resumed] = simulate(scenario, [12], StopRule(0, 500_000), out=name, resume=True).points
            self.assertEqual(timeless(resumed), timeless(whole))

    def test_a_released_result_gains_what_its_counts_allow(self):
        for scheme in SCHEMES:
            old = completed(load_result(f"{scheme}-paper.json")).points[0]
            new = point(scheme, old.snr_db, old.bits)
            for name in ("eb_n0_db", "fer", "throughput"):
                self.assertEqual(getattr(old, name), getattr(new, name), (scheme, name))
            self.assertEqual(old.ser, None if scheme == "jbd" else new.ser)
        self.run_here("plot", "daf-paper.json", "jbd-best.json", "--x=Eb/N0", "--y=fer",
                      "--out=a.tex")
        self.assertIn("has no ser", self.run_here("plot", "jbd-paper.json", "--y=ser", status=2))
        # Symbols count from where the run goes on.
        old = load_result("jbd-paper.json").points[0]
        new = simulate(Scenario("jbd"), [old.snr_db], StopRule(0, 3 * old.bits),
                       out="jbd-paper.json", resume=True).at(old.snr_db)
        self.assertEqual((2 * new.symbols, new.fer),
                         (new.bits - old.bits, new.frame_errors / new.frames))

    def test_a_metric_that_the_link_lacks_is_refused_before_the_run(self):
        self.assertIn("outage has no meaning", self.run_here(
            "sim", "daf", "--y=outage", "--min-errors=0", "--max-bits=1e15", status=2))
        self.file("own.py", "def batch(rng, snr_db):\n    return tuple(rng.integers(0, 2, (2, 9)))")
        self.assertIn("eb_n0 has no meaning", self.run_here("sim", "own.py", "--x=eb_n0", status=2))
        with self.assertRaisesRegex(BadInput, "ser has no meaning"):
            run_study({"scheme": "ttchm", "y": "ser", "min_errors": 0, "max_bits": 1e15})

    def test_a_damaged_metric_is_refused(self):
        document = simulate(Scenario("textbook"), [10], StopRule(0, 1)).document()
        for name, value in (("outage", 1.5), ("fer_high", 2), ("ser_low", None), ("symbols", 3)):
            self.file("a.json", json.dumps(
                {**document, "points": [{**document["points"][0], name: value}]}))
            with self.assertRaisesRegex(BadInput, name.split("_")[0]):
                load_result("a.json")

    def test_any_metric_against_any_axis(self):
        result = self.study(y="outage", x="eb_n0")
        line = result.lines()["_direct"]
        np.testing.assert_allclose(line.x, np.array([0, 10, 60]) - 10 * np.log10(2))
        np.testing.assert_allclose(line.theory, 1 - np.exp([-1, -0.1, -1e-6]), rtol=1e-6)
        np.testing.assert_array_equal(line.y, result["_direct"].outage)
        result.plot("a.svg")
        self.assertIn("no outage: upper bound", Path("a.svg").read_text())
        line = self.study(y="throughput", snr=10, sweep={"rate": [1, 2]}).lines()["_direct, 10 dB"]
        np.testing.assert_allclose(line.y, np.exp([-0.1, -0.3]) * [1, 2], rtol=0.02)

    def test_scipy_reads_the_matlab_file(self):
        result = self.study()
        result.save("a.mat")
        curves = scipy.io.loadmat("a.mat", simplify_cells=True)["curves"]
        self.assertEqual([curve["label"] for curve in curves], [AWKWARD, "_direct"])
        for curve, ours in zip(curves, result):
            for name in ("snr_db", "ber", "bits", "outage_high", "throughput"):
                np.testing.assert_array_equal(curve[name], getattr(ours, name))
            np.testing.assert_array_equal(curve["streams"]["data"]["ber"], ours.ber)
            self.assertEqual(curve["parameters"]["protocol"], ours.parameters["protocol"])
        self.run_here("sim", "daf", "--snr=0,5", "--max-bits=1", "--json", "--out=one.mat")
        one = scipy.io.loadmat("one.mat")
        self.assertEqual((one["ber"].shape, one["bits"].dtype), ((2, 1), np.float64))
        self.assertTrue(np.isnan(one["outage"]).all())
        scipy.io.savemat("other.mat", {"ber": [0.1]})
        self.file("cut.mat", Path("a.mat").read_bytes()[:300])
        for name in ("other.mat", "cut.mat", "missing.mat"):
            self.assertIn(name, self.run_here("plot", name, status=2))

    def test_pgfplots_holds_the_numbers_and_no_command_of_a_label(self):
        result = self.study()
        result.plot("a.tex")
        text = re.sub(r"(?m)^%.*\n", "", Path("a.tex").read_text())
        self.assertNotIn(r"\input", text)
        self.assertIn(r"50\% of \$a\_b", text)
        table = re.findall(r"x y below above\n(.*?)\n};", text, re.DOTALL)[1]
        x, y, below, above = np.loadtxt(table.split("\n"))[:2].T
        direct = result["_direct"]
        np.testing.assert_allclose([x, y, y - below, y + above], np.array(
            [direct.snr_db, direct.ber, direct.ber_low, direct.ber_high])[:, :2], rtol=1e-5)

    @unittest.skipUnless(shutil.which("pdflatex"), "needs texlive-pictures and texlive-latex-base")
    def test_pdflatex_compiles_it_alone_and_inside_a_paper(self):
        self.study().plot("a.tex")
        self.study(snr=10, y="throughput", sweep={"selection": {AWKWARD: "all", "b": "best"}}
                   ).plot("b.tex")
        self.file("paper.tex", r"\documentclass[twocolumn]{article}\usepackage{pgfplots}"
                               r"\begin{document}\input{b}\end{document}")
        for name in ("a", "paper"):
            done = subprocess.run(["pdflatex", "-halt-on-error", "-no-shell-escape", name],
                                  stdin=subprocess.DEVNULL, capture_output=True, timeout=200)
            self.assertEqual(done.returncode, 0, done.stdout[-1500:])
