# SPDX-License-Identifier: GPL-3.0-or-later
"""A piece of work on one point, and who does it. Both travel between MPI ranks."""
import math
import time
from dataclasses import dataclass, field
from typing import Any, Optional, Union

from .. import catalog, core
from .engines import ENGINES, Batches, Engine
from .meters import Budget, theories_of
from .own import hosts
from .scenario import Scenario


@dataclass(frozen=True)
class Layout:
    """What counting needs to know of a link. Sizes are per batch."""
    frames: int
    burst: float
    stream_bits: dict[str, int]
    theory: Optional[float]
    budget: Budget = Budget()
    theories: dict[str, float] = field(default_factory=dict)
    """Of the other metrics."""

    @staticmethod
    def of(link: Any) -> "Layout":
        plan, theory = core.link_plan(link), core.link_theory(link)
        streams = {s.name: s.bits for s in catalog.entries(core.link_stream, link)}
        return Layout(plan.frames, plan.burst, streams, theory if math.isfinite(theory) else None,
                      Budget.of(link), theories_of(link))


@dataclass(frozen=True)
class Task:
    point: int
    scenario: Scenario
    snr_db: float
    engine: str
    first: int
    count: int
    """Of batches. A task of none asks for the layout."""


@dataclass(frozen=True)
class Counts:
    batches: Batches
    seconds: float


Outcome = Union[Layout, Counts, Exception]


class Worker:
    """Keeps the engine of its last point, or the host of its last user's link."""

    def __init__(self) -> None:
        self._point = -1
        self._engine: Optional[Engine] = None
        self.lease = hosts.Lease()

    def run(self, task: Task) -> Outcome:
        try:
            if task.scenario.code:
                return self.lease.host(task.scenario.code).call("run", task)
            if self._engine is None or task.point != self._point:
                self._engine = None  # frees its memory before the next one takes any
                self._engine = ENGINES[task.engine](task.scenario, task.snr_db)
                self._point = task.point
            if task.count == 0:
                return Layout.of(self._engine.link)
            start = time.perf_counter()
            batches = self._engine.run(task.first, task.count)
            return Counts(batches, time.perf_counter() - start)
        except Exception as error:  # raised again by whoever waits for the run
            return error
