# SPDX-License-Identifier: GPL-3.0-or-later
"""BPSK in Rayleigh fading: about the least that a user's link does for each bit."""
from typing import Any

import numpy as np

PARAMETERS = {"bits": 20000, "loops": 1}


def _link(rng: np.random.Generator, snr_db: float, bits: int) -> tuple[Any, Any]:
    sent = rng.integers(0, 2, bits)
    gain, noise = rng.standard_normal((2, 2 * bits)).view(complex) / np.sqrt(2)
    received = gain * (1 - 2 * sent) + noise * 10 ** (-snr_db / 20)
    return sent, (gain.conj() * received).real < 0


def batch(rng: np.random.Generator, snr_db: float, bits: int, loops: int) -> tuple[Any, Any]:
    """With many `loops`, it is the loop that one would write without the simulator."""
    for _ in range(loops - 1):
        sent, decided = _link(rng, snr_db, bits)
        np.count_nonzero(sent != decided)
    return _link(rng, snr_db, bits)
