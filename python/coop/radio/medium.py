# SPDX-License-Identifier: GPL-3.0-or-later
"""Hosts the medium of the virtual radio. docs/virtual-radio.md lists the settings."""
import os
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Optional

from .. import core, doctor
from ..errors import BadInput
from ..values import as_text


class Node:
    """A place for one radio. With `leakage_db` it hears itself, after that loss."""

    def __init__(self, name: str, /, leakage_db: Optional[float] = None, **settings: Any) -> None:
        self.name, self.leakage_db, self.settings = name, leakage_db, settings


class Link:
    """A path between two nodes. Several between one pair make multipath."""

    def __init__(self, sender: str, receiver: str, /, **settings: Any) -> None:
        self.sender, self.receiver, self.settings = sender, receiver, settings


@dataclass(frozen=True)
class NodeStatus:
    attached: bool
    received: int
    transmitted: int
    clipped: int
    overflows: int
    late: int = 0
    underflows: int = 0
    dropped: int = 0


def _with_folder(variable: str, folder: Path) -> str:
    folders = [entry for entry in os.environ.get(variable, "").split(":") if entry]
    known = folder.resolve() in [Path(entry).resolve() for entry in folders]
    return ":".join(folders if known else [str(folder), *folders])


def plugin_path() -> str:
    """A value of SOAPY_SDR_PLUGIN_PATH under which SoapySDR finds the virtual radio."""
    return _with_folder("SOAPY_SDR_PLUGIN_PATH", doctor.driver_folder())


def child_environment() -> dict[str, str]:
    """For a child process that is to find this package and the virtual radio."""
    return {**os.environ, "SOAPY_SDR_PLUGIN_PATH": plugin_path(),
            "PYTHONPATH": _with_folder("PYTHONPATH", doctor.SITE)}


class Medium:
    """Runs from its creation until `close`, or the end of a `with` block or of this process."""

    def __init__(self, nodes: Iterable[Node], links: Iterable[Link], /,
                 name: Optional[str] = None, **settings: Any) -> None:
        self.name = f"{os.getpid()}-{secrets.token_hex(4)}" if name is None else name
        self.nodes, self.links = list(nodes), list(links)
        self._medium = core.medium_create(settings)
        for node in self.nodes:
            self._add(f"node {node.name}", core.medium_add_node, [node.name], node.settings)
            if node.leakage_db is not None:
                self._add(f"leakage_db of node {node.name}", core.medium_add_link,
                          [node.name, node.name], {"loss_db": node.leakage_db})
        for link in self.links:
            self._add(f"link {link.sender},{link.receiver}", core.medium_add_link,
                      [link.sender, link.receiver], link.settings)
        core.medium_open(self._medium, as_text(self.name))

    def _add(self, what: str, add: Any, names: list[str], settings: dict[str, Any]) -> None:
        try:
            add(self._medium, *map(as_text, names), settings)
        except BadInput as error:
            raise BadInput(f"{what}: {error}") from None

    def device(self, node: str) -> str:
        """The SoapySDR arguments of one node."""
        return f"driver=coopair,medium={self.name},node={node}"

    def radio(self, node: str, driver: str = "soapy") -> str:
        """The value of --radio for one node, through "soapy" or "uhd"."""
        return f"{driver}:{'type=soapy,' * (driver == 'uhd')}{self.device(node)}"

    def environment(self) -> dict[str, str]:
        return child_environment()

    def status(self) -> dict[str, NodeStatus]:
        found = {node.name: core.medium_status(self._medium, node.name) for node in self.nodes}
        return {name: NodeStatus(*(getattr(status, field.name) for field in fields(NodeStatus)))
                for name, status in found.items()}

    def close(self) -> None:
        core.medium_close(self._medium)

    def __enter__(self) -> "Medium":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
