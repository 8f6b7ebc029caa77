# SPDX-License-Identifier: GPL-3.0-or-later
"""D-AF error rates against values from an independent semi-analytic calculation."""
import numpy as np
from gnuradio import blocks, gr

from .. import BadInput, core
from ..qa.support import TestCase
from ..sim import Scenario, StopRule, simulate
from .bench import stock_link

SLOW, MIXED, FAST = [0.001] * 3, [0.02, 0.02, 0.001], [0.05, 0.01, 0.04]
COMBINERS = ("dml", "cdd", "sc", "tvd", "ml")
# Settings, P/N0, and each combiner's rate to 0.4%. To compute one, average the combiner's error
# probability over Gaussian fading, without the paper's approximation (26). Only the correlation of
# neighbouring samples enters, so AR(1) and Jakes fading share the values.
REFERENCE = [
    ({"doppler": SLOW}, 10, [3.87e-2, 3.90e-2, 4.15e-2, 3.90e-2, 3.83e-2]),
    ({"doppler": FAST}, 30, [8.39e-4, 15.4e-4, 12.0e-4, 8.39e-4, 3.38e-4]),
    ({"doppler": FAST, "fading": "ar1"}, 20, [3.29e-3, 3.79e-3, 3.37e-3, 3.28e-3, 2.87e-3]),
    ({"doppler": MIXED, "variance": [10, 1, 1], "phi": 0.65}, 20,
     [4.15e-4, 5.73e-4, 4.86e-4, 4.15e-4, 4.06e-4]),
    ({"doppler": FAST, "variance": [1, 10, 1], "phi": 0.57}, 20,
     [2.77e-3, 2.95e-3, 2.90e-3, 2.77e-3, 2.33e-3]),
    ({"doppler": FAST, "relays": 2}, 20, [9.48e-4, 11.3e-4, 10.7e-4, 9.45e-4, 7.79e-4]),
    ({"doppler": FAST, "variance": [2, 0.5, 3], "phi": 0.4}, 20, [2.973e-3]),
]


def measure(snr_db, settings, preset="paper", bits=10**7):
    return simulate(Scenario("daf", preset, settings), [snr_db], StopRule(0, bits)).points[0]


class Daf(TestCase):
    def test_every_combiner_matches_the_reference(self):
        for settings, snr_db, rates in REFERENCE:
            for combiner, rate in zip(COMBINERS, rates):
                with self.subTest(combiner=combiner, **settings):
                    point = measure(snr_db, {**settings, "combiner": combiner})
                    self.assert_ber(point, rate, 0.004)

    def test_best_removes_the_floor(self):
        # From a separate simulation, 9e6 bits, that tries every sign pattern of a window of 4.
        self.assert_ber(measure(30, {"doppler": FAST, "window": 4}, "best"), 6.9e-5, 0.05)
        self.assertLess(measure(40, {"doppler": FAST}, "best", 3 * 10**7).ber_high, 5e-6)

    def test_best_is_matched_to_ar1_where_it_has_nothing_to_gain(self):
        # The floor of DML, from the calculation of REFERENCE at 120 dB.
        self.assert_ber(measure(60, {"doppler": FAST, "fading": "ar1"}, "best"), 6.25e-4, 0.01)

    def test_theory_takes_a_dict(self):
        # Equation (38), as (33) integrated numerically over the relay-destination gain.
        self.assertAlmostEqual(core.daf_ber({"doppler": FAST, "snr_db": 40}) / 6.57605e-4, 1, 5)
        with self.assertRaisesRegex(BadInput, "one relay"):
            core.daf_floor({"relays": 2})

    def test_the_benchmark_peer_is_the_same_link(self):
        top, sink = gr.top_block(), blocks.vector_sink_b()
        top.connect(stock_link(top), blocks.head(1, 10**6), sink)
        top.run()
        # The stock fader is a sum of 8 tones, and not Gaussian. The reference is equation (38).
        self.assertAlmostEqual(np.mean(sink.data()) / 1.44e-3, 1, delta=0.35)
