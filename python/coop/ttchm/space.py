# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `gr_coop compare` holds TTCHM's presets against each other."""
from collections.abc import Mapping, Sequence
from typing import Any

from ..compare import Space
from ..values import Settings

_WEAK_CODES: list[Settings] = [{"frame_bits": 64}, {"iterations": 1}, {"code": "none"}]


def _snr_db(link: Mapping[str, Any]) -> Sequence[float]:
    """From where no code works, through the paper's waterfall, to its floor."""
    direct = link["hop"] == "all" and link["mode"] == "direct"
    waterfall = 15.5 if direct or link["hop"] == "l2" else 3
    return [waterfall + step for step in (-6, -2, 0, 2, 6)]


SPACE = Space("ttchm", _snr_db, {
    "ratio": (0.5, 1, 2, 6), "distance": (0.05, 0.2, 0.4, 0.8), "relay_offset_db": (-12, -6, 0, 6),
    "frame_bits": (64, 128, 500, 1024, 3000), "states": (8, 16), "feedback": (13, 15, 23),
    "feedforward": (4, 17), "iterations": (1, 2, 4, 12), "extrinsic_scale": (0.5, 1)},
    [{"hop": hop, **more} for hop in ("4qam", "l1", "l2") for more in _WEAK_CODES])
