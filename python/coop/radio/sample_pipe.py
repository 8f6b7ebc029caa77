# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples through a pipe. No call waits for long, so that a stalled pipe cannot hold up a stop."""
import contextlib
import os
import select
import stat
import sys
import time
from pathlib import Path
from typing import Optional

from ..errors import BadInput

_WAIT_SECONDS = 0.05
_DRAIN_SECONDS, _DRAIN_SAMPLES = 3, 1 << 20


def is_standard(path: Path, descriptor: int) -> bool:
    """Whether it names standard input (0) or standard output (1)."""
    return str(path) in ("-", ("/dev/stdin", "/dev/stdout")[descriptor], f"/dev/fd/{descriptor}",
                         f"/proc/self/fd/{descriptor}")


def is_pipe(path: Path, descriptor: int) -> bool:
    """Or a device, or the standard stream `descriptor`: all that has no room for metadata."""
    try:
        return is_standard(path, descriptor) or stat.S_IFMT(path.stat().st_mode) not in (
            stat.S_IFREG, stat.S_IFDIR)
    except (OSError, ValueError):
        return False


class PipeReader:
    def __init__(self, path: Path, sample_bytes: int) -> None:
        self._file = open(os.dup(0) if is_standard(path, 0) else path, "rb", buffering=0)
        self._sample_bytes, self._rest, self._is_empty = sample_bytes, b"", True

    def read(self, samples: int) -> Optional[bytes]:
        """Whole samples, perhaps none yet. None at the end."""
        if not select.select([self._file], [], [], _WAIT_SECONDS)[0]:
            return b""
        data = os.read(self._file.fileno(), samples * self._sample_bytes - len(self._rest))
        if not data:
            if self._rest or self._is_empty:
                raise BadInput("it is truncated" if self._rest else "it ended without a sample")
            return None
        data, self._is_empty = self._rest + data, False
        whole = len(data) - len(data) % self._sample_bytes
        self._rest = data[whole:]
        return data[:whole]

    def close(self) -> None:
        """A source repeats the end of its transfer, and must not fail because one copy sufficed."""
        deadline, left = time.monotonic() + _DRAIN_SECONDS, _DRAIN_SAMPLES
        with self._file, contextlib.suppress(BadInput, OSError):
            while left > 0 and time.monotonic() < deadline and not self._is_empty:
                if (data := self.read(1 << 14)) is None:
                    break
                left -= len(data) // self._sample_bytes


class PipeWriter:
    """A FIFO is opened once it has a reader."""

    def __init__(self, path: Path) -> None:
        try:
            # While a node runs, descriptor 1 takes the drivers' logs; sys.stdout is the real one.
            self._file = open(os.dup(sys.stdout.fileno()) if is_standard(path, 1) else path, "wb",
                              buffering=0)
        except OSError as error:
            raise BadInput(f"cannot write samples to {str(path)!r}: "
                           f"{error.strerror or error}") from None
        if self._file.isatty():
            self._file.close()
            raise BadInput(f"cannot write samples to {str(path)!r}: it is a terminal")

    def write(self, data: bytes) -> int:
        """Returns how much was taken: all of it, or a multiple of every sample's size."""
        done = 0
        while done < len(data):
            if not select.select([], [self._file], [], _WAIT_SECONDS)[1] \
                    and done % select.PIPE_BUF == 0:
                break
            # A pipe that is ready takes this much without blocking.
            done += os.write(self._file.fileno(), data[done:done + select.PIPE_BUF])
        return done

    def close(self) -> None:
        self._file.close()
