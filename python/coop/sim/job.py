# SPDX-License-Identifier: GPL-3.0-or-later
"""One curve to measure, and which of its points come next."""
import functools
import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import BadInput
from .curve import EACH, Role
from .meters import Budget
from .own import hosts
from .result import TOTAL, Point
from .scenario import Scenario, StopRule
from .worker import Task

# A host keeps the engine of its last point, and real points count up from 0.
_trial_points = itertools.count(-1, -1)


@dataclass(frozen=True)
class Job:
    scenario: Scenario
    snr_db: tuple[float, ...]
    stop: StopRule
    role: Role = field(default_factory=Role)
    min_ber: float = 0
    """Above 0: the points run from the lowest SNR up, until one is surely below this."""
    refine: int = 0
    """How often the step in which the curve crosses a target is halved."""

    @functools.cached_property
    def parameters(self) -> dict[str, Any]:
        """Every parameter, resolved."""
        if not self.snr_db:
            raise BadInput("there is no SNR to simulate")
        first = self.snr_db[0]
        for snr in {min(self.snr_db), max(self.snr_db), *filter(math.isnan, self.snr_db)} - {first}:
            self.scenario.values(snr)
        if named := set(self.role.streams) - {TOTAL, EACH}:
            known = self.scenario.streams(first)
            if unknown := named - set(known):
                raise BadInput(f"streams has the unknown name {min(unknown)!r}: choose from "
                               + ", ".join([TOTAL, EACH, *known]))
        return self.scenario.parameters(first)

    def check(self) -> None:
        """Refuses a job that cannot run. Resolving its parameters tries everything, once."""
        self.parameters

    def check_metric(self, name: str) -> None:
        """Refuses, before the run, to plot what the link does not measure."""
        if name not in ("eb_n0", "ser", "outage", "throughput"):
            return
        scenario, snr_db = self.scenario, self.snr_db[0]
        if scenario.code:
            task = Task(next(_trial_points), scenario, snr_db, "core", 0, 0)
            budget = hosts.ask(scenario.code, "run", task).budget
        else:
            budget = Budget.of(scenario.link(snr_db))
        if not budget.gives(name):
            raise BadInput(f"{name} has no meaning for this link of {scenario.scheme}")

    def _streams(self, point: Point) -> list[str]:
        return [name for asked in self.role.streams
                for name in (point.streams if asked == EACH else [asked])]

    def _is_last(self, point: Point) -> bool:
        rates = map(point.rate, self._streams(point))
        return all(rate.high < self.min_ber or rate.value == 0 for rate in rates)

    def next_snrs(self, done: Mapping[float, Point]) -> list[float]:
        """The points to run once all in `done` are finished. It depends on their counts alone."""
        left = [snr for snr in dict.fromkeys(self.snr_db) if snr not in done]
        if left and not self.min_ber:
            return left
        if left and not any(map(self._is_last, done.values())):
            return [min(left)]
        grid = sorted(set(self.snr_db) & set(done))
        return sorted({snr for target in self.role.target_ber
                       for stream in self._streams(done[grid[0]])
                       for snr in self._bisect(done, grid, target, stream)})

    def _bisect(self, done: Mapping[float, Point], grid: list[float], target: float,
                stream: str) -> list[float]:
        above = [snr for snr in grid if done[snr].rate(stream).value >= target]
        if not above or above[-1] == grid[-1]:
            return []
        low, high = above[-1], grid[grid.index(above[-1]) + 1]
        for _ in range(self.refine):
            middle = round((low + high) / 2, 9)
            if middle not in done:
                return [middle]
            if done[middle].rate(stream).value >= target:
                low = middle
            else:
                high = middle
        return []
