# SPDX-License-Identifier: GPL-3.0-or-later
"""Further names under which Companion offers the scheme's blocks."""
from ..generate.presets import Preset

ENTRIES = [
    Preset("lcsic_decoder", "LCSIC Decoder", "nssc_destination", {"decoder": "lcsic"}),
]
