# SPDX-License-Identifier: GPL-3.0-or-later
"""One hierarchical block per role on the air, with PDUs on one side and a radio on the other."""
from dataclasses import dataclass
from typing import Any, NamedTuple, Optional

from gnuradio import gr

from . import catalog, coop_python
from .blocks import block_class
from .errors import BadInput
from .values import as_settings, as_text


class Frame(NamedTuple):
    """With `end`, the transfer is over and `sequence` is how many frames it had."""
    user: int
    session: int
    sequence: int
    data: bytes
    end: bool
    direct: bool
    relayed: bool


class LinkStatus(NamedTuple):
    bursts: int
    snr_db: float
    carrier: float
    """In cycles per sample."""
    clock_ppm: float


@dataclass(frozen=True)
class Status:
    """The members of coop_node_status, with the links that were heard by their senders' names."""
    samples: int
    last_heard: int
    frames_sent: int
    frames_good: int
    frames_bad: int
    frames_missing: int
    foreign_bursts: int
    overflows: int
    done: bool
    notice: Optional[str]
    links: dict[str, LinkStatus]
    diagnosis: Optional[str] = None
    """Why frames do not come, and whether the spectrum is inverted."""
    is_at_fault: bool = False
    """The diagnosis names a setting or a gain that must change."""
    extras_sent: int = 0
    extras_good: int = 0


class NodeBlock(gr.hier_block2):
    """`node` is the C++ block inside, whose methods include/gnuradio/coop/node_block.h lists."""
    info: catalog.NodeInfo

    def __init__(self, **parameters: Any) -> None:
        try:
            node = coop_python.node_block(self.info.name, as_settings(parameters))
        except ValueError as error:
            raise BadInput(str(error)) from None
        super().__init__(self.info.name, node.input_signature(), node.output_signature())
        self.node = node
        if node.input_signature().max_streams():
            self.connect(self, node)
        if self.info.transmits:
            self.connect(node, self)
        for port in self.info.inputs:
            if port.item == "message":
                self.message_port_register_hier_in(port.name)
                self.msg_connect(self, port.name, node, port.name)
        for port in self.info.outputs:
            if port.item == "message":
                self.message_port_register_hier_out(port.name)
                self.msg_connect(node, port.name, self, port.name)

    def set(self, name: str, value: Any) -> None:
        self.node.set_text(name, as_text(value))

    def get(self, name: str) -> Any:
        text = self.node.get_text(name)
        return self.info.parameters[name].from_text(text)

    def status(self) -> Status:
        values = self.node.status()
        links = zip(self.info.senders, map(LinkStatus._make, values.pop("links")))
        return Status(**values, links={name: link for name, link in links if link.bursts})

    def receive(self) -> list[Frame]:
        """What has arrived since the last call, after `node.keep_deliveries()`."""
        return list(map(Frame._make, self.node.receive()))


NODES = {info.name: block_class(NodeBlock, info) for info in catalog.nodes()}
