# SPDX-License-Identifier: GPL-3.0-or-later
"""A measured curve, and its JSON and CSV forms. docs/simulation.md describes both."""
import csv
import io
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from .. import core, files
from ..errors import BadInput
from .estimate import Estimate

FORMAT = 1
SUFFIXES = (".json", ".csv")
TOTAL = "total"
"""In place of a stream's name: all streams together."""
FORMULA_STARTS = tuple("=+-@\t\r'")

FileName = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Stream:
    bits: int
    bit_errors: int
    ber: float
    ber_low: float
    ber_high: float
    bad_batches: int
    squared_errors: float


@dataclass(frozen=True)
class Point:
    snr_db: float
    bits: int
    bit_errors: int
    ber: float
    ber_low: float
    ber_high: float
    frames: int
    frame_errors: int
    theory: Optional[float]
    seconds: float
    streams: dict[str, Stream]
    batches: int
    bad_batches: int
    squared_errors: float

    def rate(self, stream: str = TOTAL) -> Estimate:
        if stream != TOTAL and stream not in self.streams:
            raise BadInput(f"unknown stream {stream!r}: choose from "
                           f"{', '.join([TOTAL, *self.streams])}")
        counts: Union[Point, Stream] = self if stream == TOTAL else self.streams[stream]
        return Estimate(counts.ber, counts.ber_low, counts.ber_high)

    def document(self) -> dict[str, Any]:
        return {**vars(self), "streams": {name: vars(s) for name, s in self.streams.items()}}


def snr_for(points: Iterable[Point], target_ber: float, stream: str = TOTAL) -> Estimate:
    rows = sorted((point.snr_db, *point.rate(stream).numbers()) for point in points)
    return Estimate(*core.snr_for_ber(np.array(rows, np.float64), float(target_ber)))


def _cell(value: Any) -> Any:
    """Keeps a spreadsheet from running a user's text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


class Stored:
    """What can be saved as JSON or CSV."""

    def document(self) -> dict[str, Any]:
        raise NotImplementedError

    def rows(self) -> Iterator[dict[str, Any]]:
        raise NotImplementedError

    def to_json(self) -> str:
        return json.dumps(self.document(), indent=2, allow_nan=False) + "\n"

    def to_csv(self) -> str:
        rows = [{name: _cell(value) for name, value in row.items()} for row in self.rows()]
        columns = dict.fromkeys(name for row in rows for name in row)
        text = io.StringIO()
        writer = csv.DictWriter(text, sorted(columns, key="parameters".__eq__), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue()

    def save(self, path: FileName) -> None:
        path = Path(path)
        files.write_text(path, self.to_csv() if path.suffix.lower() == ".csv" else self.to_json())


class _Column:
    """One field of every point, as an array."""

    def __init__(self, dtype: Any = np.float64) -> None:
        self._dtype = dtype

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Optional["Result"], owner: type) -> NDArray[Any]:
        points = result.points if result else []
        return np.array([getattr(point, self._name) for point in points], self._dtype)


@dataclass
class Result(Stored):
    scheme: str
    preset: str
    seed: int
    parameters: dict[str, Any]
    points: list[Point] = field(default_factory=list)
    unfinished: list[Point] = field(default_factory=list)
    """The counts so far of points that have not met their stopping rule."""

    snr_db = _Column()
    ber = _Column()
    ber_low = _Column()
    ber_high = _Column()
    theory = _Column()
    bits = _Column(np.int64)
    bit_errors = _Column(np.int64)
    frames = _Column(np.int64)
    frame_errors = _Column(np.int64)

    def stream_ber(self, stream: str) -> NDArray[np.float64]:
        return np.array([point.rate(stream).value for point in self.points])

    def at(self, snr_db: float) -> Point:
        for point in self.points:
            if point.snr_db == snr_db:
                return point
        raise BadInput(f"the curve has no point at {snr_db:g} dB")

    def ber_at(self, snr_db: float, stream: str = TOTAL) -> Estimate:
        return self.at(snr_db).rate(stream)

    def snr_for(self, target_ber: float, stream: str = TOTAL) -> Estimate:
        """The SNR in dB at which the curve falls below `target_ber`."""
        return snr_for(self.points, target_ber, stream)

    def document(self) -> dict[str, Any]:
        return {"format": FORMAT, "scheme": self.scheme, "preset": self.preset, "seed": self.seed,
                "parameters": self.parameters,
                "points": [point.document() for point in self.points],
                "unfinished": [point.document() for point in self.unfinished]}

    def rows(self) -> Iterator[dict[str, Any]]:
        shared = {"format": FORMAT, "scheme": self.scheme, "preset": self.preset, "seed": self.seed,
                  "parameters": json.dumps(self.parameters)}
        for finished, points in ((1, self.points), (0, self.unfinished)):
            for point in points:
                row = point.document()
                for name, stream in row.pop("streams").items():
                    row.update({f"{name}_{column}": value for column, value in stream.items()})
                yield {**row, "finished": finished, **shared}
