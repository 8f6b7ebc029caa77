# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `gr_coop compare` holds the baselines' presets against each other."""
from ..compare import Space

SPACE = Space("textbook", lambda _: (-5, 5, 15, 25), {
    "relays": (2, 4, 8), "k_factor": (1, 20), "m": (0.5, 4), "distance": (0.1, 0.5, 0.9),
    "variance": ("10,1,1", "1,10,1", "1,1,10", "0.01,1,1", "1,0.01,1", "1,1,0.01"),
    "phi": (0.05, 0.3, 0.95), "rate": (0.25, 3), "block_length": (2, 30, 1000),
    "frame_bits": (12, 6000)},
    [{"relays": 4, "distance": 0.9}, {"relays": 4, "fading": "none"}])
