# SPDX-License-Identifier: GPL-3.0-or-later
"""Argument types and options that several commands share."""
import argparse
import importlib
import pkgutil
import re
from types import ModuleType
from typing import Any, NoReturn

from .. import catalog, core, names, registry
from ..errors import BadInput
from ..values import parse_real, parse_whole_number

_UNITS = {"HZ": core.UNIT_HERTZ, "DB": core.UNIT_DECIBEL, "S": core.UNIT_SECOND,
          "PPM": core.UNIT_PPM}


def _real(text: str, unit: int) -> float:
    # No flag in hertz is as low as 250.000 would be.
    if unit == core.UNIT_HERTZ and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text.strip()):
        raise BadInput(f"{text!r} is ambiguous: its point may mark decimals or thousands, so add "
                       "Hz, kHz or MHz")
    return float(parse_real(text, unit))


class Parser(argparse.ArgumentParser):
    """Takes flags and choices in any letter case, and numbers as docs/inputs.md lists them.

    A `type=float` argument has the unit that its metavar names: HZ, DB, S or PPM.
    """

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later release adds an option.
        super().__init__(allow_abbrev=False, **options)
        # Lets "--snr -3:0.5:1" through: argparse takes only plain numbers for negative values.
        self._negative_number_matcher = re.compile(r"^-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise BadInput(message)

    def _parse_optional(self, arg_string: str) -> Any:
        flag, equals, value = arg_string.partition("=")
        if flag.startswith("--"):
            flags = [known for known in self._option_string_actions if known.startswith("--")]
            flag = names.spelled(flag, flags)
            if self.get_default("run") and flag not in flags and " " not in arg_string:
                self.error(f"unrecognized argument {flag[:60]}: {names.hint(flag, flags)}")
            arg_string = flag + equals + value
        return super()._parse_optional(arg_string)

    def _get_values(self, action: argparse.Action, arg_strings: list[str]) -> Any:
        known = [str(choice) for choice in action.choices or ()]
        if action.dest in ("scheme", "schemes"):
            known += [scheme.name for scheme in catalog.schemes()]
        elif action.dest == "role":
            known += [node.role for node in catalog.nodes()]
        # What follows the name of a command is that command's to read.
        own = 1 if action.nargs == argparse.PARSER else len(arg_strings)
        return super()._get_values(action, [names.spelled(text, known) for text
                                            in arg_strings[:own]] + arg_strings[own:])

    def _get_value(self, action: argparse.Action, arg_string: str) -> Any:
        try:
            if action.type is float:
                return _real(arg_string, _UNITS.get(str(action.metavar), core.UNIT_NONE))
            if action.type is int:
                return parse_whole_number(arg_string)
        except BadInput as error:
            raise argparse.ArgumentError(action, str(error)) from None
        return super()._get_value(action, arg_string)


def _add_command(subparsers: Any, name: str, command: ModuleType) -> None:
    parser = subparsers.add_parser(name, help=command.__doc__, description=command.__doc__)
    if hasattr(command, "run"):
        parser.set_defaults(run=command.run)
        command.configure(parser)
    else:
        add_commands(parser, command, "SCHEME")


def add_commands(parser: argparse.ArgumentParser, package: ModuleType, metavar: str,
                 required: bool = True, wanted: str = "") -> None:
    """Makes a command of each module in `package`, or of its SCHEME_PART in each scheme.

    If `wanted` names a module, the others are not loaded, which halves the time to start.
    """
    if hasattr(package, "SCHEME_PART"):
        commands = registry.parts(package.SCHEME_PART)
    else:
        modules = [found.name for found in pkgutil.iter_modules(package.__path__)]
        commands = {name: importlib.import_module(f"{package.__name__}.{name}")
                    for name in ([wanted] if wanted in modules else modules)}
    subparsers = parser.add_subparsers(metavar=metavar, required=required)
    for name, command in commands.items():
        _add_command(subparsers, name, command)


def whole_number(text: str) -> int:
    try:
        return parse_whole_number(text)
    except BadInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def sweep(text: str) -> list[float]:
    # Not at the top, so that a radio node starts without loading the simulator.
    from ..sim.sweep import parse_sweep
    try:
        return parse_sweep(text)
    except BadInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return names.plain_name(name), value.strip()


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", choices=("paper", "best"), default="paper",
                        help="the published receiver (default), or our strongest")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="a parameter; `gr_coop list SCHEME` shows them")
    parser.add_argument("--seed", type=whole_number, default=1, metavar="N", help="default: 1")


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document")
