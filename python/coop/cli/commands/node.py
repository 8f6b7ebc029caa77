# SPDX-License-Identifier: GPL-3.0-or-later
"""Play one role of a scheme on a radio or a recording."""
import argparse
import json
import sys

from ... import radio
from ...air.runner import Job, run_node
from ...errors import BadInput
from ..air_arguments import add_air_options, interrupt_once, scheme_and_settings


def configure(parser: argparse.ArgumentParser) -> None:
    add_air_options(parser)
    parser.add_argument("--role", required=True, help="such as source, relay or destination")
    parser.add_argument("--in", action="append", default=[], dest="inputs", metavar="FILE",
                        help="the file or pipe to send; - is standard input")
    parser.add_argument("--out", action="append", default=[], dest="outputs", metavar="FILE",
                        help="the file or pipe to receive into, once for each user; - is standard "
                             "output. Without it, frames are only counted")
    parser.add_argument("--timeout", type=float, metavar="S",
                        help="stop after this many seconds of samples without a burst")
    radio.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    scheme, settings = scheme_and_settings(arguments)
    if arguments.json and "-" in arguments.outputs:
        raise BadInput("--json and --out - would both write to standard output")
    if arguments.timeout is not None and not 0 < arguments.timeout < 1e9:
        raise BadInput(f"--timeout {arguments.timeout:g} is out of range: above 0, and below 1e9")
    interrupt_once()
    report = run_node(Job(scheme, arguments.role, settings,
                          radio.Settings.from_arguments(arguments), arguments.inputs,
                          arguments.outputs, arguments.timeout))
    if arguments.json:
        print(json.dumps(report, indent=2))
    if report["problem"]:
        print("gr_coop:", report["problem"], file=sys.stderr)
    return 1 if report["problem"] else 0
