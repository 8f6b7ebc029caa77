# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a failure of a user's code into one line that names their file and line."""
import os
import re
import signal
import subprocess
import traceback
from collections.abc import Iterable
from pathlib import Path
from typing import Optional

from ...errors import BadInput
from .code import Code, shown

Place = tuple[str, Optional[int]]
_PACKAGE = Path(__file__).parents[2]


class Blamed(BadInput):
    """Its message has the place already."""


def places_of(error: BaseException) -> list[Place]:
    """The innermost comes last."""
    places: list[Place] = [(frame.f_code.co_filename, line)
                           for frame, line in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
    return places


def cause_of(error: BaseException) -> str:
    if isinstance(error, BadInput):
        return str(error)
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    return type(error).__name__ + (f": {text[:1000]}" if text else "")


def users_place(code: Code, places: Iterable[Place]) -> str:
    """The innermost place in the user's folder. Libraries may be installed below it too."""
    for name, line in reversed(list(places)):
        path = Path(name)
        if line and path.is_relative_to(code.path.parent) and not path.is_relative_to(_PACKAGE) \
                and (path == code.path or not re.search(r"/(site|dist)-packages/", name)):
            return f"{shown(path)}, line {line}"
    return str(code)


def _place_in_c(code: Code, report: str) -> str:
    frame = re.search(re.escape(str(code.path)) + r"\((\w*)\+(0x[0-9a-f]+)\)", report)
    if frame:
        # Further out than the handler's two frames, it is the address after a call.
        after_call = report.count("\n", 0, frame.start()) > 2
        try:
            address = int(frame[2], 16) - after_call
            if frame[1]:
                symbols = subprocess.check_output(["nm", "-DP", code.path], text=True)
                address += int(re.findall(rf"^{frame[1]} \w (\w+)", symbols, re.MULTILINE)[0], 16)
            lines = subprocess.check_output(["addr2line", "-ie", code.path, hex(address)])
        except (OSError, IndexError, subprocess.CalledProcessError):
            return str(code)
        for name, line in re.findall(r"^([^?\n]+):([1-9]\d*)", os.fsdecode(lines), re.MULTILINE):
            if not name.startswith("/usr/"):
                return f"{shown(name)}, line {line}"
    return f"{code} (built with -g, it may show the line)"


def crash_error(code: Code, status: int, report: str) -> BadInput:
    """`report` is the stack that the dying host wrote, innermost frame first."""
    if code.path.suffix.lower() == ".so":
        place = _place_in_c(code, report)
    else:
        frames = re.findall(r'File "(.*)", line (\d+)', report)
        place = users_place(code, [(name, int(line)) for name, line in reversed(frames)])
    if status == -signal.SIGKILL:
        return BadInput(f"{place}: its process was killed, perhaps for lack of memory")
    if status < 0:
        return BadInput(f"{place}: it crashed: {signal.strsignal(-status)}")
    return BadInput(f"{place}: it ended its process, with status {status}")
