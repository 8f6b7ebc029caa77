# SPDX-License-Identifier: GPL-3.0-or-later
"""One point while it runs: it hands out batches, and counts them in order as they come back."""
import itertools
import math
import time
from typing import Optional, Union

from .. import core
from .counter import Counter
from .engines import Batches
from .job import Job
from .result import Point
from .worker import Counts, Layout, Task

# MPI workers keep their engine from one run to the next, so a number is never used twice.
_numbers = itertools.count()


class PointRun:
    def __init__(self, job: Job, snr_db: float, saved: Optional[Point]) -> None:
        self.number = next(_numbers)
        self.job, self.snr_db, self._saved = job, snr_db, saved
        self.counter: Optional[Counter] = None
        self.tasks_out = 0
        self.batch_seconds = math.nan
        self._issued = saved.batches if saved else 0
        self._early: dict[int, Batches] = {}
        self._seconds = saved.seconds if saved else 0.0
        self._busy_since = 0.0

    @property
    def seconds(self) -> float:
        """The wall time during which someone worked on it."""
        return self._seconds + (time.perf_counter() - self._busy_since if self.tasks_out else 0)

    @property
    def progress(self) -> float:
        if not self.counter or not self.counter.batches:
            return 0
        return max(self.counter.progress, min(self.seconds / self.job.stop.max_time, 1))

    def wanted(self) -> int:
        """A guess at how many more batches to hand out. Below 0 if more are out than it needs."""
        counter = self.counter
        if not counter:
            return 0
        total = counter.most_batches
        if self.job.stop.min_errors:
            trend = math.ceil(counter.batches / counter.progress) if counter.batches else 0
            trusted = min(max(trend, counter.batches + 1), 8 * counter.batches)
            total = min(total, max(trusted, core.MIN_BAD_BATCHES))
        return total - self._issued

    def has_batches_left(self) -> bool:
        return self.counter is not None and self._issued < self.counter.most_batches

    def task(self, engine: str, count: int) -> Task:
        if not self.tasks_out:
            self._busy_since = time.perf_counter()
        self.tasks_out += 1
        first, self._issued = self._issued, self._issued + count
        return Task(self.number, self.job.scenario, self.snr_db, engine, first, count)

    def accept(self, task: Task, outcome: Union[Layout, Counts]) -> None:
        if self.tasks_out == 1:
            self._seconds = self.seconds
        self.tasks_out -= 1
        if isinstance(outcome, Layout):
            rule = self.job.stop.for_core(self.job.scenario.info)
            self.counter = Counter(self.snr_db, outcome, rule, self._saved)
            return
        self.batch_seconds = max(outcome.seconds / task.count, 1e-9)
        self._early[task.first] = outcome.batches
        while self.counter and self.counter.batches in self._early:
            self.counter.add(self._early.pop(self.counter.batches))

    def point(self) -> Optional[Point]:
        """The counts so far."""
        if self.counter and self.counter.batches > (self._saved.batches if self._saved else 0):
            return self.counter.point(self.seconds)
        return self.counter.unchanged(self._saved) if self.counter and self._saved else self._saved
