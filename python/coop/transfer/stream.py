# SPDX-License-Identifier: GPL-3.0-or-later
"""Transfers into a pipe, which takes each byte once and in order, from a window in memory."""
import hashlib
import itertools
import os
from collections.abc import Iterator
from typing import Optional

from .. import core
from .description import Description
from .holding import HEARD, MAX_LISTED_RUNS, Holding
from .outputs import Output

_UNDESCRIBED_WAIT = 256
"""Frames behind a hole, among which a transfer with repair frames would have described itself."""
_MOVED_ON = 8


class Window(Holding):
    """It holds the frames from one stripe before `cursor` on."""

    def __init__(self, frame_bytes: int) -> None:
        super().__init__(frame_bytes)
        self.cursor = self._passed_on = 0
        self.span: int = core.stripe_limit(frame_bytes)
        self._frames: dict[int, bytes] = {}
        self._repair_frames: dict[int, tuple[int, bytes]] = {}
        self._places = itertools.count()
        self._given_up: list[tuple[int, int]] = []
        self._digest = hashlib.sha256()

    def _write(self, sequence: int, data: bytes) -> bool:
        is_kept = sequence >= self.cursor and len(self._frames) < 3 * self.span
        if is_kept:
            self._frames[sequence] = data
        return is_kept

    def add_data(self, sequence: int, data: bytes, state: int = HEARD) -> bool:
        """What has been written cannot be taken back, only found to differ."""
        if sequence < self.cursor:
            return self._frames.get(sequence, data) == data
        if not self._states and sequence > 2 * self.span:
            self._base = self.cursor = sequence - self.span
            self._given_up.append((0, self.cursor))
        return super().add_data(sequence, data, state)

    def _read(self, sequence: int) -> bytes:
        return self._frames.get(sequence, b"")

    def _erase(self, sequence: int) -> None:
        del self._frames[sequence]

    def _write_repair(self, sequence: int, key: int, data: bytes) -> Optional[int]:
        if len(self._repair_frames) >= 2 * self.span:
            self._repair_frames.clear()
            self._repairs.clear()
        place = next(self._places)
        self._repair_frames[place] = key, data
        return place

    def _read_repair(self, place: int) -> tuple[int, bytes]:
        return self._repair_frames[place]

    def _mend(self, group: int) -> None:
        places = self._repairs.get(group, ())
        if self._stripe_of(group).end <= self.cursor and self._stripe_of(group).frames:
            self._repairs.pop(group, None)
        super()._mend(group)
        for place in () if group in self._repairs else places:
            del self._repair_frames[place]

    def digest(self) -> bytes:
        digest = self._digest.copy()
        for sequence in range(self.cursor, self.reach):
            digest.update(self._frames[sequence])
        return digest.digest()

    def _gaps(self) -> Iterator[tuple[int, int]]:
        return itertools.chain(self._given_up, self.runs(False, self.cursor))

    def is_hopeless(self, is_quiet: bool) -> bool:
        """Whether the source has gone past all that could mend the frame at the cursor."""
        if self.is_file:
            later = self._states[max(self._stripe_of(self.cursor).end - self._base, 0):]
            return len(later) - later.count(0) >= _MOVED_ON
        if self._pipe_stripes:
            return max(self._pipe_stripes) > self.cursor
        waiting = self.count - self._passed_on
        return waiting >= _UNDESCRIBED_WAIT or (is_quiet and waiting > 0 and self._passed_on > 0)

    def take(self, is_quiet: bool, is_last: bool) -> bytes:
        """The bytes that are due. Zeros stand for lost frames, so that the rest does not shift."""
        parts = []
        while self.cursor < self.reach:
            if (data := self._frames.get(self.cursor)) is not None:
                self._digest.update(data)
                self._passed_on += 1
                end = self.cursor + 1
            elif is_last or self.is_hopeless(is_quiet):
                end = next(self.runs(False, self.cursor))[1]
                if self.is_file and not is_last:
                    end = min(end, self._stripe_of(self.cursor).end)
                if len(self._given_up) < MAX_LISTED_RUNS:
                    self._given_up.append((self.cursor, end))
                data = self._zeros(end)
            else:
                break
            parts.append(data)
            for old in range(self.cursor - self.span, min(end - self.span, self.cursor)):
                self._frames.pop(old, None)
            self.cursor = end
        self._trim()
        return b"".join(parts)

    def _zeros(self, end: int) -> bytes:
        if end - self.cursor > self.span or (self.cursor and not self._passed_on):
            return b""
        unused = sum(-stripe.stripe_bytes % self.frame_bytes
                     for stripe in self._pipe_stripes.values()
                     if self.cursor < stripe.frames(self.frame_bytes) <= end)
        return bytes(max((end - self.cursor) * self.frame_bytes - unused, 0))

    def _trim(self) -> None:
        if (behind := self.cursor - self.span - self._base) > self.span:
            del self._states[:behind]
            self._base += behind
            self._short = {at: size for at, size in self._short.items() if at >= self._base}
        if len(self._pipe_stripes) > 8:
            for first in sorted(self._pipe_stripes)[:-4]:
                if self._pipe_stripes[first].frames(self.frame_bytes) <= self.cursor:
                    del self._pipe_stripes[first]


class StreamOutput(Output):
    """It follows the first transfer that has something to write. Without a descriptor it drops
    the bytes, and so can follow them all."""

    def __init__(self, descriptor: Optional[int] = None, name: str = "") -> None:
        self._descriptor, self._name = descriptor, name
        self._windows: list[Window] = []
        self._followed: Optional[Window] = None

    def open(self, frame_bytes: int) -> Holding:
        self._windows.append(Window(frame_bytes))
        return self._windows[-1]

    def identify(self, holding: Holding, whole: Description) -> Holding:
        known = next((w for w in self._windows if w.is_file and whole.is_same_file(w.whole)), None)
        if not known or holding is self._followed or not whole.is_file:
            holding.describe(whole)
            return holding
        known.adopt(holding)
        self.release(holding)
        return known

    def refusal(self, holding: Holding) -> Optional[str]:
        is_free = self._followed in (None, holding)
        return None if is_free else "part of another transfer had been written"

    def _write(self, window: Holding, is_quiet: bool, is_last: bool) -> None:
        assert isinstance(window, Window)
        data = memoryview(window.take(is_quiet, is_last))
        try:
            while data and self._descriptor is not None:
                self._followed = window
                data = data[os.write(self._descriptor, data):]
        except OSError as error:
            raise OSError(error.errno, error.strerror, self._name) from None

    def advance(self, holdings: list[Holding], is_quiet: bool) -> None:
        for window in holdings:
            # One frame alone may be a stray.
            if (window.count > 1 or window.is_described or is_quiet) and not self.refusal(window):
                self._write(window, is_quiet, False)

    def save(self, holding: Holding) -> Optional[str]:
        self._write(holding, False, True)
        return None

    def release(self, holding: Holding, is_wanted: bool = False) -> Optional[str]:
        if holding is self._followed or (is_wanted and not self._followed):
            self._write(holding, False, True)
        self._windows = [window for window in self._windows if window is not holding]
        return None
