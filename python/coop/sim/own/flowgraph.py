# SPDX-License-Identifier: GPL-3.0-or-later
"""A flowgraph from Companion as a link. A batch is one run of a new top block, to its end."""
import inspect
import queue
import threading
import time
from numbers import Real
from typing import Any, Optional

import numpy as np
from gnuradio import blocks, gr

from ... import catalog, core
from ...blocks import StageBlock
from ...errors import BadInput
from ...stage import Arrays, Stage
from ..curve import EACH
from ..engines import Batches
from ..meters import Budget
from ..result import TOTAL
from ..scenario import Scenario
from ..worker import Layout
from .code import Code
from .companion import Compiled
from .link import DEFAULT_MAX_BITS, DEFAULT_SNR, SeededEngine
from .parameters import MAX_SNR_DB, Declared, check_snr, kind_of

MAX_BATCH_BITS = 10**8
MAX_BATCH_FRAMES = 10**7
STALL_SECONDS = 20.0
# Stock blocks take a C int, read 0 as "seed from the clock", and are often given seed + 1.
_SEEDS = 2**30


class FlowgraphLink:
    def __init__(self, code: Code) -> None:
        self.compiled = compiled = Compiled(code)
        defaults = {name: parameter.default for name, parameter
                    in inspect.signature(compiled.top_block).parameters.items()}
        for name in ("snr_db", "seed"):
            if defaults.pop(name, None) is None:
                raise BadInput(f"it needs a Parameter block with the id {name}")
        compiled.check_seeds()
        for name in defaults:
            if compiled.blocks[name].params["type"].get_value() == "eng_float":
                defaults[name] = float(defaults[name])
        self.declared = Declared({name: value for name, value in defaults.items()
                                  if kind_of(value)}, code.path.parent)
        self.counters = sorted(name for name, block in compiled.blocks.items()
                               if block.key == "coop_error_counter")
        if not 1 <= len(self.counters) <= core.MAX_STREAMS:
            raise BadInput(f"it needs 1 to {core.MAX_STREAMS} Error Counter blocks, and has "
                           f"{len(self.counters)}")
        self.names = [name.lower() for name in self.counters]
        for name in self.counters:
            if [TOTAL, EACH, *self.names].count(name.lower()) > 1:
                compiled.fail(name, "its id names its stream in results, and this one is taken")
        self.info = catalog.SchemeInfo(
            code.name, compiled.graph.get_option("title") or code.path.name, "SNR",
            self.declared.table, {}, DEFAULT_SNR, DEFAULT_MAX_BITS, {})

    def values(self, scenario: Scenario, snr_db: float) -> dict[str, Any]:
        check_snr(snr_db)
        return self.declared.resolve(scenario.settings)

    def streams(self, scenario: Scenario, snr_db: float) -> list[str]:
        return self.names

    def engine(self, scenario: Scenario, snr_db: float) -> "_Engine":
        return _Engine(self, scenario, snr_db)


def _report_failures(block: Any, endings: "queue.SimpleQueue[Any]") -> None:
    """GNU Radio would not pass on what a Python block raises."""
    work = block.handle_general_work

    def guarded(*arguments: Any) -> int:
        try:
            return work(*arguments)
        except BaseException as error:
            endings.put(error)
            return -1

    block.handle_general_work = guarded


class _Engine(SeededEngine):
    def __init__(self, link: FlowgraphLink, scenario: Scenario, snr_db: float) -> None:
        super().__init__(scenario.seed)
        self._link, self._snr_db = link, snr_db
        self._values = link.values(scenario, snr_db)
        self._frames = 0
        self._frame_bits: list[int] = []

    def run(self, first: int, count: int) -> Batches:
        if first and not self._frames:
            super().run(0, 1)  # the driver takes every batch to be as large as this one
        return super().run(first, count)

    def _build(self, batch_seed: int) -> Any:
        compiled = self._link.compiled
        try:
            top = compiled.top_block(snr_db=self._snr_db, seed=1 + batch_seed % _SEEDS,
                                     **self._link.declared.arguments(self._values))
            getattr(compiled.module, "snippets_main_after_init", lambda _: None)(top)
        except Exception as error:
            compiled.blame(error)
        return top

    def _watch(self, counter: Any, endings: "queue.SimpleQueue[Any]") -> None:
        """Returns at the flowgraph's end, and refuses one that will have none."""
        most = min(MAX_BATCH_BITS // self._frame_bits[0], MAX_BATCH_FRAMES)
        frames, moved_at, cpu = 0, time.monotonic(), time.process_time()
        while True:
            try:
                if error := endings.get(timeout=0.2):
                    self._link.compiled.blame(error)
                return
            except queue.Empty:
                pass
            if counter.nitems_written(0) > frames or time.process_time() > cpu + 1:
                frames, moved_at, cpu = (counter.nitems_written(0), time.monotonic(),
                                         time.process_time())
            if frames > most:
                raise BadInput(f"it has not ended after {most * self._frame_bits[0]:.0e} bits: put "
                               "a Head block after the source, to set the size of a batch")
            if time.monotonic() > moved_at + STALL_SECONDS:
                raise BadInput(f"it has been idle for {STALL_SECONDS:g} s without ending")

    def _run_to_end(self, top: Any, counter: Any) -> None:
        endings: queue.SimpleQueue[Any] = queue.SimpleQueue()
        python_blocks = [block for block in vars(top).values()
                         if isinstance(block, gr.gateway.gateway_block)]
        for block in python_blocks:
            _report_failures(block, endings)

        def wait() -> None:
            top.wait()
            endings.put(None)

        top.start()
        waiter = threading.Thread(target=wait, daemon=True)
        waiter.start()
        try:
            getattr(self._link.compiled.module, "snippets_main_after_start", lambda _: None)(top)
            self._watch(counter, endings)
        finally:
            top.stop()
            waiter.join(STALL_SECONDS)
            top.disconnect_all()

    def _refuse_padding(self, top: Any) -> None:
        """A block of ours completes a last frame with zeros, whose errors would be counted."""
        for name, block in vars(top).items():
            if isinstance(block, StageBlock) and name not in self._link.counters:
                like = Stage(block.info.name, **{key: block.get_text(key)
                                                 for key in block.info.parameters})
                frames = block.nitems_written(0) // like.outputs[0].frame_items
                for index, port in enumerate(like.inputs):
                    if (items := block.nitems_read(index)) < frames * port.frame_items:
                        self._link.compiled.fail(
                            name, f"its input {port.name} got {items} items, which are not whole "
                            f"frames of {port.frame_items}. Stock blocks may keep the last few: "
                            "try a multiple of 16 frames in a batch")

    def count(self, batch_seed: int, rng: np.random.Generator, row: Batches) -> Arrays:
        top = self._build(batch_seed)
        counters = [getattr(top, name) for name in self._link.counters]
        sinks = [blocks.vector_sink_i() for _ in counters]
        for counter, sink in zip(counters, sinks):
            top.connect((counter, 1), sink)
        self._frame_bits = [counter.get("frame_bits") for counter in counters]
        self._run_to_end(top, counters[0])
        if not self._frames:
            self._refuse_padding(top)
        # Stock blocks may keep the last few items, and a batch holds only whole frames.
        errors = [np.array(sink.data()[:min(map(counter.nitems_read, (0, 1))) // bits], np.int32)
                  for counter, sink, bits in zip(counters, sinks, self._frame_bits)]
        self._frames = self._frames or len(errors[0])
        for name, frames in zip(self._link.counters, map(len, errors)):
            if not frames:
                self._link.compiled.fail(name, "the flowgraph ended before it had a whole frame")
            if frames != self._frames:
                self._link.compiled.fail(name, f"it counted {frames} frames, not {self._frames}: "
                                         "every counter must get as many in every run")
        core.batch_from_frames(row, errors, len(errors))
        return tuple(errors)

    def _eb_n0_db(self) -> Optional[float]:
        if "eb_n0_db" not in self._link.compiled.blocks:
            return None
        value = self._build(0).eb_n0_db
        if not isinstance(value, Real) or not abs(float(value)) <= MAX_SNR_DB:
            self._link.compiled.fail("eb_n0_db", f"{value!r:.60} is not a number of dB")
        return float(value)

    def layout(self) -> Layout:
        self.check_repeatable()
        streams = {name: self._frames * bits
                   for name, bits in zip(self._link.names, self._frame_bits)}
        return Layout(self._frames, 1, streams, None, Budget(self._eb_n0_db()))
