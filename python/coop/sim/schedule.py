# SPDX-License-Identifier: GPL-3.0-or-later
"""Decides who works on which point. Any thread may call it.

Workers share the earliest point while it has much left to do. Short points get one worker each,
so that nobody waits at the end of a point or builds a link for a few batches.
"""
import collections
import math
import threading
from collections.abc import Sequence
from typing import Optional

from .curve import Curve
from .job import Job
from .point_run import PointRun
from .result import Point, Result
from .worker import Outcome, Task

_TASKS_WORTH_JOINING = 4


class _CurveRun:
    def __init__(self, job: Job, saved: Optional[Result]) -> None:
        self.job = job
        self.kept = {point.snr_db: point for point in saved.points} if saved else {}
        self.begun = {point.snr_db: point for point in saved.unfinished} if saved else {}
        self.asked: list[float] = []
        self.done: dict[float, Point] = {}

    @property
    def idle(self) -> bool:
        return len(self.done) == len(self.asked)

    def ask(self) -> list[float]:
        snrs = self.job.next_snrs(self.done)
        self.asked += snrs
        return snrs

    def curve(self) -> Curve:
        points = {**self.kept, **self.done}
        listed = dict.fromkeys(self.job.snr_db)
        order = listed if points.keys() <= listed.keys() else sorted(points)
        scenario = self.job.scenario
        return Curve(scenario.scheme, scenario.preset, scenario.seed, self.job.parameters,
                     [points[snr] for snr in order if snr in points],
                     [point for snr, point in self.begun.items()
                      if snr not in self.done and point != self.kept.get(snr)], self.job.role)


class Schedule:
    def __init__(self, jobs: Sequence[Job], saved: Sequence[Optional[Result]], engine: str,
                 workers: int, task_seconds: float) -> None:
        self._engine, self._workers, self._task_seconds = engine, workers, task_seconds
        self._curves = [_CurveRun(job, result) for job, result in zip(jobs, saved)]
        self._waiting = collections.deque((run, snr) for run in self._curves for snr in run.ask())
        self._active: dict[int, tuple[_CurveRun, PointRun]] = {}
        self._changed = threading.Condition()
        self.jobs = jobs
        self.finished_points = 0
        self.ended = threading.Event()
        self.error: Optional[Exception] = None

    def end(self, error: Optional[Exception] = None) -> None:
        with self._changed:
            self.error = self.error or error
            self.ended.set()
            self._changed.notify_all()

    def take(self, last: Optional[Task], wait: bool) -> Optional[Task]:
        """The next task for the worker that did `last`. With `wait`, None means the end."""
        with self._changed:
            while not self.ended.is_set():
                task = self._choose(last.point if last else None)
                if task or not wait:
                    return task
                self._changed.wait()
            return None

    def _choose(self, own: Optional[int]) -> Optional[Task]:
        running = [point for _, point in self._active.values()]
        for point in running:
            wanted = point.wanted()
            long = wanted * point.batch_seconds > _TASKS_WORTH_JOINING * self._task_seconds
            if wanted > 0 and (long or point.number == own or not point.tasks_out):
                return self._task(point)
        if self._waiting:
            run, snr = self._waiting.popleft()
            point = PointRun(run.job, snr, run.begun.get(snr) or run.kept.get(snr))
            self._active[point.number] = run, point
            return point.task(self._engine, 0)
        # Nothing else is left, so batches that may prove spare cost nothing.
        open_points = [point for point in running
                       if point.has_batches_left() and point.wanted() > -self._workers]
        return self._task(max(open_points, key=PointRun.wanted)) if open_points else None

    def _task(self, point: PointRun) -> Task:
        share = point.wanted() / (1 if self._waiting and not point.tasks_out else self._workers)
        seconds = min(self._task_seconds, point.job.stop.max_time / 4)
        affordable = 1 if math.isnan(point.batch_seconds) else seconds / point.batch_seconds
        return point.task(self._engine, max(1, math.ceil(min(share, affordable))))

    def give(self, task: Task, outcome: Outcome) -> None:
        with self._changed:
            if task.point not in self._active or self.ended.is_set():
                return
            run, point = self._active[task.point]
            try:
                if isinstance(outcome, Exception):
                    raise outcome
                point.accept(task, outcome)
                if point.progress == 1 and (counts := point.point()):
                    del self._active[task.point]
                    self._finish(run, counts)
            except Exception as error:  # raised again by whoever waits for the run
                self.end(error)
            self._changed.notify_all()

    def _finish(self, run: _CurveRun, point: Point) -> None:
        run.done[point.snr_db] = point
        self.finished_points += 1
        if run.idle:
            self._waiting.extendleft((run, snr) for snr in reversed(run.ask()))
        if not self._waiting and not self._active:
            self.end()

    def curves(self) -> list[Curve]:
        """All that is known so far."""
        with self._changed:
            for run, point in self._active.values():
                if counts := point.point():
                    run.begun[point.snr_db] = counts
            return [run.curve() for run in self._curves]

    def points_in_order(self, index: int) -> tuple[list[Point], bool]:
        """A curve's finished points up to the first that is not, and whether these are all."""
        with self._changed:
            run = self._curves[index]
            count = next((n for n, snr in enumerate(run.asked) if snr not in run.done), None)
            return [run.done[snr] for snr in run.asked[:count]], count is None

    def progress(self) -> tuple[float, Optional[Point]]:
        """From 0 to 1, and the earliest point that is running."""
        with self._changed:
            running = [point for _, point in self._active.values()]
            total = sum(len(run.asked) if run.idle else max(len(run.asked), len(run.job.snr_db))
                        for run in self._curves)
            done = self.finished_points + sum(point.progress for point in running)
            return done / total, running[0].point() if running else None
