# SPDX-License-Identifier: GPL-3.0-or-later
"""A node's state on stderr: one line that a terminal rewrites, and a log gets now and then."""
import shutil
import sys
import time
from collections.abc import Mapping
from typing import Optional

from ..catalog import NodeInfo
from ..node_blocks import Status


def carrier_text(hz: float) -> str:
    # Adding zero turns -0 into +0.
    return f"{round(hz, 0) + 0:+.0f} Hz"


def describe(info: NodeInfo, status: Status, rate: float,
             reports: Optional[Mapping[str, int]] = None) -> str:
    counts = []
    if info.gives:
        counts.append(f"good {status.frames_good} bad {status.frames_bad} "
                      f"missing {status.frames_missing}")
    if info.takes:
        counts.append(f"sent {status.frames_sent}")
    if not counts:
        counts.append(f"forwarded {status.frames_sent} bad {status.frames_bad}")
    links = [f"{name} {link.snr_db:.1f} dB {carrier_text(link.carrier * rate)}"
             for name, link in status.links.items()]
    troubles = {"overflows": status.overflows, "foreign bursts": status.foreign_bursts,
                **(reports or {})}
    remarks = [f"{name} {count}" for name, count in troubles.items() if count]
    silence = ["nothing heard"] if info.listens and not links else []
    diagnosis = [status.diagnosis] if status.diagnosis else []
    return " | ".join(counts + links + silence + remarks + diagnosis)


class StatusLine:
    def __init__(self, info: NodeInfo, rate: float) -> None:
        self._info, self._rate = info, rate
        self._on_terminal = sys.stderr.isatty()
        self._shown: Optional[str] = None
        self._next_at = 0.0

    def show(self, status: Status, final: bool = False,
             reports: Optional[Mapping[str, int]] = None) -> None:
        if time.monotonic() < self._next_at and not final:
            return
        self._next_at = time.monotonic() + (0.2 if self._on_terminal else 1)
        line = f"{self._info.role}: {describe(self._info, status, self._rate, reports)}"
        if self._on_terminal:
            # A line that wrapped could not be rewritten.
            shown = line + "\n" if final else line[:shutil.get_terminal_size().columns - 1]
            print(f"\r\033[K{shown}", end="", file=sys.stderr, flush=True)
        elif line != self._shown:
            print(line, file=sys.stderr, flush=True)
        self._shown = line
