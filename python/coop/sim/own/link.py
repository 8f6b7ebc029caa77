# SPDX-License-Identifier: GPL-3.0-or-later
"""What a host asks of each kind of link, and how those in Python get their randomness."""
import abc
import random
from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np

from ... import catalog, core, stage
from ...errors import BadInput
from ...stage import Arrays
from ..engines import Batches, empty_batches
from ..scenario import Scenario
from ..worker import Layout

DEFAULT_SNR = "0:5:30"
DEFAULT_MAX_BITS = 10**7
_GENERATORS_AT_ONCE = 32


class OwnEngine(Protocol):
    def layout(self) -> Layout:
        """Called once for each point, on one of the engines that run it."""

    def run(self, first: int, count: int) -> Batches:
        """Runs the batches first ... first + count - 1."""


class OwnLink(Protocol):
    info: catalog.SchemeInfo

    def values(self, scenario: Scenario, snr_db: float) -> dict[str, Any]:
        """Every parameter, resolved. Refuses bad settings."""

    def streams(self, scenario: Scenario, snr_db: float) -> list[str]:
        """Their names."""

    def engine(self, scenario: Scenario, snr_db: float) -> OwnEngine:
        """For one point."""


class SeededEngine(abc.ABC):
    """Makes each batch of Python code a function of the seed and the batch's number."""

    def __init__(self, seed: int) -> None:
        self._seed = seed

    @abc.abstractmethod
    def count(self, batch_seed: int, rng: np.random.Generator, row: Batches) -> Arrays:
        """Runs one batch and fills its row. Gives what it counted."""

    def _generators(self, first: int, count: int) -> Iterator[tuple[int, np.random.Generator]]:
        # Several at a time: after a batch has emptied the caches, one costs five times as much.
        for start in range(first, first + count, _GENERATORS_AT_ONCE):
            numbers = range(start, min(start + _GENERATORS_AT_ONCE, first + count))
            seeds = [core.batch_seed(self._seed, number) for number in numbers]
            yield from [(seed, np.random.default_rng(seed)) for seed in seeds]

    def _batch(self, seed: int, rng: np.random.Generator, row: Batches) -> Arrays:
        # Much existing code draws from the global generators, or leaves a stage's seed out.
        random.seed(seed)
        np.random.set_bit_generator(rng.bit_generator)
        with stage.seeds_from(seed):
            return self.count(seed, rng, row)

    def run(self, first: int, count: int) -> Batches:
        batches = empty_batches(count)
        for (seed, rng), row in zip(self._generators(first, count), batches):
            self._batch(seed, rng, row)
        return batches

    def sample(self, number: int) -> tuple[int, list[bytes]]:
        """A batch's bit errors in its first stream, and all that it counted."""
        [row], [(seed, rng)] = empty_batches(1), self._generators(number, 1)
        data = self._batch(seed, rng, row)
        return int(row[1]), [array.tobytes() for array in data]

    def check_repeatable(self) -> tuple[int, list[bytes]]:
        """Gives sample 0. If it varied, counts would depend on the jobs and on each resume."""
        first = self.sample(0)
        if first != self.sample(0):
            raise BadInput("one batch gave two different results: take all randomness from the "
                           "batch's rng or seed, and keep no state between batches")
        return first
