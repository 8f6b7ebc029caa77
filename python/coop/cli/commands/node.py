# SPDX-License-Identifier: GPL-3.0-or-later
"""Play one role of a scheme on a radio or a recording."""
import argparse
import json
import sys
from pathlib import Path

from ... import radio
from ...air.runner import Job, run_node
from ...errors import BadInput
from ...radio.sample_pipe import is_standard
from ..air_arguments import (add_air_options, add_sending_options, interrupt_once,
                             scheme_and_settings, sending_of)
from ..arguments import whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    add_air_options(parser)
    add_sending_options(parser)
    parser.add_argument("--role", required=True, help="such as source, relay or destination")
    parser.add_argument("--in", action="append", default=[], dest="inputs", metavar="FILE",
                        help="the file or pipe to send; - is standard input")
    parser.add_argument("--out", action="append", default=[], dest="outputs", metavar="FILE",
                        help="the file or pipe to receive into, once for each user; - is standard "
                             "output. Without it, frames are only counted")
    parser.add_argument("--out-dir", type=Path, metavar="FOLDER",
                        help="keep listening, and save each file there")
    parser.add_argument("--max-bytes", type=whole_number, metavar="N",
                        help="the most that the files in --out-dir may take (default: 1 GiB)")
    parser.add_argument("--timeout", type=float, metavar="S",
                        help="stop after this many seconds of samples without a burst")
    parser.add_argument("--offset", type=float, metavar="HZ",
                        help="send and listen this far above the radio's centre, which can keep "
                             "the signal clear of its DC spike")
    parser.add_argument("--ppm", type=float, metavar="PPM",
                        help="how fast the radio's crystal runs; the carrier is corrected for it")
    radio.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    scheme, settings = scheme_and_settings(arguments)
    for flag, name in (("offset", "offset_hz"), ("ppm", "ppm")):
        if (value := getattr(arguments, flag)) is not None:
            if name in settings:
                raise BadInput(f"--{flag} and --set {name} are one setting: give only one")
            settings[name] = value
    if arguments.json and "-" in arguments.outputs:
        raise BadInput("--json and --out - would both write to standard output")
    written = [arguments.record, arguments.record_tx]
    if not scheme.role(arguments.role).listens:
        written.append(Path(arguments.radio.removeprefix("sigmf:")))
    if arguments.json and any(path and is_standard(path, 1) for path in written):
        raise BadInput("--json and the samples would both go to standard output")
    if arguments.timeout is not None and not 0 < arguments.timeout < 1e9:
        raise BadInput(f"--timeout {arguments.timeout:g} is out of range: above 0, and below 1e9")
    interrupt_once()
    report = run_node(Job(scheme, arguments.role, settings,
                          radio.Settings.from_arguments(arguments), arguments.inputs,
                          arguments.outputs, arguments.timeout, sending_of(arguments),
                          arguments.out_dir, arguments.max_bytes))
    if arguments.json:
        print(json.dumps(report, indent=2))
    if report["problem"]:
        print("gr_coop:", report["problem"], file=sys.stderr)
    return 1 if report["problem"] else 0
