# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `gr_coop compare` holds DSTSK's presets against each other."""
from collections.abc import Mapping, Sequence
from typing import Any

from ..compare import Space


def _snr_db(link: Mapping[str, Any]) -> Sequence[float]:
    return (-6, -3, 0) if link["hop"] == "all" else (2, 6, 10)


SPACE = Space("dstsk", _snr_db, {
    "frame_bits": (64, 1000), "distance": (0.2, 0.8), "users": (1, 2, 3, 5), "psk": (4,),
    "doppler": (0, 0.03, 0.1), "dispersions": (1, 2, 8), "window": (2, 3, 5), "budget": (10,),
    "outer_iterations": (1, 4), "chips": (32,), "candidates": (1,)})
