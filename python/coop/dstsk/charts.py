# SPDX-License-Identifier: GPL-3.0-or-later
"""EXIT curves, achievable rates and search effort of a DSTSK scenario's hops."""
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Optional

import numpy as np

from .. import core
from ..sim import Scenario, plot

PRIORS = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1)
OUTER_PRIORS = tuple(step / 25 for step in range(26))
HOPS = {"all": ("first", "second"), "first": ("first",), "second": ("second",),
        "direct": ("direct",)}
CODE_RATE = 0.5


@dataclass(frozen=True)
class Curves:
    inner: list[float]
    """The extrinsic information at each of PRIORS."""
    outer: list[float]
    """The same at each of OUTER_PRIORS."""
    trajectory: list[float]
    """The inner and then the outer information of each iteration."""
    rate: float
    """The hop's mutual information per coded bit."""

    @property
    def opening(self) -> float:
        """The tunnel's least height short of its end, where the curves meet. Below 0 it is shut."""
        needed = np.interp(PRIORS[:-1], self.outer, OUTER_PRIORS)
        return float(min(np.array(self.inner[:-1]) - needed))


@dataclass(frozen=True)
class Effort:
    """Nodes that the sphere search expands per window and pass of the real decoder."""
    window: int
    exhaustive: float
    mean: float
    most: int
    noise_mean: float
    noise_most: int


@dataclass(frozen=True)
class Charts:
    scenario: Scenario
    frames: int

    def hops(self, snr_db: float) -> tuple[str, ...]:
        return HOPS[self.scenario.parameters(snr_db)["hop"]]

    def _open(self, hop: str, snr_db: float, **changes: Any) -> Any:
        scenario = replace(self.scenario, settings={**self.scenario.settings, **changes})
        return core.dstsk_exit_create(scenario.link(snr_db), hop == "first", self.frames,
                                      scenario.seed)

    def curves(self, hop: str, snr_db: float) -> Curves:
        chart = self._open(hop, snr_db)
        steps = np.zeros(2 * self.scenario.parameters(snr_db)["outer_iterations"])
        core.dstsk_exit_trajectory(chart, steps)
        return Curves([core.dstsk_exit_inner(chart, prior) for prior in PRIORS],
                      [core.dstsk_exit_outer(chart, prior) for prior in OUTER_PRIORS],
                      steps.tolist(), core.dstsk_exit_rate(chart))

    def hop_rate(self, hop: str, snr_db: float) -> float:
        return float(core.dstsk_exit_rate(self._open(hop, snr_db)))

    def rate(self, snr_db: float) -> float:
        """Per coded bit. A relay must decode, so the weaker hop sets it."""
        return min(self.hop_rate(hop, snr_db) for hop in self.hops(snr_db))

    def effort(self, hop: str, snr_db: float, window: int) -> Effort:
        chart = self._open(hop, snr_db, window=window, detector="sphere", algorithm="max-log")
        signal, noise = (core.dstsk_exit_effort(chart, silent) for silent in (False, True))
        return Effort(window, signal.tree_nodes, signal.nodes / signal.searches, signal.most_nodes,
                      noise.nodes / noise.searches, noise.most_nodes)


def half_rate_snr(snrs: Sequence[float], rates: Sequence[float]) -> Optional[float]:
    """Where a rising curve passes the code's rate, if it does."""
    crossing = float(np.interp(CODE_RATE, rates, snrs, math.nan, math.nan))
    return None if math.isnan(crossing) else crossing


def draw_exit(axes: Any, hops: Mapping[str, Curves]) -> None:
    for colour, (hop, curves) in zip(plot.COLOURS, reversed(list(hops.items()))):
        axes.plot(PRIORS, curves.inner, color=colour, label=f"MSDSD and URC, {hop} hop")
        steps = curves.trajectory
        axes.plot(np.repeat([0, *steps[1::2]], 2)[:-1], [0, *np.repeat(steps[::2], 2)],
                  color=colour, linewidth=0.8, linestyle="--", label="its trajectory")
    axes.plot(curves.outer, OUTER_PRIORS, color="black", label="RSC")
    axes.set(xlim=(0, 1.01), ylim=(0, 1.01), xlabel="inner a priori, outer extrinsic information",
             ylabel="inner extrinsic, outer a priori information")
    axes.legend(fontsize=8, loc="lower right")


def draw_effort(axes: Any, efforts: Iterable[Effort]) -> None:
    rows = list(efforts)
    for name, label, style in (("exhaustive", "the whole tree", "k--"),
                               ("noise_most", "noise alone, worst window", "^:"),
                               ("noise_mean", "noise alone, mean", "s-"), ("mean", "mean", "o-")):
        axes.semilogy([row.window for row in rows], [getattr(row, name) for row in rows], style,
                      markersize=4, label=label)
    axes.set(xlabel="window", ylabel="nodes per window and pass",
             xticks=[row.window for row in rows])
    axes.legend(fontsize=8)
