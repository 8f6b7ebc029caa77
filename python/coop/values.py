# SPDX-License-Identifier: GPL-3.0-or-later
"""Values travel to libcoop as text, which it alone parses and checks."""
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from . import core
from .errors import BadInput

Settings = Mapping[str, Any]


def as_text(value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return ",".join(as_text(item) for item in value)
    text = str(value).encode(errors="replace").decode()
    if "\0" in text:
        raise BadInput(f"{text!r} holds a NUL character")
    return text


def as_settings(settings: Settings) -> dict[str, str]:
    return {as_text(name): as_text(value) for name, value in settings.items()}


def parse_real(text: str, unit: int = core.UNIT_NONE) -> Decimal:
    """Exact, and perhaps not finite. `unit` is one of core.UNIT_*; see docs/inputs.md."""
    western = re.sub(r"\d", lambda digit: str(int(digit[0])), as_text(text))
    plain = core.number_plain(western, unit)
    try:
        return Decimal(float.fromhex(plain) if "x" in plain.lower() else plain)
    except (ValueError, OverflowError):
        raise BadInput(f"{text.strip()[:60]!r} is not a number") from None


def parse_number(text: str, unit: int = core.UNIT_NONE) -> Decimal:
    number = parse_real(text, unit)
    if not number.is_finite() or abs(number.adjusted()) > 30:
        raise BadInput(f"{text.strip()[:60]!r} is not a finite number of a usable size")
    return number


def parse_whole_number(text: str) -> int:
    """Takes 1e7 and 10M too."""
    number = parse_number(text, core.UNIT_COUNT)
    if number != int(number):
        raise BadInput(f"{text.strip()!r} is not a whole number")
    return int(number)
