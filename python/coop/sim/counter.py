# SPDX-License-Identifier: GPL-3.0-or-later
"""The sums of one point, which can be saved and taken up again."""
import dataclasses
from typing import Any, Optional, Union

from .. import core
from ..errors import BadInput
from .engines import Batches, empty_batches
from .meters import Meters
from .result import Point, Stream
from .worker import Layout


def _tally(batches: int, saved: Union[Point, Stream], sums: list[int]) -> Any:
    tally = core.tally()
    tally.batches, tally.bad_batches = batches, saved.bad_batches
    tally.bit_errors, tally.squared_errors = saved.bit_errors, saved.squared_errors
    row = empty_batches(1)
    row[0, :len(sums)] = sums
    core.tally_set_sum(tally, row)
    return tally


def _summary(tally: Any, plan: Any) -> Stream:
    bits, errors = tally.batches * plan.bits, tally.bit_errors
    interval = core.tally_interval(tally, plan)
    return Stream(bits, errors, errors / max(bits, 1), interval.low, interval.high,
                  tally.bad_batches, tally.squared_errors)


class Counter:
    def __init__(self, snr_db: float, layout: Layout, rule: Any, saved: Optional[Point]) -> None:
        self._snr_db, self._layout, self._rule = snr_db, layout, rule
        bits = sum(layout.stream_bits.values())
        self._plan = core.plan_with(layout.frames, bits, layout.burst, len(layout.stream_bits))
        self._tally = core.tally()
        # With several streams, each has a tally of its own for its interval.
        self._stream_plans = {name: core.plan_with(layout.frames, share, layout.burst, 1)
                              for name, share in layout.stream_bits.items() if share < bits}
        self._stream_tallies = {name: core.tally() for name in self._stream_plans}
        self._meters = Meters(layout.frames, bits, layout.burst, layout.budget)
        self.batches = 0
        self.most_batches: int = -(-rule.max_bits // bits)
        self.progress = 0.0
        """From 0 to 1, where exactly 1 means that the rule is met."""
        if saved:
            self._restore(saved)

    def _restore(self, saved: Point) -> None:
        expected = {name: saved.batches * bits for name, bits in self._layout.stream_bits.items()}
        if {name: stream.bits for name, stream in saved.streams.items()} != expected:
            raise BadInput(f"cannot resume: the saved point at {saved.snr_db:g} dB does not hold "
                           "whole batches of this link")
        errors = [saved.streams[name].bit_errors for name in expected]
        self._tally = _tally(saved.batches, saved, [saved.frame_errors, *errors])
        self._stream_tallies = {name: _tally(saved.batches, saved.streams[name], [])
                                for name in self._stream_plans}
        self._meters.restore(saved)
        self.batches = saved.batches
        self.progress = core.tally_progress(self._tally, self._plan, self._rule)

    def add(self, batches: Batches) -> None:
        """Takes batches in order until the rule is met."""
        taken = core.tally_add(self._tally, self._plan, self._rule, batches)
        self.batches += taken
        self._meters.add(batches[:taken])
        self.progress = core.tally_progress(self._tally, self._plan, self._rule)
        for column, (name, plan) in enumerate(self._stream_plans.items(), 1):
            alone, endless = empty_batches(taken), core.stop_rule()
            alone[:, 1] = batches[:taken, column]
            endless.max_bits = 2**63
            core.tally_add(self._stream_tallies[name], plan, endless, alone)

    def _metrics(self) -> dict[str, Any]:
        theories = {f"{name}_theory": value for name, value in self._layout.theories.items()}
        return self._meters.fields() | theories

    def unchanged(self, saved: Point) -> Point:
        """The point that it started from, with any metrics that it lacked."""
        return saved if saved.fer is not None else dataclasses.replace(saved, **self._metrics())

    def point(self, seconds: float) -> Point:
        total = _summary(self._tally, self._plan)
        streams = {name: _summary(self._stream_tallies[name], plan)
                   for name, plan in self._stream_plans.items()}
        return Point(snr_db=self._snr_db, frames=self.batches * self._layout.frames,
                     frame_errors=self._tally.sum.frame_errors, theory=self._layout.theory,
                     seconds=seconds, batches=self.batches, **vars(total), **self._metrics(),
                     streams=streams or dict.fromkeys(self._layout.stream_bits, total))
