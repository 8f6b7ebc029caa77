# SPDX-License-Identifier: GPL-3.0-or-later
"""Error-rate plots."""
import contextlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from .. import catalog, files
from .result import Result

SUFFIXES = (".png", ".pdf", ".svg")
_MARKERS = "osD^P<>X"


def plain(text: str) -> str:
    """Keeps matplotlib from reading a user's dollar signs as mathematics."""
    return text.replace("$", r"\$")


@contextlib.contextmanager
def saved_figure(path: Path, size: tuple[float, float] = (6.4, 4.6)) -> Iterator[Any]:
    from matplotlib.figure import Figure  # slow to import, and many runs draw nothing

    figure = Figure(figsize=size, dpi=150, constrained_layout=True)
    yield figure
    with files.replacing(path) as partial:
        figure.savefig(partial)


def _draw_curve(axes: Any, result: Result, label: str, index: int) -> None:
    colour = f"C{index % 10}"
    points = sorted(result.points, key=lambda point: point.snr_db)
    seen = [p for p in points if p.bit_errors > 0]
    clean = [p for p in points if p.bit_errors == 0]
    known = [p for p in points if p.theory]
    axes.errorbar([p.snr_db for p in seen], [p.ber for p in seen],
                  [[p.ber - p.ber_low for p in seen], [p.ber_high - p.ber for p in seen]],
                  color=colour, marker=_MARKERS[index % len(_MARKERS)], markersize=4, capsize=2.5,
                  linestyle="none" if known else "-", linewidth=1, label=plain(label))
    if known:
        axes.plot([p.snr_db for p in known], [p.theory for p in known], "--", color=colour,
                  linewidth=1, label=plain(f"{label}, theory"))
    if clean:
        axes.plot([p.snr_db for p in clean], [p.ber_high for p in clean], "v", color=colour,
                  fillstyle="none", label=plain(f"{label}, no errors: upper bound"))


def save_plot(path: Path, curves: Mapping[str, Result], title: str) -> None:
    """Draws each curve with its 95% intervals, and its theory where it has one."""
    with saved_figure(path) as figure:
        axes = figure.add_subplot(yscale="log")
        for index, (label, result) in enumerate(curves.items()):
            _draw_curve(axes, result, label, index)
        meanings = {catalog.scheme(result.scheme).snr_meaning for result in curves.values()}
        axes.set(xlabel=f"{meanings.pop() if len(meanings) == 1 else 'SNR'} (dB)",
                 ylabel="bit error rate")
        axes.set_title(plain(title), fontsize=10, wrap=True)
        axes.grid(which="major", alpha=0.5)
        axes.grid(which="minor", alpha=0.15)
        axes.legend(fontsize=8)
