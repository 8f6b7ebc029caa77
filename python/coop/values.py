# SPDX-License-Identifier: GPL-3.0-or-later
"""Parameter values travel to libcoop as text, which it alone parses and checks."""
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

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
