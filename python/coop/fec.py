# SPDX-License-Identifier: GPL-3.0-or-later
"""The turbo code as encoder and decoder definitions for the blocks of gr-fec."""
import importlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from . import coop_python
from .errors import BadInput
from .values import Settings, as_settings

STAGES = {"encoder": "ttchm_encoder", "decoder": "ttchm_decoder"}


def _definitions(make: Callable[[dict[str, str]], Any], shape: Sequence[int],
                 parameters: Settings) -> Any:
    importlib.import_module("gnuradio.fec")  # it registers the types that `make` returns
    if not shape:
        return make(as_settings(parameters))
    if shape[0] < 1:
        raise BadInput(f"a dimension of {shape[0]} is not allowed: it must be 1 or more")
    return [_definitions(make, shape[1:], parameters) for _ in range(shape[0])]


def turbo_encoder(*shape: int, **parameters: Any) -> Any:
    """Takes the parameters of `ttchm_encoder`. A `shape` gives nested lists of definitions."""
    return _definitions(partial(coop_python.make_fec_encoder, STAGES["encoder"]), shape, parameters)


def turbo_decoder(*shape: int, **parameters: Any) -> Any:
    """The same for `ttchm_decoder`, but with `rescale` on unless it is given."""
    return _definitions(partial(coop_python.make_fec_decoder, STAGES["decoder"]), shape, parameters)
