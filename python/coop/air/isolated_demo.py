# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a demo in a process that has no network. The medium goes there too, since its socket
belongs to one network namespace."""
import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from ..errors import BadInput
from ..radio.isolation import isolating_command
from ..radio.medium import child_environment
from . import schemes
from .demo import Demo


def run_isolated(demo: Demo, progress: Callable[[int], object] = int) -> dict[str, Any]:
    """As `demo.run`."""
    prefix = isolating_command()
    if not prefix:
        return demo.run(progress)
    outcome = demo.folder / "outcome"
    # In a session of its own, Ctrl-C reaches it once: through the end of its input.
    with subprocess.Popen([*prefix, sys.executable, "-m", __name__], stdin=subprocess.PIPE,
                          env=child_environment(), start_new_session=True) as child:
        assert child.stdin
        try:
            pickle.dump((demo.description(), outcome), child.stdin)
            child.stdin.flush()
            while child.poll() is None:
                progress(demo.bytes_received())
                time.sleep(0.05)
        finally:
            with contextlib.suppress(BrokenPipeError):
                child.stdin.close()
            child.wait()
    if child.returncode != 0:
        raise RuntimeError(f"the demo ended with status {child.returncode}")
    report, error = pickle.loads(outcome.read_bytes())
    if error:
        raise error
    return report


def _interrupt_when_orphaned() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


def _serve() -> None:
    (scheme, *arguments), outcome = pickle.load(sys.stdin.buffer)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt):
        threading.Thread(target=_interrupt_when_orphaned, daemon=True).start()
        try:
            outcome.write_bytes(pickle.dumps((Demo(schemes.find(scheme), *arguments).run(), None)))
        except (BadInput, RuntimeError, OSError) as error:
            outcome.write_bytes(pickle.dumps((None, error)))
        return
    sys.exit(1)


if __name__ == "__main__":
    _serve()
