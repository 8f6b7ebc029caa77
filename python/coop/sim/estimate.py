# SPDX-License-Identifier: GPL-3.0-or-later
"""A number with its 95% interval."""
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Optional, Union

from .. import core

Quantity = Union["Estimate", float]


@dataclass(frozen=True)
class Estimate:
    """`value` is NaN where the data give only bounds; a bound that they do not give is infinite."""
    value: float
    low: float
    high: float

    @staticmethod
    def of(quantity: Quantity) -> "Estimate":
        """A plain number is exact."""
        if isinstance(quantity, Estimate):
            return quantity
        if math.isnan(quantity):
            return Estimate(math.nan, -math.inf, math.inf)
        return Estimate(float(quantity), float(quantity), float(quantity))

    def numbers(self) -> tuple[float, float, float]:
        return self.value, self.low, self.high

    def finite_or_none(self) -> list[Optional[float]]:
        return [number if math.isfinite(number) else None for number in self.numbers()]

    def __sub__(self, other: Quantity) -> "Estimate":
        return Estimate(*core.estimate_difference(self.numbers(), Estimate.of(other).numbers()))

    def __rsub__(self, other: float) -> "Estimate":
        return Estimate.of(other) - self

    def __add__(self, other: Quantity) -> "Estimate":
        return self - (0 - Estimate.of(other))

    def __mul__(self, factor: float) -> "Estimate":
        low, high = sorted((self.low * factor, self.high * factor))
        return Estimate(self.value * factor, low, high)

    def __truediv__(self, other: Quantity) -> "Estimate":
        """For quantities that are not negative, such as error rates."""
        return Estimate(*core.estimate_ratio(self.numbers(), Estimate.of(other).numbers()))

    def __rtruediv__(self, other: float) -> "Estimate":
        return Estimate.of(other) / self

    def log10(self) -> "Estimate":
        return Estimate(*(-math.inf if x <= 0 else math.log10(x) for x in self.numbers()))

    def interval_text(self, style: str = ".3g") -> str:
        if self.low == self.high:
            return ""
        if math.isinf(self.low):
            return "unknown" if math.isinf(self.high) else f"below {self.high:{style}}"
        if math.isinf(self.high):
            return f"above {self.low:{style}}"
        return f"{self.low:{style}} to {self.high:{style}}"

    def __format__(self, style: str) -> str:
        style = style or ".3g"
        interval = self.interval_text(style)
        if not math.isfinite(self.value):
            return interval or f"{self.value:g}"
        return f"{self.value:{style}}" + (f" ({interval})" if interval else "")


def largest(quantities: Iterable[Quantity]) -> Estimate:
    values, lows, highs = zip(*(Estimate.of(quantity).numbers() for quantity in quantities))
    return Estimate(math.nan if any(map(math.isnan, values)) else max(values), max(lows),
                    max(highs))


def smallest(quantities: Iterable[Quantity]) -> Estimate:
    return largest(Estimate.of(quantity) * -1 for quantity in quantities) * -1
