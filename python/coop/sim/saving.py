# SPDX-License-Identifier: GPL-3.0-or-later
"""Result files of a run: when they are written, and what may be taken from or done to old ones."""
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .. import files
from ..errors import BadInput
from ..values import as_text
from .job import Job
from .loading import load_result
from .result import SUFFIXES, FileName, Result, Stored
from .schedule import Schedule
from .study_result import Curve, StudyResult

_CHECKPOINT_SECONDS = (0.2, 10.0)
_WORK_PER_SAVE = 50


def holds_something(path: Path) -> bool:
    if not path.is_file():
        return False
    return path.stat().st_size > 64 or bool(path.read_bytes().strip(b"\xef\xbb\xbf \t\r\n"))


def _differences(saved: Result, job: Job) -> list[str]:
    scenario = job.scenario
    if saved.scheme != scenario.scheme:
        return [f"scheme {saved.scheme}, not {scenario.scheme}"]
    old = {"seed": saved.seed, **saved.parameters}
    new = {"seed": scenario.seed, **job.parameters}
    return [f"{name}={as_text(old.get(name, '(none)'))}, not {as_text(new.get(name, '(none)'))}"
            for name in {**old, **new} if old.get(name) != new.get(name)]


def _check_same(saved: Result, job: Job, what: str) -> None:
    differences = _differences(saved, job)
    # A parameter left at auto can follow the SNR, and the saved run may have begun at another.
    if differences and not (
            (saved.scheme, saved.seed) == (job.scenario.scheme, job.scenario.seed)
            and any(saved.parameters == job.scenario.parameters(point.snr_db)
                    for point in saved.points + saved.unfinished)):
        raise BadInput(f"cannot resume: {what} was made with {'; '.join(differences)}")


def _match(curves: list[Curve], jobs: Sequence[Job], name: str) -> list[Optional[Result]]:
    """Finds each saved curve's job by its label or, if that has changed, by its parameters."""
    by_label = {job.role.label: index for index, job in enumerate(jobs)}
    found: list[Optional[Result]] = [None] * len(jobs)
    begun = [curve for curve in curves if curve.points or curve.unfinished]
    for curve in sorted(begun, key=lambda curve: curve.label not in by_label):
        index = by_label.get(curve.label)
        if index is None:
            index = next((n for n, job in enumerate(jobs)
                          if not found[n] and not _differences(curve, job)), None)
        if index is None:
            raise BadInput(f"cannot resume: {name} has the curve {curve.label!r}, which this study "
                           "lacks and would lose")
        _check_same(curve, jobs[index], f"the curve {curve.label!r} in {name}")
        found[index] = curve
    return found


@dataclass(frozen=True)
class Output:
    paths: Sequence[Path] = ()
    """A run resumes from the first that holds anything."""
    resume: bool = False
    overwrite: bool = False

    @staticmethod
    def of(path: Optional[FileName], resume: bool, overwrite: bool) -> "Output":
        return Output([Path(path)] if path else [], resume, overwrite)

    def _existing(self) -> list[Path]:
        if self.resume and self.overwrite:
            raise BadInput("choose --resume or --overwrite, not both")
        if self.resume and not self.paths:
            raise BadInput("--resume needs --out, the file to continue")
        for path in self.paths:
            files.check_output("--out", path, SUFFIXES)
        existing = [] if self.overwrite else list(filter(holds_something, self.paths))
        if existing and not self.resume:
            raise BadInput(f"--out {str(existing[0])!r} exists: add --resume to continue it, or "
                           "--overwrite to replace it")
        return existing

    def starting_points(self, jobs: Sequence[Job], kind: type) -> list[Optional[Result]]:
        """What is saved for each job. Refuses a run that cannot start or would lose results."""
        for job in jobs:
            job.check()
        found: list[Optional[Result]] = [None] * len(jobs)
        for path in reversed(self._existing()):
            saved, name = load_result(path), repr(str(path))
            if not isinstance(saved, kind):
                command = "study" if isinstance(saved, StudyResult) else "sim"
                raise BadInput(f"cannot resume: {name} was made by `gr_coop {command}`")
            if isinstance(saved, StudyResult):
                found = _match(saved.curves, jobs, name)
            else:
                _check_same(saved, jobs[0], name)
                found = [saved]
        return found


class Saver:
    """Saves soon after a point ends, and now and then within one, at a small share of the time."""

    def __init__(self, paths: Sequence[Path], schedule: Schedule,
                 gather: Callable[[list[Curve]], Stored]) -> None:
        self._paths, self._schedule, self._gather = paths, schedule, gather
        self._started = self._saved_at = time.monotonic()
        self._cost = 0.0
        self._saved_points = 0

    def save_if_due(self) -> None:
        now = time.monotonic()
        shortest, longest = _CHECKPOINT_SECONDS
        pause = min(max((now - self._started) / 10, shortest), longest)
        if self._schedule.finished_points > self._saved_points:
            pause = 0
        if now - self._saved_at >= max(pause, _WORK_PER_SAVE * self._cost):
            self.save()

    def save(self) -> None:
        if not self._paths:
            return
        start = time.thread_time()
        self._saved_points = self._schedule.finished_points
        curves = self._schedule.curves()
        if any(curve.points or curve.unfinished for curve in curves):
            for path in self._paths:
                self._gather(curves).save(path)
        self._cost = time.thread_time() - start
        self._saved_at = time.monotonic()
