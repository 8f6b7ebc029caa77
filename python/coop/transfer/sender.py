# SPDX-License-Identifier: GPL-3.0-or-later
"""A file or pipe into a node, with its descriptions and repair frames."""
import hashlib
import math
import os
import select
import stat
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from .. import core
from ..errors import BadInput
from .description import OPENING_COPIES, Description, Stripe, as_array, frames_in

DEFAULT_REPAIR = 20
_MAX_REPAIR, _MAX_REPEAT = 400, 1000
_BACKLOG_BYTES = 1 << 18
_PAUSE_SECONDS = 0.1
_PIPE_STRIPE = 1024
_DESCRIBE_EVERY = 60
"""With the description that is a prime, so that no periodic loss takes them all."""
_LEAST_ROWS = 4
_ROWS_AT_ONCE = 24

Steps = Iterator[bool]
"""Each queues some frames, or is False while a pipe has none."""


@dataclass(frozen=True)
class Sending:
    repair: float = DEFAULT_REPAIR
    repeat: int = 1
    is_plain: bool = False
    """Data frames alone, as a block sends them."""

    def __post_init__(self) -> None:
        if not 0 <= self.repair <= _MAX_REPAIR:
            raise BadInput(f"--repair {self.repair:g} is out of range: 0 to {_MAX_REPAIR}")
        if not 1 <= self.repeat <= _MAX_REPEAT:
            raise BadInput(f"--repeat {self.repeat} is out of range: 1 to {_MAX_REPEAT}")

    def rows(self, stripe: Stripe, turn: int) -> range:
        """The repair frames of each group in a pass. Later passes consist of nothing else."""
        members = frames_in(stripe.frames, stripe.groups)
        spare = math.ceil(members * self.repair / 100)
        spare = spare and max(spare, min(members, _LEAST_ROWS))
        later = members + max(spare, 2)
        return range(spare + (turn - 1) * later, spare + turn * later) if turn else range(spare)


def is_regular(descriptor: int) -> bool:
    return stat.S_ISREG(os.fstat(descriptor).st_mode)


def _version_of(descriptor: int) -> tuple[int, int]:
    found = os.fstat(descriptor)
    return found.st_size, found.st_mtime_ns


class Sender:
    """`node` is a node_block, or has its send, send_extra, backlog and end_transfer."""

    def __init__(self, descriptor: int, name: bytes, node: Any, frame_bytes: int, session: int,
                 sending: Sending) -> None:
        self._descriptor, self._node, self._sending = descriptor, node, sending
        self._frame_bytes, self._session = frame_bytes, session
        self._name = name[-core.DESCRIPTION_MAX_NAME:]
        self._parts: list[bytes] = []
        self._descriptions = self._until_description = 0
        self.problem: Optional[str] = None
        self._steps = self._transfer()

    def top_up(self) -> None:
        while self._node.backlog() < _BACKLOG_BYTES and next(self._steps, False):
            pass

    def _transfer(self) -> Steps:
        # The files of /proc claim to be empty, and differ each time that they are read.
        is_fixed = is_regular(self._descriptor) and (os.fstat(self._descriptor).st_size
                                                     or not os.pread(self._descriptor, 1, 0))
        yield from self._file() if is_fixed else self._pipe()
        self._node.end_transfer()

    def _describe(self, copies: int, description: Optional[Description] = None) -> None:
        if description:
            packed, size = description.pack(), self._frame_bytes
            self._parts = [packed[at:at + size] for at in range(0, len(packed), size)]
        for _ in range(0 if self._sending.is_plain else copies):
            for number, part in enumerate(self._parts):
                self._node.send_extra(core.EXTRA_DESCRIPTION + number, self._descriptions, part)
            self._descriptions += 1
        if copies:
            self._until_description = _DESCRIBE_EVERY * len(self._parts)

    def _count(self, frames: int) -> None:
        self._until_description -= frames
        if self._until_description == 0:
            self._describe(1)

    def _data(self, data: memoryview) -> Steps:
        while data:
            run = bytes(data[:self._until_description * self._frame_bytes])
            data = data[len(run):]
            self._node.send(run)
            self._count(frames_in(len(run), self._frame_bytes))
            yield True

    def _repair(self, stripe: Stripe, padded: Any, turn: int = 0) -> Steps:
        size = self._frame_bytes
        rows = range(0) if self._sending.is_plain else self._sending.rows(stripe, turn)
        for first in rows[::_ROWS_AT_ONCE]:
            made = np.empty((min(_ROWS_AT_ONCE, rows.stop - first), stripe.groups * size), np.uint8)
            core.encode_stripe(as_array(padded), size, self._session, first, made)
            for row, frames in enumerate(map(np.ndarray.tobytes, made), first):
                extra = core.EXTRA_REPAIR + row % core.REPAIR_ROWS
                for group in range(stripe.groups):
                    self._node.send_extra(extra, stripe.first + group,
                                          frames[group * size:(group + 1) * size])
                    self._count(1)
                yield True

    def _file(self) -> Steps:
        size, version = self._frame_bytes, _version_of(self._descriptor)
        if frames_in(version[0], size) >= 1 << 32:
            raise BadInput(f"--in is too long: the limit is 2^32 - 1 frames of {size} bytes")
        start = os.lseek(self._descriptor, 0, os.SEEK_CUR)
        digest, length = hashlib.sha256(), 0
        while data := os.pread(self._descriptor, 1 << 18, start + length):
            digest.update(data)
            length += len(data)
        self._describe(OPENING_COPIES, Description.of_file(length, digest.digest(), self._name))
        buffer = memoryview(bytearray(min(frames_in(length, size), core.stripe_limit(size)) * size))
        for turn in range(self._sending.repeat):
            stripe = Stripe.of_file(length, size, 0)
            while stripe.frames:
                padded = buffer[:stripe.frames * size]
                data = padded[:length - stripe.first * size]
                padded[-size:] = bytes(size)
                os.preadv(self._descriptor, [data], start + stripe.first * size)
                if _version_of(self._descriptor) != version:
                    self.problem = "--in changed while it was being sent"
                    return
                if turn == 0:
                    yield from self._data(data)
                self._describe(1)
                yield from self._repair(stripe, padded, turn)
                stripe = Stripe.of_file(length, size, stripe.end)
        self._describe(2)

    def _pipe(self) -> Steps:
        """A stripe ends when it is full, or when the pipe has paused and the air is idle."""
        size, digest = self._frame_bytes, hashlib.sha256()
        first = length = 0
        has_ended = False
        self._describe(OPENING_COPIES, Description(core.DESCRIBES_STRIPE, 0, 0, 0))
        while not has_ended:
            data, sent, read_at = bytearray(), 0, 0.0
            while not has_ended and (room := _PIPE_STRIPE * size - len(data)):
                if select.select([self._descriptor], [], [], 0)[0]:
                    more = os.read(self._descriptor, min(room, 1 << 16))
                    read_at, has_ended = time.monotonic(), not more
                    data += more
                    whole = len(data) - len(data) % size
                    yield from self._data(memoryview(data[sent:whole]))
                    sent = whole
                elif (data and time.monotonic() > read_at + _PAUSE_SECONDS
                      and not self._node.backlog()):
                    break
                else:
                    yield False
            yield from self._data(memoryview(data[sent:]))
            digest.update(data)
            length += len(data)
            stripe = Stripe.make(first, frames_in(len(data), size))
            closed = Description(core.DESCRIBES_STRIPE, first, len(data), length)
            if has_ended:
                closed = closed._replace(kind=core.DESCRIBES_LAST_STRIPE, digest=digest.digest(),
                                         name=self._name)
            self._describe(2, closed)
            if data:
                yield from self._repair(stripe, data.ljust(stripe.frames * size, b"\0"))
            self._describe(4 if has_ended else 1)
            first = stripe.end
            self._describe(0, Description(core.DESCRIBES_STRIPE, first, 0, length))
