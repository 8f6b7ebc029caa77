# SPDX-License-Identifier: GPL-3.0-or-later
"""Stages of a link that libcoop leaves to GNU Radio's own blocks. Only a flowgraph can run them."""
import contextlib
import tempfile
from collections.abc import Callable, Iterator
from typing import Any

from gnuradio import analog, fec, gr

# A regular (3, 6) code of girth 10, as the shifts of its circulants. Two checks are redundant, so
# 1800 coded bits carry 902.
LDPC_CIRCULANT = 300
LDPC_SHIFTS = ((0, 0, 0, 0, 0, 0), (0, 68, 32, 60, 117, 277), (0, 291, 130, 253, 52, 4))
# gr-fec's decoder multiplies likelihood ratios, which overflow when the inputs are too sure.
LDPC_MAX_LLR = 12.0


@contextlib.contextmanager
def _ldpc_matrix() -> Iterator[str]:
    """The name of a file with the checks in alist form, which is all that gr-fec takes."""
    size = LDPC_CIRCULANT
    checks = [[j * size + (i + shift) % size + 1 for j, shift in enumerate(shifts)]
              for shifts in LDPC_SHIFTS for i in range(size)]
    bits = [[j * size + (i - shift) % size + 1 for j, shift in enumerate(shifts)]
            for shifts in zip(*LDPC_SHIFTS) for i in range(size)]
    lines = [[len(bits), len(checks)], [len(bits[0]), len(checks[0])], list(map(len, bits)),
             list(map(len, checks)), *bits, *checks]
    with tempfile.NamedTemporaryFile("w", suffix=".alist") as file:
        file.writelines(" ".join(map(str, line)) + " \n" for line in lines)
        file.flush()
        yield file.name


def _ldpc_encoder() -> Any:
    with _ldpc_matrix() as matrix:
        return fec.encoder(fec.ldpc_encoder_make(matrix), gr.sizeof_char, gr.sizeof_char)


def _ldpc_decoder(iterations: str) -> Any:
    with _ldpc_matrix() as matrix:
        try:
            # GNU Radio 3.10.5 takes input / (2 sigma^2) as the LLR.
            code = fec.ldpc_decoder.make(matrix, 0.5 ** 0.5, int(iterations))
        except TypeError:  # 3.10.12 has no sigma, and takes the input as it is
            code = fec.ldpc_decoder.make(matrix, int(iterations))
    block = gr.hier_block2("ldpc_decoder", gr.io_signature(1, 1, gr.sizeof_float),
                           gr.io_signature(1, 1, gr.sizeof_char))
    block.connect(block, analog.rail_ff(-LDPC_MAX_LLR, LDPC_MAX_LLR),
                  fec.decoder(code, gr.sizeof_float, gr.sizeof_char), block)
    return block


STOCK_STAGES: dict[str, Callable[..., Any]] = {"ldpc_encoder": _ldpc_encoder,
                                               "ldpc_decoder": _ldpc_decoder}
"""By the stage's name: makes its block, which keeps nothing between frames, from its parameters."""
