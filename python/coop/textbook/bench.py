# SPDX-License-Identifier: GPL-3.0-or-later
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..bench.timing import Case, Peer, Work, link_work
from ..sim import Scenario

SNR_DB = 20
# Of the powers of two, the size at which NumPy is fastest: malloc reuses its arrays.
NUMPY_BITS = 1 << 12


def numpy_errors(rng: np.random.Generator, snr_db: float, count: int = NUMPY_BITS) -> int:
    """The default link as one would write it in NumPy: af, BPSK and Rayleigh fading."""
    def gaussian(power: float) -> NDArray[Any]:
        return np.asarray(rng.normal(0, (power / 2) ** 0.5, 2 * count).view(np.complex128))

    noise, share = 10 ** (-snr_db / 10), 0.5
    bits = rng.integers(0, 2, count)
    sent = 2.0 * bits - 1
    sd, sr, rd = gaussian(share), gaussian(share), gaussian(1 - share)
    gain = 1 / np.sqrt(np.abs(sr) ** 2 + noise)
    direct = sd * sent + gaussian(noise)
    relayed = rd * gain * (sr * sent + gaussian(noise)) + gaussian(noise)
    combined = sd.conj() * direct + (rd * gain * sr).conj() * relayed / (1 + np.abs(rd * gain) ** 2)
    return int(np.count_nonzero((combined.real > 0) != bits))


def _numpy_work() -> Work:
    rng = np.random.default_rng(1)

    def work(repeats: int) -> float:
        for _ in range(repeats):
            numpy_errors(rng, SNR_DB)
        return repeats * NUMPY_BITS

    return work


def _link(**settings: Any) -> Callable[[], Work]:
    return lambda: link_work(Scenario("textbook", settings=settings), SNR_DB)


CASES = [
    Case("link-textbook", "bits/s", _link(), Peer("vectorised NumPy", _numpy_work)),
    Case("link-textbook-16qam", "bits/s", _link(protocol="selective-df", modulation="16qam")),
    Case("link-textbook-nakagami", "bits/s", _link(fading="nakagami")),
]
