# SPDX-License-Identifier: GPL-3.0-or-later
"""The curves of a study, and how they are to be drawn."""
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

from ..errors import BadInput
from .estimate import Estimate
from .result import FORMAT, TOTAL, FileName, Result, Stored

if TYPE_CHECKING:
    from .lines import Line

EACH = "each"
"""In a list of streams: every stream by itself."""


@dataclass(frozen=True)
class View:
    title: str = ""
    x: str = "snr"
    """Or a swept parameter."""
    y: str = "ber"
    """Or "snr", the SNR needed for the target."""
    theory: bool = True
    snr_label: str = ""
    """In place of the scheme's own name for its SNR."""


@dataclass(frozen=True)
class Role:
    """What a curve stands for in its study."""
    name: str = ""
    swept: dict[str, str] = field(default_factory=dict)
    """For each swept parameter, its part of the label: "phi=0.3", or the name given to a value."""
    streams: tuple[str, ...] = (TOTAL,)
    target_ber: tuple[float, ...] = ()

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [self.name, *self.swept.values()]))


@dataclass
class Curve(Result):
    role: Role = field(default_factory=Role)

    @property
    def label(self) -> str:
        return self.role.label

    def shown_streams(self) -> list[str]:
        own = list(self.points[0].streams) if self.points else []
        return [name for asked in self.role.streams for name in (own if asked == EACH else [asked])]

    def thresholds(self) -> dict[tuple[float, str], Estimate]:
        """The SNR needed, for each target and each stream that is shown."""
        return {(target, stream): self.snr_for(target, stream)
                for target in self.role.target_ber for stream in self.shown_streams()}

    def document(self) -> dict[str, Any]:
        thresholds = [{"target_ber": target, "stream": stream,
                       **dict(zip(("snr_db", "snr_low", "snr_high"), snr.finite_or_none()))}
                      for (target, stream), snr in self.thresholds().items()]
        return {"label": self.label, "role": vars(self.role), **super().document(),
                "thresholds": thresholds}

    def rows(self) -> Iterator[dict[str, Any]]:
        shared = {f"swept_{name}": self.parameters.get(name) for name in self.role.swept}
        for (target, stream), snr in self.thresholds().items():
            column = f"snr_for_{target:g}" + ("" if stream == TOTAL else f"_{stream}")
            shared.update(zip((column, f"{column}_low", f"{column}_high"), snr.finite_or_none()))
        shared["role"] = json.dumps(vars(self.role))
        return ({"label": self.label, **row, **shared} for row in super().rows())


@dataclass
class StudyResult(Stored):
    view: View
    curves: list[Curve]

    def __iter__(self) -> Iterator[Curve]:
        return iter(self.curves)

    def __getitem__(self, label: Union[str, tuple[str, ...]]) -> Curve:
        """By label, whole or in its parts: result["DML, phi=0.3"] or result["DML", "phi=0.3"]."""
        label = label if isinstance(label, str) else ", ".join(label)
        for curve in self.curves:
            if curve.label == label:
                return curve
        raise BadInput(f"no curve is labelled {label!r}: choose from "
                       + ", ".join(repr(curve.label) for curve in self.curves))

    def lines(self) -> dict[str, "Line"]:
        """What the plot draws, as arrays, by label."""
        from .lines import lines_of

        return {line.label: line for line in lines_of(self)}

    def plot(self, path: FileName) -> None:
        from .plot import save_study_plot

        save_study_plot(Path(path), self)

    def document(self) -> dict[str, Any]:
        return {"format": FORMAT, "view": vars(self.view),
                "curves": [curve.document() for curve in self.curves]}

    def rows(self) -> Iterator[dict[str, Any]]:
        view = json.dumps(vars(self.view))
        return ({**row, "view": view} for curve in self.curves for row in curve.rows())
