# SPDX-License-Identifier: GPL-3.0-or-later
"""A file or pipe into a node, and a node's frames back into one."""
import os
import select
import stat
import time
from collections.abc import Iterable, Sequence
from typing import Any, Optional

from ..errors import BadInput
from ..node_blocks import Frame, NodeBlock

_BACKLOG_BYTES = 1 << 18
_PAUSE_SECONDS = 0.1
_MAX_LISTED_RUNS = 10_000


def open_input(name: str) -> int:
    try:
        descriptor = os.dup(0) if name == "-" else os.open(name, os.O_RDONLY)
    except OSError as error:
        raise BadInput(f"cannot read --in {name!r}: {error.strerror}") from None
    if stat.S_ISDIR(os.fstat(descriptor).st_mode):
        raise BadInput(f"cannot read --in {name!r}: it is a folder")
    return descriptor


def is_regular(descriptor: int) -> bool:
    return stat.S_ISREG(os.fstat(descriptor).st_mode)


def refuse_shared_files(read: Iterable[Any], written: Iterable[Any]) -> None:
    """A file that is written must not also be read, or written a second time."""
    def identity(name: Any) -> Any:
        try:
            found = os.stat(name)
            return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else object()
        except OSError:
            return os.path.realpath(name)

    used = {identity(name) for name in read if name != "-"}
    for name in written:
        if identity(name) in used:
            raise BadInput(f"cannot write {str(name)!r}: this command already uses that file")
        used.add(identity(name))


def describe_runs(runs: Sequence[Sequence[int]]) -> str:
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


class Sender:
    """Sends full frames. A pipe that pauses gets a short one, so that its data does not wait."""

    def __init__(self, descriptor: int, block: NodeBlock) -> None:
        self._descriptor, self._node = descriptor, block.node
        self._frame_bytes: int = block.get("frame_bytes")
        self._partial = b""
        self._read_at = 0.0
        self._ended = False

    def _send(self, count: int) -> None:
        if count:
            self._node.send(self._partial[:count])
            self._partial = self._partial[count:]

    def top_up(self) -> None:
        while not self._ended and self._node.backlog() < _BACKLOG_BYTES:
            if not select.select([self._descriptor], [], [], 0)[0]:
                if time.monotonic() > self._read_at + _PAUSE_SECONDS:
                    self._send(len(self._partial))
                return
            data = os.read(self._descriptor, 1 << 16)
            self._read_at, self._ended = time.monotonic(), not data
            self._partial += data
            self._send(len(self._partial) - (len(self._partial) % self._frame_bytes if data else 0))
            if self._ended:
                self._node.end_transfer()


class Receiver:
    """Writes one user's frames, and lists those that are missing as runs of first and last."""

    def __init__(self, name: Optional[str], stdout: int) -> None:
        """Without a name it only counts. An existing file is kept until a frame arrives."""
        self._name = name
        try:
            self._descriptor = (os.dup(stdout) if name == "-" else
                                os.open(name or os.devnull, os.O_WRONLY | os.O_CREAT, 0o666))
        except OSError as error:
            raise BadInput(f"cannot write --out {name!r}: {error.strerror}") from None
        self._session: Optional[int] = None
        self._missing: list[list[int]] = []
        self._expected = self._delivered = 0
        self.ended = self._restarted = False

    def _write(self, data: bytes, is_first: bool) -> None:
        try:
            if is_first and self._name != "-" and is_regular(self._descriptor):
                os.ftruncate(self._descriptor, 0)
            while data:
                data = data[os.write(self._descriptor, data):]
        except OSError as error:
            raise OSError(error.errno, error.strerror, self._name) from None

    def add(self, frame: Frame) -> None:
        if self.ended:
            return
        if self._session not in (None, frame.session):
            self.ended = self._restarted = True
            return
        self._write(frame.data, self._session is None)
        self._session, self.ended = frame.session, frame.end
        if frame.sequence > self._expected and len(self._missing) < _MAX_LISTED_RUNS:
            self._missing.append([self._expected, frame.sequence - 1])
        self._expected = frame.sequence + (not frame.end)
        self._delivered += not frame.end

    def problem(self) -> Optional[str]:
        parts = []
        if self._missing:
            cut = " and later ones" * (len(self._missing) == _MAX_LISTED_RUNS)
            parts.append(f"missing frames: {describe_runs(self._missing)}{cut}")
        if self._restarted or not self.ended:
            cause = "another transfer began" if self._restarted else "its end was not heard"
            parts.append(f"the transfer is incomplete from frame {self._expected} on: {cause}")
        return "; ".join(parts) or None

    def report(self) -> dict[str, Any]:
        return {"frames_delivered": self._delivered, "missing": self._missing,
                "frames_missing": self._expected - self._delivered,
                "end_heard": self.ended and not self._restarted}

    def close(self) -> None:
        os.close(self._descriptor)
