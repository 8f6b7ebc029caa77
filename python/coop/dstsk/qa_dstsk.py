# SPDX-License-Identifier: GPL-3.0-or-later
"""DSTSK error rates against a separate simulation of each hop, and its two commands."""
import os
import tempfile
from pathlib import Path

import numpy as np

from .. import BadInput, Stage, core
from ..qa.support import ROOT, TestCase, gr_coop
from ..sim import Scenario, StopRule, run_study, simulate
from . import charts
from .design import Search

FIRST = {"hop": "first", "interference": False}
SECOND = {"hop": "second"}
# The received SNR at which the rate is one half, and at which the BER is 1e-2, to 0.05 dB. They
# come from a separate simulation of one hop: frames of 10000 coded bits, window 4, Doppler 0.01 and
# 2 x 4 iterations. The rate is the mutual information of a window over the bits that it carries.
REFERENCE = [(FIRST, 1.63, 4.56), ({**FIRST, "psk": 4}, 4.35, 7.63), (SECOND, 3.73, 8.51),
             ({**SECOND, "antennas": 2}, 0.46, 4.19)]


def measure(snr_db, settings, bits, preset="paper"):
    return simulate(Scenario("dstsk", preset, settings), [snr_db], StopRule(0, bits)).points[0]


class ErrorRates(TestCase):
    def test_each_hop_crosses_1e_2_within_a_fifth_of_a_db_of_the_reference(self):
        for settings, _, snr_db in REFERENCE:
            with self.subTest(**settings):
                self.assertGreater(measure(snr_db - 0.2, settings, 10**6).ber, 1e-2)
                self.assertLess(measure(snr_db + 0.2, settings, 10**6).ber, 1e-2)

    def test_the_chain_has_its_cliff_near_the_papers_and_treats_users_alike(self):
        # The SNRs at which the paper has its four users reach 1e-4.
        for settings, snr_db in (({}, -0.8), ({"psk": 4, "antennas": 2}, -2.4)):
            with self.subTest(**settings):
                self.assertEqual(measure(snr_db + 0.5, settings, 10**6).frame_errors, 0)
                point = measure(snr_db - 1, settings, 2 * 10**5)
                self.assertGreater(point.ber, 1e-2)
                self.assertEqual(len(point.streams), 4)
                for stream in point.streams.values():
                    self.assertAlmostEqual(stream.ber / point.ber, 1, delta=0.1)

    def test_best_is_clean_where_paper_fails(self):
        self.assertLess(measure(7.8, SECOND, 10**6, "best").ber, 1e-4)
        self.assertGreater(measure(7.8, SECOND, 10**5).ber, 1e-2)

    def test_interference_breaks_short_drawn_codes_but_not_orthogonal_ones(self):
        drawn = {"hop": "first", "chips": 32, "candidates": 1}
        self.assertGreater(measure(8, drawn, 10**5).ber, 1e-2)
        for cure in ({"codes": "walsh"}, {"interference": False}):
            self.assertEqual(measure(8, {**drawn, **cure}, 10**5).ber, 0)

    def test_stopping_early_changes_no_count(self):
        counts = {measure(5, {**FIRST, "early_stop": stop}, 10**6).bit_errors
                  for stop in (False, True)}
        self.assertEqual(len(counts), 1)
        self.assertGreater(counts.pop(), 0)

    def test_the_detector_block_has_the_uncoded_rate_of_dbpsk(self):
        bits = np.random.default_rng(1).integers(0, 2, 10**6)
        channel = {"snr_db": 13, "doppler": 0.05}
        heard = Stage("channel", **channel).process(*Stage("dstsk_modulator").process(bits))
        rates = [np.mean((Stage("dstsk_msdsd", window=window, **channel).process(*heard)[0] > 0)
                         != bits) for window in (2, 10)]
        # The correlation of neighbouring gains is J0(2 pi 0.05).
        snr, correlation = 10**1.3, 0.975478
        self.assertAlmostEqual(rates[0] * 2 * (1 + snr) / (1 + snr * (1 - correlation)), 1,
                               delta=0.03)
        self.assertLess(rates[1], 0.9 * rates[0])

    def test_each_parameter_of_the_contract_works_alone(self):
        for name, values in {"hop": ["first", "second", "direct"], "users": [1, 2, 3, 5],
                             "relays": [1], "window": [2, 6], "doppler": [0, 0.35],
                             "distance": [0.01, 0.99], "codes": ["gold"]}.items():
            for value in values:
                with self.subTest(name=name, value=value):
                    self.assertLess(measure(0, {name: value, "frame_bits": 200}, 1).ber, 0.6)
        self.assertEqual(Scenario("dstsk", settings={**SECOND, "users": 3})
                         .parameters(0)["frame_bits"], 9996)
        for settings, reason in (({"psk": 3}, "2 or 4"), ({"frame_bits": 7}, "even"),
                                 ({"dispersions": 16}, "at most 8"), ({"chips": 5}, "at least 6")):
            with self.assertRaisesRegex(BadInput, reason):
                Scenario("dstsk", settings=settings).link(0)


class Exit(TestCase):
    def test_each_hop_carries_half_its_bits_at_the_reference_snr(self):
        for settings, snr_db, _ in REFERENCE:
            source = charts.Charts(Scenario("dstsk", settings=settings), 40)
            self.assertAlmostEqual(source.rate(snr_db), 0.5, delta=0.012, msg=settings)

    def test_the_command_draws_a_trajectory_between_the_curves(self):
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder, "exit.png")
            result = self.command_json("exit", "dstsk", "--set", "hop=first", "--windows", "2,10",
                                       "--plot", picture)
            self.assertEqual(picture.read_bytes()[1:4], b"PNG")
        [hop] = result["hops"].values()
        self.assertGreater(hop["opening"], 0)
        # The area above a code's curve is its rate.
        self.assertAlmostEqual(1 - np.trapz(hop["outer"], result["outer_priors"]), 0.5, delta=0.015)
        inner, outer = hop["trajectory"][::2], hop["trajectory"][1::2]
        predicted = np.interp([0, *outer[:-1]], result["inner_priors"], hop["inner"])
        np.testing.assert_allclose(predicted, inner, atol=0.03)
        self.assertGreater(outer[-1], 0.99)
        self.assertAlmostEqual(result["half_rate_snr_db"], REFERENCE[0][1], delta=0.3)
        # A window of N samples has 2^(N - 1) - 1 nodes.
        self.assertEqual([row["exhaustive"] for row in hop["nodes"]], [1, 511])
        self.assertLess(hop["nodes"][1]["mean"], 511 / 3)

    def test_the_tunnel_is_shut_below_the_half_rate_snr(self):
        self.assertLess(charts.Charts(Scenario("dstsk"), 1).curves("second", -6).opening, 0)
        self.assert_refused(["exit", "dstsk", "--windows", "2.5"], "--windows", "2 to 12")


class MatrixFiles(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name, "my set.txt")

    def test_the_design_command_writes_a_set_that_both_engines_load(self):
        result = self.command_json("design", "dstsk", "--users", 3, "--out", self.path)
        self.assertEqual([design["dispersions"] for design in result["designs"]], [2, 4])
        self.assertEqual((result["best"]["dispersions"], result["best"]["psk"]), (4, 2))
        self.assertAlmostEqual(core.dstsk_min_determinant(core.dstsk_codebook_load(str(self.path))),
                               2, 3)
        scenario = Scenario("dstsk", settings={"users": 3, "matrix_file": str(self.path)})
        self.assertEqual(scenario.parameters(0)["dispersions"], 4)
        points = [simulate(scenario, [-4], StopRule(0, 1), engine=engine).points[0]
                  for engine in ("core", "flowgraph")]
        self.assertEqual(points[0].streams, points[1].streams)
        self.assertNotEqual(points[0].streams, measure(-4, {"users": 3}, 1).streams)
        self.assert_refused(["design", "dstsk", "--out", self.path], "--overwrite")
        self.assert_refused(["sim", "dstsk", "--set", f"matrix_file={self.path}"], "wrong size",
                            "users=3")

    def test_the_command_in_a_built_in_set_makes_it_again(self):
        # The stopping value is the one in that set's command.
        search = Search(3, stop_at=1.410645)
        self.assertIn(search.command(4), (ROOT / "lib/dstsk/sets.c").read_text())
        self.assertEqual(gr_coop(*search.command(4).split()[1:], "--out", self.path).returncode, 0)
        np.testing.assert_allclose(
            *(search.score(book).matrices for book in (core.dstsk_codebook_load(str(self.path)),
                                                       core.dstsk_codebook_of_array({"users": 3}))),
            atol=1e-4)

    def test_a_study_finds_the_file_beside_it_and_does_not_resume_after_a_change(self):
        study, out = self.path.with_name("study.yml"), self.path.with_name("result.json")
        study.write_text("scheme: dstsk\nmax_bits: 1\nsnr: 8\n"
                         f"set: {{users: 2, hop: second, matrix_file: {self.path.name}}}")
        head = "gr-coop-dstsk-matrices 1\ndispersions 2\npsk 2\nmatrix 1 0 0 0 0 0 1 0\nmatrix "
        self.path.write_text(head + "0 0 1 0 -1 0 0 0")
        run_study(study, out=out)
        run_study(study, out=out, resume=True)
        self.path.write_text(head + "0 1 0 0 0 0 0 -1")
        with self.assertRaisesRegex(BadInput, "cannot resume.*matrix_file"):
            run_study(study, out=out, resume=True)

    def test_a_file_is_read_in_any_encoding_of_unicode(self):
        text = ("\ufeff# \u00e9\u03c0\r\ngr-coop-dstsk-matrices 1\r\ndispersions 2\r\npsk 2\r\n"
                "matrix 1 0 0 0 0 0 1 0\r\nmatrix 0 0 1 0 -1 0 0 0")
        for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            self.path.write_bytes(text.encode(encoding))
            # With X - X' = I - A, the smallest determinant is that of [[1, -1], [1, 1]].
            self.assertAlmostEqual(
                core.dstsk_min_determinant(core.dstsk_codebook_load(str(self.path))), 2, 5)

    def test_what_is_no_matrix_file_is_refused(self):
        def refused(reason):
            with self.assertRaisesRegex(BadInput, reason):
                Stage("dstsk_destination", matrix_file=str(self.path))

        refused("No such file")
        for content, reason in (("text".encode("utf-16")[:-1], "UTF-8"), (b"a\0b", "not text"),
                                (b"#" * 70000, "64 KiB"),
                                (b"{}", "line 1: it must start")):
            self.path.write_bytes(content)
            refused(reason)
        self.path.unlink()
        os.mkfifo(self.path)
        refused("not a regular file")
