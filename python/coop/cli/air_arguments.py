# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands that run nodes share."""
import argparse
import signal
import time
from typing import Any, Optional

from .. import core
from ..air import schemes
from ..air.scheme import AirScheme
from ..errors import BadInput
from ..transfer.sender import DEFAULT_REPAIR, Sending
from ..values import parse_real
from .arguments import add_json_option, setting, whole_number

_CLEAN_UP_SECONDS = 5


def add_air_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scheme", metavar="SCHEME", help=", ".join(sorted(schemes.all_schemes())))
    parser.add_argument("--preset", choices=("paper", "best"), default="paper",
                        help="the published receiver (default), or our strongest")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="a parameter of any of the scheme's roles, such as "
                        "frame_bytes; docs/reference/blocks-ontheair.md lists them")
    add_json_option(parser)


def add_sending_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--repair", type=_percent, metavar="PERCENT",
                        help=f"repair frames for each 100 data frames (default: {DEFAULT_REPAIR}); "
                             "0 for none")
    parser.add_argument("--repeat", type=whole_number, metavar="N",
                        help="send the file in N passes; the later ones are new repair frames")


def _percent(text: str) -> float:
    try:
        return float(parse_real(text.strip().removesuffix("%"), core.UNIT_NONE))
    except BadInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def sending_of(arguments: argparse.Namespace) -> Optional[Sending]:
    """None if neither option is given."""
    given = {name: value for name in ("repair", "repeat")
             if (value := getattr(arguments, name)) is not None}
    return Sending(**given) if given else None


def scheme_and_settings(arguments: argparse.Namespace) -> tuple[AirScheme, dict[str, Any]]:
    scheme = schemes.find(arguments.scheme)
    return scheme, scheme.settings(arguments.preset, dict(arguments.settings))


def interrupt_once() -> None:
    """Makes the first request to stop a KeyboardInterrupt, and shields the clean-up for a while."""
    requests = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    shielded_until = None

    def interrupt(request: int, frame: object) -> None:
        nonlocal shielded_until
        if shielded_until is None:
            shielded_until = time.monotonic() + _CLEAN_UP_SECONDS
            raise KeyboardInterrupt
        if time.monotonic() > shielded_until:
            signal.signal(request, signal.SIG_DFL)
            signal.raise_signal(request)

    for request in requests:
        # nohup has asked that a hang-up be ignored.
        if request != signal.SIGHUP or signal.getsignal(request) != signal.SIG_IGN:
            signal.signal(request, interrupt)
