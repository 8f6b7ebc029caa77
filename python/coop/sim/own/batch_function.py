# SPDX-License-Identifier: GPL-3.0-or-later
"""A whole link in Python: batch(rng, snr_db, **parameters) returns the sent and decided bits."""
import math
from numbers import Real
from types import ModuleType
from typing import Any, Optional

import numpy as np

from ... import catalog
from ...errors import BadInput
from ...stage import Arrays
from ..engines import Batches
from ..meters import Budget
from ..scenario import Scenario
from ..worker import Layout
from .code import Code
from .function import Function, title_of
from .link import DEFAULT_MAX_BITS, DEFAULT_SNR, SeededEngine
from .parameters import MAX_SNR_DB, Declared, check_snr

STREAM = "data"


class BatchFunction:
    def __init__(self, code: Code, module: ModuleType) -> None:
        self.declared = Declared(module.PARAMETERS, code.path.parent)
        self.batch = Function(code, module, "batch")
        self.batch.check_call(["rng", "snr_db"], module.PARAMETERS)
        self.statements = {name: Function(code, module, name) for name in ("theory", "eb_n0_db")
                           if hasattr(module, name)}
        self.burst = getattr(module, "BURST", 1)
        if not isinstance(self.burst, Real) or not 1 <= float(self.burst) < math.inf:
            raise BadInput(f"BURST={self.burst!r:.60} is not allowed: it must be 1 or more")
        self.info = catalog.SchemeInfo(code.name, title_of(module, code.path.name), "SNR",
                                       self.declared.table, {}, DEFAULT_SNR, DEFAULT_MAX_BITS, {})

    def values(self, scenario: Scenario, snr_db: float) -> dict[str, Any]:
        check_snr(snr_db)
        return self.declared.resolve(scenario.settings)

    def streams(self, scenario: Scenario, snr_db: float) -> list[str]:
        return [STREAM]

    def engine(self, scenario: Scenario, snr_db: float) -> "_Engine":
        return _Engine(self, scenario, snr_db)


class _Engine(SeededEngine):
    def __init__(self, link: BatchFunction, scenario: Scenario, snr_db: float) -> None:
        super().__init__(scenario.seed)
        self._link, self._snr_db = link, snr_db
        self._values = link.values(scenario, snr_db)
        self._shape: tuple[int, ...] = ()

    def run(self, first: int, count: int) -> Batches:
        if first and not self._shape:
            super().run(0, 1)  # the driver takes every batch to be as large as this one
        return super().run(first, count)

    def count(self, batch_seed: int, rng: np.random.Generator, row: Batches) -> Arrays:
        batch = self._link.batch
        pair = batch.call(rng, self._snr_db, **self._link.declared.arguments(self._values))
        if not isinstance(pair, (tuple, list)) or len(pair) != 2:
            batch.fail("must end with `return sent, decided`")
        sent, decided = batch.bits(pair[0], "sent"), batch.bits(pair[1], "decided")
        if sent.shape != decided.shape or not sent.ndim or not sent.size:
            batch.fail(f"must return two arrays of bits with one shape, not {sent.shape} and "
                       f"{decided.shape}")
        self._shape = self._shape or sent.shape
        if sent.shape != self._shape:
            batch.fail(f"returned the shape {self._shape} and then {sent.shape}: all batches of a "
                       "point must have one size")
        wrong = sent != decided
        row[1] = errors = np.count_nonzero(wrong)
        row[0] = errors > 0 if wrong.ndim == 1 else np.count_nonzero(
            wrong.reshape(len(wrong), -1).any(axis=1))
        return sent, decided

    def _stated(self, name: str, low: float, high: float) -> Optional[float]:
        function = self._link.statements.get(name)
        if not function:
            return None
        keywords = function.wanted(self._link.declared.arguments(self._values))
        function.check_call(["snr_db"], keywords)
        value = function.call(self._snr_db, **keywords)
        number = function.numbers(math.nan if value is None else value, "its value", "iuf")
        if number.size != 1 or number < low or number > high:
            function.fail(f"must return one number from {low:g} to {high:g}, or None, not "
                          f"{value!r:.60}")
        return None if np.isnan(number) else float(number.item())

    def layout(self) -> Layout:
        first = self.check_repeatable()
        # So many errors, and so many right bits, cannot fall on the same places by chance.
        if 20 <= first[0] <= math.prod(self._shape) - 20 and first == self.sample(1):
            self._link.batch.fail("gave the same errors in two batches: take all randomness from "
                                  "rng, and not from a fixed seed")
        frames = self._shape[0] if len(self._shape) > 1 else 1
        return Layout(frames, float(self._link.burst), {STREAM: math.prod(self._shape)},
                      self._stated("theory", 0, 1),
                      Budget(self._stated("eb_n0_db", -MAX_SNR_DB, MAX_SNR_DB)))
