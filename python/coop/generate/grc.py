# SPDX-License-Identifier: GPL-3.0-or-later
"""A stage's .block.yml file."""
from collections.abc import Sequence
from typing import Any, Optional, Union

import yaml

from ..catalog import Condition, Parameter, PortKind, StageInfo

NOTICE = "Made by `./run generate` from the C sources; edit those."
SHOWN_ON_BLOCK = 5
_DTYPES = {"int": "int", "seed": "int", "real": "real", "text": "string", "ints": "int_vector",
           "reals": "real_vector", "bool": "bool"}


class _Dumper(yaml.SafeDumper):
    def represent_str(self, data: str) -> Any:
        return self.represent_scalar("tag:yaml.org,2002:str", data, "|" if "\n" in data else None)


_Dumper.add_representer(str, _Dumper.represent_str)


def _holds(condition: Condition) -> str:
    return f"str({condition.parameter}).lower() in {list(condition.values)}"


def _choices(parameter: Parameter) -> list[str]:
    return ["auto"] * parameter.auto + list(parameter.choices)


def _parameter(stage: StageInfo, parameter: Parameter, position: int) -> dict[str, Any]:
    entry: dict[str, Any] = {"id": parameter.name, "label": parameter.label}
    if parameter.kind == "choice":
        # A string with options can also take a variable, such as a chooser's.
        entry.update(dtype="string" if parameter.live else "enum", default=parameter.initial,
                     options=_choices(parameter))
    elif parameter.name == "stream":
        entry.update(dtype="raw", default="'auto'")
    else:
        entry.update(dtype="raw" if parameter.auto else _DTYPES[parameter.kind],
                     default=repr(parameter.default))
    # Its number is all that tells one user's or relay's block from the next.
    minor = (position >= SHOWN_ON_BLOCK and parameter.name not in ("user", "relay")
             or parameter.name in ("seed", "stream"))
    hide = "part" if minor else "none"
    if parameter.when and parameter.when.parameter in stage.parameters:
        hide = f"${{ '{hide}' if {_holds(parameter.when)} else 'all' }}"
    return {**entry, "hide": hide}


def _argument(parameter: Parameter) -> str:
    name = parameter.name
    if name == "stream":
        return "${ repr(str(id)) if stream() == 'auto' else stream }"
    return f"'${{{name}}}'" if parameter.kind == "choice" and not parameter.live else f"${{{name}}}"


def _assertion(parameter: Parameter) -> Optional[str]:
    def in_range(value: str) -> str:
        return (f"{parameter.min:.10g} {'<' if parameter.above_min else '<='} {value} "
                f"{'<' if parameter.below_max else '<='} {parameter.max:.10g}")

    name = parameter.name
    if parameter.kind == "seed":
        test = f"0 <= {name} < 2**64"
    elif parameter.kind in ("int", "real"):
        test = in_range(name)
    elif parameter.kind in ("ints", "reals"):
        test = (f"{parameter.min_count} <= len({name}) <= {parameter.max_count} and "
                f"{in_range(f'min({name}) <= max({name})')}")
    elif parameter.kind == "choice" and parameter.live:
        return f"${{ {name} in {_choices(parameter)} }}"
    else:
        return None
    if parameter.auto or name == "stream":
        test = f"str({name}) == 'auto' or {test}"
    return f"${{ {test} }}"


def _port(kind: PortKind, optional: Union[bool, str]) -> dict[str, Any]:
    if kind.item == "message":
        return {"id": kind.name, "label": kind.name, "domain": "message", "optional": True}
    entry: dict[str, Any] = {"label": kind.name, "domain": "stream", "dtype": kind.item}
    if kind.repeat:
        entry["multiplicity"] = f"${{ {kind.repeat} }}"
    if kind.when:
        entry["hide"] = f"${{ not {_holds(kind.when)} }}"
    if optional:
        entry["optional"] = optional
    return entry


def _may_stay_open(outputs: Sequence[PortKind], index: int) -> Union[bool, str]:
    """An output may stay open only if all after it do, so GRC allows it for the last one shown."""
    later = outputs[index + 1:]
    if index == 0 or outputs[index].repeat or not all(kind.when for kind in later):
        return False
    shown = " or ".join(_holds(kind.when) for kind in later if kind.when)
    return f"${{ not ({shown}) }}" if later else True


def _documentation(stage: StageInfo) -> str:
    lines = [stage.doc]
    for heading, kinds in (("Inputs", stage.inputs), ("Outputs", stage.outputs)):
        if kinds:
            lines += ["", heading, *(f"  {kind.name}: {kind.help}" for kind in kinds)]
    lines += ["", "Parameters"]
    for p in stage.parameters.values():
        note = (" 'auto' derives it from the block's ID." if p.name == "stream" else
                " It can change while running." if p.live else "")
        lines.append(f"  {p.label}: {p.help} Allowed: {p.allowed}.{note}")
    return "\n".join(lines) + "\n"


def block_file(stage: StageInfo) -> str:
    parameters = list(stage.parameters.values())
    arguments = "".join(f"\n    {p.name}={_argument(p)}," for p in parameters)
    description = {
        "id": f"coop_{stage.name}",
        "label": stage.title,
        "category": f"[Cooperative Relaying]/{stage.group}",
        "flags": ["python"],
        "parameters": [_parameter(stage, p, position) for position, p in enumerate(parameters)],
        "inputs": [_port(kind, False) for kind in stage.inputs],
        "outputs": [_port(kind, _may_stay_open(stage.outputs, index))
                    for index, kind in enumerate(stage.outputs)],
        "asserts": list(filter(None, map(_assertion, parameters))),
        "templates": {
            "imports": "from gnuradio import coop",
            "make": f"coop.{stage.name}({arguments}\n)",
            "callbacks": [f"set_{p.name}({_argument(p)})" for p in parameters if p.live],
        },
        "documentation": _documentation(stage),
        "file_format": 1,
    }
    return f"# {NOTICE}\n" + yaml.dump(description, Dumper=_Dumper, sort_keys=False, width=200)
