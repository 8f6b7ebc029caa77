# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs both presets on the same batches, until a paired test tells them apart."""
import math
from dataclasses import dataclass
from typing import Optional

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr

from .. import core
from ..errors import BadInput
from ..sim import Scenario, StopRule
from ..sim.engines import FIRST_EVENT, CoreEngine
from ..values import Settings
from .space import Case

METRICS = ("ber", "fer", "outage")
VERDICTS = ("better", "level", "open", "worse")
"""From good to bad. level is within the margin, and open had too few errors to say."""
FIRST_BATCHES, GROWTH = 8, 4
FALSE_ALARM = 0.01
"""The chance that a whole sweep calls any case worse that is not."""
FALSE_COMFORT = 0.005
"""The chance that one look passes a case that is worse."""

Counts = NDArray[np.float64]


@dataclass(frozen=True)
class Rule:
    max_bits: int = 4_000_000
    margin: float = 0.03
    """The share by which a rate may exceed the paper's."""
    cases: int = 1
    """How many share FALSE_ALARM."""

    def __post_init__(self) -> None:
        StopRule(0, self.max_bits)
        if not 0 <= self.margin <= 1:
            raise BadInput(f"margin={self.margin} is not allowed: it must be in [0, 1]")

    def looks(self, batch_bits: int) -> list[int]:
        """The numbers of batches after which it tests."""
        last = max(FIRST_BATCHES, math.ceil(self.max_bits / batch_bits))
        looks = [FIRST_BATCHES]
        while looks[-1] < last:
            looks.append(min(GROWTH * looks[-1], last))
        return looks


@dataclass(frozen=True)
class Outcome:
    case: Case
    verdict: str
    metric: str = "ber"
    """The one that decided."""
    paper: Optional[float] = None
    best: Optional[float] = None
    bits: int = 0
    refusal: str = ""
    """Why `best` does not run where `paper` does."""


def _chance_of_mean_above_zero(differences: Counts) -> float:
    """Student's one-sided p-value. Whole counts that happen to agree still have some spread."""
    count = len(differences)
    error = math.sqrt(max(float(np.var(differences, ddof=1)), 1 / count) / count)
    return float(stdtr(count - 1, -float(np.mean(differences)) / error))


def judge(paper: Counts, best: Counts, margin: float, false_alarm: float) -> str:
    """From the errors in each batch."""
    excess = best - (1 + margin) * paper
    if _chance_of_mean_above_zero(excess) < false_alarm:
        return "worse"
    if _chance_of_mean_above_zero(paper - best) < FALSE_COMFORT:
        return "better"
    return "level" if _chance_of_mean_above_zero(-excess) < FALSE_COMFORT else "open"


class _Side:
    """One preset's counts: a row for each batch, and a column for each metric."""

    def __init__(self, scenario: Scenario, snr_db: float) -> None:
        self._engine = CoreEngine(scenario, snr_db)
        plan, budget = core.link_plan(self._engine.link), core.link_budget(self._engine.link)
        self.bits: int = plan.bits
        self.trials = np.array([plan.bits, plan.frames, plan.bits / max(budget.symbol_bits, 1)])
        self.counts = np.zeros((0, len(METRICS)))

    def run_to(self, batches: int) -> None:
        new = self._engine.run(len(self.counts), batches - len(self.counts))
        self.counts = np.vstack([self.counts, np.column_stack([
            new[:, 1:FIRST_EVENT].sum(axis=1), new[:, 0],
            new[:, FIRST_EVENT + core.OUTAGE_SYMBOLS]])])

    def rate(self, column: int) -> float:
        return float(self.counts[:, column].mean() / self.trials[column])


@dataclass(frozen=True)
class Contest:
    rule: Rule = Rule()
    seed: int = 1
    candidate: Optional[Settings] = None
    """Stands in for what `best` sets."""

    def _challenger(self, case: Case) -> Scenario:
        if self.candidate is None:
            return Scenario(case.scheme, "best", case.settings, self.seed)
        return Scenario(case.scheme, "paper", {**self.candidate, **case.settings}, self.seed)

    def run(self, case: Case) -> Outcome:
        paper = _Side(Scenario(case.scheme, "paper", case.settings, self.seed), case.snr_db)
        try:
            best = _Side(self._challenger(case), case.snr_db)
        except BadInput as error:
            return Outcome(case, "worse", refusal=str(error))
        looks = self.rule.looks(paper.bits)
        false_alarm = FALSE_ALARM / (self.rule.cases * len(looks) * len(METRICS))
        for batches in looks:
            for side in (paper, best):
                side.run_to(batches)
            scaled = best.counts * paper.trials / best.trials
            verdicts = [judge(*pair, self.rule.margin, false_alarm)
                        for pair in zip(paper.counts.T, scaled.T)]
            # Besides the bit error rate, a metric counts only while it looks worse.
            doubtful = [column for column in range(len(METRICS))
                        if not column or best.rate(column) > paper.rate(column)]
            column = max(doubtful, key=lambda column: VERDICTS.index(verdicts[column]))
            if verdicts[column] != "open":
                break
        return Outcome(case, verdicts[column], METRICS[column], paper.rate(column),
                       best.rate(column), batches * paper.bits)
