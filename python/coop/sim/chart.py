# SPDX-License-Identifier: GPL-3.0-or-later
"""What a plot shows and how its lines look, whoever draws it. Styles are in matplotlib's terms."""
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from .. import catalog
from ..errors import BadInput
from .curve import CurveSet
from .lines import Line, lines_of
from .result import METRICS

Style = dict[str, Any]

MAX_LEGEND = 40
# Okabe and Ito's colours, which colour-blind readers can tell apart; markers do it in grey print.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9", "#777777")
_MARKERS = "osD^P<>X*"
_DASHES = ("-", "--", ":", "-.")
THEORY: Style = {"linewidth": 4.5, "alpha": 0.22, "solid_capstyle": "round", "zorder": 1}
_REFERENCE = {"linestyle": (0, (1, 1.5)), "marker": "+", "markersize": 5}
BOUND: Style = {"fillstyle": "none", "linestyle": "none", "markersize": 5}


def _look(index: int) -> Style:
    return {"color": COLOURS[index % len(COLOURS)], "marker": _MARKERS[index % len(_MARKERS)],
            "markersize": 4, "linewidth": 1.1, "markerfacecolor": "none"}


def _styles(lines: list[Line]) -> tuple[list[Style], list[tuple[str, Style]]]:
    """A style for each line, and the legend. A grid of lines has colours one way, dashes across."""
    names = list(dict.fromkeys(line.name for line in lines))
    if lines and lines[-1].is_reference:
        styles, legend = _styles([line for line in lines if not line.is_reference])
        taken = len({style["color"] for style in styles})
        for index, line in enumerate(lines[len(styles):], taken):
            styles.append({**_look(index), **_REFERENCE})
            legend.append((line.label, styles[-1]))
        return styles, legend
    variants = list(dict.fromkeys(line.variant for line in lines))
    if len(names) == 1 or not 1 < len(variants) <= len(_DASHES) or len(lines) == len(names):
        styles = [_look(index) for index in range(len(lines))]
        return styles, [(line.label, style) for line, style in zip(lines, styles)]
    styles = [{**_look(names.index(line.name)), "linestyle": _DASHES[variants.index(line.variant)]}
              for line in lines]
    if len(lines) <= len(names) + len(variants):
        return styles, [(line.label, style) for line, style in zip(lines, styles)]
    legend = [(name, {**_look(index), "linestyle": "none"}) for index, name in enumerate(names)]
    return styles, legend + [(variant or "total", {"color": "0.3", "linewidth": 1.1,
                                                   "linestyle": dashes})
                             for variant, dashes in zip(variants, _DASHES)]


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    y: str
    lines: list[Line]
    styles: list[Style]
    names: list[tuple[str, Style]]
    """The legend's entries for the lines."""

    @property
    def logarithmic(self) -> bool:
        return self.y not in ("snr", "throughput")

    @property
    def has_whole_x(self) -> bool:
        return all(line.x.dtype.kind == "i" for line in self.lines)

    @property
    def limits(self) -> Optional[tuple[float, float]]:
        """Of a logarithmic axis. Theory and lower bounds can run far below what was measured."""
        if not self.logarithmic:
            return None
        lowest = min(np.where(line.y > 0, line.y, line.high).min() for line in self.lines)
        highest = max(line.high.max() for line in self.lines)
        margin = max((highest / lowest) ** 0.06, 1.1)
        return lowest / margin, highest * margin

    def drawable(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.where((values <= 0) & self.logarithmic, math.nan, values)

    def bounds(self, line: Line) -> Iterator[tuple[str, str, Any, Any]]:
        """The places with a bound but no value: a legend entry, a marker, a mask, the bounds."""
        if self.logarithmic:
            events = "outage" if self.y == "outage" else "errors"
            yield f"no {events}: upper bound", "v", line.y == 0, line.high
        else:
            yield "needs more than this", "^", np.isnan(line.y) & np.isfinite(line.low), line.low
            yield "needs less than this", "v", np.isnan(line.y) & np.isfinite(line.high), line.high

    @property
    def legend(self) -> list[tuple[str, Style]]:
        entries = self.names[:MAX_LEGEND]
        if len(self.names) > MAX_LEGEND:
            entries.append((f"and {len(self.names) - MAX_LEGEND} more", {"linestyle": "none"}))
        if any(np.isfinite(line.theory).any() for line in self.lines):
            entries.append(("theory", {"color": "0.2", **THEORY}))
        entries += {meaning: {"color": "0.3", "marker": marker, **BOUND} for line in self.lines
                    for meaning, marker, where, _ in self.bounds(line) if where.any()}.items()
        return entries


def _snr_label(result: CurveSet) -> str:
    known = {scheme.name: scheme.snr_meaning for scheme in catalog.schemes()}
    meanings = {known.get(curve.scheme, "SNR") for curve in result.curves}
    return result.view.snr_label or (meanings.pop() if len(meanings) == 1 else "SNR")


def chart_of(result: CurveSet) -> Chart:
    view, lines = result.view, lines_of(result)
    if not lines:
        raise BadInput("there is no finished point to draw")
    snr = _snr_label(result)
    x_label = {"snr": f"{snr} (dB)", "eb_n0": "Eb/N0 of all nodes (dB)"}.get(view.x, view.x)
    y_label = f"{snr} needed (dB)" if view.y == "snr" else METRICS[view.y]
    return Chart(view.title, x_label, y_label, view.y, lines, *_styles(lines))
