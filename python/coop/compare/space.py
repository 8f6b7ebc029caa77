# SPDX-License-Identifier: GPL-3.0-or-later
"""The settings of a scheme at which its presets are compared."""
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import catalog, registry
from ..errors import BadInput
from ..sim import Scenario
from ..sim.engines import CoreEngine
from ..values import Settings, as_text

MOST_AT_ONCE = 5
DRAWS_PER_MIXTURE = 100


@dataclass(frozen=True)
class Case:
    scheme: str
    settings: Settings
    snr_db: float

    def __str__(self) -> str:
        return " ".join([self.scheme, f"--snr {self.snr_db:g}",
                         *(f"--set {name}={as_text(value)}"
                           for name, value in self.settings.items())])


@dataclass(frozen=True)
class Space:
    scheme: str
    snr_db: Callable[[Mapping[str, Any]], Sequence[float]]
    """From the parameters of `paper`, resolved."""
    values: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """A parameter that is not here takes each of its choices, or half and twice its default."""
    together: Sequence[Settings] = ()
    """Settings that are allowed, or hard, only in company."""

    def values_of(self, p: catalog.Parameter) -> Sequence[Any]:
        if p.name in self.values:
            return self.values[p.name]
        if p.kind in ("choice", "bool"):
            return p.choices or (False, True)
        if p.kind in ("int", "real") and p.initial != "auto":
            return [type(p.default)(p.default * factor) for factor in (0.5, 2)]
        return (2,) if p.kind == "seed" else ()

    def _changes(self) -> dict[str, list[Settings]]:
        """By parameter. A default counts only where it takes back a part of `best`."""
        info = catalog.scheme(self.scheme)
        changes: dict[str, list[Settings]] = {
            name: [{name: value} for value in self.values_of(p)
                   if name in info.best or as_text(value) != p.initial]
            for name, p in info.parameters.items()}
        return {name: found for name, found in {**changes, "": list(self.together)}.items()
                if found}

    def cases_with(self, settings: Settings) -> list[Case]:
        """Refuses what `paper` does, and a link that needs the flowgraph engine."""
        scenario = Scenario(self.scheme, "paper", settings)
        CoreEngine(scenario, 0)
        return [Case(self.scheme, settings, snr) for snr in self.snr_db(scenario.values(0))]

    def _allowed(self, settings: Settings) -> list[Case]:
        try:
            return self.cases_with(settings)
        except BadInput:
            return []

    def singles(self, fixed: Settings) -> Iterator[Case]:
        """`fixed` alone, and then with each value of each other parameter."""
        yield from self.cases_with(fixed)
        for changes in self._changes().values():
            for change in changes:
                if not change.keys() & fixed.keys():
                    yield from self._allowed({**change, **fixed})

    def mixtures(self, fixed: Settings, count: int, seed: int) -> Iterator[Case]:
        """`count` random settings of several parameters at once."""
        draw, changes = random.Random(f"{self.scheme} {seed}"), list(self._changes().values())
        for _ in range(count):
            for _ in range(DRAWS_PER_MIXTURE):
                # Only random() is the same in every version of Python.
                chosen = sorted(changes, key=lambda _: draw.random())
                settings = {name: value
                            for some in chosen[:2 + int(draw.random() * (MOST_AT_ONCE - 1))]
                            for name, value in some[int(draw.random() * len(some))].items()}
                if cases := self._allowed({**settings, **fixed}):
                    yield from cases
                    break


def space_of(scheme: str) -> Space:
    catalog.scheme(scheme)  # refuses an unknown name
    if scheme in registry.schemes_with("space"):
        space: Space = registry.load(scheme, "space").SPACE
        return space
    return Space(scheme, lambda _: Scenario(scheme).default_snr())
