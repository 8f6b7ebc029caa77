# SPDX-License-Identifier: GPL-3.0-or-later
"""A function of the user's file: what it takes, and whether what it returns can be used."""
import inspect
from collections.abc import Mapping
from types import ModuleType
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ...errors import BadInput
from .blame import Blamed, users_place
from .code import Code


def title_of(module: ModuleType, default: str) -> str:
    return next(iter((module.__doc__ or "").strip().splitlines()), default).removesuffix(".")


class Function:
    def __init__(self, code: Code, module: ModuleType, name: str) -> None:
        self.call = getattr(module, name, None) or _missing(name)
        if not callable(self.call):
            _missing(name)
        self._name, self._signature = name, inspect.signature(self.call)
        source = getattr(inspect.unwrap(self.call), "__code__", None)
        self._place = users_place(code, [(source.co_filename, source.co_firstlineno)]
                                  if source else [])

    def fail(self, problem: str) -> NoReturn:
        raise Blamed(f"{self._place}: {self._name} {problem}")

    def wanted(self, offered: Mapping[str, Any]) -> dict[str, Any]:
        """The keywords that it names, or all if it takes any."""
        takes = self._signature.parameters
        takes_any = any(p.kind is p.VAR_KEYWORD for p in takes.values())
        return {name: value for name, value in offered.items() if takes_any or name in takes}

    def check_call(self, positional: list[str], keywords: Mapping[str, Any]) -> None:
        try:
            self._signature.bind(*positional, **keywords)
        except TypeError as error:
            call = ", ".join([*positional, *(f"{name}=..." for name in keywords)])
            self.fail(f"cannot be called as {self._name}({call}): {error}")

    def numbers(self, data: Any, what: str, kinds: str) -> NDArray[Any]:
        """`kinds` are the NumPy kinds that it may have."""
        try:
            array = np.asarray(data)
        except ValueError:
            self.fail(f"returned rows of different lengths as {what}")
        if array.dtype.kind not in kinds:
            found = array.dtype.name if array.ndim else type(data).__name__
            self.fail(f"returned {found} as {what}")
        return array

    def bits(self, data: Any, what: str) -> NDArray[Any]:
        """Symbols of -1 and 1, or soft values, would be counted without any complaint."""
        array = self.numbers(data, what, "biuf")
        if array.dtype.kind == "f":
            wrong = ((array != 0) & (array != 1)).any()
        else:
            wrong = array.dtype.kind != "b" and np.bitwise_or.reduce(array, None) not in (0, 1)
        if wrong:
            self.fail(f"returned {array[(array != 0) & (array != 1)].flat[0]:g} in {what}: a bit "
                      "is 0 or 1")
        return array


def _missing(name: str) -> NoReturn:
    raise BadInput(f"it has no function named {name}")
