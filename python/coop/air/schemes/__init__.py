# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes that go on the air. Each module here lists its own in SCHEMES."""
import importlib
import pkgutil

from ...errors import BadInput
from ..scheme import AirScheme


def all_schemes() -> dict[str, AirScheme]:
    return {scheme.name: scheme for found in pkgutil.iter_modules(__path__)
            for scheme in importlib.import_module(f"{__name__}.{found.name}").SCHEMES}


def find(name: str) -> AirScheme:
    known = all_schemes()
    if name not in known:
        raise BadInput(f"no scheme {name!r} goes on the air: choose from "
                       f"{', '.join(sorted(known))}")
    return known[name]
