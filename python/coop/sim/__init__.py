# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates by simulation."""
from .result import Point, Result
from .runner import simulate
from .scenario import Scenario, StopRule

__all__ = ["Point", "Result", "Scenario", "StopRule", "simulate"]
