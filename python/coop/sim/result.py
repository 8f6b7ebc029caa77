# SPDX-License-Identifier: GPL-3.0-or-later
"""A measured curve, and its JSON and CSV forms. docs/simulation.md describes both."""
import csv
import dataclasses
import io
import json
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

from .. import catalog, core, files

FORMAT = 1
SUFFIXES = (".json", ".csv")


@dataclass(frozen=True)
class Stream:
    bits: int
    bit_errors: int
    ber: float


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

    @staticmethod
    def from_tally(snr_db: float, link: Any, tally: Any, theory: float, seconds: float) -> "Point":
        plan = core.link_plan(link)
        interval = core.tally_interval(tally, plan)
        streams = {}
        for stream, errors in zip(catalog.entries(core.link_stream, link), tally.sum.bit_errors):
            bits = tally.batches * stream.bits
            streams[stream.name] = Stream(bits, errors, errors / max(bits, 1))
        bits = tally.batches * plan.bits
        return Point(snr_db, bits, tally.bit_errors, tally.bit_errors / max(bits, 1), interval.low,
                     interval.high, tally.batches * plan.frames, tally.sum.frame_errors,
                     theory if math.isfinite(theory) else None, seconds, streams, tally.batches,
                     tally.bad_batches, tally.squared_errors)


@dataclass
class Result:
    scheme: str
    preset: str
    seed: int
    parameters: dict[str, Any]
    points: list[Point] = field(default_factory=list)

    def to_json(self) -> str:
        document = {"format": FORMAT, **dataclasses.asdict(self)}
        return json.dumps(document, indent=2, allow_nan=False) + "\n"

    def to_csv(self) -> str:
        rows = []
        for point in self.points:
            row = dataclasses.asdict(point)
            for name, stream in row.pop("streams").items():
                row.update({f"{name}_{column}": value for column, value in stream.items()})
            rows.append({**row, "format": FORMAT, "scheme": self.scheme, "preset": self.preset,
                         "seed": self.seed, "parameters": json.dumps(self.parameters)})
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]) if rows else [], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue()

    def save(self, path: Path) -> None:
        files.write_text(path, self.to_csv() if path.suffix.lower() == ".csv" else self.to_json())
