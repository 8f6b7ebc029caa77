# SPDX-License-Identifier: GPL-3.0-or-later
"""Each scheme's `paper` package, with its study files, `CITATION` and `write(chapter)`."""
from pathlib import Path
from types import ModuleType

from ... import registry


def names() -> list[str]:
    return registry.schemes_with("paper")


def load(scheme: str) -> ModuleType:
    return registry.load(scheme, "paper")


def study_folder(scheme: str) -> Path:
    return Path(load(scheme).__path__[0])
