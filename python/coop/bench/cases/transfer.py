# SPDX-License-Identifier: GPL-3.0-or-later
"""All that a transfer adds to a node: repair, descriptions, SHA-256 and the files."""
import functools
import tempfile
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...transfer.outputs import FileOutput
from ...transfer.receiver import Receiver
from ...transfer.sender import Sender, Sending
from ..timing import Case, Peer, Work
from . import air

SCHEME = air.SCHEMES[0]
BYTES, FRAME_BYTES, LOSS = 1_000_000, 512, 0.1


def _sender() -> Callable[[Any, Any], None]:
    file = tempfile.TemporaryFile(buffering=0)
    file.write(np.random.default_rng(1).bytes(BYTES))

    def run(send: Any, send_extra: Any) -> None:
        file.seek(0)
        node = SimpleNamespace(send=send, send_extra=send_extra, backlog=int, end_transfer=int)
        Sender(file.fileno(), b"file", node, FRAME_BYTES, 1, Sending()).top_up()

    return run


def _send() -> Work:
    run = _sender()

    def work(repeats: int) -> float:
        for _ in range(repeats):
            node = SCHEME.block("source", {}).node
            run(node.send, node.send_extra)
        return repeats * BYTES

    return work


def _receive() -> Work:
    data: list[bytes] = []
    extras: list[tuple[int, int, int, bytes, bool]] = []
    _sender()(lambda run: data.extend(run[at:at + FRAME_BYTES]
                                      for at in range(0, len(run), FRAME_BYTES)),
              lambda extra, sequence, frame: extras.append((1, sequence, extra, frame, False)))
    frames = [*((1, sequence, 0, frame, False) for sequence, frame in enumerate(data)), *extras[1:]]
    kept = np.random.default_rng(1).random(len(frames)) > LOSS
    heard = [extras[0], *(frame for frame, is_kept in zip(frames, kept) if is_kept)]

    def work(repeats: int) -> float:
        with tempfile.TemporaryDirectory() as folder:
            for _ in range(repeats):
                receiver = Receiver(FileOutput(Path(folder, "copy")), FRAME_BYTES)
                for frame in heard:
                    receiver.add(*frame)
                receiver.close()
                if not receiver.report()["verified"]:
                    raise RuntimeError("the transfer that was timed did not arrive")
        return repeats * BYTES

    return work


def _node(role: str) -> Work:
    """In the bytes of its frames."""
    [work] = [case.prepare() for case in air.CASES if case.name == f"node-{SCHEME.name}-{role}"]
    period = SCHEME.block(role, {}).node.period()
    return lambda repeats: work(repeats) / period * FRAME_BYTES


CASES = [Case(f"transfer-{name}", "bytes/s", prepare,
              Peer(f"the {SCHEME.name} {role}", functools.partial(_node, role)), every_simd=False)
         for name, prepare, role in (("send", _send, "source"),
                                     ("receive", _receive, "destination"))]
