# SPDX-License-Identifier: GPL-3.0-or-later
"""Spreads batches over threads, and counts them in order."""
import collections
import math
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Optional

from .. import core
from ..errors import BadInput
from .engines import ENGINES, Batches, Engine
from .result import Point, Result
from .scenario import Scenario, StopRule

MAX_JOBS = 1024
TASK_SECONDS = 0.05

Progress = Callable[[Point, float], None]
"""Gets the point so far, and how much of it is done, from 0 to 1."""


def all_cores() -> int:
    return len(os.sched_getaffinity(0))


class _Workers:
    """Threads with an engine each. libcoop releases the GIL, so they run side by side."""

    def __init__(self, make_engine: Callable[[], Engine], jobs: int) -> None:
        self._make_engine = make_engine
        self._local = threading.local()
        self._pool = ThreadPoolExecutor(jobs)
        self.jobs = jobs
        self.batch_seconds = math.inf

    def _run(self, first: int, count: int) -> Batches:
        if not hasattr(self._local, "engine"):
            self._local.engine = self._make_engine()
        start = time.perf_counter()
        batches: Batches = self._local.engine.run(first, count)
        self.batch_seconds = (time.perf_counter() - start) / count
        return batches

    def in_order(self, first: int, end: int) -> Iterator[Batches]:
        """Yields the batches from `first` to `end`, a few at a time."""
        tasks: collections.deque[Future[Batches]] = collections.deque()
        try:
            while tasks or first < end:
                while first < end and len(tasks) < 2 * self.jobs:
                    # Tasks grow with the work done, so a short point wastes little.
                    count = min(TASK_SECONDS / self.batch_seconds, first / (4 * self.jobs))
                    count = min(max(int(count), 1), end - first)
                    tasks.append(self._pool.submit(self._run, first, count))
                    first += count
                yield tasks.popleft().result()
        finally:
            self._pool.shutdown(cancel_futures=True)


def _run_point(scenario: Scenario, snr_db: float, stop: StopRule, workers: _Workers,
               progress: Optional[Progress]) -> Point:
    start = time.perf_counter()
    link = scenario.link(snr_db)
    plan, rule, theory = core.link_plan(link), stop.for_core(scenario.info), core.link_theory(link)
    tally: Any = core.tally()
    point = Point.from_tally(snr_db, link, tally, theory, 0)
    for batches in workers.in_order(0, -(-rule.max_bits // plan.bits)):
        core.tally_add(tally, plan, rule, batches)
        point = Point.from_tally(snr_db, link, tally, theory, time.perf_counter() - start)
        done = max(core.tally_progress(tally, plan, rule), min(point.seconds / stop.max_time, 1))
        if progress:
            progress(point, done)
        if done == 1:
            break
    return point


def simulate(scenario: Scenario, snr_db: Sequence[float], stop: StopRule = StopRule(), *,
             engine: str = "core", jobs: Optional[int] = None,
             progress: Optional[Progress] = None,
             on_point: Optional[Callable[[Result], None]] = None) -> Result:
    """Measures one curve. The counts depend on neither `engine` nor `jobs`."""
    jobs = all_cores() if jobs is None else jobs
    if not 1 <= jobs <= MAX_JOBS:
        raise BadInput(f"jobs={jobs} is not allowed: it must be in [1, {MAX_JOBS}]")
    if engine not in ENGINES:
        raise BadInput(f"unknown engine {engine!r}: choose {' or '.join(ENGINES)}")
    if len(snr_db) == 0:
        raise BadInput("there is no SNR to simulate")
    for snr in {min(snr_db), max(snr_db), *filter(math.isnan, snr_db)} - {snr_db[0]}:
        scenario.link(snr)
    result = Result(scenario.scheme, scenario.preset, scenario.seed, scenario.parameters(snr_db[0]))
    for snr in map(float, snr_db):
        workers = _Workers(lambda: ENGINES[engine](scenario, snr), jobs)
        result.points.append(_run_point(scenario, snr, stop, workers, progress))
        if on_point:
            on_point(result)
    return result
