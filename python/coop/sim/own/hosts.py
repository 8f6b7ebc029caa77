# SPDX-License-Identifier: GPL-3.0-or-later
"""The driver's side of the processes that run users' code. Any thread may call it."""
import atexit
import contextlib
import functools
import os
import subprocess
import sys
import tempfile
import threading
from multiprocessing.connection import Pipe
from typing import Any, Optional

from ... import catalog
from .blame import crash_error
from .code import Code

# A study may name many files, and a host takes tens of megabytes.
_MAX_IDLE = 8 + len(os.sched_getaffinity(0))
_DEFAULT_ENVIRONMENT = {
    # The jobs fill the cores already.
    "OMP_NUM_THREADS": "1",
    # glibc would return NumPy's temporaries to the system, and fault them in again in each batch.
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(128 << 20),
    # A plt.show() that is left in the file must not wait for a window to close.
    "MPLBACKEND": "agg"}


def _surroundings() -> tuple[str, dict[str, str]]:
    """What a host inherits, and so must share with the run that uses it again."""
    return os.getcwd(), dict(os.environ)


class Host:
    """One process with one user's code. It serves one thread at a time."""

    cpu_seconds = 0.0
    """What all hosts have spent on calls."""

    def __init__(self, code: Code) -> None:
        self.code, self.surroundings = code, _surroundings()
        self._crash_report = tempfile.TemporaryFile()
        self._connection, far_end = Pipe()
        descriptors = far_end.fileno(), self._crash_report.fileno()
        with far_end:
            # What users print goes to stderr, since stdout may be JSON. Ctrl-C is the driver's.
            self._process = subprocess.Popen(
                [sys.executable, "-BPum", f"{__package__}.host", *map(str, descriptors),
                 code.path, code.sha256, str(os.getpid())],
                stdin=subprocess.DEVNULL, stdout=2, pass_fds=descriptors, start_new_session=True,
                env={**_DEFAULT_ENVIRONMENT, **os.environ,
                     "PYTHONPATH": os.pathsep.join(filter(None, sys.path))})

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, method: str, *arguments: Any) -> Any:
        """Calls a method of host.Server, and raises what it raises."""
        try:
            self._connection.send((method, arguments))
            answer, seconds = self._connection.recv()
        except (EOFError, OSError):
            status = self._process.wait()
            self._crash_report.seek(0)
            report = self._crash_report.read().decode(errors="replace")
            raise crash_error(self.code, status, report) from None
        except BaseException:  # its answer would be taken for that of the next call
            self.kill()
            raise
        with _lock:
            Host.cpu_seconds += seconds
        if isinstance(answer, Exception):
            raise answer
        return answer

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def hang_up(self) -> None:
        """Lets it end by itself, which flushes the user's files."""
        self._connection.close()

    def close(self) -> None:
        self.hang_up()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        self.kill()
        self._crash_report.close()


_lock = threading.Lock()
_idle: list[Host] = []


def _take(code: Code) -> Host:
    with _lock:
        for host in _idle:
            if (host.code, host.surroundings) == (code, _surroundings()) and host.alive:
                _idle.remove(host)
                return host
    return Host(code)


def _give_back(host: Host) -> None:
    with _lock:
        _idle.append(host)
        spare = [host for host in _idle if not host.alive] or _idle[:-_MAX_IDLE]
        _idle[:] = [host for host in _idle if host not in spare]
    for host in spare:
        host.close()


@atexit.register
def _close_idle() -> None:
    for host in _idle:  # so that they end side by side
        host.hang_up()
    while _idle:
        _idle.pop().close()


class Lease:
    """A thread's host, which it keeps while its code stays the same."""

    def __init__(self) -> None:
        self._host: Optional[Host] = None
        self._revoked = False
        self._lock = threading.Lock()

    def host(self, code: Code) -> Host:
        if self._host and self._host.code != code:
            self.end()
        with self._lock:
            if self._revoked:
                raise RuntimeError("the run has ended")
            self._host = self._host or _take(code)
            return self._host

    def end(self) -> None:
        with self._lock:
            host, self._host = self._host, None
        if host:
            _give_back(host)

    def revoke(self) -> None:
        """From another thread: ends a call that may never return."""
        with self._lock:
            self._revoked = True
            if self._host:
                self._host.kill()


def ask(code: Code, method: str, *arguments: Any) -> Any:
    host = _take(code)
    try:
        return host.call(method, *arguments)
    finally:
        _give_back(host)


@functools.cache
def describe(code: Code) -> catalog.SchemeInfo:
    return ask(code, "describe")
