# SPDX-License-Identifier: GPL-3.0-or-later
"""Holds long runs of `textbook` against a separate simulation, and measures the diversity.

Use: ./run python -m gnuradio.coop.qa.textbook_values
"""
import math
import sys
from typing import Any

from ..sim import Estimate, Point, Scenario, StopRule, simulate

#: The BER at 10 and 20 dB, then the outage. Each is a mean over 2e7 draws of the gains.
VALUES: list[tuple[dict[str, Any], tuple[float, ...]]] = [
    ({"protocol": "direct"}, (0.0233, 0.00248, 0.0951, 0.00994)),
    ({"protocol": "direct", "fading": "nakagami", "m": 2}, (0.00552, 7.24e-5, 0.0175, 1.98e-4)),
    ({"protocol": "direct", "fading": "rician", "k_factor": 3}, (0.0076, 5.26e-4, 0.0275, 0.00206)),
    ({"protocol": "af"}, (0.0134, 1.63e-4, 0.269, 0.00396)),
    ({"protocol": "af-fixed"}, (0.015, 3.36e-4, 0.266, 0.0073)),
    ({"protocol": "df"}, (0.0271, 0.00254, 0.518, 0.0599)),
    ({"protocol": "selective-df"}, (0.00718, 9.54e-5, 0.27, 0.00501)),
    ({"protocol": "af", "relays": 2}, (0.00759, 1.39e-5, 0.616, 0.00483)),
    ({"protocol": "af", "relays": 2, "selection": "best"}, (0.00669, 1.23e-5, 0.184, 3.55e-4))]
COLUMNS = (("ber", 0), ("ber", 1), ("outage", 0), ("outage", 1))

#: The diversity, the metric, and the lower of two SNRs that are 5 dB apart.
SLOPES: list[tuple[dict[str, Any], int, str, float]] = [
    ({"protocol": "direct"}, 1, "ber", 25), ({"protocol": "df"}, 1, "ber", 25),
    *(({"protocol": name}, 2, "ber", 23) for name in ("af", "selective-df", "cmrc")),
    ({"protocol": "incremental"}, 2, "outage", 25),
    ({"protocol": "af-fixed"}, 2, "ber", 25),
    ({"protocol": "af", "relays": 2}, 3, "outage", 24),
    ({"protocol": "af", "relays": 2, "selection": "best"}, 3, "outage", 22),
    ({"protocol": "af", "relays": 3, "selection": "best"}, 4, "outage", 19),
    ({"protocol": "selective-df", "relays": 3, "selection": "best"}, 4, "outage", 19)]


def precision(value: float) -> float:
    """How far the separate simulation itself may be off, with its rounding to three digits."""
    rounding = 0.005 * 10.0 ** math.floor(math.log10(value))
    return value * (0.05 if value < 1e-4 else 0.01) + rounding


def _points(settings: dict[str, Any], snr_db: list[float], bits: int) -> list[Point]:
    return simulate(Scenario("textbook", settings=settings), snr_db, StopRule(0, bits),
                    jobs=1).points


def _estimate(point: Point, metric: str) -> Estimate:
    return point.metric(metric) or Estimate.of(math.nan)


def main() -> int:
    misses = 0
    for settings, values in VALUES:
        points = _points(settings, [10, 20], 10**8)
        for (metric, index), value in zip(COLUMNS, values):
            found = _estimate(points[index], metric)
            met = found.low - precision(value) <= value <= found.high + precision(value)
            misses += not met
            print(*settings.values(), metric, f"{points[index].snr_db:g} dB: {found:.4g}, theory",
                  points[index].theory_of(metric), f"expected {value}", "met" if met else "MISSED",
                  flush=True)
    for settings, order, metric, snr_db in SLOPES:
        before, after = (_estimate(point, metric)
                         for point in _points(settings, [snr_db, snr_db + 5], 3 * 10**8))
        slope = (before / after).log10() * 2
        # A slope reaches its order only in the limit.
        met = order - 0.35 < slope.high and slope.low < order + 0.1
        misses += not met
        print(*settings.values(), f"{metric} slope from {snr_db:g} dB: {slope:.2f}, order {order}",
              "met" if met else "MISSED", flush=True)
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
