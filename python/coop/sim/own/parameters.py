# SPDX-License-Identifier: GPL-3.0-or-later
"""Parameters that are declared by their defaults alone, as in PARAMETERS = {"taps": 4}."""
import math
from collections.abc import Callable, Mapping
from pathlib import Path, PurePath
from typing import Any, Optional

import numpy as np

from ... import catalog, core
from ...errors import BadInput
from ...names import hint, plain_name
from ...values import Settings, as_text, parse_real, parse_whole_number
from ..sweep import split_list
from .code import HASH

_TAKEN = ("snr_db", "rng", "seed", HASH)
MAX_SNR_DB = 1000
_SWITCH = {"true": True, "yes": True, "on": True, "1": True,
           "false": False, "no": False, "off": False, "0": False}
_ALLOWED = {"bool": "true or false", "int": "a whole number", "real": "a number",
            "ints": "whole numbers with commas", "reals": "numbers with commas",
            "string": "any text", "text": "the name of a file"}


def kind_of(default: Any) -> Optional[str]:
    """None for a value that a command line or a result could not hold."""
    if isinstance(default, (np.generic, np.ndarray)):
        default = default.tolist()
    if isinstance(default, (list, tuple)):
        kinds = set(map(kind_of, default))
        return "ints" if kinds == {"int"} else "reals" if kinds - {"int"} == {"real"} else None
    if isinstance(default, float):
        return "real" if math.isfinite(default) else None
    return next((kind for cls, kind in ((bool, "bool"), (int, "int"), (str, "string"),
                                        (PurePath, "text")) if isinstance(default, cls)), None)


def _number(name: str, text: str, whole: bool) -> Any:
    if whole:
        return parse_whole_number(text)
    number = float(parse_real(text, core.UNIT_DECIBEL if name.endswith("_db") else core.UNIT_NONE))
    if not math.isfinite(number):
        raise BadInput(f"{number} is not finite")
    return number


def _parse(parameter: catalog.Parameter, value: Any) -> Any:
    name, kind, text = parameter.name, parameter.kind, as_text(value)
    if kind in ("string", "text"):
        return text
    try:
        if kind == "bool":
            return _SWITCH[plain_name(text)]
        if kind in ("ints", "reals"):
            items = split_list(text) if isinstance(value, str) else text.split(",")
            return [_number(name, item, kind == "ints") for item in items]
        return _number(name, text, kind == "int")
    except (KeyError, BadInput) as error:
        cause = f" ({error})" if "ambiguous" in str(error) else ""
        raise BadInput(f"{name}={text[:60]!r} is not allowed: it must be {parameter.allowed}, as "
                       f"its default is{cause}") from None


def _maker(default: Any) -> Callable[[Any], Any]:
    makers: dict[type, Callable[[Any], Any]] = {np.ndarray: np.array, PurePath: Path, tuple: tuple,
                                                list: list}
    return next((make for cls, make in makers.items() if isinstance(default, cls)),
                lambda value: value)


def check_snr(snr_db: float) -> None:
    if not abs(snr_db) <= MAX_SNR_DB:
        raise BadInput(f"snr_db={snr_db:g} is not allowed: it must be within {MAX_SNR_DB} dB")


class Declared:
    """Commands, studies and results spell the names in lower case, and the code as it likes."""

    def __init__(self, defaults: Mapping[str, Any], folder: Path) -> None:
        self.table: dict[str, catalog.Parameter] = {}
        self._arguments: list[tuple[str, str, Callable[[Any], Any]]] = []
        for name, default in defaults.items():
            if not isinstance(name, str) or not name.isidentifier():
                raise BadInput(f"the parameter {name!r} needs a name that Python allows")
            kind = kind_of(default)
            recorded = [name.lower(), *[f"{name.lower()}_sha256"] * (kind == "text")]
            if set(recorded) & {*_TAKEN, *self.table}:
                raise BadInput(f"the parameter {name!r} needs another name: this one is taken")
            if not kind:
                raise BadInput(f"the default of {name} must be a finite number, a list of them, a "
                               f"bool, text or a Path, not {default!r:.60}")
            self._arguments.append((name, name.lower(), _maker(default)))
            initial = as_text(folder / default if kind == "text" else default)
            self.table[name.lower()] = catalog.Parameter(
                name.lower(), kind, initial, name, "", _ALLOWED[kind], (), -math.inf, math.inf, 1,
                0, False, False, False, False, False, None)

    def resolve(self, settings: Settings) -> dict[str, Any]:
        values = {name: parameter.default for name, parameter in self.table.items()}
        for typed, value in settings.items():
            name = plain_name(typed)
            if name not in values:
                raise BadInput(f"unknown parameter {typed[:60]!r}: "
                               + (hint(typed, values) if values else "it has none"))
            values[name] = _parse(self.table[name], value)
        return values

    def arguments(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values under the code's own names, each a fresh object of its default's type."""
        return {name: make(values[key]) for name, key, make in self._arguments}
