# SPDX-License-Identifier: GPL-3.0-or-later
"""The files that a node's command names, and plain frames from and to a file."""
import os
import stat
from collections.abc import Iterable
from typing import Any, Optional

from ..errors import BadInput
from ..node_blocks import Frame, NodeBlock
from ..transfer import sender
from ..transfer.holding import MAX_LISTED_RUNS
from ..transfer.receiver import describe_runs
from ..transfer.sender import is_regular


def open_input(name: str) -> int:
    try:
        descriptor = os.dup(0) if name == "-" else os.open(name, os.O_RDONLY)
    except OSError as error:
        raise BadInput(f"cannot read --in {name!r}: {error.strerror}") from None
    if stat.S_ISDIR(os.fstat(descriptor).st_mode):
        raise BadInput(f"cannot read --in {name!r}: it is a folder")
    return descriptor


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


class Sender(sender.Sender):
    """Sends data frames alone."""

    def __init__(self, descriptor: int, block: NodeBlock) -> None:
        super().__init__(descriptor, b"", block.node, block.get("frame_bytes"),
                         block.get("session"), sender.Sending(is_plain=True))


class Receiver:
    """Writes the frames of `block.receive()` as they come, and lists those that are missing.

    It repairs and verifies nothing. The commands use gnuradio.coop.transfer.receiver.
    """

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
        # The end of a transfer of which no frame was heard is left over from an earlier one.
        if self.ended or (frame.end and frame.sequence and frame.session != self._session):
            return
        if self._session not in (None, frame.session):
            self.ended = self._restarted = True
            return
        self._write(frame.data, self._session is None)
        self._session, self.ended = frame.session, frame.end
        if frame.sequence > self._expected and len(self._missing) < MAX_LISTED_RUNS:
            self._missing.append([self._expected, frame.sequence - 1])
        self._expected = frame.sequence + (not frame.end)
        self._delivered += not frame.end

    def problem(self) -> Optional[str]:
        parts = []
        if self._missing:
            parts.append(f"missing frames: {describe_runs(self._missing)}")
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
