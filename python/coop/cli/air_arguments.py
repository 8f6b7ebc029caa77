# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands that run nodes share."""
import argparse
import signal
from typing import Any

from ..air import schemes
from ..air.scheme import AirScheme
from .arguments import add_json_option, setting


def add_air_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scheme", metavar="SCHEME", help=", ".join(sorted(schemes.all_schemes())))
    parser.add_argument("--preset", choices=("paper", "best"), default="paper",
                        help="the published receiver (default), or our strongest")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="a parameter of any of the scheme's roles, such as "
                        "frame_bytes; docs/reference/blocks-ontheair.md lists them")
    add_json_option(parser)


def scheme_and_settings(arguments: argparse.Namespace) -> tuple[AirScheme, dict[str, Any]]:
    scheme = schemes.find(arguments.scheme)
    return scheme, scheme.settings(arguments.preset, dict(arguments.settings))


def interrupt_once() -> None:
    """Makes the first request to stop a KeyboardInterrupt; later ones would spoil the clean-up."""
    requests = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

    def interrupt(*_: object) -> None:
        for request in requests:
            signal.signal(request, signal.SIG_IGN)
        raise KeyboardInterrupt

    for request in requests:
        # nohup has asked that a hang-up be ignored.
        if request != signal.SIGHUP or signal.getsignal(request) != signal.SIG_IGN:
            signal.signal(request, interrupt)
