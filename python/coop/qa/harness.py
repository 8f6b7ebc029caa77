# SPDX-License-Identifier: GPL-3.0-or-later
"""Drives any block with data of the right types, for the tests of the block rules."""
import contextlib
import math
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Optional

import numpy as np
import pmt
from gnuradio import blocks, gr

from .. import BLOCKS, Stage, catalog, core
from ..bench.feeds import random_items, vector_block
from ..stage import Arrays
from .support import run_to_end

Tag = tuple[int, str, Any]


def options(info: catalog.StageInfo) -> Iterator[dict[str, Any]]:
    """The defaults, then each other choice, each flipped switch, and doubled ports."""
    yield {}
    for p in info.parameters.values():
        if p.kind == "bool":
            yield {p.name: p.default is not True}
        yield from ({p.name: choice} for choice in p.choices if choice != p.initial)
    for name in {kind.repeat for kind in info.inputs + info.outputs if kind.repeat}:
        counter = info.parameters[name]
        yield {name: counter.default + 1 if counter.default < counter.max else counter.default - 1}


def bad_values(parameter: catalog.Parameter) -> list[Any]:
    if parameter.kind == "text":
        return ["x" * 2000]
    if parameter.kind in ("choice", "bool", "seed"):
        return ["nonsense", -1, math.nan]
    outside = [parameter.min - 1, 2 * parameter.max + 1, math.nan, math.inf]
    if parameter.kind in ("ints", "reals"):
        return [[value] * parameter.min_count for value in outside]
    return outside


@contextlib.contextmanager
def turning_sliders(block: Any) -> Iterator[None]:
    """Another thread keeps setting each live parameter to its value. What it raises comes out."""
    live = {name: block.get(name) for name, p in block.info.parameters.items() if p.live}
    finished = threading.Event()

    def turn() -> None:
        while True:
            for name, value in live.items():
                getattr(block, f"set_{name}")(value)
            if finished.wait(0.0005):
                return

    with ThreadPoolExecutor(1) as pool:
        turning = pool.submit(turn)
        try:
            yield
        finally:
            finished.set()
        turning.result()


def source_of(items: Any, tags: Sequence[Tag] = ()) -> Any:
    made = [gr.tag_utils.python_to_tag((offset, pmt.intern(key), pmt.to_pmt(value), pmt.PMT_F))
            for offset, key, value in tags]
    return vector_block("source", items.dtype.type)(items.tolist(), False, 1, made)


class Subject:
    """One block with one set of parameters, random input, and what libcoop makes of it."""

    def __init__(self, name: str, parameters: dict[str, Any], min_frames: int = 2) -> None:
        self.name, self.parameters = name, parameters
        self.stage = Stage(name, **parameters)
        self.memory: int = core.stage_memory(self.stage.handle)
        longest = max(port.frame_items for port in self.stage.inputs + self.stage.outputs)
        self.frames = max(min_frames, 1500 // longest)
        generator = np.random.default_rng(1)
        self.inputs = [random_items(port, self.frames * port.frame_items, generator)
                       for port in self.stage.inputs]

    def expected(self, inputs: Optional[Sequence[Any]] = None) -> Arrays:
        self.stage.reset()
        return self.stage.process(*(self.inputs if inputs is None else inputs), frames=self.frames)

    def block(self) -> Any:
        return BLOCKS[self.name](**self.parameters)

    def attach_sinks(self, top: Any, block: Any, frames: Optional[int] = None) -> list[Any]:
        """With `frames`, each output ends after that many."""
        sinks = []
        for index, port in enumerate(self.stage.outputs):
            sinks.append(vector_block("sink", port.dtype)())
            size = np.dtype(port.dtype).itemsize
            limit = [blocks.head(size, frames * port.frame_items)] if frames else []
            top.connect((block, index), *limit, sinks[-1])
        return sinks

    def collect(self, sinks: Sequence[Any]) -> Arrays:
        return tuple(np.array(sink.data(), port.dtype)
                     for sink, port in zip(sinks, self.stage.outputs))

    def run(self, inputs: Optional[Sequence[Any]] = None, tags: Sequence[Sequence[Tag]] = (),
            chunk: int = 100_000_000, block: Any = None) -> tuple[Arrays, list[list[Tag]]]:
        """Runs the block between stock blocks with default buffers."""
        top, block = gr.top_block(), block or self.block()
        for index, items in enumerate(self.inputs if inputs is None else inputs):
            top.connect(source_of(items, tags[index] if index < len(tags) else ()), (block, index))
        sinks = self.attach_sinks(top, block, None if self.inputs else self.frames)
        run_to_end(top, chunk)
        return self.collect(sinks), [
            [(tag.offset, str(tag.key), pmt.to_python(tag.value)) for tag in sink.tags()]
            for sink in sinks]
