# SPDX-License-Identifier: GPL-3.0-or-later
"""A measured curve, and its JSON and CSV forms. docs/simulation.md describes both."""
import csv
import io
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from .. import core, files
from ..errors import BadInput
from . import matlab
from .estimate import Estimate

FORMAT = 1
SUFFIXES = (".json", ".csv", matlab.SUFFIX)
METRICS = {"ber": "bit error rate", "fer": "frame error rate", "ser": "symbol error rate",
           "outage": "outage probability", "throughput": "throughput (bits per channel use)"}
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
    # The rest are None where they have no meaning, or the file is older than they are.
    eb_n0_db: Optional[float] = None
    fer: Optional[float] = None
    fer_low: Optional[float] = None
    fer_high: Optional[float] = None
    ser: Optional[float] = None
    ser_low: Optional[float] = None
    ser_high: Optional[float] = None
    ser_theory: Optional[float] = None
    outage: Optional[float] = None
    outage_low: Optional[float] = None
    outage_high: Optional[float] = None
    outage_theory: Optional[float] = None
    throughput: Optional[float] = None
    throughput_low: Optional[float] = None
    throughput_high: Optional[float] = None
    throughput_theory: Optional[float] = None
    squared_frame_errors: Optional[float] = None
    symbols: Optional[int] = None
    symbol_errors: Optional[int] = None
    squared_symbol_errors: Optional[float] = None
    outage_symbols: Optional[int] = None
    squared_outage_symbols: Optional[float] = None
    relayed_symbols: Optional[int] = None
    squared_relayed_symbols: Optional[float] = None

    def metric(self, name: str) -> Optional[Estimate]:
        """One of METRICS, over all streams."""
        if name not in METRICS:
            raise BadInput(f"unknown metric {name!r}: choose from {', '.join(METRICS)}")
        numbers = [getattr(self, name + end) for end in ("", "_low", "_high")]
        return None if None in numbers else Estimate(*numbers)

    def theory_of(self, name: str) -> Optional[float]:
        return self.theory if name == "ber" else getattr(self, f"{name}_theory", None)

    def rate(self, stream: str = TOTAL) -> Estimate:
        if stream != TOTAL and stream not in self.streams:
            raise BadInput(f"unknown stream {stream!r}: choose from "
                           f"{', '.join([TOTAL, *self.streams])}")
        counts: Union[Point, Stream] = self if stream == TOTAL else self.streams[stream]
        return Estimate(counts.ber, counts.ber_low, counts.ber_high)

    def document(self) -> dict[str, Any]:
        return {**vars(self), "streams": {name: vars(s) for name, s in self.streams.items()}}


OPTIONAL_FIELDS = {one.name: one for one in fields(Point) if one.default is None}


def snr_for(points: Iterable[Point], target_ber: float, stream: str = TOTAL) -> Estimate:
    rows = sorted((point.snr_db, *point.rate(stream).numbers()) for point in points)
    return Estimate(*core.snr_for_ber(np.array(rows, np.float64), float(target_ber)))


def _cell(value: Any) -> Any:
    """Keeps a spreadsheet from running a user's text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_STARTS) else value


class Stored:
    """What can be saved as JSON, as CSV or for MATLAB."""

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
        # The columns of the first release keep their places, and the widest stays last.
        order = sorted(columns, key=lambda name: (name == "parameters", name in OPTIONAL_FIELDS))
        writer = csv.DictWriter(text, order, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue()

    def save(self, path: FileName) -> None:
        path = Path(path)
        suffix = path.suffix.lower()
        if suffix == matlab.SUFFIX:
            matlab.write(path, self.document())
        else:
            files.write_text(path, self.to_csv() if suffix == ".csv" else self.to_json())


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
    eb_n0_db = _Column()
    fer = _Column()
    fer_low = _Column()
    fer_high = _Column()
    ser = _Column()
    ser_low = _Column()
    ser_high = _Column()
    outage = _Column()
    outage_low = _Column()
    outage_high = _Column()
    throughput = _Column()
    throughput_low = _Column()
    throughput_high = _Column()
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
