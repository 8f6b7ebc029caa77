# SPDX-License-Identifier: GPL-3.0-or-later
"""Benchmarks. Each module of `cases`, and each scheme's `bench`, lists its own in CASES."""
import contextlib
import fnmatch
import functools
import importlib
import os
import pkgutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Optional

from .. import core, registry
from ..errors import BadInput
from ..names import hint
from . import cases
from .timing import Case, Peer, measure


@dataclass(frozen=True)
class Row:
    name: str
    rate: float
    unit: str
    peer: Optional[str]
    peer_rate: Optional[float]
    by_simd: dict[str, float]
    cycles: float
    itpp_rate: Optional[float]


def all_cases() -> list[Case]:
    shared = {found.name: importlib.import_module(f"{cases.__name__}.{found.name}")
              for found in pkgutil.iter_modules(cases.__path__)}
    modules = {**shared, **registry.parts("bench")}
    # Blocks go first: they keep small buffers once a program has had a node.
    order = sorted(modules, key=lambda name: (name != "blocks", name))
    return [case for name in order for case in modules[name].CASES]


def instruction_sets() -> list[str]:
    """Best first, or only the one that COOP_SIMD forces."""
    forced = os.environ.get("COOP_SIMD")
    return [forced] if forced else [core.simd_name(s) for s in range(core.simd_best(), -1, -1)]


@contextlib.contextmanager
def forcing(simd: str) -> Iterator[None]:
    before = os.environ.get("COOP_SIMD", "")
    os.environ["COOP_SIMD"] = simd
    try:
        yield
    finally:
        os.environ["COOP_SIMD"] = before


def run(patterns: Sequence[str], seconds: float) -> Iterator[Row]:
    if not 0 < seconds <= 60:
        raise BadInput(f"seconds={seconds} is not allowed: it must be in (0, 60]")
    known = all_cases()
    names = [case.name for case in known]
    for pattern in patterns:
        if not fnmatch.filter(names, pattern):
            raise BadInput(f"no benchmark matches {pattern!r}: {hint(pattern, names)}")

    @functools.cache
    def rate_of(peer: Optional[Peer]) -> Optional[float]:
        return measure(peer.prepare(), seconds) if peer else None

    for case in known:
        if patterns and not any(fnmatch.fnmatch(case.name, pattern) for pattern in patterns):
            continue
        by_simd = {}
        for simd in instruction_sets()[:None if case.every_simd else 1]:
            with forcing(simd):
                by_simd[simd] = measure(case.prepare(), seconds)
        rate = next(iter(by_simd.values()))
        yield Row(case.name, rate, case.unit, case.peer.name if case.peer else None,
                  rate_of(case.peer), by_simd, core.measure_clock_hz() / rate, rate_of(case.itpp))
