# SPDX-License-Identifier: GPL-3.0-or-later
"""A claim is a range in which a paper puts a quantity. The verdict follows from our interval."""
import enum
import math
from dataclasses import dataclass
from typing import Optional

from ..sim.estimate import Estimate


class Verdict(enum.Enum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    UNDECIDED = "undecided"
    NOT_IMPLEMENTED = "not implemented"


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    text: str

    def judge(self, measured: Estimate) -> Verdict:
        if self.low <= measured.low and measured.high <= self.high:
            return Verdict.REPRODUCED
        if measured.high < self.low or self.high < measured.low:
            return Verdict.NOT_REPRODUCED
        return Verdict.UNDECIDED


def about(value: float, tolerance: float) -> Range:
    return Range(value - tolerance, value + tolerance, f"{value:g} ± {tolerance:g}")


def within_factor(value: float, factor: float) -> Range:
    return Range(value / factor, value * factor, f"{value:g}, within a factor of {factor:g}")


def between(low: float, high: float) -> Range:
    return Range(low, high, f"{low:g} to {high:g}")


def at_least(value: float) -> Range:
    return Range(value, math.inf, f"≥ {value:g}")


def at_most(value: float) -> Range:
    return Range(-math.inf, value, f"≤ {value:g}")


@dataclass(frozen=True)
class Claim:
    place: str
    statement: str
    comment: str
    measured: Optional[Estimate] = None
    expected: Optional[Range] = None
    unit: str = ""

    @property
    def verdict(self) -> Verdict:
        if self.measured is None or self.expected is None:
            return Verdict.NOT_IMPLEMENTED
        return self.expected.judge(self.measured)
