# SPDX-License-Identifier: GPL-3.0-or-later
"""Plots, drawn by matplotlib."""
import contextlib
import sys
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Optional

import numpy as np

from .. import files
from . import pgfplots
from .chart import BOUND, COLOURS, MAX_LEGEND, THEORY, Chart, Style, chart_of
from .curve import Curve, CurveSet, Role, View
from .lines import Line
from .result import Result
from .text_file import one_line

__all__ = ["CHART_SUFFIXES", "COLOURS", "MAX_LEGEND", "SIZE", "SUFFIXES", "add_grid", "as_curve",
           "draw_study", "new_figure", "plain", "save_plot", "save_study_plot", "saved_figure",
           "write_figure"]

SUFFIXES = (".png", ".pdf", ".svg")
CHART_SUFFIXES = (*SUFFIXES, pgfplots.SUFFIX)
SIZE = (6.4, 4.6)
_LEGEND_BESIDE = range(10, 23)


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


def _draw_line(axes: Any, chart: Chart, line: Line, style: Style) -> None:
    x = np.array([plain(name) for name in line.x]) if line.x.dtype.kind == "U" else line.x
    y = chart.drawable(line.y)
    bounded = np.isfinite(y + line.low + line.high)
    axes.plot(x, y, **style)
    axes.vlines(x[bounded], line.low[bounded], line.high[bounded], color=style["color"],
                linewidth=0.8)
    if np.isfinite(line.theory).any():
        axes.plot(x, line.theory, color=style["color"], **THEORY)
    for _, marker, where, bound in chart.bounds(line):
        if where.any():
            axes.plot(x[where], bound[where], color=style["color"], marker=marker, **BOUND)


def _add_legend(axes: Any, entries: list[tuple[str, Style]]) -> None:
    from matplotlib.lines import Line2D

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


def draw_study(axes: Any, result: CurveSet) -> None:
    """Draws each line with its 95% intervals, and its theory where it has one."""
    chart = chart_of(result)
    if chart.logarithmic:
        axes.set(yscale="log", ylim=chart.limits)
    for line, style in zip(chart.lines, chart.styles):
        _draw_line(axes, chart, line, style)
    axes.set(xlabel=plain(chart.x_label), ylabel=plain(chart.y_label))
    if chart.has_whole_x:
        axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set_title(plain(chart.title), fontsize=10, wrap=True)
    add_grid(axes)
    _add_legend(axes, chart.legend)


def save_study_plot(path: Path, result: CurveSet,
                    size: Optional[tuple[float, float]] = None) -> None:
    files.check_output("the plot", path, CHART_SUFFIXES)
    if path.suffix.lower() == pgfplots.SUFFIX:
        pgfplots.save(path, chart_of(result), size)
        return
    with saved_figure(path, size or SIZE) as figure:
        draw_study(figure.add_subplot(), result)


def as_curve(result: Result, label: str) -> Curve:
    return Curve(result.scheme, result.preset, result.seed, result.parameters, result.points,
                 result.unfinished, Role(label))


def save_plot(path: Path, curves: Mapping[str, Result], title: str, x: str = "snr",
              y: str = "ber") -> None:
    save_study_plot(path, CurveSet(View(title, x, y), [as_curve(result, label)
                                                       for label, result in curves.items()]))
