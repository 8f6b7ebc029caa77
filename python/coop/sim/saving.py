# SPDX-License-Identifier: GPL-3.0-or-later
"""Result files of a run: when they are written, and what may be taken from or done to old ones."""
import contextlib
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .. import files
from ..errors import BadInput
from .job import Job
from .loading import load_result
from .result import SUFFIXES, FileName, Stored
from .resuming import Start, continuing, match
from .schedule import Schedule
from .study_result import Curve, StudyResult

_CHECKPOINT_SECONDS = (0.2, 10.0)
_WORK_PER_SAVE = 50


def holds_something(path: Path) -> bool:
    if not path.is_file():
        return False
    return path.stat().st_size > 64 or bool(path.read_bytes().strip(b"\xef\xbb\xbf \t\r\n"))


@dataclass(frozen=True)
class Output:
    paths: Sequence[Path] = ()
    """A run resumes from the first that holds anything."""
    resume: bool = False
    overwrite: bool = False

    @staticmethod
    def of(path: Optional[FileName], resume: bool, overwrite: bool) -> "Output":
        return Output([Path(path)] if path else [], resume, overwrite)

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Refuses files that cannot be written, or that another run is writing."""
        for path in self.paths:
            files.check_output("--out", path, SUFFIXES)
        with files.locked("--out", self.paths):
            yield

    def _existing(self) -> list[Path]:
        if self.resume and self.overwrite:
            raise BadInput("choose --resume or --overwrite, not both")
        if self.resume and not self.paths:
            raise BadInput("--resume needs --out, the file to continue")
        existing = [] if self.overwrite else list(filter(holds_something, self.paths))
        if existing and not self.resume:
            raise BadInput(f"--out {str(existing[0])!r} exists: add --resume to continue it, or "
                           "--overwrite to replace it")
        return existing

    def starting_points(self, jobs: Sequence[Job], kind: type) -> list[Start]:
        """Each job with what is saved of it. Refuses a run that cannot start or would lose any."""
        for job in jobs:
            job.check()
        found: list[Start] = [(job, None) for job in jobs]
        for path in reversed(self._existing()):
            saved, name = load_result(path), repr(str(path))
            if not isinstance(saved, kind):
                command = "study" if isinstance(saved, StudyResult) else "sim"
                raise BadInput(f"cannot resume: {name} was made by `gr_coop {command}`")
            if isinstance(saved, StudyResult):
                found = match(saved.curves, jobs, name)
            else:
                found = [continuing(saved, jobs[0], name)]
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
