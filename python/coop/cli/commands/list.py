# SPDX-License-Identifier: GPL-3.0-or-later
"""Show the schemes and their parameters."""
import argparse
import json
import textwrap
from typing import Any

from ... import catalog
from ...sim import Scenario
from ..arguments import add_json_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scheme", nargs="?", metavar="SCHEME",
                        help="show only this one, or your own .py, .grc or .so")
    add_json_option(parser)


def _as_json(scheme: catalog.SchemeInfo) -> dict[str, Any]:
    parameters = {p.name: {"type": p.kind, "default": p.default, "allowed": p.allowed,
                           "help": p.help} for p in scheme.parameters.values()}
    best = {name: scheme.parameters[name].from_text(text) for name, text in scheme.best.items()}
    return {"name": scheme.name, "title": scheme.title, "snr": scheme.snr_meaning,
            "default_snr": scheme.default_snr, "default_max_bits": scheme.default_max_bits,
            "best": best, "parameters": parameters}


def _as_text(scheme: catalog.SchemeInfo) -> str:
    lines = [f"{scheme.name}: {scheme.title}",
             f"  --snr is {scheme.snr_meaning} in dB (default {scheme.default_snr})"]
    if best := " ".join(map("=".join, scheme.best.items())):
        lines.append(textwrap.fill(f"--preset best sets {best}", 100, initial_indent="  ",
                                   subsequent_indent=" " * 6))
    for p in scheme.parameters.values():
        lines.append(f"  {p.name}={p.initial}  ({p.allowed})")
        lines += [" " * 6 + line for line in textwrap.wrap(p.help, 94)]
    return "\n".join(lines)


def run(arguments: argparse.Namespace) -> int:
    schemes = [Scenario(arguments.scheme).info] if arguments.scheme else catalog.schemes()
    if arguments.json:
        print(json.dumps({"schemes": [_as_json(scheme) for scheme in schemes]}, indent=2))
    else:
        print("\n\n".join(map(_as_text, schemes)))
    return 0
