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
from .completing import completed
from .curve import Curve, CurveSet, Reference, View
from .estimate import Estimate
from .result import TOTAL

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
    is_reference: bool = False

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


def _lacks(curve: Curve, metric: str) -> BadInput:
    return BadInput(f"the curve {curve.label or curve.scheme!r} has no {metric}: it has no meaning "
                    f"for this link of {curve.scheme}, or an earlier release did not count it")


def _samples(curve: Curve, stream: str, view: View) -> Iterator[tuple[str, _Sample]]:
    """Each sample, after what its line is to be called beyond the curve's label."""
    if view.y == "snr":
        for target in curve.role.target_ber:
            yield f"BER {target:g}", (_position(curve, view.x), curve.snr_for(target, stream),
                                      math.nan)
        return
    for point in curve.points:
        y = point.rate(stream) if view.y == "ber" else point.metric(view.y)
        if y is None:
            raise _lacks(curve, view.y)
        theory = (view.theory and stream == TOTAL and point.theory_of(view.y)) or math.nan
        if view.x == "snr":
            yield "", (point.snr_db, y, theory)
        elif view.x != "eb_n0":
            yield f"{point.snr_db:g} dB", (_position(curve, view.x), y, theory)
        elif point.eb_n0_db is None:
            raise _lacks(curve, view.x)
        else:
            yield "", (point.eb_n0_db, y, theory)


def _line(name: str, variant: str, samples: list[_Sample]) -> Line:
    if not any(isinstance(x, str) for x, _, _ in samples):
        samples = sorted(samples, key=lambda sample: sample[0])
    columns = np.array([(*y.numbers(), theory) for _, y, theory in samples]).T
    return Line(name, variant, np.array([x for x, _, _ in samples]), *columns)


def shown_references(references: list[Reference], view: View) -> list[Reference]:
    """Those that hold what the plot shows."""
    if references and (view.y == "snr" or view.x not in ("snr", "eb_n0")):
        raise BadInput(f"the curve {references[0].label!r} has error rates against SNR, and this "
                       f"plot has {view.y} against {view.x}")
    shown = [reference for reference in references if reference.metric in ("", view.y)]
    if references and not shown:
        raise BadInput(f"the curve {references[0].label!r} holds {references[0].metric}, and this "
                       f"plot shows {view.y}")
    return shown


def _reference_line(reference: Reference, view: View) -> Line:
    rate = np.array(reference.rate)
    axis = "Eb/N0" if reference.axis == "eb_n0" else "SNR"
    other_axis = f"against {axis}" if reference.axis != view.x else ""
    return Line(reference.label, other_axis, np.array(reference.snr_db), rate, rate, rate,
                np.full_like(rate, math.nan), is_reference=True)


def lines_of(result: CurveSet) -> list[Line]:
    view = result.view
    groups: dict[tuple[str, str], list[_Sample]] = {}
    basic = view.y in ("ber", "snr")
    for curve in result.curves if basic and view.x != "eb_n0" else map(completed, result.curves):
        swept = [label for name, label in curve.role.swept.items() if name != view.x]
        for stream in curve.shown_streams() if basic else [TOTAL]:
            for level, sample in _samples(curve, stream, view):
                parts = list(filter(None, [curve.role.name, *swept,
                                           "" if stream == TOTAL else stream, level]))
                name, *variant = parts or [curve.scheme]
                groups.setdefault((name, ", ".join(variant)), []).append(sample)
    return [*(_line(name, variant, samples) for (name, variant), samples in groups.items()),
            *(_reference_line(one, view) for one in shown_references(result.references, view))]
