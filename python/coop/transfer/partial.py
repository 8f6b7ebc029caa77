# SPDX-License-Identifier: GPL-3.0-or-later
"""A holding on disk: the frames at their offsets in one file, and a log of them in another.

The log only grows, and each entry follows the bytes that it tells of, so it holds whenever the
process is killed. What a power cut spoils is caught by the digest.
"""
import contextlib
import hashlib
import os
import struct
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO, Optional

from .. import core
from .description import Description, frames_in
from .holding import ABSENT, DOUBTFUL, Holding

MAGIC = b"gr_coop partial\n"
_VERSION = 1
_HEADER = struct.Struct("<16sHHQ32s")
_ENTRY = struct.Struct("<IHH")
_ERASED = 0x7FFF
_BLOCK = 4096


def log_of(path: Path) -> Path:
    return path.with_name(path.name + ".log")


def remove(path: Path) -> None:
    for file in (log_of(path), path):
        file.unlink(missing_ok=True)


def _open(path: Path) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)


class Partial(Holding):
    """`grant(self, size)` says how many bytes it may take; it has asked for `size`."""

    def __init__(self, path: Path, frame_bytes: int, whole: Optional[Description],
                 grant: Callable[["Partial", int], float]) -> None:
        super().__init__(frame_bytes)
        self.path, self._grant = path, grant
        self.allowance = 0.0
        self._data = -1
        self._log: Optional[BinaryIO] = None
        self._extent = self._log_size = 0
        if whole:
            self.describe(whole)
            if path.exists() and log_of(path).exists():
                self._resume(whole)

    @property
    def is_on_disk(self) -> bool:
        return self._log is not None

    @property
    def size(self) -> int:
        """On the disk at most, where each file ends in a block of its own."""
        return self._extent + self._log_size + 2 * _BLOCK

    def _header(self, frame_bytes: int) -> bytes:
        named = (self.whole.length, self.whole.digest) if self.whole else (0, b"")
        return _HEADER.pack(MAGIC, _VERSION, frame_bytes, *named)

    def create(self) -> BinaryIO:
        if not self._log:
            self._data, self._log = _open(self.path), open(_open(log_of(self.path)), "r+b")
            self._begin_log(self._log)
            os.ftruncate(self._data, 0)
        return self._log

    def _begin_log(self, log: BinaryIO) -> None:
        log.seek(0)
        log.truncate()
        self._log_size = log.write(self._header(self.frame_bytes))
        log.flush()

    def _entries(self, log: BinaryIO, frame_bytes: int) -> Iterator[tuple[int, int, int]]:
        """Sequence, length field and place, up to the first that is torn or makes no sense."""
        size = os.fstat(log.fileno()).st_size
        while len(entry := log.read(_ENTRY.size)) == _ENTRY.size:
            sequence, field, _ = _ENTRY.unpack(entry)
            is_repair = 0 <= field - core.EXTRA_REPAIR < core.REPAIR_ROWS
            end = self._log_size + _ENTRY.size + is_repair * frame_bytes
            if end > size or not (is_repair or 0 < field <= frame_bytes or field == _ERASED):
                return
            yield sequence, field, self._log_size
            self._log_size = log.seek(end)

    def _resume(self, whole: Description) -> None:
        log = open(_open(log_of(self.path)), "r+b")
        header = log.read(_HEADER.size).ljust(_HEADER.size, b"\xff")
        old_bytes = _HEADER.unpack(header)[2]
        if header != self._header(old_bytes) or not 16 <= old_bytes <= core.NODE_MAX_FRAME_BYTES:
            log.close()
            return
        self._data, self._log, self._log_size = _open(self.path), log, _HEADER.size
        self._extent = min(os.fstat(self._data).st_size, whole.length)
        is_alike = old_bytes == self.frame_bytes
        for sequence, field, place in self._entries(log, old_bytes):
            start = sequence * old_bytes
            if field >= core.EXTRA_REPAIR:
                places = self._repairs.setdefault(sequence, array("Q"))
                if len(places) < 2 * core.REPAIR_GROUP:
                    places.append(place)
            elif start < self._extent:
                is_there = field == min(old_bytes, whole.length - start) <= self._extent - start
                self._mark(sequence, field, DOUBTFUL if is_there else ABSENT)
        log.seek(self._log_size)
        log.truncate()
        if not is_alike:
            self._reframe(log, old_bytes, whole.length)
        for group in list(self._repairs):
            self._mend(group)

    def _reframe(self, log: BinaryIO, old_bytes: int, length: int) -> None:
        """Keeps the frames of today's size that lie wholly within those of another."""
        size, runs = self.frame_bytes, list(self.runs(present=True))
        self._states, self._short, self._repairs, self.count = bytearray(), {}, {}, 0
        self._begin_log(log)
        for first, end in runs:
            stop = frames_in(length, size) if end * old_bytes >= length else end * old_bytes // size
            for sequence in range(frames_in(first * old_bytes, size), stop):
                self._enter(sequence, min(size, length - sequence * size))
                self._mark(sequence, min(size, length - sequence * size), DOUBTFUL)

    def _has_room(self, growth: int) -> bool:
        size = self.size + growth + _HEADER.size
        if size > self.allowance:
            self.allowance = self._grant(self, size)
        return size <= self.allowance

    def _enter(self, sequence: int, field: int, session: int = 0, data: bytes = b"") -> None:
        log = self.create()
        self._log_size += log.write(_ENTRY.pack(sequence, field, session) + data)

    def _write_at(self, data: bytes, offset: int) -> None:
        while (written := os.pwrite(self._data, data, offset)) < len(data):
            data, offset = data[written:], offset + written

    def _write(self, sequence: int, data: bytes) -> bool:
        offset = sequence * self.frame_bytes
        extent = max(self._extent, offset + len(data))
        # With room for the entry that may erase it.
        if not self._has_room(extent - self._extent + 2 * _ENTRY.size):
            return False
        self.create()
        self._write_at(data, offset)
        self._extent = extent
        self._enter(sequence, len(data))
        return True

    def _read(self, sequence: int) -> bytes:
        return os.pread(self._data, self._short.get(sequence, self.frame_bytes),
                        sequence * self.frame_bytes)

    def _erase(self, sequence: int) -> None:
        self._write_at(bytes(len(self._read(sequence))), sequence * self.frame_bytes)
        if self._has_room(_ENTRY.size):
            self._enter(sequence, _ERASED)

    def _write_repair(self, sequence: int, key: int, data: bytes) -> Optional[int]:
        if not self._has_room(_ENTRY.size + len(data)):
            return None
        self._enter(sequence, core.EXTRA_REPAIR + (key & 0xFFFF), key >> 16, data)
        return self._log_size - _ENTRY.size - len(data)

    def _read_repair(self, place: int) -> tuple[int, bytes]:
        log = self.create()
        log.flush()
        entry = os.pread(log.fileno(), _ENTRY.size + self.frame_bytes, place)
        _, field, session = _ENTRY.unpack_from(entry)
        return session << 16 | field - core.EXTRA_REPAIR, entry[_ENTRY.size:]

    @property
    def has_short_frames(self) -> bool:
        """Before the last, so that a frame's number does not give its offset."""
        return any(sequence < self.reach - 1 for sequence in self._short) or any(
            stripe.length - stripe.stripe_bytes != first * self.frame_bytes
            for first, stripe in self._pipe_stripes.items())

    def digest(self) -> bytes:
        digest, start = hashlib.sha256(), 0
        ends = [(sequence * self.frame_bytes + length, (sequence + 1) * self.frame_bytes)
                for sequence, length in sorted(self._short.items())]
        for end, following in [*ends, (self.reach * self.frame_bytes, 0)]:
            for at in range(start, end, 1 << 18):
                digest.update(os.pread(self._data, min(1 << 18, end - at), at))
            start = following
        return digest.digest()

    def settle(self) -> None:
        """Moves every frame to its true offset, after which no more may be added."""
        self.create()
        end = self.whole.length if self.whole and self.is_complete else self._extent
        if self.has_short_frames:
            log_of(self.path).unlink(missing_ok=True)
            end, size = 0, self.frame_bytes
            for sequence in range(self.reach):
                if stripe := self._pipe_stripes.get(sequence):
                    end = min(stripe.length - stripe.stripe_bytes, sequence * size)
                data = self._read(sequence) if self.state(sequence) else bytes(size)
                # A long hole stays sparse.
                if any(map(self.state, (sequence, end // size, end // size + 1))):
                    self._write_at(data, end)
                end += len(data)
        os.ftruncate(self._data, end)

    def move_to(self, target: Path) -> None:
        """Replaces `target` with the complete file, in one step."""
        self.settle()
        with contextlib.suppress(FileNotFoundError, PermissionError):
            os.fchmod(self._data, target.stat().st_mode & 0o777)
        os.fsync(self._data)
        self.path.replace(target)
        self.discard()

    def flush(self) -> None:
        if self._log:
            self._log.flush()

    def close(self) -> None:
        if log := self._log:
            self._log = None
            os.close(self._data)
            log.close()

    def discard(self) -> None:
        self.close()
        remove(self.path)
