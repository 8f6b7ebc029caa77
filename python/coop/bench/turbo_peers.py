# SPDX-License-Identifier: GPL-3.0-or-later
"""gr-trellis decoding a binary turbo code with the trellis work of the 8-state TTCM: two codes
13/15, 12000 bits, four iterations."""
import numpy as np
from gnuradio import blocks, gr, trellis
from numpy.typing import NDArray

from .timing import Peer, Work

FRAME_BITS = 12000
ITERATIONS = 4
STATES = 8
NOISE_VARIANCE = 1.0


def _step(state: int, bit: int) -> tuple[int, int]:
    """The next state, and the output symbol 2 * bit + parity."""
    parity = (state ^ bit) & 1
    return (state ^ bit * 0o15 ^ parity * 0o13) >> 1, 2 * bit + parity


def _encode(bits: NDArray[np.int64]) -> list[int]:
    state, symbols = 0, []
    for bit in bits.tolist():
        state, symbol = _step(state, bit)
        symbols.append(symbol)
    return symbols


def _metrics(bits: NDArray[np.int64], order: NDArray[np.int64]) -> list[float]:
    """-ln p of each pair of output symbols. The block reads them wrongly unless both encoders have
    equally many outputs, so both send their input bit."""
    sent = 4 * np.array(_encode(bits)) + np.array(_encode(bits[order]))
    points = 1 - 2.0 * (np.arange(16)[:, None] >> np.arange(4) & 1)
    noise = np.random.default_rng(2).normal(0, NOISE_VARIANCE ** 0.5, (FRAME_BITS, 4))
    distances = ((points[sent] + noise)[:, None] - points) ** 2
    return list(distances.sum(axis=2).ravel() / (2 * NOISE_VARIANCE))


def _decoder_work(algorithm: int) -> Work:
    random = np.random.default_rng(1)
    bits, order = random.integers(0, 2, FRAME_BITS), random.permutation(FRAME_BITS)
    states, symbols = zip(*(_step(state, bit) for state in range(STATES) for bit in (0, 1)))
    code = trellis.fsm(2, STATES, 4, states, symbols)
    interleaver = trellis.interleaver(FRAME_BITS, order.tolist())
    metrics = _metrics(bits, order)
    decided = blocks.vector_sink_b()
    decoder = trellis.pccc_decoder_b(code, 0, -1, code, 0, -1, interleaver, FRAME_BITS,
                                     ITERATIONS, algorithm)
    # The head comes first, so that no frame is decoded without being counted.
    top, head = gr.top_block(), blocks.head(gr.sizeof_float, 0)
    top.connect(blocks.vector_source_f(metrics, True), head, decoder, decided)

    def work(repeats: int) -> float:
        head.reset()
        head.set_length(repeats * len(metrics))
        decided.reset()
        top.run()
        return repeats * FRAME_BITS

    work(1)
    if decided.data() != bits.tolist():
        raise RuntimeError("pccc_decoder_b did not decode its frame")
    return work


PCCC_MAX_LOG = Peer("pccc_decoder_b, min-sum", lambda: _decoder_work(trellis.TRELLIS_MIN_SUM))
PCCC_MAP = Peer("pccc_decoder_b, sum-product", lambda: _decoder_work(trellis.TRELLIS_SUM_PRODUCT))
