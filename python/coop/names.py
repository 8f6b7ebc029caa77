# SPDX-License-Identifier: GPL-3.0-or-later
"""Names as people type them: in any letter case, and now and then misspelt."""
import difflib
from collections.abc import Collection

_FEW = 3
_SHORT_LIST = 16


def plain_name(text: str) -> str:
    return text.strip().lower().replace("-", "_").replace(" ", "_")


def spelled(typed: str, known: Collection[str]) -> str:
    """The known name that differs from `typed` only in case, - or _; or else `typed` itself."""
    if typed in known:
        return typed
    return next((name for name in known if plain_name(name) == plain_name(typed)), typed)


def hint(typed: str, known: Collection[str]) -> str:
    """What to say after an unknown name: the nearest few, or all of a short list."""
    by_plain = {plain_name(name): name for name in known}

    def nearest(cutoff: float) -> list[str]:
        return [by_plain[name] for name
                in difflib.get_close_matches(plain_name(typed)[:60], by_plain, _FEW, cutoff)]

    if near := nearest(0.8) or nearest(0.6):
        return f"did you mean {' or '.join(map(repr, near))}?"
    if len(known) <= _SHORT_LIST:
        return f"choose from {', '.join(known)}"
    return f"the nearest of {len(known)} names are {', '.join(nearest(0))}"
