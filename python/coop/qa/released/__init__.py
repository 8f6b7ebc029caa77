# SPDX-License-Identifier: GPL-3.0-or-later
"""What the first release, commit 9be0cb7, offered and stored. `write` made these files with it.

Never write them again with a later build: a test that fails on them has found a broken promise.
"""
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
SCHEMES = ("daf", "nssc", "ttchm", "dstsk", "jbd")
PRESETS = ("paper", "best")
SAME_ON_ANY_MACHINE = {"COOP_SIMD": "generic", "VOLK_GENERIC": "1"}
"""Instruction sets round differently, which can move a count."""

MESSAGE = b"Released at 9be0cb7\n"
"""What each recording carries."""
RECEIVERS = {
    "daf": ["--role=destination", "--set=frame_bytes=16"],
    "nssc": ["--role=destination", "--set=frame_bytes=16"],
    "ttchm": ["--role=destination", "--set=frame_bytes=16"],
    "dstsk": ["--role=destination", "--set=frame_bytes=20", "--set=chips=31"],
    "jbd": ["--role=user", "--set=frame_bytes=20"]}
"""The options of `gr_coop node` for each scheme's recording."""
