# SPDX-License-Identifier: GPL-3.0-or-later
"""TTCHM's ratio, relay position and powers, from the SNR that each of its links needs."""
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from .. import core
from ..errors import BadInput
from ..sim import Scenario, run_study


@dataclass(frozen=True)
class Needs:
    """Received SNRs in dB at one ratio; infinite where none is enough."""
    ratio: float
    l1_db: float
    l2_db: float
    qam4_db: float
    combine: bool = False

    @property
    def feasible(self) -> bool:
        return math.isfinite(self.l1_db + self.l2_db + self.qam4_db)


@dataclass(frozen=True)
class Design:
    """Transmit SNRs in dB."""
    ratio: float
    distance: float
    source_db: float
    relay_db: float
    mean_db: float

    @property
    def relay_offset_db(self) -> float:
        return self.relay_db - self.source_db


def threshold(rate: int, ratio: float, labels: str = "shifted") -> float:
    """The SNR for one bit per symbol. At an extreme ratio it is beyond 200 dB, and so infinite."""
    link = {"ratio": ratio, "labels": labels}
    core.ttchm_capacity(link, rate)  # refuses a bad ratio, which is no reason to carry on
    try:
        return float(core.ttchm_threshold(link, rate, 1))
    except BadInput:
        return math.inf


def paper_needs(ratio: float) -> Needs:
    """From (27) and (32)."""
    return Needs(ratio, threshold(core.TTCHM_RATE_PAPER_L1, ratio),
                 threshold(core.TTCHM_RATE_PAPER_L2, ratio), threshold(core.TTCHM_RATE_4QAM, ratio))


def capacity_needs(ratio: float, scenario: Scenario) -> Needs:
    """From the mutual information that the scenario's receivers can use."""
    chosen = scenario.parameters(0)
    l1 = core.TTCHM_RATE_L1 if chosen["l1_metric"] == "exact" else core.TTCHM_RATE_L1_CENTRES
    l2 = core.TTCHM_RATE_L2_GIVEN_L1 if chosen["cancel"] else core.TTCHM_RATE_L2
    return Needs(ratio, threshold(l1, ratio), threshold(l2, ratio, chosen["labels"]),
                 threshold(core.TTCHM_RATE_4QAM, ratio), chosen["combine"] and chosen["cancel"])


def simulated_needs(ratios: Sequence[float], scenario: Scenario, target_ber: float,
                    max_bits: int, jobs: Optional[int] = None) -> list[Needs]:
    """Searches upward from each link's capacity for the SNR that gives `target_ber`."""
    limits = [capacity_needs(ratio, scenario) for ratio in ratios]

    def curve(label: str, limit_db: float, **settings: Any) -> dict[str, Any]:
        return {"label": label, "set": settings,
                "snr": [round(limit_db + step / 4, 2) for step in range(81)]}

    curves = [curve("4qam", limits[0].qam4_db, hop="4qam")]
    for index, limit in enumerate(limits):
        if limit.feasible:
            curves += [curve(f"l1 {index}", limit.l1_db, hop="l1", ratio=limit.ratio),
                       curve(f"l2 {index}", limit.l2_db, hop="l2", ratio=limit.ratio)]
    study = run_study({"scheme": "ttchm", "preset": scenario.preset, "seed": scenario.seed,
                       "set": dict(scenario.settings), "target_ber": target_ber,
                       "min_ber": target_ber, "refine": 2, "max_bits": max_bits,
                       "curves": curves}, jobs=jobs)
    found = {curve.label: snr for curve in study
             if math.isfinite(snr := curve.snr_for(target_ber).value)}
    return [Needs(limit.ratio, found.get(f"l1 {index}", math.inf),
                  found.get(f"l2 {index}", math.inf), found.get("4qam", math.inf), limit.combine)
            for index, limit in enumerate(limits)]


def allocate(needs: Needs, distance: Optional[float] = None) -> Design:
    """The least powers at this distance, or at the best one."""
    def relayed_db(source_db: float) -> float:
        if not needs.combine:
            return needs.qam4_db
        # The two copies together must carry what plain 4QAM does at its threshold.
        bits = core.ttchm_capacity({"snr_db": needs.qam4_db}, core.TTCHM_RATE_4QAM)
        return float(core.ttchm_combined_threshold({"ratio": needs.ratio, "snr_db": source_db},
                                                   bits))

    first = core.ttchm_allocate(needs.l1_db, needs.l2_db, relayed_db(needs.l1_db), distance or 0)
    powers = core.ttchm_allocate(needs.l1_db, needs.l2_db, relayed_db(first.source_db),
                                 first.distance)
    return Design(needs.ratio, powers.distance, powers.source_db, powers.relay_db, powers.mean_db)


def best_of(designs: Iterable[Design]) -> Design:
    return min(designs, key=lambda design: design.mean_db)


def draw_surface(axes: Any, needs: Sequence[Needs], designs: Sequence[Design]) -> None:
    """The mean power over ratio and position, with the valley that `designs` trace."""
    best = best_of(designs)
    distances = np.linspace(0.02, 0.98, 49)
    power = np.array([[allocate(one, distance).mean_db for one in needs] for distance in distances])
    if len(needs) == 1:
        axes.plot(distances, power[:, 0])
        axes.plot(best.distance, best.mean_db, "r*", label=f"{best.mean_db:.2f} dB")
        axes.set(xlabel="relay position", ylabel="mean transmit SNR (dB)")
    else:
        lowest = math.floor(4 * power.min()) / 4
        levels = lowest + np.array([0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6])
        filled = axes.contourf([one.ratio for one in needs], distances, power, levels,
                               cmap="viridis_r", extend="max")
        axes.figure.colorbar(filled, ax=axes, label="mean transmit SNR (dB)", ticks=levels)
        axes.plot([design.ratio for design in designs], [design.distance for design in designs],
                  "k--", label="chosen position")
        axes.plot(best.ratio, best.distance, "r*", markersize=11, label=f"{best.mean_db:.2f} dB")
        axes.set(xlabel="HM ratio R", ylabel="relay position", ylim=distances[[0, -1]])
    axes.legend(fontsize=8)
