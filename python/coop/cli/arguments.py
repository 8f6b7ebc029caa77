# SPDX-License-Identifier: GPL-3.0-or-later
"""Argument types and options that several commands share."""
import argparse
import importlib
import pkgutil
import re
from types import ModuleType
from typing import Any, NoReturn

from ..errors import BadInput
from ..sim.sweep import parse_sweep, parse_whole_number


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later release adds an option.
        super().__init__(allow_abbrev=False, **options)
        # Lets "--snr -3:0.5:1" through: argparse takes only plain numbers for negative values.
        self._negative_number_matcher = re.compile(r"^-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise BadInput(message)


def add_commands(parser: argparse.ArgumentParser, package: ModuleType, metavar: str,
                 required: bool = True) -> None:
    """Makes a command of each module in `package`; a package in it has one module per scheme."""
    subparsers = parser.add_subparsers(metavar=metavar, required=required)
    for found in pkgutil.iter_modules(package.__path__):
        command = importlib.import_module(f"{package.__name__}.{found.name}")
        subparser = subparsers.add_parser(found.name, help=command.__doc__,
                                          description=command.__doc__)
        if hasattr(command, "run"):
            subparser.set_defaults(run=command.run)
            command.configure(subparser)
        else:
            add_commands(subparser, command, "SCHEME")


def whole_number(text: str) -> int:
    try:
        return parse_whole_number(text)
    except BadInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def sweep(text: str) -> list[float]:
    try:
        return parse_sweep(text)
    except BadInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name.strip(), value.strip()


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", choices=("paper", "best"), default="paper",
                        help="the published receiver (default), or our strongest")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="a parameter; `gr_coop list SCHEME` shows them")
    parser.add_argument("--seed", type=whole_number, default=1, metavar="N", help="default: 1")


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document")
