# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs curves on threads and MPI ranks. libcoop releases the GIL, so threads run side by side."""
import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Optional, Union

from ..errors import BadInput
from .cluster import Cluster
from .engines import ENGINES
from .job import Job
from .result import FileName, Result, Stored
from .saving import Output, Saver
from .scenario import Scenario, StopRule
from .schedule import Schedule
from .study import Study, read_study
from .study_result import Curve, StudyResult
from .worker import Worker

MAX_JOBS = 1024
TASK_SECONDS = 0.05
HOSTED_TASK_SECONDS = 0.25
TICK_SECONDS = 0.1


def all_cores() -> int:
    return len(os.sched_getaffinity(0))


def check_jobs(jobs: int) -> None:
    if not 1 <= jobs <= MAX_JOBS:
        raise BadInput(f"jobs={jobs} is not allowed: it must be in [1, {MAX_JOBS}]")


def _work(schedule: Schedule, worker: Worker) -> None:
    task = None
    while task := schedule.take(task, wait=True):
        schedule.give(task, worker.run(task))
    worker.lease.end()


def _alone(curves: list[Curve]) -> Result:
    [c] = curves
    return Result(c.scheme, c.preset, c.seed, c.parameters, c.points, c.unfinished)


@dataclass(frozen=True)
class Runner:
    """How to run. The counts depend on none of it."""
    engine: str = "core"
    jobs: Optional[int] = None
    cluster: Optional[Cluster] = None
    watch: Optional[Callable[[Schedule], None]] = None
    """Called a few times a second, and once more at the end."""

    def __post_init__(self) -> None:
        if self.jobs is not None:
            check_jobs(self.jobs)
        if self.engine not in ENGINES:
            raise BadInput(f"unknown engine {self.engine!r}: choose {' or '.join(ENGINES)}")

    def curve(self, job: Job, output: Output = Output()) -> Result:
        with output.locked():
            return _alone(self._run([job], output, Result, _alone))

    def study(self, study: Study, output: Output = Output()) -> StudyResult:
        def gather(curves: list[Curve]) -> StudyResult:
            return StudyResult(study.view, curves, study.references)

        with output.locked():
            return gather(self._run(study.jobs, output, StudyResult, gather))

    def _run(self, jobs: Sequence[Job], output: Output, kind: type,
             gather: Callable[[list[Curve]], Stored]) -> list[Curve]:
        jobs, saved = zip(*output.starting_points(jobs, kind))
        local = self.jobs or all_cores()
        workers = local + (self.cluster.workers if self.cluster else 0)
        # Longer tasks on a large cluster, so that rank 0 keeps up with the messages.
        # Likewise for users' links, whose every task travels to another process.
        hosted = any(job.scenario.code for job in jobs)
        task_seconds = max(HOSTED_TASK_SECONDS if hosted else TASK_SECONDS, workers / 1000)
        schedule = Schedule(jobs, saved, self.engine, workers, task_seconds)
        saver = Saver(output.paths, schedule, gather)
        crew = [Worker() for _ in range(local)]
        threads = [threading.Thread(target=_work, args=(schedule, worker)) for worker in crew]
        try:
            for thread in threads:
                thread.start()
            self._wait(schedule, saver)
        finally:
            failed = schedule.error or not schedule.ended.is_set()
            schedule.end()
            for worker in crew if failed else ():
                worker.lease.revoke()
            try:
                saver.save()
            finally:
                for thread in filter(threading.Thread.is_alive, threads):
                    thread.join()
        if schedule.error:
            raise schedule.error
        return schedule.curves()

    def _wait(self, schedule: Schedule, saver: Saver) -> None:
        while True:
            if self.cluster:
                self.cluster.lead(schedule, TICK_SECONDS)
            ended = schedule.ended.wait(0 if self.cluster else TICK_SECONDS)
            if self.watch:
                self.watch(schedule)
            if ended:
                return
            saver.save_if_due()


def simulate(scenario: Scenario, snr_db: Iterable[float], stop: StopRule = StopRule(), *,
             engine: str = "core", jobs: Optional[int] = None, out: Optional[FileName] = None,
             resume: bool = False, overwrite: bool = False) -> Result:
    """Measures one curve. The counts depend on neither `engine` nor `jobs`."""
    job = Job(scenario, tuple(map(float, snr_db)), stop)
    return Runner(engine, jobs).curve(job, Output.of(out, resume, overwrite))


def run_study(study: Union[FileName, Mapping[str, Any]], *, quick: bool = False,
              engine: str = "core", jobs: Optional[int] = None, out: Optional[FileName] = None,
              resume: bool = False, overwrite: bool = False) -> StudyResult:
    """Runs a study file, or a dict with the same keys."""
    return Runner(engine, jobs).study(read_study(study, quick), Output.of(out, resume, overwrite))
