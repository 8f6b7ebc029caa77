# SPDX-License-Identifier: GPL-3.0-or-later
"""The baselines against separate values, closed forms, brute force and SciPy."""
import itertools
import math

import numpy as np
from scipy import special, stats

from .. import BadInput, Stage, catalog, core
from ..bench import forcing, instruction_sets
from ..qa.support import TestCase
from ..qa.textbook_values import COLUMNS, VALUES, precision
from ..sim import Scenario, StopRule, simulate
from .bench import numpy_errors

PARAMETERS = catalog.scheme("textbook").parameters
PROTOCOLS = PARAMETERS["protocol"].choices
BITS = dict(zip(PARAMETERS["modulation"].choices, (1, 2, 3, 4, 6)))


def point(snr_db, bits=600_000, engine="core", **settings):
    return simulate(Scenario("textbook", settings=settings), [snr_db], StopRule(0, bits), jobs=1,
                    engine=engine).points[0]


def theory(metric, snr_db, **settings):
    return core.textbook_theory({"snr_db": snr_db, **settings},
                                getattr(core, f"METRIC_{metric.upper()}"))


def constellation(modulation):
    labels = np.array(list(itertools.product((0, 1), repeat=BITS[modulation])), np.uint8)
    source = Stage("textbook_source", protocol="direct", modulation=modulation)
    return labels, source.process(labels.ravel())[0]


class Rates(TestCase):
    def assert_near(self, estimate, value, slack=0):
        """Within twice the 95% margins."""
        self.assertLessEqual(2 * estimate.low - estimate.value - slack, value)
        self.assertLessEqual(value, 2 * estimate.high - estimate.value + slack)

    def test_values_of_a_separate_simulation(self):
        for settings, values in VALUES:
            points = [point(10, **settings), point(20, 3 * 10**6, **settings)]
            for (metric, index), value in zip(COLUMNS, values):
                with self.subTest(settings, metric=metric, index=index):
                    self.assert_near(points[index].metric(metric), value, precision(value))
                    if exact := points[index].theory_of(metric):
                        self.assertAlmostEqual(exact, value, delta=precision(value))

    def test_simulation_meets_every_theory(self):
        checked = 0
        for protocol, (snr_db, settings) in itertools.product(PROTOCOLS, [
                (11, {"modulation": "8psk", "relays": 3, "selection": "best", "distance": 0.3}),
                (12, {"modulation": "16qam", "relays": 2, "variance": [0.5, 3, 2], "phi": 0.7}),
                (18, {"modulation": "64qam", "rate": 2, "block_length": 20}),
                (10, {"modulation": "qpsk", "m": 0.7, "relays": 2, "rate": 0.5}),
                (7, {"k_factor": 3, "relays": 2, "selection": "best"}),
                (8, {"variance": [0.3, 1, 4]}), (4, {"fading": "none", "phi": 0.6})]):
            found = point(snr_db, 200_000 * BITS[settings.get("modulation", "bpsk")],
                          protocol=protocol, **settings)
            for metric in ("ber", "ser", "outage", "throughput"):
                if (exact := found.theory_of(metric)) is not None:
                    checked += 1
                    with self.subTest(settings, protocol=protocol, metric=metric):
                        self.assert_near(found.metric(metric), exact, 1e-12)
        self.assertGreater(checked, 120)

    def test_theory_against_closed_forms(self):
        for snr_db in (-30, 0, 17, 60):
            g = 10 ** (snr_db / 10)
            for metric, settings, exact in (
                    ("ber", {}, (1 - math.sqrt(g / (1 + g))) / 2),
                    ("ber", {"fading": "none"}, special.erfc(math.sqrt(g)) / 2),
                    ("outage", {"m": 0.5}, stats.gamma.cdf(1, 0.5, scale=2 * g)),
                    ("outage", {"k_factor": 20}, stats.ncx2.cdf(42 / g, 2, 40))):
                self.assertAlmostEqual(theory(metric, snr_db, protocol="direct", **settings), exact,
                                       delta=1e-6 * exact)

    def test_theory_holds_at_the_ends_of_every_range(self):
        rng = np.random.default_rng(1)
        for _ in range(150):
            settings = {name: rng.choice(PARAMETERS[name].choices)
                        for name in ("protocol", "modulation", "selection", "fading")}
            settings |= {name: rng.choice(values).item() for name, values in {
                "relays": [1, 8], "k_factor": [1e-300, 100], "m": [0.5, 100], "rate": [1e-300, 12],
                "phi": [1e-300, 0.5, 1 - 1e-16], "snr_db": [-50, 10, 200]}.items()}
            settings["variance"] = rng.choice([1e-6, 1, 1e6], 3).tolist()
            for metric in ("ber", "outage"):
                value = theory(metric, **settings)
                self.assertFalse(value < -1e-12 or value > 1 + 1e-9, (metric, value, settings))

    def test_diversity_in_theory(self):
        for order, metric, settings in (
                (1, "ber", {"protocol": "direct"}), (1, "ber", {"protocol": "df"}),
                (1, "outage", {"protocol": "df"}), (2, "ber", {"protocol": "af"}),
                (1, "ber", {"protocol": "incremental"}), (2, "outage", {"protocol": "incremental"}),
                (2, "outage", {"protocol": "selective-df"}), (9, "ber", {"relays": 8}),
                (5, "outage", {"relays": 4, "selection": "best"}),
                (4, "ber", {"protocol": "selective-df", "relays": 3})):
            slope = math.log10(theory(metric, 60, **settings) / theory(metric, 70, **settings))
            self.assertAlmostEqual(slope, order, delta=0.01, msg=settings)

    def test_cmrc_has_the_diversity_that_df_lacks(self):
        for protocol, low, high in (("df", 0.9, 1.1), ("cmrc", 1.75, 2.1)):
            before, after = (point(snr, 4 * 10**6, protocol=protocol).ber for snr in (13, 23))
            self.assertTrue(low < math.log10(before / after) < high, protocol)

    def test_the_benchmarks_peer_simulates_the_same_link(self):
        errors = numpy_errors(np.random.default_rng(1), 10, 300_000)
        self.assertAlmostEqual(errors / 300_000, 0.0134, delta=0.0008)

    def test_a_selective_relay_drops_whole_blocks(self):
        # Without fading, a block of 50 is right with the probability (1 - p)^50.
        alone, both = (special.erfc(math.sqrt(g)) / 2 for g in (10**0.7 / 2, 10**0.7))
        right = (1 - alone) ** 50
        found = point(7, protocol="selective-df", fading="none", block_length=50)
        self.assert_near(found.rate(), right * both + (1 - right) * alone)

    def test_a_hybrid_relay_amplifies_the_blocks_that_it_gets_wrong(self):
        # It is af when it never has a block right, and df when always.
        for first_hop, like in ((0.1, "af"), (100, "df")):
            hybrid, other = (point(3, 10**5, protocol=protocol, fading="none", block_length=500,
                                   variance=[1, first_hop, 1]).bit_errors
                             for protocol in ("hybrid", like))
            self.assertEqual(hybrid, other)
        g0, g1, g2 = np.random.default_rng(3).exponential(5, (3, 10**6))
        outage = np.mean(g0 + np.where(g1 >= 3, g2, g1 * g2 / (g1 + g2 + 1)) < 3)
        self.assert_near(point(10, protocol="hybrid").metric("outage"), outage, 0.001)

    def test_both_engines_count_the_same_events(self):
        for protocol in ("direct", "selective-df", "incremental"):
            first, second = (vars(point(8, 1, engine, protocol=protocol, modulation="8psk", m=1.5,
                                        relays=2, block_length=10, frame_bits=3000))
                             | {"seconds": 0} for engine in ("core", "flowgraph"))
            self.assertEqual(first, second)
            self.assertGreater(min(first["symbol_errors"], first["outage_symbols"]), 0)

    def test_refusals(self):
        for settings, message in (({"k_factor": 1, "m": 2}, "choose fading"),
                                  ({"modulation": "8psk", "frame_bits": 100}, "multiple of 3"),
                                  ({"relays": 9}, "relays=9"), ({"distance": 0}, "distance=0"),
                                  ({"protocol": "af-fixed", "distance": 0.01, "path_loss": 4},
                                   "at most 1e6")):
            with self.assertRaisesRegex(BadInput, message):
                point(0, 1, **settings)


class Stages(TestCase):
    def test_constellations_have_unit_energy_and_gray_labels(self):
        for modulation in BITS:
            labels, points = constellation(modulation)
            self.assertAlmostEqual(np.mean(np.abs(points) ** 2), 1, 5)
            distances = np.abs(points[:, None] - points) + 9 * np.eye(len(points))
            first, second = np.nonzero(distances < 1.001 * distances.min())
            self.assertEqual(set(first), set(range(len(points))))
            np.testing.assert_array_equal((labels[first] != labels[second]).sum(axis=1), 1)

    def test_the_destination_decides_as_a_search_over_all_points_does(self):
        rng, count = np.random.default_rng(2), 333
        ports = (rng.normal(size=(8, 2 * count)).astype(np.float32) / 2).view(np.complex64)
        y0, h0, y, rd, sr = ports[0], ports[1], ports[2:4], ports[4:6], ports[6:]
        for protocol, modulation, selection in itertools.product(("af", "df", "cmrc"), BITS,
                                                                 ("all", "best")):
            labels, points = constellation(modulation)
            first, second = 0.5**0.5 * sr, (0.25 if selection == "all" else 0.5) ** 0.5 * rd
            g1, g2 = np.abs(first) ** 2 / 0.1, np.abs(second) ** 2 / 0.1
            path, weight, merit = second, np.ones_like(g1), np.minimum(g1, g2)
            if protocol == "af":
                path = first * second / np.sqrt(0.1 * (g1 + 1))
                weight, merit = 1 / (1 + g2 / (g1 + 1)), g1 * g2 / (g1 + g2 + 1)
            elif protocol == "cmrc":
                weight = merit / g2
            if selection == "best":
                weight = weight * (merit == merit.max(axis=0))
            cost = [np.abs(y0 - 0.5**0.5 * h0 * x) ** 2
                    + (weight * np.abs(y - path * x) ** 2).sum(axis=0) for x in points]
            for simd in instruction_sets():
                with self.subTest((protocol, modulation, selection, simd)), forcing(simd):
                    stage = Stage("textbook_destination", protocol=protocol, modulation=modulation,
                                  selection=selection, relays=2, snr_db=10)
                    np.testing.assert_array_equal(stage.process(*ports)[0],
                                                  labels[np.argmin(cost, axis=0)].ravel())

    def test_nakagami_gains_have_their_distribution_and_a_uniform_phase(self):
        for m, block_length in ((0.5, 1), (1, 3), (2.5, 1), (100, 1)):
            source = Stage("fading_source", fading="nakagami", m=m, block_length=block_length,
                           gain=4)
            blocks = source.process(frames=30_000 * block_length)[0].reshape(-1, block_length)
            np.testing.assert_array_equal(blocks[:, 0], blocks[:, -1])
            for values, law in ((np.abs(blocks[:, 0]), stats.nakagami(m, scale=2)),
                                (np.angle(blocks[:, 0]), stats.uniform(-np.pi, 2 * np.pi))):
                self.assertGreater(stats.kstest(values, law.cdf).pvalue, 0.002, m)
        with self.assertRaisesRegex(BadInput, "m=0.2"):
            Stage("channel", fading="nakagami", m=0.2)
