# SPDX-License-Identifier: GPL-3.0-or-later
"""One paper's part of the report, and the means to write it."""
import contextlib
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Optional, Union

from .. import files
from ..sim import StudyResult, plot
from ..sim.estimate import Estimate, Quantity
from ..sim.runner import Runner
from ..sim.saving import Output
from ..sim.study import read_study
from .claims import Claim, Range


@dataclass(frozen=True)
class Setup:
    runner: Runner = Runner()
    quick: bool = False
    folder: Optional[Path] = None
    """Where results and figures are kept, if anywhere."""
    resume: bool = False
    overwrite: bool = False
    announce: Optional[Callable[[str], None]] = None


@dataclass(frozen=True)
class Figure:
    caption: str
    svg: bytes
    study_text: str = ""


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: list[list[str]]


def _cell(value: Union[str, Quantity]) -> str:
    if isinstance(value, Estimate):
        return f"{value:.3g}"
    return value if isinstance(value, str) else f"{value:.4g}"


@dataclass
class Chapter:
    scheme: str
    citation: str
    study_folder: Path
    setup: Setup
    claims: list[Claim] = field(default_factory=list)
    exhibits: list[Union[Figure, Table]] = field(default_factory=list)
    studies: dict[str, StudyResult] = field(default_factory=dict)
    seconds: float = 0

    @property
    def quick(self) -> bool:
        return self.setup.quick

    def _kept(self, name: str, suffix: str) -> list[Path]:
        return [self.setup.folder / f"{self.scheme}-{name}{suffix}"] if self.setup.folder else []

    def study(self, name: str, caption: Optional[str] = None,
              engine: Optional[str] = None) -> StudyResult:
        """Runs NAME.yml from the paper's package, once. With a caption, the report shows it."""
        setup, path = self.setup, self.study_folder / f"{name}.yml"
        if name not in self.studies:
            if setup.announce:
                setup.announce(f"{self.scheme}: {name}")
            output = Output(self._kept(name, ".json"), setup.resume, setup.overwrite)
            runner = replace(setup.runner, engine=engine or setup.runner.engine)
            self.studies[name] = runner.study(read_study(path, setup.quick), output)
        if caption:
            figure = plot.new_figure()
            plot.draw_study(figure.add_subplot(), self.studies[name])
            self._add_figure(name, caption, figure, path.read_text(encoding="utf-8"))
        return self.studies[name]

    @contextlib.contextmanager
    def figure(self, name: str, caption: str) -> Iterator[Any]:
        """Gives matplotlib axes for a figure that is no study, and adds the grid and the legend."""
        figure = plot.new_figure()
        axes = figure.add_subplot()
        axes.set_prop_cycle(color=plot.COLOURS)
        yield axes
        plot.add_grid(axes)
        axes.title.set_fontsize(10)
        if not axes.get_legend() and axes.get_legend_handles_labels()[0]:
            axes.legend(fontsize=8)
        self._add_figure(name, caption, figure)

    def _add_figure(self, name: str, caption: str, figure: Any, study_text: str = "") -> None:
        svg = io.BytesIO()
        plot.write_figure(figure, svg, ".svg")
        self.exhibits.append(Figure(caption, svg.getvalue(), study_text))
        for path in self._kept(name, ".png"):
            with files.replacing(path) as partial:
                plot.write_figure(figure, partial, ".png")

    def table(self, caption: str, header: Sequence[str],
              rows: Iterable[Iterable[Union[str, Quantity]]]) -> None:
        self.exhibits.append(Table(caption, header, [list(map(_cell, row)) for row in rows]))

    def claim(self, place: str, statement: str, measured: Quantity, expected: Range, *,
              unit: str = "", comment: str = "") -> None:
        """`place` is where the paper says it. A plain number, as from theory, counts as exact."""
        self.claims.append(Claim(place, statement, comment, Estimate.of(measured), expected, unit))

    def not_implemented(self, place: str, statement: str, reason: str) -> None:
        self.claims.append(Claim(place, statement, reason))
