# SPDX-License-Identifier: GPL-3.0-or-later
"""Every block at its defaults between stock blocks, beside its kernel alone on the same data."""
from functools import partial
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ... import catalog
from ...blocks import BLOCKS
from ...stage import Stage
from ..feeds import random_items, vector_block
from ..timing import Case, Peer, Work, stage_work

ITEMS = 8192


class _Load:
    """Random frames. Items are those of the block's longest port."""

    def __init__(self, name: str) -> None:
        self.stage = Stage(name)
        longest = max(port.frame_items for port in self.stage.inputs + self.stage.outputs)
        self.frames = max(ITEMS // longest, 1)
        self.items = self.frames * longest
        generator = np.random.default_rng(1)
        self.inputs = tuple(random_items(port, self.frames * port.frame_items, generator)
                            for port in self.stage.inputs)


def _alone(name: str) -> Work:
    load = _Load(name)
    return stage_work(load.stage, load.inputs, load.frames, load.items)


def _between_stock_blocks(block: Any, load: _Load) -> Work:
    top, heads = gr.top_block(), []
    # Heads on the inputs, so that no frame is processed without being counted.
    for index, items in enumerate(load.inputs):
        heads.append((blocks.head(items.itemsize, 0), items.size))
        top.connect(vector_block("source", items.dtype.type)(items.tolist(), True), heads[-1][0],
                    (block, index))
    for index, port in enumerate(load.stage.outputs):
        size, limit = np.dtype(port.dtype).itemsize, []
        if not load.inputs:
            limit = [blocks.head(size, 0)]
            heads.append((limit[0], load.frames * port.frame_items))
        top.connect((block, index), *limit, blocks.null_sink(size))

    def work(repeats: int) -> float:
        for head, count in heads:
            head.reset()
            head.set_length(repeats * count)
        top.run()
        return repeats * load.items

    return work


def _in_flowgraph(name: str) -> Work:
    block = BLOCKS[name]()
    block.set_log_level("error")  # it would find that random input belies its SNR
    return _between_stock_blocks(block, _Load(name))


def _stock_copy() -> Work:
    return _between_stock_blocks(blocks.copy(gr.sizeof_gr_complex), _Load("channel"))


CASES = [
    Case("block-stock-copy", "items/s", _stock_copy, every_simd=False),
    *(Case(f"block-{stage.name}", "items/s", partial(_in_flowgraph, stage.name),
           Peer("its kernel alone", partial(_alone, stage.name)), every_simd=False)
      for stage in catalog.stages()),
]
