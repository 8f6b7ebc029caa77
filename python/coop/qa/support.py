# SPDX-License-Identifier: GPL-3.0-or-later
"""What the Python tests share."""
import contextlib
import json
import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Optional

from gnuradio import gr_unittest

from ..sim import Point

ROOT = Path(__file__).resolve().parents[3]


def gr_coop(*arguments: Any, cwd: Optional[Path] = None,
            timeout: float = 300) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(["gr_coop", *map(str, arguments)], capture_output=True, text=True,
                          cwd=cwd, timeout=timeout)


def wait_until(condition: Callable[[], Any], seconds: float = 120) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("waited in vain")
        time.sleep(0.02)


def run_to_end(top: Any, max_items: int = 100_000_000, seconds: float = 120) -> None:
    """Runs a finite flowgraph, and fails instead of hanging if it deadlocks."""
    top.start(max_items)
    waiter = threading.Thread(target=top.wait, daemon=True)
    waiter.start()
    waiter.join(seconds)
    if waiter.is_alive():
        top.stop()
        raise AssertionError("the flowgraph did not finish")


def has_a_window(flowgraph: Path) -> bool:
    return "generate_options: qt_gui" in flowgraph.read_text()


def warnings_in(log: str) -> list[str]:
    return re.findall(r":(?:warning|error): (.*)", log)


class Warnings(list[str]):
    def __init__(self, log: Path) -> None:
        self.log = log

    def refresh(self) -> list[str]:
        self[:] = warnings_in(self.log.read_text())
        return self


@contextlib.contextmanager
def logged_warnings() -> Iterator[Warnings]:
    """What GNU Radio logs meanwhile, which goes past sys.stdout. It is complete afterwards."""
    with tempfile.NamedTemporaryFile() as log:
        lines, saved = Warnings(Path(log.name)), {number: os.dup(number) for number in (1, 2)}
        try:
            for number in saved:
                os.dup2(log.fileno(), number)
            yield lines
        finally:
            for number, original in saved.items():
                os.dup2(original, number)
                os.close(original)
            lines.refresh()


class TestCase(gr_unittest.TestCase):
    def command_json(self, *arguments: Any) -> Any:
        done = gr_coop(*arguments, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def assert_refused(self, arguments: list[Any], *parts: str) -> None:
        """The command exits 2 with one line that holds all of `parts`, and prints no result."""
        done = gr_coop(*arguments)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        for part in parts:
            self.assertIn(part, done.stderr)

    def assert_ber(self, point: Point, expected: float, uncertainty: float = 0.0) -> None:
        """Within 3.5 standard errors of a reference that has this relative standard error."""
        error = (point.ber_high - point.ber_low) / 4
        self.assertLess(error, 0.15 * expected, f"too few errors to tell: {point}")
        allowed = 3.5 * (error ** 2 + (uncertainty * expected) ** 2) ** 0.5
        self.assertAlmostEqual(point.ber, expected, delta=allowed, msg=point)
