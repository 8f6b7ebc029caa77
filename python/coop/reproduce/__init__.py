# SPDX-License-Identifier: GPL-3.0-or-later
"""The papers' figures and claims, measured."""
import time
from collections.abc import Sequence

from .. import catalog
from ..errors import BadInput
from ..sim.estimate import Estimate, largest, smallest
from . import papers
from .chapter import Chapter, Setup
from .claims import about, at_least, at_most, between, within_factor

__all__ = ["Chapter", "Estimate", "Setup", "about", "at_least", "at_most", "between",
           "chosen_schemes", "largest", "measure", "smallest", "within_factor"]


def chosen_schemes(names: Sequence[str] = ()) -> list[str]:
    """All that have a paper, if none is named."""
    known = papers.names()
    for name in names:
        if catalog.scheme(name).name not in known:
            raise BadInput(f"{name} has no paper to reproduce: choose from {', '.join(known)}")
    return list(dict.fromkeys(names)) or known


def measure(scheme: str, setup: Setup) -> Chapter:
    paper = papers.load(scheme)
    start = time.monotonic()
    chapter = Chapter(scheme, paper.CITATION, papers.study_folder(scheme), setup)
    paper.write(chapter)
    chapter.seconds = time.monotonic() - start
    return chapter
