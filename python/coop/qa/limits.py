# SPDX-License-Identifier: GPL-3.0-or-later
"""Every size parameter at ten times its default, at its limit and just past it, in 2 GB of memory.

Each trial must run one frame or be refused with a message. Use: ./run limits [NAME...]
"""
import functools
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from gnuradio import blocks, gr

from .. import NODES, BadInput, catalog
from ..sim import Scenario
from ..sim.engines import CoreEngine
from .harness import Subject

MEMORY = 2 << 30
CPU_SECONDS = 60
REFUSED = 2

Trial = Callable[[dict[str, Any]], Any]


def _sizes(parameters: Mapping[str, catalog.Parameter]) -> Iterator[tuple[dict[str, Any], bool]]:
    """Each setting, and whether it has to be refused."""
    sizes = [p for p in parameters.values() if p.kind == "int" and p.name != "stream"]
    for p in sizes:
        for value in {int(p.max), int(p.max) + 1, *([] if p.auto else [10 * p.default])}:
            # Some sizes count only with one choice of another parameter.
            needed = ({p.when.parameter: p.when.values[0]}
                      if p.when and p.when.parameter in parameters else {})
            yield {**needed, p.name: value}, not p.min <= value <= p.max
    yield {p.name: int(p.max) for p in sizes}, False


def _stage(name: str, settings: dict[str, Any]) -> None:
    Subject(name, settings, 1).expected()


def _node(name: str, settings: dict[str, Any]) -> None:
    top, block = gr.top_block(), NODES[name](**settings)
    block.node.set_log_level("error")
    if block.info.takes:
        block.node.send(b"frame")
        block.node.end_transfer()
    if block.info.listens:
        top.connect(blocks.null_source(gr.sizeof_gr_complex),
                    blocks.head(gr.sizeof_gr_complex, min(2 * block.node.period(), 1 << 22)), block)
    if block.info.transmits:
        top.connect(block, blocks.null_sink(gr.sizeof_gr_complex))
    top.run()


def _link(name: str, preset: str, settings: dict[str, Any]) -> None:
    CoreEngine(Scenario(name, preset, settings), 5).run(0, 1)


def _confined(trial: Trial, settings: dict[str, Any]) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    try:
        trial(settings)
    except BadInput:
        sys.exit(REFUSED)


def _subjects() -> Iterator[tuple[str, Mapping[str, catalog.Parameter], Trial]]:
    for stage in catalog.stages():
        yield stage.name, stage.parameters, functools.partial(_stage, stage.name)
    for node in catalog.nodes():
        yield node.name, node.parameters, functools.partial(_node, node.name)
    for scheme in catalog.schemes():
        for preset in ("paper", "best"):
            yield (f"{scheme.name} {preset}", scheme.parameters,
                   functools.partial(_link, scheme.name, preset))


def main(names: list[str]) -> int:
    passed = failed = 0
    for name, parameters, trial in _subjects():
        if names and not name.startswith(tuple(names)):
            continue
        for settings, must_refuse in _sizes(parameters):
            start = time.monotonic()
            child = multiprocessing.get_context("fork").Process(target=_confined,
                                                                args=(trial, settings))
            child.start()
            child.join()
            good = child.exitcode == REFUSED or (child.exitcode == 0 and not must_refuse)
            passed, failed = passed + good, failed + (not good)
            if not good or time.monotonic() - start > 10:
                print("slow" if good else "FAILED", name, settings, f"exit {child.exitcode} after",
                      f"{time.monotonic() - start:.0f} s", flush=True)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
