# SPDX-License-Identifier: GPL-3.0-or-later
"""Cooperative relaying for GNU Radio.

Every stage of libcoop is a block here under its own name, such as `coop.daf_source(phi=0.6)`.
`Stage` runs one on NumPy arrays, `sim` measures error rates, and `core` has the theory.
"""
from . import core
from .blocks import BLOCKS, FRAME_START, StageBlock
from .errors import BadInput
from .stage import Stage

globals().update(BLOCKS)

__all__ = ["BLOCKS", "BadInput", "FRAME_START", "Stage", "StageBlock", "core", *BLOCKS]
