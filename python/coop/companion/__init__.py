# SPDX-License-Identifier: GPL-3.0-or-later
"""What the templates of our GRC files call inside Companion.

A block file can neither word an error, number ports from 1, nor see its own connections. A
template argument leads to Companion's block, which can.
"""
import functools
from typing import Any, Optional

from .. import catalog, core
from ..values import as_text


def block_of(argument: Any) -> Any:
    return argument._param.parent_block


def _tables(name: str) -> list[tuple[Any, Optional[str]]]:
    if any(node.name == name for node in catalog.nodes()):
        parts = catalog.entries(core.node_class_part, core.node_class_find(name))
        return [(part.table, part.parameters) for part in parts]
    found = core.stage_class_find(name)
    return [(found.table, found.parameters)]


@functools.lru_cache(4096)
def _refusals(name: str, values: tuple[tuple[str, str], ...], complete: bool) -> dict[str, str]:
    """libcoop's sentences, by the parameter that each is about."""
    refusals = {}
    tables = _tables(name)
    for table, names in tables:
        offered = catalog.parameters_of(table, names)
        own = {key: text for key, text in values if key in offered}
        for key, text in own.items():
            try:
                core.table_check(table, {key: text}, False)
            except ValueError as error:
                refusals[key] = str(error)
        # A node's tables make sense only together, so it alone can judge them as a whole.
        if complete and not refusals and len(tables) == 1:
            try:
                core.table_check(table, own, True)
            except ValueError as error:
                refusals[str(error).partition("=")[0]] = str(error)
    return refusals


def _show_refusals(block: Any, name: str) -> None:
    values, complete = {}, True
    for key, field in block.params.items():
        if field.get_evaluated() is not None:
            values[key] = as_text(field.get_evaluated())
        elif field.get_value():
            complete = False  # Companion says why it could not evaluate it
        else:
            values[key] = ""
    if values.get("stream", "").isidentifier():
        del values["stream"]
    for key, sentence in _refusals(name, tuple(values.items()), complete).items():
        culprit = block.params.get(key, block)
        if sentence not in culprit.get_error_messages():
            culprit.add_error_message(sentence)


def _number_ports(block: Any) -> None:
    for port in block.ports():
        if not hasattr(port, "master_port") and port.clones:
            for number, repeat in enumerate([port, *port.clones], 1):
                repeat.name = f"{port._base_name}{number}"
                repeat.optional = port.optional


def refresh(block_id: Any, name: str) -> str:
    """Runs whenever Companion rewrites a block. Returns what else the block imports."""
    block = block_of(block_id)
    _show_refusals(block, name)
    _number_ports(block)
    # An imported name is barred as an ID, and a flowgraph may have a variable of this name.
    taken = any(other.name == "auto" for other in block.parent_flowgraph.blocks)
    return "" if taken else "from gnuradio.coop import auto"


def open_outputs(block_id: Any) -> list[int]:
    """Those that need a null sink: GNU Radio wants the first, and no gap before a later one."""
    ports = [port for port in block_of(block_id).active_sources if port.domain == "stream"]
    used = [index for index, port in enumerate(ports) if list(port.connections(enabled=True))]
    return [index for index in range(min(len(ports), max(used, default=1))) if index not in used]
