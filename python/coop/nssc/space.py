# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `gr_coop compare` holds NSSC's presets against each other."""
from ..compare import Space

SPACE = Space("nssc", lambda _: (-5, 5, 15, 30), {
    "delta": (0.05, 0.5, 1), "power_split": (0.1, 0.5, 0.55, 0.7, 0.95), "psk": (4,),
    "variance": ("10,1,1", "1,10,1", "1,1,10", "0.01,1,1", "1,0.01,1", "1,1,0.01", "0,1,1",
                 "1,0,1", "1,1,0"),
    "csi_error": ("0.1,0,0", "0,0.1,0", "0,0,0.1", "0.1,0.1,0.1", "0.5,0.5,0.5", "0,0.9,0",
                  "1,0,0"),
    "frame_bits": (4, 100)})
