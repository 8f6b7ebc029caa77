# SPDX-License-Identifier: GPL-3.0-or-later
"""Stages of a link that libcoop leaves to GNU Radio's own blocks. Only a flowgraph can run them."""
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gnuradio import analog, fec, gr

LDPC_MATRIX = "share/gnuradio/fec/ldpc/n_1800_k_0902_gap_28.alist"
# gr-fec's decoder multiplies likelihood ratios, which overflow when the inputs are too sure.
LDPC_MAX_LLR = 12.0


def _ldpc_matrix() -> str:
    path = Path(gr.prefix()) / LDPC_MATRIX
    if not path.is_file():
        raise RuntimeError(f"gr-fec's LDPC matrix is not installed: {path}")
    return str(path)


def _ldpc_encoder() -> Any:
    return fec.encoder(fec.ldpc_encoder_make(_ldpc_matrix()), gr.sizeof_char, gr.sizeof_char)


def _ldpc_decoder(iterations: str) -> Any:
    try:
        # It takes input / (2 sigma^2) as the LLR.
        code = fec.ldpc_decoder.make(_ldpc_matrix(), 0.5 ** 0.5, int(iterations))
    except TypeError as error:
        raise RuntimeError("the LDPC comparison needs a gr-fec whose ldpc_decoder takes sigma, "
                           "such as that of GNU Radio 3.10.5") from error
    block = gr.hier_block2("ldpc_decoder", gr.io_signature(1, 1, gr.sizeof_float),
                           gr.io_signature(1, 1, gr.sizeof_char))
    block.connect(block, analog.rail_ff(-LDPC_MAX_LLR, LDPC_MAX_LLR),
                  fec.decoder(code, gr.sizeof_float, gr.sizeof_char), block)
    return block


STOCK_STAGES: dict[str, Callable[..., Any]] = {"ldpc_encoder": _ldpc_encoder,
                                               "ldpc_decoder": _ldpc_decoder}
"""By the stage's name: makes its block, which keeps nothing between frames, from its parameters."""
