# SPDX-License-Identifier: GPL-3.0-or-later
"""What a transfer says of itself, and where its stripes lie."""
from typing import NamedTuple, Optional

import numpy as np

from .. import core

OPENING_COPIES = 2
"""Descriptions are numbered from 0, and this many come before any data."""


def as_array(data: bytes) -> "np.ndarray[tuple[int], np.dtype[np.uint8]]":
    return np.frombuffer(data, np.uint8)


def frames_in(size: int, frame_bytes: int) -> int:
    return -(-size // frame_bytes)


class Stripe(NamedTuple):
    first: int
    frames: int
    groups: int

    @property
    def end(self) -> int:
        return self.first + self.frames

    @classmethod
    def make(cls, first: int, frames: int) -> "Stripe":
        return cls(first, frames, core.stripe_make(first, frames).groups)

    @classmethod
    def of_file(cls, length: int, frame_bytes: int, sequence: int) -> "Stripe":
        found = core.stripe_of_file(length, frame_bytes, sequence)
        return cls(found.first, found.frames, found.groups)


class Description(NamedTuple):
    """The members of coop_description. `digest` is empty until it is known."""
    kind: int
    first: int
    stripe_bytes: int
    length: int
    digest: bytes = b""
    name: bytes = b""

    @classmethod
    def of_file(cls, length: int, digest: bytes, name: bytes) -> "Description":
        return cls(core.DESCRIBES_FILE, 0, 0, length, digest, name)

    @classmethod
    def parse(cls, data: bytes, frame_bytes: int) -> Optional["Description"]:
        fields = core.parse_description(as_array(data), frame_bytes)
        return cls(*fields) if fields else None

    def pack(self) -> bytes:
        return bytes(core.pack_description(*self[:4], as_array(self.digest), as_array(self.name)))

    @property
    def is_file(self) -> bool:
        return bool(self.kind == core.DESCRIBES_FILE)

    def is_same_file(self, other: Optional["Description"]) -> bool:
        return other is not None and (self.length, self.digest) == (other.length, other.digest)

    def frames(self, frame_bytes: int) -> int:
        """All that it accounts for, from frame 0."""
        return self.first + frames_in(self.length if self.is_file else self.stripe_bytes,
                                      frame_bytes)
