# SPDX-License-Identifier: GPL-3.0-or-later
"""Two ways to run batches of one link, with the same counts. An engine serves one thread."""
from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from gnuradio import blocks, gr
from numpy.typing import NDArray

from .. import catalog, core
from ..blocks import BLOCKS
from .scenario import Scenario
from .stock_stages import STOCK_STAGES

Batches = NDArray[np.uint64]
FIRST_EVENT: int = 1 + core.MAX_STREAMS


def empty_batches(count: int) -> Batches:
    """One row per batch: its frame errors, the bit errors of each stream, then each event."""
    return np.zeros((count, FIRST_EVENT + core.EVENT_KINDS), np.uint64)


def counted_wires(link: Any) -> list[Any]:
    """Each carries one count per frame: the streams' bit errors, then the meters' events."""
    return ([stream.errors for stream in catalog.entries(core.link_stream, link)]
            + [meter.counts for meter in catalog.entries(core.link_meter, link)])


def add_frames(batch: Batches, link: Any, counts: Sequence[Any]) -> None:
    """Adds what each of `counted_wires` carried to one row."""
    streams = core.link_plan(link).streams
    core.batch_from_frames(batch, counts[:streams], streams)
    for meter, events in zip(catalog.entries(core.link_meter, link), counts[streams:]):
        batch[FIRST_EVENT + meter.event] += np.sum(events, dtype=np.uint64)


class Engine(Protocol):
    link: Any

    def run(self, first: int, count: int) -> Batches:
        """Runs the batches first ... first + count - 1."""


class CoreEngine:
    def __init__(self, scenario: Scenario, snr_db: float) -> None:
        self.link = scenario.link(snr_db)
        self._seed = scenario.seed
        self.run(0, 0)  # refuses a link that it cannot run

    def run(self, first: int, count: int) -> Batches:
        batches = empty_batches(count)
        core.link_run(self.link, self._seed, first, batches)
        return batches


class FlowgraphEngine:
    """Builds the link's wiring from real blocks, and runs it once per batch."""

    def __init__(self, scenario: Scenario, snr_db: float) -> None:
        self._seed = scenario.seed
        self.link = scenario.link(snr_db)
        self._top = gr.top_block()
        stages = list(catalog.entries(core.link_stage, self.link))
        self._blocks = [self._block_like(stage) for stage in stages]
        self._own_blocks = [block for block, stage in zip(self._blocks, stages)
                            if core.stage_class_of(stage).name not in STOCK_STAGES]
        self._heads: list[Any] = []
        self._outputs = [self._outputs_of(node, stage) for node, stage in enumerate(stages)]
        self._unread = {(node, port) for node, outputs in enumerate(self._outputs)
                        for port in range(len(outputs))}
        for node, stage in enumerate(stages):
            for port in range(core.stage_input_count(stage)):
                self._feed(core.link_feed(self.link, node, port), (self._blocks[node], port))
        self._add_sinks(stages)

    @staticmethod
    def _block_like(stage: Any) -> Any:
        kind = core.stage_class_of(stage)
        make = STOCK_STAGES.get(kind.name) or BLOCKS[kind.name]
        return make(**{name: core.stage_get(stage, name) for name in kind.parameters.split()})

    def _outputs_of(self, node: int, stage: Any) -> list[Any]:
        outputs = [(self._blocks[node], port) for port in range(core.stage_output_count(stage))]
        if core.stage_input_count(stage) > 0:
            return outputs
        heads = []
        for port, output in enumerate(outputs):
            items = core.link_items(self.link, core.wire_from(node, port))
            heads.append(blocks.head(core.stage_output(stage, port).item_size,
                                     items * core.link_plan(self.link).frames))
            self._top.connect(output, heads[-1])
        self._heads += heads
        return heads

    def _feed(self, wire: Any, reader: Any) -> None:
        self._top.connect(self._outputs[wire.node][wire.port], reader)
        self._unread.discard((wire.node, wire.port))

    def _add_sinks(self, stages: list[Any]) -> None:
        self._sinks = []
        for wire in counted_wires(self.link):
            self._sinks.append(blocks.vector_sink_i())
            self._feed(wire, self._sinks[-1])
        for node, port in self._unread:
            self._top.connect(self._outputs[node][port],
                              blocks.null_sink(core.stage_output(stages[node], port).item_size))

    def run(self, first: int, count: int) -> Batches:
        batches = empty_batches(count)
        frames = core.link_plan(self.link).frames
        for index in range(count):
            for block in self._own_blocks:
                block.reseed(core.batch_seed(self._seed, first + index))
            for block in self._heads + self._sinks:
                block.reset()
            self._top.run()
            errors = [sink.data() for sink in self._sinks]
            if any(len(stream) != frames for stream in errors):
                raise RuntimeError(f"the flowgraph did not deliver all {frames} frames of a batch")
            add_frames(batches[index], self.link, errors)
        return batches


EngineFactory = Callable[[Scenario, float], Engine]
ENGINES: dict[str, EngineFactory] = {"core": CoreEngine, "flowgraph": FlowgraphEngine}
