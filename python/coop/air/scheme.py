# SPDX-License-Identifier: GPL-3.0-or-later
"""What `gr_coop node` and `gr_coop demo` need to know of a scheme, beyond its node classes."""
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import catalog, names
from ..errors import BadInput
from ..node_blocks import NODES, NodeBlock, Status
from ..radio import Radio
from ..values import Settings


@dataclass
class Member:
    """One process of a demo."""
    name: str
    role: str
    radio: dict[str, Any] = field(default_factory=dict)
    """Its settings in the medium."""
    settings: dict[str, Any] = field(default_factory=dict)
    """Its own `--set` values."""
    sends: tuple[int, ...] = ()
    """The user whose file it sends, if any."""
    receives: tuple[int, ...] = ()
    """The users whose files it writes, in the order of `AirScheme.users_received`."""


@dataclass
class Network:
    members: list[Member]
    links: dict[tuple[str, str], dict[str, Any]]
    """The medium's settings of each link. `snr_db`, an Es/N0, may stand for `loss_db`."""
    medium: dict[str, Any] = field(default_factory=dict)


class AirScheme:
    """Its roles are the node classes that name it. Override what else differs."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.roles = {info.role: info for info in catalog.nodes() if info.scheme == name}

    def network(self, settings: Settings, files: int) -> Network:
        """The demo's nodes and geometry, for this many --in files. `settings` are the user's."""
        raise BadInput(f"{self.name} has no demo network: run each role with `gr_coop node`")

    def users_received(self, block: NodeBlock) -> list[int]:
        """Whose frames go to the first --out, to the second, and so on."""
        return [0] if block.info.gives else []

    def radio_settings(self, info: catalog.NodeInfo, radio: Radio) -> dict[str, Any]:
        """The parameters that follow from the radio. The user's --set goes over them."""
        # On the ideal radio a source must keep to the medium's time; hardware has its own.
        clock = "receiver" if radio.source else "continuous" if radio.live else "bursts"
        wanted = {"lead": radio.lead, "clock": clock}
        return {name: value for name, value in wanted.items() if name in info.parameters}

    def connect(self, top: Any, radio: Radio, block: NodeBlock) -> None:
        if radio.source:
            radio.connect_receiver(top, block)
        if radio.sink:
            radio.connect_transmitter(top, block)

    def is_finished(self, block: NodeBlock, status: Status, outputs_ended: bool) -> bool:
        return status.done if block.info.takes else block.info.gives and outputs_ended

    def patience(self, block: NodeBlock) -> int:
        """The samples without news after which a demo's node gives up."""
        waited = block.get("pair_frames") if "pair_frames" in block.info.parameters else 0
        return (200 + waited) * block.node.period()

    def role(self, name: str) -> catalog.NodeInfo:
        if name not in self.roles:
            raise BadInput(f"{self.name} has no role {name!r}: choose from {', '.join(self.roles)}")
        return self.roles[name]

    def parameters(self) -> dict[str, catalog.Parameter]:
        return {name: parameter for info in self.roles.values()
                for name, parameter in info.parameters.items() if not parameter.block_only}

    def best(self) -> dict[str, str]:
        """What `--preset best` sets, as far as the nodes offer it."""
        return catalog.scheme(self.name).best

    def settings(self, preset: str, given: Mapping[str, Any]) -> dict[str, Any]:
        """A preset under the user's values, which any role may take, so that all can share them."""
        offered = self.parameters()
        for name in given:
            if name not in offered:
                raise BadInput(f"{self.name} has no parameter {name!r} on the air: "
                               f"{names.hint(name, offered)}")
        best = self.best() if preset == "best" else {}
        return {**{name: value for name, value in best.items() if name in offered}, **given}

    def block(self, role: str, settings: Settings) -> NodeBlock:
        """The role's block, with those of the settings that concern it."""
        info = self.role(role)
        return NODES[info.name](**{name: value for name, value in settings.items()
                                   if name in info.parameters})
