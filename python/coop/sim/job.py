# SPDX-License-Identifier: GPL-3.0-or-later
"""One curve to measure, and which of its points come next."""
import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import catalog, core
from ..errors import BadInput
from .result import TOTAL, Point
from .scenario import Scenario, StopRule
from .study_result import EACH, Role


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
            self.scenario.link(snr)
        if named := set(self.role.streams) - {TOTAL, EACH}:
            link = self.scenario.link(first)
            known = [stream.name for stream in catalog.entries(core.link_stream, link)]
            if unknown := named - set(known):
                raise BadInput(f"streams has the unknown name {min(unknown)!r}: choose from "
                               + ", ".join([TOTAL, EACH, *known]))
        return self.scenario.parameters(first)

    def check(self) -> None:
        """Refuses a job that cannot run. Resolving its parameters tries everything, once."""
        self.parameters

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
