# SPDX-License-Identifier: GPL-3.0-or-later
"""How work is timed: CPU time of the whole process, so threads and other load do not count."""
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Optional

from gnuradio import blocks, gr

from .. import core
from ..sim.engines import CoreEngine
from ..sim.own.hosts import Host
from ..sim.scenario import Scenario
from ..stage import Arrays, Stage

Work = Callable[[int], float]
"""Does a piece of work this many times, and returns how many items that was."""


@dataclass(frozen=True)
class Peer:
    name: str
    prepare: Callable[[], Work]


@dataclass(frozen=True)
class Case:
    name: str
    unit: str
    prepare: Callable[[], Work]
    peer: Optional[Peer] = None
    itpp: Optional[Peer] = None
    every_simd: bool = True


def cpu_seconds() -> float:
    """With what the processes of users' links have spent."""
    return time.process_time() + Host.cpu_seconds


def measure(work: Work, seconds: float) -> float:
    """Items per CPU second: the best of three runs, after the runs that size them."""
    def timed(repeats: int) -> tuple[float, float]:
        start = cpu_seconds()
        items = work(repeats)
        return items, max(cpu_seconds() - start, 1e-9)

    repeats = 1
    while (spent := timed(repeats)[1]) < seconds / 12:
        repeats *= 4
    repeats = max(round(repeats * seconds / 3 / spent), 1)
    return max(items / spent for items, spent in (timed(repeats) for _ in range(3)))


def stage_work(stage: Stage, inputs: Arrays, frames: int, items: int) -> Work:
    """One call on `frames` frames, which counts as `items` items."""
    outputs = stage.empty_outputs(frames)

    def work(repeats: int) -> float:
        core.stage_process(stage.handle, frames, inputs, outputs, repeats)
        return repeats * items

    return work


def link_work(scenario: Scenario, snr_db: float) -> Work:
    """One batch of a whole link, from random bits to the error count. Items are bits."""
    engine = CoreEngine(scenario, snr_db)
    bits = core.link_plan(scenario.link(snr_db)).bits
    return lambda repeats: len(engine.run(0, repeats)) * bits


def flowgraph_work(build: Callable[[Any], Any], item_size: int, items: int) -> Work:
    """`items` items from the block that `build(top_block)` wires up and returns."""
    top = gr.top_block()
    head = blocks.head(item_size, items)
    top.connect(build(top), head, blocks.null_sink(item_size))

    def work(repeats: int) -> float:
        head.reset()
        head.set_length(repeats * items)
        top.run()
        return repeats * items

    return work
