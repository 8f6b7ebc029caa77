# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `gr_coop compare` holds D-AF's presets against each other."""
from ..compare import Space

SPACE = Space("daf", lambda _: (-5, 5, 15, 30), {
    "window": (2, 3, 6, 12), "relays": (2, 4, 8), "phi": (0.05, 0.3, 0.95),
    "variance": ("10,1,1", "1,10,1", "1,1,10", "0.01,1,1", "1,0.01,1", "1,1,0.01", "0.01,100,0.1"),
    "doppler": ("0,0,0", "0.001,0.001,0.001", "0.05,0.01,0.04", "0.2,0.2,0.2", "0.35,0,0",
                "0.1,0,0.1", "0.35,0.35,0.35"),
    "frame_bits": (1, 2, 11, 100)},
    [{"fading": "ar1", "doppler": doppler} for doppler in ("0.05,0.01,0.04", "0.2,0.2,0.2")])
