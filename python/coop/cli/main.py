# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the command, runs it, and turns failures into one line and an exit status."""
import contextlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Optional

from .. import core
from ..errors import BadInput
from ..files import stdout_aside
from . import commands
from .arguments import Parser, add_commands


def build_parser(command: str = "") -> Parser:
    parser = Parser(prog="gr_coop", description="Cooperative relaying for GNU Radio.",
                    epilog="Start with `gr_coop list`. Each command has its own --help. The "
                           "manual is in docs/, which is installed under share/doc/gr-coop.")
    parser.add_argument("--version", action="version", version=f"gr-coop {core.version()}")
    add_commands(parser, commands, "COMMAND", required=False, wanted=command)
    return parser


def _fail(message: str, status: int) -> int:
    print("gr_coop:", " ".join(message.splitlines()), file=sys.stderr)
    return status


def main(argv: Optional[Sequence[str]] = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A label that the terminal cannot show must not end a long run.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        words = sys.argv[1:] if argv is None else argv
        parser = build_parser(*words[:1])
        arguments = parser.parse_args(words)
        if "run" not in arguments:
            parser.print_help()
            return 0
        with stdout_aside() if vars(arguments).get("json") else contextlib.nullcontext():
            status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BadInput as error:
        return _fail(str(error), 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 1)
    except BrokenPipeError:
        # Python flushes stdout once more on exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except MemoryError as error:
        return _fail(str(error) or "out of memory", 1)
    except (OSError, RuntimeError) as error:
        return _fail(str(error), 1)
