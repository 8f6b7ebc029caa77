# SPDX-License-Identifier: GPL-3.0-or-later
"""Data and stock blocks that fit any port."""
from typing import Any

import numpy as np
from gnuradio import blocks

from ..stage import Port

_SUFFIXES = {np.uint8: "b", np.int32: "i", np.float32: "f", np.complex64: "c"}


def random_items(port: Port, count: int, generator: np.random.Generator) -> Any:
    if port.dtype in (np.uint8, np.int32):
        return generator.integers(0, 2, count).astype(port.dtype)
    size = np.dtype(port.dtype).itemsize // 4
    return generator.standard_normal(count * size, np.float32).view(port.dtype)


def vector_block(kind: str, dtype: Any) -> Any:
    """The class of the stock vector "source" or "sink"."""
    return getattr(blocks, f"vector_{kind}_{_SUFFIXES[dtype]}")
