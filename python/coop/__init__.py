# SPDX-License-Identifier: GPL-3.0-or-later
"""Cooperative relaying for GNU Radio.

Every stage of libcoop is a block here under its own name, such as `coop.daf_source(phi=0.6)`.
So is every role on the air, such as `coop.daf_relay_node()`.
`Stage` runs a stage on NumPy arrays, `sim` measures error rates, and `core` has the theory.
"""
from . import core, fec, moved
from .blocks import BLOCKS, FRAME_SETTINGS, FRAME_START, StageBlock, auto, leave_open
from .errors import BadInput
from .node_blocks import NODES, NodeBlock
from .node_meter import node_meter
from .stage import Stage

globals().update({**BLOCKS, **NODES})
moved.install()

__all__ = ["BLOCKS", "BadInput", "FRAME_START", "NODES", "NodeBlock", "Stage", "StageBlock",
           "FRAME_SETTINGS", "auto", "core", "fec", "leave_open", "node_meter", *BLOCKS, *NODES]
