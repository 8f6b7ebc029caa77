# SPDX-License-Identifier: GPL-3.0-or-later
"""Stock GNU Radio doing the same work."""
from typing import Any

from gnuradio import analog, blocks, channels

from .timing import Peer, flowgraph_work


def stock_noise(amplitude: float = 1.0, seed: int = 1) -> Any:
    return analog.noise_source_c(analog.GR_GAUSSIAN, amplitude, seed)


def stock_fader(doppler: float, seed: int = 1) -> Any:
    return channels.fading_model(8, doppler, False, 0, seed)


def _fading(top: Any) -> Any:
    fader = stock_fader(0.01)
    top.connect(blocks.null_source(8), fader)
    return fader


NOISE_SOURCE = Peer("noise_source_c", lambda: flowgraph_work(lambda top: stock_noise(), 8, 1 << 18))
FADING_MODEL = Peer("fading_model", lambda: flowgraph_work(_fading, 8, 1 << 18))
