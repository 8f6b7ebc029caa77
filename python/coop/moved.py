# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps the import paths of earlier releases working."""
import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, Optional

_FIRST_SCHEMES = ("daf", "dstsk", "jbd", "nssc", "ttchm")

MOVED = {
    **{f"bench.cases.{scheme}": f"{scheme}.bench" for scheme in _FIRST_SCHEMES},
    **{f"reproduce.papers.{scheme}": f"{scheme}.paper" for scheme in _FIRST_SCHEMES},
    "reproduce.papers.dstsk.rates": "dstsk.paper.rates",
    "reproduce.papers.jbd.pairwise": "jbd.paper.pairwise",
    "cli.commands.design.dstsk": "dstsk.design_command",
    "cli.commands.design.ttchm": "ttchm.design_command",
    "cli.commands.exit.dstsk": "dstsk.exit_command",
}
"""Both paths give the same module object."""

SPLIT = {
    "air.schemes.slotted": ("air.slotted", "jbd.air", "dstsk.air"),
    "air.schemes.two_hop": ("air.two_hop", "daf.air", "nssc.air", "ttchm.air"),
}
"""The old path has the names of all its pieces, and their SCHEME objects as SCHEMES."""

_PREFIX = f"{__package__}."


class _Importer:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Optional[ModuleSpec]:
        old = name.removeprefix(_PREFIX)
        loader: Any = self
        return ModuleSpec(name, loader) if old != name and (old in MOVED or old in SPLIT) else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix(_PREFIX)
        if old in MOVED:
            # An import returns whatever it finds here afterwards.
            sys.modules[module.__name__] = importlib.import_module(_PREFIX + MOVED[old])
            return
        pieces = [vars(importlib.import_module(_PREFIX + new)) for new in SPLIT[old]]
        vars(module).update({name: value for piece in pieces for name, value in piece.items()
                             if not name.startswith("__") and name != "SCHEME"},
                            SCHEMES=[piece["SCHEME"] for piece in pieces if "SCHEME" in piece])


def install() -> None:
    # First, or the usual search would load a second copy of a module inside a moved package.
    sys.meta_path.insert(0, _Importer())
