# SPDX-License-Identifier: GPL-3.0-or-later
"""Superposition relaying against an independent importance-sampled simulation, and closed forms."""
import math

import numpy as np

from .. import BadInput, Stage, core
from ..qa.support import TestCase
from ..sim import Scenario, StopRule, simulate

# Mapping, decoder, other settings, and the reference's relative standard error.
RECEIVERS = [
    ("conventional", "near-ml", {}, 0.01), ("conventional", "lcsic", {}, 0.01),
    ("conventional", "cmrc", {}, 0.01), ("spsc", "near-ml", {}, 0.01), ("spsc", "lcsic", {}, 0.04),
    ("spsc", "lcsic", {"delta": 0.7}, 0.04), ("spsc", "cmrc", {}, 0.015),
    ("nssc", "near-ml", {}, 0.01), ("nssc", "lcsic", {}, 0.01), ("nssc", "cmrc", {}, 0.015),
    ("nssc", "ml", {}, 0.01),
]
# By source-relay variance and SNR, in errors per 10000 bits. To compute a row, draw 3e6
# codewords with Rayleigh gains of their own, favouring deep fades and weighting each by its
# likelihood ratio, apply the paper's decision rules, and average the two layers.
REFERENCE = {
    (1, 10): [436, 497, 451, 415, 651, 690, 548, 370, 432, 617, 359],
    (1, 20): [9.62, 12.3, 10.5, 8.45, 43.7, 35.0, 15.7, 6.97, 9.51, 24.6, 6.81],
    (10, 15): [41.3, 43.8, 42.0, 31.0, 131, 125, 36.1, 18.0, 22.6, 28.5, 17.8],
}
# By estimation error, for near-ML and LCSIC at 60 dB, from the same simulation. The
# 8.8e-5 is from a calculation without noise instead, which has a standard error of 0.6%.
FLOORS = {(0, 0, 0.1): (6.2e-5, 4.5e-5), (0, 0.1, 0): (8.8e-5, 2.5e-4),
          (0.1, 0, 0): (5.0e-4, 2.9e-4), (0.1, 0.1, 0.1): (7.2e-4, 6.7e-4)}


def measure(snr_db, settings, preset="paper", bits=10**7):
    return simulate(Scenario("nssc", preset, settings), [snr_db], StopRule(0, bits)).points[0]


def direct_link_rates(snr_db, psk, antennas):
    """The exact error rate of each layer of evenly spaced points in Rayleigh fading."""
    def beyond(half_steps):
        snr = half_steps ** 2 * 0.2 * 10 ** (snr_db / 10) / (psk / 2) / antennas
        single = (1 - math.sqrt(snr / (1 + snr))) / 2
        return single if antennas == 1 else single ** 2 * (3 - 2 * single)

    return (beyond(1) + beyond(3)) / 2, (3 * beyond(1) - 2 * beyond(3) + beyond(5)) / 2


class Nssc(TestCase):
    def test_every_receiver_matches_the_reference(self):
        for (variance, snr_db), rates in REFERENCE.items():
            for (mapping, decoder, more, uncertainty), rate in zip(RECEIVERS, rates):
                settings = {"mapping": mapping, "decoder": decoder, "variance": [1, variance, 1]}
                with self.subTest(snr_db=snr_db, **settings, **more):
                    self.assert_ber(measure(snr_db, {**settings, **more}), rate / 1e4, uncertainty)

    def test_estimation_error_gives_the_floor_of_its_own_link(self):
        for errors, rates in FLOORS.items():
            for decoder, rate in zip(("near-ml", "lcsic"), rates):
                with self.subTest(decoder=decoder, csi_error=errors):
                    self.assert_ber(measure(60, {"decoder": decoder, "csi_error": errors}), rate,
                                    0.02)

    def test_best_lowers_the_floor(self):
        point = measure(40, {"csi_error": [0.1] * 3}, "best", 4 * 10**7)
        # The floor of the simulation of REFERENCE with a decoder that knows the error variances.
        self.assert_ber(point, 2.5e-4, 0.015)
        self.assertLess(point.ber_high, 2.8e-4)

    def test_best_also_lowers_the_floor_of_qpsk_and_alamouti(self):
        for more in ({"psk": 4}, {"antennas": 2}):
            settings = {"csi_error": [0.25] * 3, **more}
            best = measure(40, settings, "best", 2 * 10**6)
            for decoder in ("near-ml", "lcsic"):
                other = measure(40, {**settings, "decoder": decoder}, bits=2 * 10**6)
                self.assertLess(best.ber_high, other.ber_low)

    def test_qpsk_is_bpsk_with_twice_the_noise(self):
        # The BPSK rates at 15 dB, from the simulation of REFERENCE.
        for decoder, rate in (("lcsic", 7.64e-3), ("near-ml", 5.86e-3), ("ml", 5.71e-3)):
            self.assert_ber(measure(15 + 10 * math.log10(2), {"psk": 4, "decoder": decoder}), rate,
                            0.01)

    def test_each_layer_of_the_direct_link_alone_follows_the_closed_form(self):
        for psk, antennas in ((2, 1), (4, 1), (2, 2), (4, 2)):
            point, = self.command_json(
                "sim", "nssc", "--snr", 12, "--max-bits", 4e6, "--min-errors", 0, "--jobs", 1,
                "--set", "variance=1,1,0", "--set", f"psk={psk}", "--set", f"antennas={antennas}"
            )["points"]
            rates = [point["streams"][layer]["ber"] for layer in ("l1", "l2")]
            np.testing.assert_allclose(rates, direct_link_rates(12, psk, antennas), rtol=0.015)
            self.assertAlmostEqual(point["ber"], np.mean(rates), 12)

    def test_two_antennas_double_the_diversity(self):
        low, high = (measure(snr, {"antennas": 2, "decoder": "near-ml"}, bits=bits).ber
                     for snr, bits in ((14, 4 * 10**6), (19, 4 * 10**7)))
        self.assertTrue(3 < 2 * math.log10(low / high) < 4, (low, high))

    def test_both_engines_count_the_same_with_every_extension(self):
        scenario = Scenario("nssc", "best", {"psk": 4, "antennas": 2, "csi_error": [0.1, 0.2, 0.3]})
        core_point, graph_point = (
            simulate(scenario, [10], StopRule(0, 60000), engine=engine).points[0]
            for engine in ("core", "flowgraph"))
        self.assertGreater(core_point.bit_errors, 0)
        self.assertEqual(core_point.streams, graph_point.streams)

    def test_the_bound_holds_on_fixed_channels(self):
        count, snr_db = 200000, 13
        layers = np.random.default_rng(1).integers(0, 2, (2, count), np.uint8)
        sent, = Stage("nssc_source").process(*layers)
        for powers in ((1, 1, 1), (0.2, 2, 3), (0.5, 4, 0.5)):
            sd, sr, rd = (Stage("channel", fading="none", gain=power, csi=True, snr_db=snr_db,
                                stream=hop) for hop, power in enumerate(powers))
            direct, gain_sd = sd.process(sent)
            heard, gain_sr = sr.process(sent)
            relayed, gain_rd = rd.process(*Stage("nssc_relay").process(heard, gain_sr))
            l1, l2 = Stage("nssc_destination", decoder="near-ml", snr_db=snr_db).process(
                direct, relayed, gain_sd, gain_sr, gain_rd)
            pairs = np.bincount(8 * layers[0] + 4 * layers[1] + 2 * l1 + l2).reshape(4, 4)
            worst = (pairs / pairs.sum(1, keepdims=True))[~np.eye(4, dtype=bool)].max()
            bound = core.nssc_pairwise_bound({"snr_db": snr_db}, *powers)
            self.assertTrue(0 < worst < bound < 0.05, (worst, bound))

    def test_the_distances_are_those_of_equations_5_to_12(self):
        # Those equations worked out for powers of 1, 3 and 2 on the SD, SR and RD links.
        d = core.nssc_squared_distances({}, 1, 3, 2)
        np.testing.assert_allclose([d.d1, d.d2, d.d3, d.d4, d.broadcast], [15.2, 8.8, 4.8, 7.2, 2])
        self.assertAlmostEqual(core.nssc_pairwise_bound({"snr_db": 10}, 1, 3, 2), 4 * math.exp(-5))

    def test_bad_values_are_named(self):
        with self.assertRaisesRegex(BadInput, "power_sr=-1"):
            core.nssc_pairwise_bound({}, 1, -1, 1)
        self.assert_refused(["sim", "nssc", "--set", "psk=3"], "psk=3", "2 or 4")
        self.assert_refused(["sim", "nssc", "--set", "antennas=2", "--set", "frame_bits=7"],
                            "frame_bits=7", "multiple of 2")
