# SPDX-License-Identifier: GPL-3.0-or-later
"""Looks for settings with which `best` does worse than `paper`. See docs/presets.md."""
from .contest import Contest, Outcome, Rule
from .space import Case, Space, space_of

__all__ = ["Case", "Contest", "Outcome", "Rule", "Space", "space_of"]
