# SPDX-License-Identifier: GPL-3.0-or-later
"""The stages, nodes, schemes and parameters that libcoop declares, as Python objects."""
import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Optional

import numpy as np

from . import core

_KINDS = {core.INT: "int", core.SEED: "seed", core.REAL: "real", core.BOOL: "bool",
          core.CHOICE: "choice", core.TEXT: "text", core.INTS: "ints", core.REALS: "reals"}
_ITEMS = {core.ITEM_BIT: "byte", core.ITEM_INT: "int", core.ITEM_FLOAT: "float",
          core.ITEM_COMPLEX: "complex"}
DTYPES: dict[str, Any] = {"byte": np.uint8, "int": np.int32, "float": np.float32,
                          "complex": np.complex64}


def entries(at: Callable[..., Any], *owner: Any) -> Iterator[Any]:
    """Walks one of libcoop's lists, whose accessor gives NULL past the end."""
    return itertools.takewhile(lambda entry: entry is not None,
                               (at(*owner, index) for index in itertools.count()))


@dataclass(frozen=True)
class Condition:
    parameter: str
    values: tuple[str, ...]

    @staticmethod
    def parse(text: Optional[str]) -> Optional["Condition"]:
        if not text:
            return None
        parameter, values = text.split("=")
        return Condition(parameter, tuple(values.split("|")))


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str
    initial: str
    label: str
    help: str
    allowed: str
    choices: tuple[str, ...]
    min: float
    max: float
    min_count: int
    max_count: int
    above_min: bool
    below_max: bool
    live: bool
    auto: bool
    block_only: bool
    when: Optional[Condition]

    @property
    def default(self) -> Any:
        return self.from_text(self.initial)

    def from_text(self, text: str) -> Any:
        if self.kind in ("choice", "text", "string") or text == "auto":
            return text
        if self.kind == "bool":
            return text == "true"
        number = float if self.kind.startswith("real") else int
        if self.kind in ("ints", "reals"):
            return [number(item) for item in text.split(",")]
        return number(text)


@dataclass(frozen=True)
class PortKind:
    name: str
    item: str
    help: str
    repeat: Optional[str]
    when: Optional[Condition]


@dataclass(frozen=True)
class StageInfo:
    name: str
    title: str
    group: str
    doc: str
    parameters: dict[str, Parameter]
    inputs: tuple[PortKind, ...]
    outputs: tuple[PortKind, ...]
    starts_frames: bool


@dataclass(frozen=True)
class NodeInfo(StageInfo):
    scheme: str
    role: str
    senders: tuple[str, ...]
    listens: bool
    transmits: bool
    takes: bool
    gives: bool


@dataclass(frozen=True)
class SchemeInfo:
    name: str
    title: str
    snr_meaning: str
    parameters: dict[str, Parameter]
    best: dict[str, str]
    default_snr: str
    default_max_bits: int
    other_snrs: dict[str, str]
    """The sweeps that replace the default, by their Condition."""


def parameters_of(table: Any, names: Optional[str] = None) -> dict[str, Parameter]:
    return {
        p.name: Parameter(
            p.name, _KINDS[p.type], p.initial, p.label, p.help, core.param_range(p),
            tuple(p.choices.split("|")) if p.choices else (), p.min, p.max, p.min_count,
            p.max_count, bool(p.flags & core.ABOVE_MIN), bool(p.flags & core.BELOW_MAX),
            bool(p.flags & core.LIVE), bool(p.flags & core.AUTO), bool(p.flags & core.BLOCK_ONLY),
            Condition.parse(p.when))
        for p in entries(core.param_at, table, names)}


def port_kind(kind: Any) -> PortKind:
    return PortKind(kind.name, _ITEMS[kind.item], kind.help, kind.repeat,
                    Condition.parse(kind.when))


@functools.cache
def stage(name: str) -> StageInfo:
    found = core.stage_class_find(name)
    inputs, outputs = (tuple(map(port_kind, entries(core.stage_class_port, found, is_output)))
                       for is_output in (False, True))
    return StageInfo(name, found.title, found.group, found.doc,
                     parameters_of(found.table, found.parameters), inputs, outputs,
                     found.starts_frames)


def _node_ports(found: Any) -> tuple[tuple[PortKind, ...], tuple[PortKind, ...]]:
    def port(present: bool, name: str, item: str, text: str,
             when: Optional[str] = None) -> tuple[PortKind, ...]:
        return (PortKind(name, item, text, None, Condition.parse(when)),) if present else ()

    return (port(found.listens, "rx", "complex", "From the radio.")
            + port(not found.listens, "rx", "complex", "From the radio, as a clock only.",
                   "clock=receiver")
            + port(found.takes, "pdus_in", "message",
                   "PDUs of bytes. One whose metadata has end = true ends the transfer."),
            port(found.transmits, "tx", "complex", "To the radio.")
            + port(found.gives, "pdus_out", "message", "A PDU for each good frame, in order, with "
                   "sequence, session, user_number, direct and relayed in its metadata. With "
                   "whole_pdus, each PDU as it was sent, with those keys added.")
            + port(found.gives, "end", "message",
                   "A dictionary at the end of a transfer, whose frames is how many were sent.")
            + port(bool(found.symbols), "symbols", "message",
                   f"A PDU of {found.symbols}, for a Constellation Sink of type Complex Message. "
                   "Its metadata names the sender.")
            + port(True, "status", "message",
                   "A dictionary of counts and of each link's SNR, once a period, for a Node "
                   "Meter."))


@functools.cache
def node(name: str) -> NodeInfo:
    found = core.node_class_find(name)
    # Only the first part's parameters can change while a node runs.
    parameters = {p.name: replace(p, live=p.live and index == 0)
                  for index, part in enumerate(entries(core.node_class_part, found))
                  for p in parameters_of(part.table, part.parameters).values()}
    return NodeInfo(name, found.title, found.group, found.doc, parameters, *_node_ports(found),
                    False, found.scheme, found.role, tuple(found.senders.split()), found.listens,
                    found.transmits, found.takes, found.gives)


@functools.cache
def scheme(name: str) -> SchemeInfo:
    return scheme_info(core.scheme_find(name), name)


def scheme_info(found: Any, name: str) -> SchemeInfo:
    offered = {p.name: p for p in parameters_of(found.table).values() if not p.block_only}
    best, other_snrs = ({setting.name: setting.value
                         for setting in entries(core.scheme_setting, found, of_best)}
                        for of_best in (True, False))
    return SchemeInfo(name, found.title, found.snr_meaning, offered, best, found.default_snr,
                      found.default_max_bits, other_snrs)


def stages() -> list[StageInfo]:
    return [stage(found.name) for found in entries(core.stage_class_at)]


def nodes() -> list[NodeInfo]:
    return [node(found.name) for found in entries(core.node_class_at)]


def blocks() -> list[StageInfo]:
    return [*stages(), *nodes()]


def schemes() -> list[SchemeInfo]:
    return [scheme(found.name) for found in entries(core.scheme_at)]
