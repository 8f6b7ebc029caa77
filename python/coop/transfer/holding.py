# SPDX-License-Identifier: GPL-3.0-or-later
"""What has arrived of one transfer, and its mending. Subclasses say where the bytes are kept."""
import abc
import re
from array import array
from collections.abc import Iterator
from typing import Optional

import numpy as np

from .. import core
from .description import Description, Stripe, as_array, frames_in

ABSENT, HEARD, DOUBTFUL = range(3)
"""A doubtful frame was mended, or kept from earlier, and yields to one that is heard."""
MAX_LISTED_RUNS = 10_000
_MAX_LEAP = 1 << 24
_SPARE_ROWS = 8
_NO_STRIPE = Stripe(0, 0, 0)


class Holding(abc.ABC):
    def __init__(self, frame_bytes: int) -> None:
        self.frame_bytes = frame_bytes
        self.whole: Optional[Description] = None
        """The description that has the digest."""
        self.total: Optional[int] = None
        self.count = self.repaired = 0
        self.has_changed = True
        self.is_spoilt = self.is_finished = False
        self.began = self.heard_at = self.frames_heard = 0
        """The receiver's marks, of which the first two count all frames that it has had."""
        self._base = 0
        self._states = bytearray()
        self._short: dict[int, int] = {}
        self._pipe_stripes: dict[int, Description] = {}
        self._repairs: dict[int, "array[int]"] = {}
        """Where the repair frames of each unfinished group are, by the group's first frame."""
        self._last_stripe = _NO_STRIPE

    @abc.abstractmethod
    def _write(self, sequence: int, data: bytes) -> bool:
        """False if there is no room."""

    @abc.abstractmethod
    def _read(self, sequence: int) -> bytes: ...

    @abc.abstractmethod
    def _erase(self, sequence: int) -> None: ...

    @abc.abstractmethod
    def _write_repair(self, sequence: int, key: int, data: bytes) -> Optional[int]:
        """Returns its place, or None if there is no room."""

    @abc.abstractmethod
    def _read_repair(self, place: int) -> tuple[int, bytes]: ...

    @abc.abstractmethod
    def digest(self) -> bytes:
        """Of a complete holding."""

    @property
    def reach(self) -> int:
        """One past the highest frame so far."""
        return self._base + len(self._states)

    @property
    def is_file(self) -> bool:
        return self.whole is not None and self.whole.is_file

    @property
    def is_described(self) -> bool:
        return bool(self.whole or self._pipe_stripes)

    @property
    def is_complete(self) -> bool:
        return self.count == self.total == self.reach

    def state(self, sequence: int) -> int:
        at = sequence - self._base
        return self._states[at] if 0 <= at < len(self._states) else ABSENT

    def _mark(self, sequence: int, length: int, state: int) -> None:
        at = sequence - self._base
        if at >= len(self._states):
            self._states += bytes(at + 1 - len(self._states))
        self.count += bool(state) - bool(self._states[at])
        self._states[at], self.has_changed = state, True
        if state and length < self.frame_bytes:
            self._short[sequence] = length
        elif self._short:
            self._short.pop(sequence, None)

    def _put(self, sequence: int, data: bytes, state: int) -> bool:
        is_kept = self._base <= sequence < self.reach + _MAX_LEAP and self._write(sequence, data)
        if is_kept:
            self._mark(sequence, len(data), state)
        return is_kept

    def add_data(self, sequence: int, data: bytes, state: int = HEARD) -> bool:
        """False if it contradicts what is here. Of two that differ, neither is kept."""
        if self.whole and self.whole.is_file and len(data) != min(
                self.frame_bytes, self.whole.length - sequence * self.frame_bytes or -1):
            return False
        had = self.state(sequence)
        if had and self._read(sequence) == data:
            self._states[sequence - self._base] = min(had, state)
            return True
        if had == HEARD:
            if state == HEARD:
                self._erase(sequence)
                self._mark(sequence, 0, ABSENT)
            return False
        self._put(sequence, data, state)
        if self._repairs and (stripe := self._stripe_of(sequence)).frames:
            self._mend(stripe.first + (sequence - stripe.first) % stripe.groups)
        return True

    def add_repair(self, group: int, key: int, data: bytes) -> None:
        stripe = self._stripe_of(group)
        if stripe.frames:
            if group >= stripe.first + stripe.groups or all(self._group_states(stripe, group)):
                return
        elif self.is_file:
            return
        if len(self._repairs.get(group, ())) >= 2 * core.REPAIR_GROUP:
            return
        if (place := self._write_repair(group, key, data)) is not None:
            self._repairs.setdefault(group, array("Q")).append(place)
            self._mend(group)

    def describe(self, description: Description) -> None:
        is_news = bool(description.digest) and not self.whole
        if is_news:
            self.whole, self.total = description, description.frames(self.frame_bytes)
        known = self._pipe_stripes.get(description.first)
        if not description.is_file and not (known and known.stripe_bytes):
            self._pipe_stripes[description.first] = description
            is_news = True
        for group in list(self._repairs) if is_news else ():
            if description.first <= group < description.frames(self.frame_bytes):
                self._mend(group)

    def adopt(self, other: "Holding") -> None:
        """Takes over what arrived before it was known to belong here."""
        for first, end in list(other.runs(present=True)):
            for sequence in range(first, end):
                if not self.state(sequence):
                    self.add_data(sequence, other._read(sequence), DOUBTFUL)
        # A pipe's groups are not a file's.
        for group, places in () if other._pipe_stripes else other._repairs.items():
            for place in places:
                self.add_repair(group, *other._read_repair(place))
        self.began = min(self.began or other.began, other.began)
        self.frames_heard += other.frames_heard
        self.repaired += other.repaired

    def _stripe_of(self, sequence: int) -> Stripe:
        if self._last_stripe.first <= sequence < self._last_stripe.end:
            return self._last_stripe
        if self.whole and self.whole.is_file:
            self._last_stripe = Stripe.of_file(self.whole.length, self.frame_bytes, sequence)
            return self._last_stripe
        for _, (first, stripe) in zip(range(4), reversed(self._pipe_stripes.items())):
            if first <= sequence < stripe.frames(self.frame_bytes):
                self._last_stripe = Stripe.make(first,
                                                frames_in(stripe.stripe_bytes, self.frame_bytes))
                return self._last_stripe
        return _NO_STRIPE

    def _group_states(self, stripe: Stripe, group: int) -> bytearray:
        if group < self._base:
            return bytearray()
        states = self._states[group - self._base:stripe.end - self._base:stripe.groups]
        return states.ljust(frames_in(stripe.end - group, stripe.groups), b"\0")

    def _mend(self, group: int) -> None:
        stripe, places, size = self._stripe_of(group), self._repairs.get(group), self.frame_bytes
        if not places or not stripe.first <= group < stripe.first + stripe.groups:
            return
        states = self._group_states(stripe, group)
        if (lost := states.count(ABSENT)) > len(places):
            return
        if lost:
            repairs = dict(map(self._read_repair, places))
            keys = list(repairs)[-lost - _SPARE_ROWS:]
            if len(keys) < lost:
                return
            members = range(group, stripe.end, stripe.groups)
            frames = np.frombuffer(bytearray().join(
                (self._read(member) if state else b"").ljust(size, b"\0")
                for member, state in zip(members, states)), np.uint8).reshape(-1, size)
            heard = as_array(b"".join(repairs[key] for key in keys))
            if not core.mend_group(frames, states, heard, keys):
                return
            left = (self.whole.length - stripe.first * size if self.whole and self.whole.is_file
                    else self._pipe_stripes[stripe.first].stripe_bytes)
            for member, state, frame in zip(members, states, frames):
                if not state:
                    data = frame.tobytes()[:left - (member - stripe.first) * size]
                    self.repaired += self._put(member, data, DOUBTFUL)
        del self._repairs[group]

    def runs(self, present: bool, start: int = 0) -> Iterator[tuple[int, int]]:
        """The first frame of each run below `reach`, and the one after its last."""
        pattern = re.compile(b"[^\0]+" if present else b"\0+")
        for run in pattern.finditer(self._states, max(start - self._base, 0)):
            yield self._base + run.start(), self._base + run.end()

    def _gaps(self) -> Iterator[tuple[int, int]]:
        return self.runs(present=False)

    def missing(self) -> list[list[int]]:
        """The first runs of missing frames, as first and last."""
        runs: list[list[int]] = []
        gaps = [gap for _, gap in zip(range(MAX_LISTED_RUNS), self._gaps())]
        for first, end in [*gaps, (self.reach, self.total or 0)]:
            if runs and first == runs[-1][1] + 1 and first < end:
                runs[-1][1] = end - 1
            elif first < end and len(runs) < MAX_LISTED_RUNS:
                runs.append([first, end - 1])
        return runs
