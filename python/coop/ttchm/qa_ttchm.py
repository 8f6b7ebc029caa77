# SPDX-License-Identifier: GPL-3.0-or-later
"""TTCHM error rates against values from an independent simulation, and the design command."""
import math
import tempfile
from pathlib import Path

import numpy as np

from .. import core
from ..bench.turbo_peers import PCCC_MAX_LOG
from ..qa.support import TestCase, gr_coop
from ..sim import Scenario, StopRule, simulate
from .air import SCHEME


def curve(snr_db, settings, preset="paper", bits=5 * 10**6, engine="core"):
    return simulate(Scenario("ttchm", preset, settings), snr_db, StopRule(0, bits), engine=engine)


def point(snr_db, *arguments, **options):
    return curve([snr_db], *arguments, **options).points[0]


class Links(TestCase):
    def test_thresholds_match_the_reference(self):
        # The received SNR for 1e-3 and 1e-4, to 0.03 dB, from a separate simulation of one link
        # with the paper's code and frame, exact MAP decoding and a Rayleigh gain for each symbol.
        for settings, at_1e3, at_1e4 in [
                ({"hop": "4qam"}, 3.40, 3.61),
                ({"hop": "4qam", "algorithm": "approx-log-map"}, 3.40, 3.61),
                ({"hop": "4qam", "interleaver": "odd-even"}, 3.25, 3.43),
                ({"hop": "4qam", "mapping": "gray", "feedforward": "06"}, 3.65, 3.92),
                ({"hop": "l1"}, 4.16, 4.40), ({"hop": "l2"}, 15.86, 16.08),
                ({"hop": "l2", "labels": "mirrored"}, 15.71, 15.93)]:
            with self.subTest(**settings):
                result = curve([at_1e3 - 0.1, (at_1e3 + at_1e4) / 2, at_1e4 + 0.1], settings)
                self.assertAlmostEqual(result.snr_for(1e-3).value, at_1e3, delta=0.07)
                self.assertAlmostEqual(result.snr_for(1e-4).value, at_1e4, delta=0.07)

    def test_max_log_stays_near_map(self):
        # In the separate simulation, max-log with its extrinsic values scaled by 0.8 loses 0.11 dB.
        exact, fast, fastest = (
            curve([3.2, 3.35, 3.5, 3.65], {"hop": "4qam", "algorithm": algorithm,
                                           "interleaver": "contention-free"})
            for algorithm in ("map", "max-log", "max-log-8bit"))
        for result, limit in ((fast, 0.15), (fastest, 0.25)):
            for target in (1e-3, 1e-4):
                loss = result.snr_for(target).value - exact.snr_for(target).value
                self.assertTrue(0.05 < loss < limit, loss)

    def test_uncoded_links_match_their_closed_forms(self):
        for hop in ("4qam", "l1"):
            measured = point(15, {"code": "none", "hop": hop, "ratio": 1}, bits=10**6)
            self.assert_ber(measured, measured.theory)

    def test_the_benchmark_peer_decodes(self):
        self.assertEqual(PCCC_MAX_LOG.prepare()(1), 12000)


class System(TestCase):
    def test_the_papers_point(self):
        # 3.62 dB is the mean SNR that the paper gives for its design.
        self.assertLess(point(3.62, {}, bits=2 * 10**7).ber, 5e-6)
        for stream in point(2.7, {}, bits=10**6).streams.values():
            self.assertGreater(stream.ber, 5e-4)

    def test_best_is_clean_where_the_paper_fails(self):
        self.assertEqual(point(2.1, {}, "best", bits=10**7).bit_errors, 0)
        self.assertGreater(point(2.1, {}, bits=10**5).ber, 1e-2)

    def test_best_takes_its_own_geometry_only_where_that_pays(self):
        def geometry(**settings):
            values = Scenario("ttchm", "best", settings).values(0)
            return [values[name] for name in ("ratio", "distance", "relay_offset_db")]

        self.assertEqual(geometry(), [2.5, 0.3, -5])
        self.assertEqual(geometry(distance=0.4), [3, 0.4, -3.365])
        for settings in ({"iterations": 7}, {"frame_bits": 1023}, {"hop": "l1"},
                         {"combine": False}):
            self.assertEqual(geometry(**settings), [3, 0.26, -3.365])

    def test_best_on_the_air_keeps_its_waveform(self):
        settings = SCHEME.settings("best", {})
        self.assertEqual((settings["ratio"], settings["states"]), ("2.5", "16"))

    def test_each_receiver_option_pays(self):
        def errors(snr_db, **settings):
            return point(snr_db, settings, "best", bits=10**6).bit_errors

        self.assertGreater(errors(2.1, combine=False, ratio=2.5, distance=0.3, relay_offset_db=-5),
                           1000)
        self.assertEqual(errors(12, hop="l2", ratio=1.5), 0)
        self.assertGreater(errors(12, hop="l2", ratio=1.5, cancel=False), 1000)

    def test_the_other_modes(self):
        def rates(snr_db, **settings):
            return [stream.ber for stream in point(snr_db, settings, bits=10**6).streams.values()]

        self.assertLess(max(rates(13, mode="direct", ratio=1)), 1e-5)
        self.assertGreater(rates(11, mode="direct", ratio=1)[1], 1e-2)
        weak_source = {"distance": 0.15, "relay_offset_db": 2}
        self.assertGreater(rates(3, **weak_source)[0], 1e-2)
        for combine in (False, True):
            self.assertLess(max(rates(4, mode="relay-both", combine=combine, **weak_source)), 1e-5)

    def test_the_engines_agree_in_every_mode(self):
        for preset, settings in [("best", {"mode": "relay-both"}), ("best", {"mode": "direct"}),
                                 ("best", {"hop": "l2"}), ("paper", {"code": "none"})]:
            counts = [point(1.5, {**settings, "frame_bits": 500}, preset, 10**4, engine).bit_errors
                      for engine in ("core", "flowgraph")]
            self.assertTrue(counts[0] == counts[1] > 0, (settings, counts))

    def test_the_longest_frame_decodes(self):
        longest = {"hop": "4qam", "frame_bits": 10**6, "algorithm": "max-log"}
        self.assertEqual(point(3.5, longest, "best", bits=1).bit_errors, 0)

    def test_ldpc_runs_on_the_flowgraph_engine_alone(self):
        link = {"code": "ldpc", "hop": "4qam"}
        low, high = curve([2, 6], link, bits=1, engine="flowgraph").points
        self.assertTrue(0.03 < low.ber < 0.2 and high.ber == 0, (low, high))
        self.assert_refused(["sim", "ttchm", "--set", "code=ldpc", "--json"], "--engine flowgraph")
        self.assert_refused(["sim", "ttchm", "--set", "code=none", "--set", "frame_bits=65"],
                            "frame_bits=65", "multiple of 2")


class Design(TestCase):
    def best(self, *arguments):
        return self.command_json("design", "ttchm", *arguments)["best"]

    def test_capacity_designs(self):
        # To compute these, find by quadrature the SNR at which each layer carries one bit a symbol:
        # by (27) and (32), by the true mutual information, and for `best` with cancelling and
        # combining. Then choose the distance at which the source just reaches both its receivers.
        for arguments, ratio, distance, mean_db in [
                (["--method", "paper", "--ratios", "1:0.5:3"], 1.5, 0.358, 0.79),
                (["--set", "l1_metric=exact", "--ratios", "1,1.5,3"], 3, 0.256, 1.19)]:
            best = self.best(*arguments)
            self.assertEqual(best["ratio"], ratio)
            self.assertAlmostEqual(best["distance"], distance, delta=0.002)
            self.assertAlmostEqual(best["mean_db"], mean_db, delta=0.01)
        self.assertAlmostEqual(self.best("--preset", "best")["mean_db"], 0.94, delta=0.02)

    def test_a_simulated_design_meets_its_target(self):
        best = self.best("--method", "simulation", "--set", "ratio=3", "--target-ber", 1e-3,
                         "--max-bits", 2e6)
        chosen = {name: best[name] for name in ("ratio", "distance", "relay_offset_db")}
        streams = point(best["mean_db"], chosen).streams
        self.assertAlmostEqual(math.log10(streams["l1"].ber), -3, delta=0.2)
        self.assertAlmostEqual(math.log10(streams["l2"].ber / 2), -3, delta=0.2)

    def test_combining_matches_a_direct_average(self):
        relayed_db = core.ttchm_combined_threshold({"ratio": 1, "snr_db": 5}, 1)
        random = np.random.default_rng(1)
        # At ratio 1, L2 has a fifth of the power.
        snr = [10 ** 0.5 / 5, 10 ** (relayed_db / 10)] @ random.exponential(size=(2, 10**6))
        llr = random.normal(2 * snr, np.sqrt(4 * snr))
        self.assertAlmostEqual(2 - 2 * np.logaddexp(0, -llr).mean() / math.log(2), 1, delta=0.006)

    def test_the_surface_is_drawn_and_bad_input_refused(self):
        with tempfile.TemporaryDirectory() as folder:
            done = gr_coop("design", "ttchm", "--ratios", "1e-12,2,3", cwd=folder)
            self.assertIn("no SNR was enough at ratio 1e-12", done.stdout, done.stderr)
            self.assertGreater((Path(folder) / "ttchm-design.png").stat().st_size, 10000)
        self.assert_refused(["design", "ttchm", "--json", "--ratios", "0,1"], "ratio=0")
        self.assert_refused(["design", "ttchm", "--json", "--set", "hop=l1"], "hop=l1")
