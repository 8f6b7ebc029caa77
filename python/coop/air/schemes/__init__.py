# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes that go on the air."""
from typing import TypeVar

from ... import catalog, registry
from ...errors import BadInput
from ..scheme import AirScheme

_Kind = TypeVar("_Kind", bound=AirScheme)


def all_schemes() -> dict[str, AirScheme]:
    """Each that has nodes in libcoop. One without an `air` module has them, but no demo."""
    described = registry.parts("air")
    return {name: described[name].SCHEME if name in described else AirScheme(name)
            for name in sorted({node.scheme for node in catalog.nodes()})}


def of_kind(kind: type[_Kind]) -> list[_Kind]:
    """Those with the fewest roles come first."""
    return sorted((scheme for scheme in all_schemes().values() if isinstance(scheme, kind)),
                  key=lambda scheme: len(scheme.roles))


def find(name: str) -> AirScheme:
    known = all_schemes()
    if name not in known:
        raise BadInput(f"no scheme {name!r} goes on the air: choose from "
                       f"{', '.join(sorted(known))}")
    return known[name]
