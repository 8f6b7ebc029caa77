# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates by simulation: one curve with `simulate`, several with `run_study`."""
from .estimate import Estimate
from .loading import load_result
from .result import Point, Result
from .runner import run_study, simulate
from .scenario import Scenario, StopRule
from .study_result import Curve, StudyResult

__all__ = ["Curve", "Estimate", "Point", "Result", "Scenario", "StopRule", "StudyResult",
           "load_result", "run_study", "simulate"]
