# SPDX-License-Identifier: GPL-3.0-or-later
"""Results as MATLAB files, which Octave and SciPy read too. docs/metrics.md has the layout."""
import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from .. import files
from ..errors import BadInput

SUFFIX = ".mat"
_DOCUMENT = "gr_coop_json"
_MAX_NAME = 60


def _struct(mapping: dict[str, Any]) -> dict[str, Any]:
    """Names become MATLAB's identifiers, and stay different."""
    struct: dict[str, Any] = {}
    for key, value in mapping.items():
        name = re.sub(r"^(?![A-Za-z])", "x", re.sub(r"[^A-Za-z0-9_]", "_", key))[:_MAX_NAME]
        free = (f"{name}{number or ''}" for number in range(len(struct) + 1))
        struct[next(one for one in free if one not in struct)] = value
    return struct


def _value(value: Any) -> Any:
    """Numbers become doubles, since MATLAB rounds whatever is divided by an integer."""
    if isinstance(value, (str, bool)):
        return value
    items = value if isinstance(value, (list, tuple)) else [] if value is None else [value]
    if all(isinstance(item, (int, float)) for item in items):
        return np.array(items, np.float64).reshape(1, -1)
    return json.dumps(value)


def _columns(rows: list[dict[str, Any]]) -> dict[str, Any]:
    return {name: np.array([row[name] for row in rows], np.float64)
            for name in (rows[0] if rows else ()) if name != "streams"}


def _curve(curve: dict[str, Any]) -> dict[str, Any]:
    points = sorted(curve["points"], key=lambda point: point["snr_db"])
    streams = {name: _columns([point["streams"][name] for point in points])
               for name in (points[0]["streams"] if points else ())
               if all(name in point["streams"] for point in points)}
    return {"label": curve.get("label", curve["scheme"]), "scheme": curve["scheme"],
            "preset": curve["preset"], "seed": np.uint64(curve["seed"]),
            "parameters": _struct({k: _value(v) for k, v in curve["parameters"].items()}),
            **_columns(points), "streams": _struct(streams)}


def _struct_array(structs: list[dict[str, Any]]) -> Any:
    names = list(dict.fromkeys(name for struct in structs for name in struct))
    array = np.empty((1, len(structs)), [(name, object) for name in names])
    for index, struct in enumerate(structs):
        for name in names:
            # SciPy cannot write a struct that has no fields.
            value = struct.get(name, {})
            array[name][0, index] = np.empty((0, 0)) if isinstance(value, dict) and not value \
                else value
    return array


def write(path: Path, document: dict[str, Any]) -> None:
    from scipy.io import savemat  # slow to import

    curves = _struct_array(list(map(_curve, document.get("curves", [document]))))
    variables = {"curves": curves, _DOCUMENT: json.dumps(document, allow_nan=False)}
    if curves.size == 1:
        variables.update({name: curves[name][0, 0] for name in curves.dtype.names})
    if references := document.get("references"):
        variables["references"] = _struct_array([
            {name: value if isinstance(value, str) else np.array(value, np.float64)
             for name, value in reference.items()} for reference in references])
    with files.replacing(path) as partial, partial.open("wb") as stream:
        savemat(stream, variables, long_field_names=True, do_compression=True, oned_as="column")


def read_json(path: Path) -> str:
    """The whole result, which the file carries beside its arrays."""
    from scipy.io import loadmat

    try:
        with path.open("rb") as stream:
            variables = loadmat(stream, variable_names=[_DOCUMENT])
    except Exception as error:  # SciPy has no one exception for a damaged file
        cause = getattr(error, "strerror", None) or f"it is no .mat file of version 5 to 7: {error}"
        raise BadInput(f"cannot read {path}: {cause}") from None
    if _DOCUMENT not in variables:
        raise BadInput(f"{path} is not a result of gr_coop: it has no variable {_DOCUMENT}. Save "
                       "your own curve as CSV")
    return "".join(map(str, np.ravel(variables[_DOCUMENT])))
