# SPDX-License-Identifier: GPL-3.0-or-later
"""A stage's .block.yml file."""
from collections.abc import Sequence
from typing import Any, Optional, Union

import yaml

from ..catalog import Condition, NodeInfo, Parameter, PortKind, StageInfo

NOTICE = "Made by `./run generate` from the C sources; edit those."
SHOWN_ON_BLOCK = 5
_DTYPES = {"int": "int", "seed": "int", "real": "real", "text": "string", "ints": "int_vector",
           "reals": "real_vector", "bool": "bool"}
#: Users and relays count from 1 in labels, whatever their values.
_NUMBERED = {"column": {"0": "relay 1", "1": "relay 2"},
             "user": {"a": "1 (a)", "b": "2 (b)"}}
_LENGTH_TAGS = {"id": "length_tags", "label": "Length tags", "category": "Advanced",
                "dtype": "string", "default": "'auto'", "hide": "part"}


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
    if entry["dtype"] == "int" and parameter.kind == "int" and parameter.max >= 1000:
        entry["dtype"] = "real"  # to Companion, 1e3 is no int
    if parameter.kind == "bool" and not parameter.auto:
        entry.update(options=["True", "False"], option_labels=["Yes", "No"])
    if entry["default"] in (numbered := _NUMBERED.get(parameter.name, {})):
        entry.update(options=list(numbered), option_labels=list(numbered.values()))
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
    """Any output may, unless it is the only one shown."""
    others = [kind for kind in outputs[1:] if kind.item != "message"]
    if index > 0 or outputs[0].repeat or not all(kind.when for kind in others):
        return True
    shown = " or ".join(_holds(kind.when) for kind in others if kind.when)
    return bool(others) and f"${{ {shown} }}"


def documentation(stage: StageInfo) -> str:
    lines = [stage.doc]
    for heading, kinds in (("Inputs", stage.inputs), ("Outputs", stage.outputs)):
        if kinds:
            lines += ["", heading, *(f"  {kind.name}: {kind.help}" for kind in kinds)]
    lines += ["", "Parameters"]
    for p in stage.parameters.values():
        note = (" auto derives it from the block's ID." if p.name == "stream" else
                " It can change while running." if p.live else "")
        lines.append(f"  {p.label}: {p.help} Allowed: {p.allowed}.{note}")
    if _has_length_tags(stage):
        lines.append("  Length tags: Keys of the tags to rescale, separated by commas. auto is "
                     "every key that ends in len or length.")
    return "\n".join(lines) + "\n"


def category(stage: StageInfo) -> str:
    return f"[Cooperative Relaying]/{stage.group}"


def fields(stage: StageInfo) -> list[dict[str, Any]]:
    return [_parameter(stage, p, position) for position, p in enumerate(stage.parameters.values())]


def arguments(stage: StageInfo) -> str:
    return "".join(f"\n    {p.name}={_argument(p)}," for p in stage.parameters.values())


def imports(stage: StageInfo) -> str:
    """Companion renders this at every change, and must survive without our package."""
    return ("<%\ntry:\n    from gnuradio.coop.companion import refresh\nexcept ImportError:\n"
            "    refresh = None\n%>\\\nfrom gnuradio import coop\n"
            f"${{ refresh(id, '{stage.name}') if refresh else '' }}")


def _has_length_tags(stage: StageInfo) -> bool:
    return bool(stage.inputs) and not isinstance(stage, NodeInfo)


def _python_templates(stage: StageInfo) -> dict[str, Any]:
    extras = ("" if isinstance(stage, NodeInfo) else "\n    log_name='${id}',") + (
        "\n    length_tags=${length_tags}," * _has_length_tags(stage))
    make = f"coop.{stage.name}({arguments(stage)}{extras}\n)"
    if any(_may_stay_open(stage.outputs, index) and kind.item != "message"
           for index, kind in enumerate(stage.outputs)):
        make += ("<% from gnuradio.coop.companion import open_outputs %>"
                 "${ ''.join('\\ncoop.leave_open(self, self.%s, %d)' % (id, port) "
                 "for port in open_outputs(id)) }")
    return {"imports": imports(stage), "make": make,
            "callbacks": [f"set_{p.name}({_argument(p)})"
                          for p in stage.parameters.values() if p.live]}


def _cpp_templates(stage: StageInfo) -> dict[str, Any]:
    kind = "node_block" if isinstance(stage, NodeInfo) else "stage_block"
    helper = "<% from gnuradio.coop.companion import cpp %>"
    names = [*stage.parameters, *["length_tags"] * _has_length_tags(stage)]
    settings = "".join(f'\n    {{"{name}", ${{cpp.value({name})}}}},' for name in names)
    if kind == "stage_block":
        settings += '\n    {"log_name", "${id}"},'
    return {"includes": ["#include <gnuradio/blocks/null_sink.h>",
                         "#include <gnuradio/coop/as_text.h>",
                         f"#include <gnuradio/coop/{kind}.h>", "#include <cmath>"],
            "declarations": f"gr::coop::{kind}::sptr ${{id}};",
            "make": f'{helper}this->${{id}} = gr::coop::{kind}::make("{stage.name}", '
                    f"{{{settings}\n}});${{cpp.null_sinks(id)}}",
            "callbacks": [f'{helper}set("{p.name}", ${{cpp.value({p.name})}})'
                          for p in stage.parameters.values() if p.live],
            "link": ["coop::gnuradio-coop"],
            "packages": ["gnuradio-coop"]}


def dump(description: dict[str, Any]) -> str:
    return f"# {NOTICE}\n" + yaml.dump(description, Dumper=_Dumper, sort_keys=False, width=200)


def block_file(stage: StageInfo, name: Optional[str] = None) -> str:
    """`name`, a preset's, replaces the stage's in the block's id."""
    return dump({
        "id": f"coop_{name or stage.name}",
        # The search field swallows a typed hyphen, so a label with one is not found by its name.
        "label": stage.title if name else stage.title.replace("-", ""),
        "category": category(stage),
        "flags": ["python", "cpp"],
        "parameters": fields(stage) + [_LENGTH_TAGS] * _has_length_tags(stage),
        "inputs": [_port(kind, False) for kind in stage.inputs],
        "outputs": [_port(kind, _may_stay_open(stage.outputs, index))
                    for index, kind in enumerate(stage.outputs)],
        "templates": _python_templates(stage),
        "cpp_templates": _cpp_templates(stage),
        "documentation": documentation(stage),
        "file_format": 1,
    })
