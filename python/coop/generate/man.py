# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the manual page from the command's own help. Use: python -m ...man PAGE.gz"""
import argparse
import gzip
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from .. import core
from ..cli.main import build_parser

_CLOSING = """.SH EXIT STATUS
0 on success, 1 on failure, 2 on bad input.
.SH ENVIRONMENT
.TP
.B COOP_SIMD
Forces the kernels' instruction set: generic, avx2 or avx512.
.SH SEE ALSO
.BR gnuradio-companion (1),
and the manual in share/doc/gr-coop under the installation prefix.
"""


def _commands(parser: argparse.ArgumentParser) -> Iterator[argparse.ArgumentParser]:
    children = [child for action in parser._actions
                if isinstance(action, argparse._SubParsersAction)
                for child in action.choices.values()]
    if not children:
        yield parser
    for child in children:
        yield from _commands(child)


def _verbatim(text: str) -> str:
    lines = text.replace("\\", r"\e").replace("-", r"\-").splitlines()
    return "\n".join([".nf", *(r"\&" + line for line in lines), ".fi"])


def page() -> str:
    os.environ["COLUMNS"] = "73"
    parts = [f'.TH GR_COOP 1 "" "gr-coop {core.version()}"', ".SH NAME",
             r"gr_coop \- simulate cooperative relaying schemes and run them on radios",
             ".SH SYNOPSIS", ".B gr_coop", ".I command", r"[\fIoptions\fR]", ".SH COMMANDS"]
    for command in _commands(build_parser()):
        parts += [f".SS {command.prog}", _verbatim(command.format_help())]
    return "\n".join([*parts, _CLOSING])


if __name__ == "__main__":
    path = Path(sys.argv[1])
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(page().encode(), mtime=0))
