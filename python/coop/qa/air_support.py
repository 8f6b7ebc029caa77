# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs single nodes on arrays of samples, with NumPy for the air between them."""
import functools
import tempfile
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from .. import NODES
from .support import run_to_end

RATE = 1e6
AMPLITUDE = 0.25


def run(block: Any, heard: Any = None, chunk: int = 100_000_000) -> Any:
    """Returns what it transmits."""
    top = gr.top_block()
    # Files, because many samples are slow to pass through Python lists.
    with tempfile.NamedTemporaryFile() as source, tempfile.NamedTemporaryFile() as made:
        sink = blocks.file_sink(gr.sizeof_gr_complex, made.name)
        if heard is not None:
            heard.astype(np.complex64).tofile(source.name)
            top.connect(blocks.file_source(gr.sizeof_gr_complex, source.name), block)
        if block.info.transmits:
            top.connect(block, sink)
        run_to_end(top, chunk)
        sink.close()
        return np.fromfile(made.name, np.complex64)


def node(name: str, **settings: Any) -> Any:
    block = NODES[f"{name}_node"](**{"sample_rate": RATE, **settings})
    block.node.set_log_level("error")
    return block


@functools.cache
def transfer(scheme: str, frames: int = 8, **settings: Any) -> Any:
    """A source's samples, after 10 ms of silence."""
    source = node(f"{scheme}_source", **{"frame_bytes": 64, "session": 1, **settings})
    source.node.send(np.random.default_rng(1).bytes(frames * source.get("frame_bytes")))
    source.node.end_transfer()
    return np.pad(run(source), (10_000, 2_000))


def status_after(name: str, heard: Any, **settings: Any) -> Any:
    block = node(name, **{"frame_bytes": 64, **settings})
    run(block, heard)
    return block.status()


def noise(count: int, snr_db: float, samples_per_symbol: float = 4, seed: int = 1) -> Any:
    """What gives a burst that Es/N0."""
    parts = np.random.default_rng(seed).standard_normal(2 * count, np.float32)
    power = AMPLITUDE ** 2 * samples_per_symbol / 10 ** (snr_db / 10)
    return parts.view(np.complex64) * (power / 2) ** 0.5


def noisy(samples: Any, snr_db: float, samples_per_symbol: float = 4) -> Any:
    return samples + noise(len(samples), snr_db, samples_per_symbol)


def carrier(count: int, hertz: float, drift: float = 0, rate: float = RATE) -> Any:
    time = np.arange(count) / rate
    return np.exp(2j * np.pi * (hertz + drift * time / 2) * time)


def tone(count: int, over_burst_db: float, hertz: float, drift: float = 0) -> Any:
    return AMPLITUDE * 10 ** (over_burst_db / 20) * carrier(count, hertz, drift)
