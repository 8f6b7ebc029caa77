# SPDX-License-Identifier: GPL-3.0-or-later
"""What a point measures besides bit errors. docs/metrics.md defines each."""
import dataclasses
import math
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from .. import catalog, core
from .engines import FIRST_EVENT, Batches
from .estimate import Estimate
from .result import Point

_SYMBOL_ERRORS, _OUTAGES, _RELAYED = "symbol_errors", "outage_symbols", "relayed_symbols"


@dataclass(frozen=True)
class Budget:
    """What one frame spends, as in coop_budget. At the defaults only frames can be counted."""
    eb_n0_db: Optional[float] = None
    channel_uses: float = 0
    symbol_bits: int = 0
    relay_uses: float = 0
    symbol_payload: float = 0
    outage_burst: float = 0

    @staticmethod
    def of(link: Any) -> "Budget":
        b, eb_n0_db = core.link_budget(link), core.link_eb_n0_db(link)
        has_outage = any(meter.event == core.OUTAGE_SYMBOLS
                         for meter in catalog.entries(core.link_meter, link))
        return Budget(round(eb_n0_db, 10) if math.isfinite(eb_n0_db) else None, b.channel_uses,
                      b.symbol_bits, b.relay_uses, b.symbol_payload,
                      max(b.outage_burst, 1) if has_outage else 0)

    def gives(self, metric: str) -> bool:
        return bool({"eb_n0": self.eb_n0_db is not None, "ser": self.symbol_bits,
                     "outage": self.outage_burst, "throughput": self.channel_uses}[metric])


def theories_of(link: Any) -> dict[str, float]:
    """By metric, where there is one. The bit error rate's is not among them."""
    values = {name: core.link_theory_of(link, getattr(core, f"METRIC_{name.upper()}"))
              for name in ("ser", "outage", "throughput")}
    return {name: value for name, value in values.items() if math.isfinite(value)}


@dataclass
class _Sum:
    column: int
    trials: int
    burst: float
    batches: int = 0
    events: int = 0
    squared: float = 0

    def add(self, batches: Batches) -> None:
        counts = batches[:, self.column]
        self.batches += len(counts)
        self.events += int(counts.sum())
        self.squared += float(np.square(counts, dtype=np.float64).sum())

    def estimate(self) -> Estimate:
        share = core.share()
        share.batches, share.trials, share.events = self.batches, self.trials, self.events
        share.squared_events, share.burst = self.squared, self.burst
        return Estimate(*core.share_estimate(share))


class Meters:
    """The sums of one point. `frames` and `bits` are those of a batch."""

    def __init__(self, frames: int, bits: int, burst: float, budget: Budget) -> None:
        self._budget, self._frame_bits = budget, bits // frames
        # A burst spoils about a quarter of the bits that it spans.
        self._frames = _Sum(0, frames, min(4 * burst / self._frame_bits, frames))
        self._symbols = bits // max(budget.symbol_bits, 1)
        columns = {
            _SYMBOL_ERRORS: (budget.symbol_bits, burst,
                             1 if budget.symbol_bits == 1 else FIRST_EVENT + core.SYMBOL_ERRORS),
            _OUTAGES: (budget.outage_burst, budget.outage_burst, FIRST_EVENT + core.OUTAGE_SYMBOLS),
            _RELAYED: (budget.relay_uses, budget.outage_burst, FIRST_EVENT + core.RELAYED_SYMBOLS)}
        self._events = {name: _Sum(column, self._symbols, size)
                        for name, (counted, size, column) in columns.items() if counted}

    def restore(self, saved: Point) -> None:
        """A result of the first release lacks these sums, and gives what it can."""
        frames = self._frames
        frames.batches, frames.events = saved.batches, saved.frame_errors
        frames.squared = saved.squared_frame_errors or min(
            saved.squared_errors, float(frames.trials * saved.frame_errors))
        if self._budget.symbol_bits == 1 and len(self._events) == 1:
            saved = dataclasses.replace(saved, symbols=saved.bits, symbol_errors=saved.bit_errors,
                                        squared_symbol_errors=saved.squared_errors)
        sums = [(getattr(saved, name), getattr(saved, f"squared_{name}")) for name in self._events]
        if saved.symbols and not any(None in pair for pair in sums):
            for event, pair in zip(self._events.values(), sums):
                event.batches = saved.symbols // self._symbols
                event.events, event.squared = pair

    def add(self, batches: Batches) -> None:
        if self._budget.symbol_bits == 1:
            # Each bit is a symbol, in every stream.
            batches = batches.copy()
            batches[:, 1] = batches[:, 1:FIRST_EVENT].sum(axis=1)
        for one in (self._frames, *self._events.values()):
            one.add(batches)

    def _throughput(self, fer: Estimate, shares: dict[str, Estimate]) -> Optional[Estimate]:
        b = self._budget
        lost = shares.get(_OUTAGES) if b.symbol_payload else fer
        relayed = shares.get(_RELAYED) if b.relay_uses else Estimate.of(0)
        if not b.channel_uses or not lost or not relayed:
            return None
        budget = core.budget_with(b.channel_uses, max(b.symbol_bits, 1), b.relay_uses,
                                  b.symbol_payload)
        return Estimate(*core.throughput(budget, self._frame_bits, lost.numbers(),
                                         relayed.numbers()))

    def fields(self) -> dict[str, Any]:
        """Those of a Point."""
        if not self._frames.batches:
            return {}
        fields: dict[str, Any] = {"eb_n0_db": self._budget.eb_n0_db,
                                  "squared_frame_errors": self._frames.squared}
        shares = {}
        for name, event in self._events.items():
            if event.batches:
                shares[name] = event.estimate()
                fields.update({"symbols": event.batches * event.trials, name: event.events,
                               f"squared_{name}": event.squared})
        fer = self._frames.estimate()
        for name, estimate in (("fer", fer), ("ser", shares.get(_SYMBOL_ERRORS)),
                               ("outage", shares.get(_OUTAGES)),
                               ("throughput", self._throughput(fer, shares))):
            if estimate:
                fields.update(zip((name, f"{name}_low", f"{name}_high"), estimate.numbers()))
        return fields
