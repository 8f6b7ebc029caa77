# SPDX-License-Identifier: GPL-3.0-or-later
"""A chart as LaTeX, with its numbers inside."""
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Optional

import numpy as np

from .. import files
from ..errors import notify
from .chart import BOUND, THEORY, Chart, Style
from .latex import beyond_pdflatex, escaped
from .lines import Line

Size = Optional[tuple[float, float]]
"""In inches. Without one, the plot is as wide as the text."""

SUFFIX = ".tex"
_MARKS = {"o": "o", "s": "square", "D": "diamond", "^": "triangle", "P": "+", "+": "+", "X": "x",
          "*": "star", "v": "triangle", "<": "triangle", ">": "triangle"}
_TURNS = {"v": 180, "<": 90, ">": 270}
_DASHES = {"-": "solid", "--": "dashed", ":": "dotted", "-.": "dashdotted", "none": "only marks"}
_BEFORE = r"""% From gr_coop. \input it where pgfplots is loaded, or compile it by itself.
\ifdefined\pgfplotsset
  \let\coopfinish\relax
\else
  \documentclass{article}
  \usepackage{pgfplots}
  \pgfplotsset{compat=1.16}
  \pagestyle{empty}
  \def\coopfinish{\end{document}}
  \begin{document}
\fi
\noindent\begin{tikzpicture}"""


def _options(style: Style) -> str:
    options = [_DASHES.get(style.get("linestyle", "-"), "densely dotted"),
               f"line width={0.7 * style.get('linewidth', 1):.2g}pt"]
    if colour := style.get("color"):
        levels = bytes.fromhex(colour[1:]) if colour[0] == "#" else [int(255 * float(colour))] * 3
        options.append("color={{rgb,255:red,{};green,{};blue,{}}}".format(*levels))
    if "alpha" in style:
        options.append(f"opacity={style['alpha']}")
    if marker := style.get("marker"):
        options += [f"mark={_MARKS[marker]}", "mark size=1.8pt",
                    f"mark options={{solid, rotate={_TURNS.get(marker, 0)}}}"]
    return ", ".join(options)


def _plot(options: str, *columns: Any) -> Iterator[str]:
    """The columns are x and y, and then the margins below and above y if there are any."""
    if not np.isfinite(columns[1]).any():
        return
    errors = "[y error minus=below, y error plus=above]" if len(columns) > 2 else ""
    bars = ", error bars/.cd, y dir=both, y explicit, error mark=none, error bar style=solid"
    yield f"\\addplot[forget plot, {options}{bars if errors else ''}] table{errors} {{"
    yield " ".join(("x", "y", "below", "above")[:len(columns)])
    yield from (" ".join(f"{value:.7g}" for value in row) for row in zip(*columns))
    yield "};"


def _positions(line: Line, names: list[str]) -> Any:
    return np.array([names.index(str(name)) for name in line.x]) if names else line.x


def _line(chart: Chart, line: Line, style: Style, names: list[str]) -> Iterator[str]:
    x = _positions(line, names)
    y, theory = chart.drawable(line.y), chart.drawable(line.theory)
    # A logarithmic axis cannot take a bar that reaches 0.
    low = np.maximum(line.low, chart.limits[0] / 2) if chart.limits else line.low
    margins = (np.where(np.isfinite(margin), margin, 0) for margin in (y - low, line.high - y))
    yield f"% {line.label}"
    yield from _plot(_options({**THEORY, "color": style["color"]}), x, theory)
    yield from _plot(_options(style), x, y, *margins)
    for _, marker, where, bound in chart.bounds(line):
        yield from _plot(_options({**BOUND, "color": style["color"], "marker": marker}), x[where],
                         bound[where])


def _legend_place(chart: Chart, names: list[str]) -> str:
    """A corner that no line enters, or else below the axis. Sizes are shares of the axis."""
    paths = []
    for line in chart.lines:
        y = np.log(np.where(line.y > 0, line.y, line.high)) if chart.logarithmic else line.y
        steps = np.linspace(0, len(y) - 1, 10 * len(y))
        paths.append([np.interp(steps, range(len(y)), v) for v in (_positions(line, names), y)])
    points = np.hstack(paths)
    points = points[:, np.isfinite(points[1])]
    if points.size:
        x, y = ((v - v.min()) / (np.ptp(v) or 1) for v in points)
        width = 0.08 + 0.016 * max(len(label) for label, _ in chart.legend)
        height = 0.055 * len(chart.legend)
        for corner, across, up in (("south west", x, y), ("north east", 1 - x, 1 - y),
                                   ("south east", 1 - x, y), ("north west", x, 1 - y)):
            if not ((across < width) & (up < height)).any():
                return f"legend pos={corner}"
    return "legend columns=2, legend style={at={(0.5,-0.18)}, anchor=north}"


def _axis(chart: Chart, size: Size, names: list[str]) -> Iterator[str]:
    width = f"{size[0]:g}in" if size else r"0.98\linewidth"
    height = f"{size[1]:g}in" if size else r"0.8\linewidth"
    yield f"width={width}, height={height}, unbounded coords=jump"
    yield "grid=both, major grid style={black!25}, minor grid style={black!8}"
    for key, text in (("title", chart.title), ("xlabel", chart.x_label), ("ylabel", chart.y_label)):
        yield f"{key}={{{escaped(text)}}}"
    yield f"title style={{align=flush center, text width={width} - 0.6in}}"
    if chart.limits:
        yield "ymode=log, ymin={:.4g}, ymax={:.4g}".format(*chart.limits)
    if names:
        yield f"xtick={{{','.join(map(str, range(len(names))))}}}"
        yield "xticklabels={" + ",".join(f"{{{escaped(name)}}}" for name in names) + "}"
    elif chart.has_whole_x:
        span = np.ptp(np.concatenate([line.x for line in chart.lines]))
        yield f"xtick distance={max(1, math.ceil(span / 8))}"
    yield f"{_legend_place(chart, names)}, legend cell align=left"
    yield r"legend style={font=\scriptsize, fill opacity=0.85, text opacity=1}"


def source(chart: Chart, size: Size) -> str:
    named = any(line.x.dtype.kind == "U" for line in chart.lines)
    names = list(dict.fromkeys(str(x) for line in chart.lines for x in line.x)) if named else []
    parts = [_BEFORE, "\\begin{axis}[\n  " + ",\n  ".join(_axis(chart, size, names)) + "]"]
    for line, style in zip(chart.lines, chart.styles):
        parts += _line(chart, line, style, names)
    for label, style in chart.legend:
        parts.append(f"\\addlegendimage{{{_options(style)}}}\\addlegendentry{{{escaped(label)}}}")
    return "\n".join([*parts, r"\end{axis}", r"\end{tikzpicture}%", r"\coopfinish", ""])


def save(path: Path, chart: Chart, size: Size) -> None:
    text = source(chart, size)
    files.write_text(path, text)
    printed = "".join(line for line in text.split("\n") if not line.startswith("%"))
    if foreign := beyond_pdflatex(printed):
        notify(f"{path} has {foreign[:20]!r}, which needs lualatex or xelatex and a font for it")
