# SPDX-License-Identifier: GPL-3.0-or-later
"""Further names under which Companion offers the scheme's blocks."""
from ..generate.presets import Preset

ENTRIES = [
    # The search field drops the hyphen, and then finds the block itself.
    Preset("hm16qam_demapper", "HM-16QAM Demapper", "ttchm_demapper", {"layer": "l1"}),
]
