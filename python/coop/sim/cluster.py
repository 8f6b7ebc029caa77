# SPDX-License-Identifier: GPL-3.0-or-later
"""Workers on other MPI ranks. Rank 0 alone reads files, keeps the schedule and writes results.

A worker sends what it has done and gets its next task, under a tag of its own. Both sides poll and
sleep, since a blocking receive spins on a core that could be simulating.
"""
import collections
import signal
import threading
import time
from typing import Any, Optional

from ..errors import BadInput
from .schedule import Schedule
from .worker import Task, Worker

_POLL_SECONDS = 0.001


class Cluster:
    """Every rank makes one. Rank 0 then calls `lead` and at last `dismiss`; the others `serve`."""

    def __init__(self, jobs: int) -> None:
        try:
            from mpi4py import MPI
        except (ImportError, RuntimeError) as error:
            raise BadInput("--mpi needs mpi4py and an MPI library, such as the packages "
                           f"python3-mpi4py and openmpi-bin ({error})") from None
        if jobs > 1 and MPI.Query_thread() < MPI.THREAD_SERIALIZED:
            raise BadInput("this MPI library does not allow threads: use --jobs 1 and more ranks")
        self._world, self._status = MPI.COMM_WORLD, MPI.Status()
        self._jobs = jobs
        self._lock = threading.Lock()
        self._idle: collections.deque[tuple[int, int, Optional[Task]]] = collections.deque()
        self.leads: bool = self._world.rank == 0
        self.workers: int = sum(self._world.allgather(jobs)[1:])

    def _listen(self) -> Any:
        """Notes one worker as idle and gives its (task, outcome), or None if nobody called."""
        message = self._world.improbe(status=self._status)
        if message is None:
            return None
        report = message.recv()
        self._idle.append((self._status.source, self._status.tag, report[0]))
        return report

    def lead(self, schedule: Schedule, seconds: float) -> None:
        until = time.monotonic() + seconds
        while not schedule.ended.is_set() and time.monotonic() < until:
            report = self._listen()
            if report and report[0]:
                schedule.give(*report)
            while self._idle and (task := schedule.take(self._idle[-1][2], wait=False)):
                rank, tag, _ = self._idle.pop()
                self._world.send(task, rank, tag)
            if not report:
                schedule.ended.wait(_POLL_SECONDS)

    def dismiss(self) -> None:
        while self.workers:
            if self._idle or self._listen():
                rank, tag, _ = self._idle.pop()
                self._world.send(None, rank, tag)
                self.workers -= 1
            else:
                time.sleep(_POLL_SECONDS)

    def abort(self) -> None:
        """Ends all ranks, for when some may never answer."""
        self._world.Abort(1)

    def _exchange(self, report: Any, tag: int) -> Optional[Task]:
        with self._lock:
            sending = self._world.isend(report, 0, tag)
        while True:
            with self._lock:
                if message := self._world.improbe(0, tag):
                    sending.wait()
                    return message.recv()
            time.sleep(_POLL_SECONDS)

    def _work(self, tag: int) -> None:
        worker = Worker()
        task = self._exchange((None, None), tag)
        while task:
            task = self._exchange((task, worker.run(task)), tag)
        worker.lease.end()

    def serve(self) -> None:
        # Rank 0 needs a moment to save, and then ends the others.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threads = [threading.Thread(target=self._work, args=(tag,)) for tag in range(1, self._jobs)]
        for thread in threads:
            thread.start()
        self._work(0)
        for thread in threads:
            thread.join()
