# SPDX-License-Identifier: GPL-3.0-or-later
"""Achievable rates of the whole system, from one curve per hop against its received SNR."""
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...reproduce import Estimate
from ...sim import Scenario
from .. import charts

RECEIVED_DB = np.arange(-9.0, 25, 3)
SNRS = np.arange(-12, 8.01, 0.05)
BLOCKS = 1500
PATH_LOSS = 3

Runs = NDArray[np.float64]
"""One value, or one curve, for each seed."""


def mean_of(runs: Runs) -> Estimate:
    from scipy import stats  # slow to import

    mean = float(np.mean(runs))
    margin = float(stats.t.ppf(0.975, len(runs) - 1) * stats.sem(runs))
    return Estimate(mean, mean - margin, mean + margin)


def half_rate_snrs(curves: Runs) -> Runs:
    return np.array([np.interp(charts.CODE_RATE, curve, SNRS) for curve in curves])


@dataclass
class Rates:
    """All sets meet the same fading and noise, which sharpens their differences."""
    seeds: int
    frames: int
    _hops: dict[str, Runs] = field(default_factory=dict)

    def _hop(self, distance: float, **settings: Any) -> Runs:
        key = str(settings)
        if key not in self._hops:
            sources = [charts.Charts(Scenario("dstsk", settings=settings, seed=seed), self.frames)
                       for seed in range(self.seeds)]
            self._hops[key] = np.array([[source.hop_rate(settings["hop"], snr)
                                         for snr in RECEIVED_DB] for source in sources])
        gain_db = -10 * PATH_LOSS * math.log10(distance)
        return np.array([np.interp(SNRS + gain_db, RECEIVED_DB, run) for run in self._hops[key]])

    def system(self, psk: int, antennas: int, distance: float, users: int,
               dispersions: int) -> Runs:
        """Information per coded bit at each of SNRS."""
        first = self._hop(distance, hop="first", psk=psk, users=1, interference=False,
                          frame_bits=BLOCKS * psk // 2)
        second = self._hop(1 - distance, hop="second", antennas=antennas, users=users,
                           dispersions=dispersions, frame_bits=BLOCKS * users)
        return np.asarray(np.minimum(first, second))
