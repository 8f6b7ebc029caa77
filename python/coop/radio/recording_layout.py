# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the samples of a recording lie, whatever kind of file holds them."""
import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Optional

from ..errors import BadInput
from .sample_format import SampleFormat

Opener = Callable[[], contextlib.AbstractContextManager[IO[bytes]]]
BLOCK_BYTES = 1 << 20


@dataclass(frozen=True)
class Capture:
    """A run of samples without a gap. `samples` is None for a pipe."""
    byte_offset: int
    samples: Optional[int]
    frequency: Optional[float] = None
    after_gap: bool = True
    """False if it continues the capture before it."""


@dataclass(frozen=True)
class Recording:
    path: Path
    format: SampleFormat
    rate: Optional[float]
    captures: tuple[Capture, ...]
    opener: Optional[Opener] = None
    """Gives the bytes that the captures' offsets count. Without it, they are those of `path`."""
    rate_is_named: bool = False
    """Only the file's name gives the rate."""


@dataclass(frozen=True)
class Dataset:
    """A file, or a member of an archive: `size` bytes from `start` in what `opener` gives."""
    path: Path
    """The file on disk."""
    name: str
    opener: Opener
    size: int
    start: int = 0

    @staticmethod
    def of(path: Path) -> "Dataset":
        return Dataset(path, path.name, lambda: path.open("rb"), path.stat().st_size)

    def read(self, count: int, offset: int = 0) -> bytes:
        with self.opener() as file:
            file.seek(self.start + offset)
            return file.read(max(0, min(count, self.size - offset)))

    def blocks(self) -> Iterator[bytes]:
        with self.opener() as file:
            file.seek(self.start)
            for done in range(0, self.size, BLOCK_BYTES):
                yield file.read(min(BLOCK_BYTES, self.size - done))


def whole_samples(size: int, sample_format: SampleFormat) -> int:
    if size <= 0:
        raise BadInput("it holds no samples")
    if size % sample_format.sample_bytes:
        raise BadInput(f"it is truncated, or not {sample_format.name}: {size} bytes are not a "
                       f"whole number of {sample_format.sample_bytes}-byte samples")
    return size // sample_format.sample_bytes
