# SPDX-License-Identifier: GPL-3.0-or-later
"""Error-rate plots."""
import contextlib
import math
import sys
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Optional

import numpy as np

from .. import catalog, files
from ..errors import BadInput
from .lines import Line, lines_of
from .result import Result
from .study_result import Curve, Role, StudyResult, View
from .text_file import one_line

SUFFIXES = (".png", ".pdf", ".svg")
SIZE = (6.4, 4.6)
MAX_LEGEND = 40
_LEGEND_BESIDE = range(10, 23)
# Okabe and Ito's colours, which colour-blind readers can tell apart; markers do it in grey print.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9", "#777777")
_MARKERS = "osD^P<>X*"
_DASHES = ("-", "--", ":", "-.")
_THEORY = {"linewidth": 4.5, "alpha": 0.22, "solid_capstyle": "round", "zorder": 1}
_BOUND: dict[str, Any] = {"fillstyle": "none", "linestyle": "none", "markersize": 5}


def plain(text: str) -> str:
    """Keeps matplotlib from reading a user's dollar signs as mathematics."""
    return "\n".join(map(one_line, text.splitlines())).replace("$", r"\$")


def new_figure(size: tuple[float, float] = SIZE) -> Any:
    from matplotlib.figure import Figure  # slow to import, and many runs draw nothing

    return Figure(figsize=size, dpi=150, constrained_layout=True)


def write_figure(figure: Any, target: Any, suffix: str) -> None:
    import matplotlib

    # Publishers refuse the Type 3 fonts that matplotlib embeds by default.
    with matplotlib.rc_context({"pdf.fonttype": 42}), warnings.catch_warnings(record=True) as seen:
        figure.savefig(target, format=suffix.lower().lstrip("."))
    if any("Glyph" in str(warning.message) for warning in seen):
        print("gr_coop: the plot's font lacks some characters: set font.family in matplotlibrc",
              file=sys.stderr)


@contextlib.contextmanager
def saved_figure(path: Path, size: tuple[float, float] = SIZE) -> Iterator[Any]:
    figure = new_figure(size)
    yield figure
    with files.replacing(path) as partial:
        write_figure(figure, partial, path.suffix)


def _look(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": _MARKERS[index % len(_MARKERS)],
            "markersize": 4, "linewidth": 1.1, "markerfacecolor": "none"}


def _styles(lines: list[Line]) -> tuple[list[dict[str, Any]], list[tuple[str, dict[str, Any]]]]:
    """A style for each line, and the legend. A grid of lines has colours one way, dashes across."""
    names = list(dict.fromkeys(line.name for line in lines))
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


def _bounds(line: Line, rates: bool) -> Iterator[tuple[str, str, Any, Any]]:
    """The places that have a bound but no value: a legend entry, a marker, a mask, the bounds."""
    if rates:
        yield "no errors: upper bound", "v", line.y == 0, line.high
    else:
        yield "needs more than this", "^", np.isnan(line.y) & np.isfinite(line.low), line.low
        yield "needs less than this", "v", np.isnan(line.y) & np.isfinite(line.high), line.high


def _draw_line(axes: Any, line: Line, style: dict[str, Any], rates: bool) -> None:
    x = np.array([plain(name) for name in line.x]) if line.x.dtype.kind == "U" else line.x
    y = np.where((line.y == 0) & rates, math.nan, line.y)
    bounded = np.isfinite(y + line.low + line.high)
    axes.plot(x, y, **style)
    axes.vlines(x[bounded], line.low[bounded], line.high[bounded], color=style["color"],
                linewidth=0.8)
    if np.isfinite(line.theory).any():
        axes.plot(x, line.theory, color=style["color"], **_THEORY)
    for _, marker, where, bound in _bounds(line, rates):
        if where.any():
            axes.plot(x[where], bound[where], color=style["color"], marker=marker, **_BOUND)


def _limit_rates(axes: Any, lines: list[Line]) -> None:
    """Fits the axis to what was measured: theory and lower bounds can run far below it."""
    shown = np.concatenate([np.where(line.y > 0, line.y, line.high) for line in lines])
    highest = max(line.high.max() for line in lines)
    margin = max((highest / shown.min()) ** 0.06, 1.1)
    axes.set_ylim(shown.min() / margin, highest * margin)


def _snr_label(result: StudyResult) -> str:
    known = {scheme.name: scheme.snr_meaning for scheme in catalog.schemes()}
    meanings = {known.get(curve.scheme, "SNR") for curve in result.curves}
    return meanings.pop() if len(meanings) == 1 else "SNR"


def _add_legend(axes: Any, entries: list[tuple[str, dict[str, Any]]], lines: list[Line],
                rates: bool) -> None:
    from matplotlib.lines import Line2D

    if len(entries) > MAX_LEGEND:
        entries = [*entries[:MAX_LEGEND],
                   (f"and {len(entries) - MAX_LEGEND} more", {"linestyle": "none"})]
    if any(np.isfinite(line.theory).any() for line in lines):
        entries.append(("theory", {"color": "0.2", **_THEORY}))
    entries += {meaning: {"color": "0.3", "marker": marker, **_BOUND} for line in lines
                for meaning, marker, where, _ in _bounds(line, rates) if where.any()}.items()
    # A tall legend would cover curves, and a wide one beside them would leave them no room.
    beside = len(entries) in _LEGEND_BESIDE and max(len(label) for label, _ in entries) <= 24
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if beside else {}
    # The space in front keeps matplotlib from hiding a label that starts with an underscore.
    axes.legend([Line2D([], [], **style) for _, style in entries],
                [" " + plain(label) for label, _ in entries], fontsize=8, handletextpad=0.4,
                ncol=1 if beside else 1 + len(entries) // 15, framealpha=0.85,
                **place).set_in_layout(beside)


def add_grid(axes: Any) -> None:
    axes.grid(which="major", alpha=0.5)
    axes.grid(which="minor", alpha=0.15)


def draw_study(axes: Any, result: StudyResult) -> None:
    """Draws each line with its 95% intervals, and its theory where it has one."""
    view, lines = result.view, lines_of(result)
    if not lines:
        raise BadInput("there is no finished point to draw")
    rates = view.y != "snr"
    styles, legend = _styles(lines)
    if rates:
        axes.set_yscale("log")
        _limit_rates(axes, lines)
    for line, style in zip(lines, styles):
        _draw_line(axes, line, style, rates)
    snr = plain(view.snr_label) or _snr_label(result)
    axes.set(xlabel=f"{snr} (dB)" if view.x == "snr" else plain(view.x),
             ylabel="bit error rate" if rates else f"{snr} needed (dB)")
    if all(line.x.dtype.kind == "i" for line in lines):
        axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set_title(plain(view.title), fontsize=10, wrap=True)
    add_grid(axes)
    _add_legend(axes, legend, lines, rates)


def save_study_plot(path: Path, result: StudyResult,
                    size: Optional[tuple[float, float]] = None) -> None:
    files.check_output("the plot", path, SUFFIXES)
    with saved_figure(path, size or SIZE) as figure:
        draw_study(figure.add_subplot(), result)


def as_curve(result: Result, label: str) -> Curve:
    return Curve(result.scheme, result.preset, result.seed, result.parameters, result.points,
                 result.unfinished, Role(label))


def save_plot(path: Path, curves: Mapping[str, Result], title: str) -> None:
    save_study_plot(path, StudyResult(View(title), [as_curve(result, label)
                                                    for label, result in curves.items()]))
