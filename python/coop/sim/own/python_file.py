# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a user's Python file, and finds which kind of link it is."""
import sys
import types

from ...errors import BadInput
from .batch_function import BatchFunction
from .code import Code
from .link import OwnLink
from .replaced_stage import ReplacedStage


def load_python(code: Code) -> OwnLink:
    module = types.ModuleType("__link__")
    module.__file__ = str(code.path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look it up
    exec(compile(code.path.read_bytes(), code.path, "exec"), vars(module))
    if not isinstance(vars(module).setdefault("PARAMETERS", {}), dict):
        raise BadInput('PARAMETERS must be a dict, such as {"name": default}')
    if hasattr(module, "REPLACES"):
        return ReplacedStage(code, module)
    if hasattr(module, "batch"):
        return BatchFunction(code, module)
    raise BadInput("it has neither `def batch(rng, snr_db, **parameters)` nor REPLACES")
