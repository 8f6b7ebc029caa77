# SPDX-License-Identifier: GPL-3.0-or-later
"""From the curves of a study to the lines of its plot."""
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import BadInput
from ..values import as_text
from .estimate import Estimate
from .result import TOTAL
from .study_result import Curve, StudyResult, View

_Sample = tuple[Any, Estimate, float]


@dataclass(frozen=True)
class Line:
    name: str
    variant: str
    """What sets it apart from other lines of this name: swept values, a stream, an SNR."""
    x: NDArray[Any]
    y: NDArray[np.float64]
    low: NDArray[np.float64]
    high: NDArray[np.float64]
    theory: NDArray[np.float64]

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.name, self.variant)))


def _position(curve: Curve, parameter: str) -> Any:
    if parameter not in curve.parameters:
        raise BadInput(f"{curve.scheme} has no parameter {parameter!r} to put along x")
    value = curve.parameters[parameter]
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return value
    return curve.role.swept.get(parameter, as_text(value)).removeprefix(f"{parameter}=")


def _samples(curve: Curve, stream: str, view: View) -> Iterator[tuple[str, _Sample]]:
    """Each sample, after what its line is to be called beyond the curve's label."""
    if view.y == "snr":
        for target in curve.role.target_ber:
            yield f"BER {target:g}", (_position(curve, view.x), curve.snr_for(target, stream),
                                      math.nan)
        return
    for point in curve.points:
        theory = point.theory if point.theory and view.theory and stream == TOTAL else math.nan
        if view.x == "snr":
            yield "", (point.snr_db, point.rate(stream), theory)
        else:
            yield f"{point.snr_db:g} dB", (_position(curve, view.x), point.rate(stream), theory)


def _line(name: str, variant: str, samples: list[_Sample]) -> Line:
    if not any(isinstance(x, str) for x, _, _ in samples):
        samples = sorted(samples, key=lambda sample: sample[0])
    columns = np.array([(*y.numbers(), theory) for _, y, theory in samples]).T
    return Line(name, variant, np.array([x for x, _, _ in samples]), *columns)


def lines_of(result: StudyResult) -> list[Line]:
    view = result.view
    groups: dict[tuple[str, str], list[_Sample]] = {}
    for curve in result.curves:
        swept = [label for name, label in curve.role.swept.items() if name != view.x]
        for stream in curve.shown_streams():
            for level, sample in _samples(curve, stream, view):
                parts = list(filter(None, [curve.role.name, *swept,
                                           "" if stream == TOTAL else stream, level]))
                name, *variant = parts or [curve.scheme]
                groups.setdefault((name, ", ".join(variant)), []).append(sample)
    return [_line(name, variant, samples) for (name, variant), samples in groups.items()]
