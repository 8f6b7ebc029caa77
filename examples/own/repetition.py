# SPDX-License-Identifier: GPL-3.0-or-later
"""BPSK, repeated over independent fades."""
import math

import numpy as np

from gnuradio.coop import Stage

PARAMETERS = {"copies": 2, "bits": 20000}


def batch(rng, snr_db, copies, bits):
    sent = rng.integers(0, 2, bits)
    symbols = (1 - 2 * sent) / np.sqrt(copies)
    metric = np.zeros(bits)
    for _ in range(copies):
        channel = Stage("channel", fading="rayleigh", snr_db=snr_db, csi=True)
        received, gain = channel.process(symbols)
        metric += (gain.conj() * received).real
    return sent, metric < 0


def theory(snr_db, copies):
    """Maximal-ratio combining in Rayleigh fading."""
    snr = 10 ** (snr_db / 10) / copies
    p = (1 - math.sqrt(snr / (1 + snr))) / 2
    return p**copies * sum(math.comb(copies - 1 + k, k) * (1 - p)**k for k in range(copies))


def eb_n0_db(snr_db):
    """The copies share one unit of energy."""
    return snr_db
