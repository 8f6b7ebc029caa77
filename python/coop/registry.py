# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the Python of libcoop's schemes. Each has a package of its name here, or none.

These are the modules of such a package that the drivers look for. Any may be absent.

    air              SCHEME, an AirScheme: the demo's network
    bench            CASES, its benchmarks
    companion        ENTRIES, further names for its blocks in Companion's tree
    paper            CITATION and write(chapter), beside the study files
    space            SPACE, the settings that `gr_coop compare` tries
    design_command   `gr_coop design NAME`, written like a module of cli.commands
    exit_command     `gr_coop exit NAME`, likewise
"""
import importlib
import pkgutil
from pathlib import Path
from types import ModuleType

from . import catalog

_FOLDER = Path(__file__).parent


def schemes_with(part: str) -> list[str]:
    """By name. It imports nothing, so a fault inside a part cannot pass for its absence."""
    return sorted(scheme.name for scheme in catalog.schemes() if any(
        found.name == part for found in pkgutil.iter_modules([str(_FOLDER / scheme.name)])))


def load(scheme: str, part: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{scheme}.{part}")


def parts(part: str) -> dict[str, ModuleType]:
    """That module of each scheme that has it."""
    return {scheme: load(scheme, part) for scheme in schemes_with(part)}
