# SPDX-License-Identifier: GPL-3.0-or-later
"""The curves of a study, and how they are to be drawn."""
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import core
from .estimate import Estimate
from .result import TOTAL, Result

EACH = "each"
"""In a list of streams: every stream by itself."""


@dataclass(frozen=True)
class View:
    title: str = ""
    x: str = "snr"
    """Or "eb_n0", or a swept parameter."""
    y: str = "ber"
    """Or another of METRICS, or "snr": the SNR needed for the target."""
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


@dataclass(frozen=True)
class Reference:
    """Someone else's curve, which has values but no counts."""
    label: str
    snr_db: tuple[float, ...]
    rate: tuple[float, ...]
    metric: str = ""
    """Such as ber or fer, if its column said."""
    axis: str = "snr"
    """Or eb_n0."""

    def snr_for(self, target_ber: float) -> Estimate:
        # A digitised curve may hold an SNR twice. The higher rate then counts.
        rates = dict(sorted(zip(self.snr_db, self.rate)))
        rows = [(snr, rate, rate, rate) for snr, rate in rates.items()]
        return Estimate(*core.snr_for_ber(np.array(rows, np.float64), float(target_ber)))


@dataclass
class CurveSet:
    """What one plot shows."""
    view: View
    curves: list[Curve]
    references: list[Reference] = field(default_factory=list)
