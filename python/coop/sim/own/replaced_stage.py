# SPDX-License-Identifier: GPL-3.0-or-later
"""A built-in scheme with a Python function in the place of one stage.

The other stages are the link's own objects with the link's own seeds, so the bits, the fading and
the noise are those of the built-in curve.
"""
import dataclasses
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import catalog, core
from ...errors import BadInput
from ...names import hint, plain_name
from ...stage import Arrays
from ...values import as_text
from ..engines import Batches, add_frames, counted_wires
from ..scenario import Scenario
from ..stock_stages import STOCK_STAGES
from ..worker import Layout
from .code import Code
from .function import Function, title_of
from .link import SeededEngine
from .parameters import Declared

_KINDS = {"int": "biu", "float": "biuf", "complex": "biufc"}


class ReplacedStage:
    def __init__(self, code: Code, module: ModuleType) -> None:
        scheme, self.stage_name = getattr(module, "SCHEME", None), module.REPLACES
        if not isinstance(scheme, str) or not isinstance(self.stage_name, str):
            raise BadInput("SCHEME must name a built-in scheme, and REPLACES one of its stages")
        self._base = base = catalog.scheme(scheme)
        self.process = Function(code, module, "process")
        # A name that the scheme has too gives that parameter another default.
        self._defaults = {name: as_text(value) for name, value in module.PARAMETERS.items()
                          if name in base.parameters}
        own = {name: value for name, value in module.PARAMETERS.items()
               if name not in base.parameters}
        self.declared = Declared(own, code.path.parent)
        if clash := self.declared.table.keys() & base.parameters.keys():
            raise BadInput(f"{scheme} has the parameter {min(clash)}: spell it so, or rename yours")
        if unused := own.keys() - self.process.wanted(own).keys():
            self.process.fail(f"does not take {min(unused)}, which is in PARAMETERS")
        inherited = {name: dataclasses.replace(p, initial=self._defaults.get(name, p.initial))
                     for name, p in base.parameters.items()}
        self.info = dataclasses.replace(
            base, name=code.name, title=title_of(module, f"{base.title}, with {code.path.name}"),
            parameters={**inherited, **self.declared.table},
            best={name: value for name, value in base.best.items() if name not in self._defaults})

    def split(self, scenario: Scenario) -> tuple[Scenario, dict[str, Any]]:
        """The built-in scenario, and the values of the file's own parameters."""
        settings = {plain_name(name): value for name, value in scenario.settings.items()}
        if unknown := settings.keys() - self.info.parameters.keys():
            raise BadInput(f"unknown parameter {min(unknown)[:60]!r}: "
                           + hint(min(unknown), self.info.parameters))
        own = {name: settings.pop(name) for name in self.declared.table if name in settings}
        return (Scenario(self._base.name, scenario.preset, {**self._defaults, **settings},
                         scenario.seed), self.declared.resolve(own))

    def values(self, scenario: Scenario, snr_db: float) -> dict[str, Any]:
        self.engine(scenario, snr_db)
        base, own = self.split(scenario)
        return {**base.values(snr_db), **own}

    def streams(self, scenario: Scenario, snr_db: float) -> list[str]:
        return self.split(scenario)[0].streams(snr_db)

    def engine(self, scenario: Scenario, snr_db: float) -> "_Engine":
        return _Engine(self, scenario, snr_db)


class _Node:
    """A stage of the link, with its outputs for a whole batch."""

    def __init__(self, link: Any, index: int) -> None:
        self.stage = core.link_stage(link, index)
        self.kind = core.stage_class_of(self.stage)
        self.feeds = [core.link_feed(link, index, port)
                      for port in range(core.stage_input_count(self.stage))]
        self.inputs, self.ports = (list(catalog.entries(port_at, self.stage))
                                   for port_at in (core.stage_input, core.stage_output))
        self.frames = (core.link_items(link, core.wire_from(index, 0)) // self.ports[0].frame_items
                       * core.link_plan(link).frames)
        self.outputs: Arrays = tuple(
            np.empty((self.frames, port.frame_items),
                     catalog.DTYPES[catalog.port_kind(port.kind).item]) for port in self.ports)

    def values(self) -> dict[str, Any]:
        return {name: parameter.from_text(core.stage_get(self.stage, name))
                for name, parameter in catalog.stage(self.kind.name).parameters.items()
                if name != "seed"}


class _Engine(SeededEngine):
    def __init__(self, owner: ReplacedStage, scenario: Scenario, snr_db: float) -> None:
        super().__init__(scenario.seed)
        self._process, self._declared = owner.process, owner.declared
        base, self._own = owner.split(scenario)
        self._link = base.link(snr_db)
        self._nodes = [_Node(self._link, index)
                       for index, _ in enumerate(catalog.entries(core.link_stage, self._link))]
        shared = {**base.values(snr_db), "snr_db": snr_db}
        self._replaced = {node: {**shared, **node.values()} for node in self._nodes
                          if node.kind.name == owner.stage_name}
        names = dict.fromkeys(node.kind.name for node in self._nodes)
        if not self._replaced:
            raise BadInput(f"REPLACES={owner.stage_name!r} is not a stage of this link: choose "
                           f"from {', '.join(names)}")
        if stock := names.keys() & STOCK_STAGES.keys() - {owner.stage_name}:
            raise BadInput(f"this link has GNU Radio's own {min(stock)}, which cannot run beside a "
                           "replaced stage")
        for node in self._replaced:
            self._process.check_call([port.kind.name for port in node.inputs],
                                     self._keywords(node, None))

    def _keywords(self, node: _Node, rng: Any) -> dict[str, Any]:
        return self._process.wanted({**self._replaced[node], "rng": rng, "frames": node.frames,
                                     **self._declared.arguments(self._own)})

    def _store(self, data: Any, port: Any, output: NDArray[Any]) -> None:
        kind = catalog.port_kind(port.kind)
        array = (self._process.bits(data, kind.name) if kind.item == "byte"
                 else self._process.numbers(data, kind.name, _KINDS[kind.item]))
        if array.shape not in (output.shape, (output.size,)):
            self._process.fail(f"returned the shape {array.shape} as {kind.name}, not "
                               f"{output.shape}: a row for each frame")
        if array.dtype.kind in "fc" and np.isnan(array).any():
            self._process.fail(f"returned NaN in {kind.name}")
        output[:] = array.reshape(output.shape)

    def _call(self, node: _Node, inputs: Arrays, rng: np.random.Generator) -> None:
        # Copies, since other stages read the same wires.
        frames = [array.reshape(node.frames, -1).copy() for array in inputs]
        returned = self._process.call(*frames, **self._keywords(node, rng))
        outputs = returned if isinstance(returned, tuple) else (returned,)
        if len(outputs) != len(node.ports):
            self._process.fail("must return " + ", ".join(port.kind.name for port in node.ports))
        for data, port, output in zip(outputs, node.ports, node.outputs):
            self._store(data, port, output)

    def _carried(self, wire: Any) -> NDArray[Any]:
        return self._nodes[wire.node].outputs[wire.port]

    def count(self, batch_seed: int, rng: np.random.Generator, row: Batches) -> Arrays:
        for node in self._nodes:
            inputs = tuple(map(self._carried, node.feeds))
            if node in self._replaced:
                self._call(node, inputs, rng)
            else:
                core.stage_reseed(node.stage, batch_seed)
                core.stage_process(node.stage, node.frames, inputs, node.outputs, 1)
        counts = tuple(map(self._carried, counted_wires(self._link)))
        add_frames(row, self._link, counts)
        return counts

    def layout(self) -> Layout:
        self.check_repeatable()
        return dataclasses.replace(Layout.of(self._link), theory=None, theories={})
