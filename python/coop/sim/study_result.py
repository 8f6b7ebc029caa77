# SPDX-License-Identifier: GPL-3.0-or-later
"""The result of a study: its curves, to look up, plot and store."""
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Union

from ..errors import BadInput
from .curve import EACH, Curve, CurveSet, Role, View
from .lines import Line, lines_of
from .plot import save_study_plot
from .result import FORMAT, FileName, Stored

__all__ = ["Curve", "EACH", "Role", "StudyResult", "View"]


@dataclass
class StudyResult(CurveSet, Stored):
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

    def lines(self) -> dict[str, Line]:
        """What the plot draws, as arrays, by label."""
        return {line.label: line for line in lines_of(self)}

    def plot(self, path: FileName) -> None:
        save_study_plot(Path(path), self)

    def document(self) -> dict[str, Any]:
        references = {"references": list(map(vars, self.references))} if self.references else {}
        return {"format": FORMAT, "view": vars(self.view),
                "curves": [curve.document() for curve in self.curves], **references}

    def rows(self) -> Iterator[dict[str, Any]]:
        view = json.dumps(vars(self.view))
        return ({**row, "view": view} for curve in self.curves for row in curve.rows())
