# SPDX-License-Identifier: GPL-3.0-or-later
"""D-AF with decision feedback."""
import numpy as np

SCHEME = "daf"
REPLACES = "daf_destination"
PARAMETERS = {"memory": 0.6, "weight": 0.8}


def process(direct, relay, memory, weight):
    samples = np.stack([direct, weight * relay]).T  # time, frame, branch
    reference, bits = samples[0], []
    for sample in samples[1:]:
        bits.append((reference.conj() * sample).real.sum(axis=1) < 0)
        reference = sample + memory * np.where(bits[-1], -1, 1)[:, None] * reference
    return np.transpose(bits)
