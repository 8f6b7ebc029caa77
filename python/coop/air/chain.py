# SPDX-License-Identifier: GPL-3.0-or-later
"""A source, a relay and a destination in one flowgraph, joined by stock blocks."""
from collections.abc import Callable
from typing import Any

from gnuradio import blocks, gr

from ..values import Settings
from .scheme import AirScheme

SD, SR, RD = range(3)


class Chain:
    """`link(index)` makes the block between two nodes, or None where they cannot hear each other.

    Give the source its data, end its transfer, and run `top`.
    """

    def __init__(self, scheme: AirScheme, settings: Settings,
                 link: Callable[[int], Any] = lambda index: blocks.multiply_const_cc(1)) -> None:
        self.source, self.relay, self.destination = (
            scheme.block(role, settings) for role in ("source", "relay", "destination"))
        self.top, self.air = gr.top_block(), blocks.add_cc()
        paths = [[self.source, link(SD)], [self.source, link(SR), self.relay, link(RD)]]
        for port, path in enumerate(path for path in paths if None not in path):
            self.top.connect(*path, (self.air, port))
        self.top.connect(self.air, self.destination)

    def send(self, data: bytes) -> None:
        if data:
            self.source.node.send(data)
        self.source.node.end_transfer()
