# SPDX-License-Identifier: GPL-3.0-or-later
"""Describes the flags, Python names and blocks of whichever gr-coop is on the path, as JSON.

A description keeps an older one if it has all of its keys, starts with its lists, and passes
`_RULES` for the keys that begin with @.
"""
import argparse
import dataclasses
import inspect
import operator
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import yaml
from gnuradio import coop

Description = dict[str, Any]

_RULES: dict[str, Callable[[Any, Any], bool]] = {
    "@min": operator.ge, "@max": operator.le,
    "@required": lambda old, new: set(new) <= set(old),
    "@order": lambda old, new: [name for name in new if name in old] == old}
#: What a field or a port of Companion may become, since it then takes all that it took.
_WIDENINGS: dict[str, Callable[[Any, Any], bool]] = {
    "dtype": lambda old, new: (old, new) in (("int", "real"), ("real", "raw")),
    "optional": lambda old, new: new is True}


def breaks(old: Any, new: Any, where: str = "") -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{where} {key} is gone"
            elif key in _WIDENINGS and _WIDENINGS[key](value, new[key]):
                continue
            elif key not in _RULES:
                yield from breaks(value, new[key], f"{where} {key}")
            elif not _RULES[key](value, new[key]):
                yield f"{where} {key} was {value}, and is {new[key]}"
    elif isinstance(old, list) and isinstance(new, list):
        yield from breaks(dict(enumerate(old)), dict(enumerate(new)), where)
    elif old != new:
        yield f"{where} was {old!r}, and is {new!r}"


def _default(value: Any) -> Description:
    return {"default": repr(value)} if isinstance(value, (int, float, str)) else {}


def command(parser: argparse.ArgumentParser) -> Description:
    found: Description = {"positional": [], "@required": []}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            found.update({name: command(child) for name, child in action.choices.items()})
            continue
        entry: Description = {"values": action.nargs, **_default(action.default)}
        if isinstance(action, argparse._AppendAction):
            entry["repeats"] = True
        found.update(dict.fromkeys(action.option_strings, entry))
        if action.choices:
            entry["choices"] = dict.fromkeys(map(str, action.choices))
        if not action.option_strings:
            found["positional"].append(entry)
        if action.required:
            found["@required"].append(next(iter(action.option_strings), len(found["positional"])))
    return found


def _arguments(function: Any) -> Description:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # compiled code has no signature
        return {}
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    return {"positional": [p.name for p in named if p.kind != p.KEYWORD_ONLY],
            "named": {p.name: _default(p.default) for p in named},
            "@order": [p.name for p in named],
            "@required": [p.name for p in named if p.default is p.empty]}


def python_object(value: Any) -> Description:
    """The arguments of a function or class, and the members of a class that are ours."""
    if not inspect.isclass(value):
        return _arguments(value) if inspect.isfunction(value) else {}
    names = [name for base in value.__mro__ if base.__module__.startswith(coop.__name__)
             for name in vars(base)]
    if dataclasses.is_dataclass(value):
        names += [field.name for field in dataclasses.fields(value)]
    members = {name: getattr(value, name, None) for name in names if not name.startswith("_")}
    return {**_arguments(value), "members": {
        name: _arguments(member) if inspect.isfunction(member) or inspect.ismethod(member) else {}
        for name, member in members.items()}}


def _parameters(info: Any) -> Description:
    return {p.name: {"default": p.default, "choices": dict.fromkeys(p.choices),
                     "range": {"@min": p.min, "@max": p.max},
                     "count": {"@min": p.min_count, "@max": p.max_count},
                     **({"auto": True} if p.auto else {})}
            for p in info.parameters.values()}


def parameters() -> Description:
    """Of every block, node and simulation."""
    return {info.name: _parameters(info)
            for info in [*coop.catalog.blocks(), *coop.catalog.schemes()]}


def _ports(ports: list[Description]) -> Description:
    """A flowgraph names a stream by its position, and a message port by its id."""
    return {"streams": [{key: value for key, value in port.items() if key != "label"}
                        for port in ports if port["domain"] == "stream"],
            "messages": {port["id"]: None for port in ports if port["domain"] == "message"}}


def companion_blocks(folder: Path) -> Description:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    blocks = [yaml.load(path.read_text(), loader) for path in sorted(folder.glob("*.block.yml"))]
    return {block["id"]: {
        "parameters": {p["id"]: {"dtype": p["dtype"], "default": p.get("default"),
                                 "options": dict.fromkeys(p.get("options", ()))}
                       for p in block.get("parameters", ())},
        "callbacks": {call.partition("(")[0]: None
                      for call in block["templates"].get("callbacks", ())},
        **{side: _ports(block.get(side, [])) for side in ("inputs", "outputs")}}
        for block in blocks}
