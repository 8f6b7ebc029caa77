# SPDX-License-Identifier: GPL-3.0-or-later
"""A node's flowgraph while it runs: its data is moved, and its radio watched."""
import atexit
import contextlib
import os
import sys
import threading
from dataclasses import replace
from typing import Any, Optional

from gnuradio import gr

from ..node_blocks import NodeBlock, Status
from ..radio import Radio
from ..radio.health import Watchdog
from ..transfer.receiver import Receiver
from ..transfer.sender import Sender
from .scheme import AirScheme
from .status_line import StatusLine

_POLL_SECONDS = 0.02
_STOP_SECONDS = 3
_QUIET_PERIODS = 32


def _leave_at_once() -> None:
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    os._exit(1)


def _start(scheme: AirScheme, radio: Radio, block: NodeBlock) -> tuple[Any, threading.Event]:
    """Returns the running flowgraph, and what is set when it has stopped."""
    top, stopped = gr.top_block(catch_exceptions=True), threading.Event()
    scheme.connect(top, radio, block)

    def wait() -> None:
        top.wait()
        stopped.set()

    top.start()
    threading.Thread(target=wait, daemon=True).start()
    return top, stopped


def probe(scheme: AirScheme, radio: Radio, block: NodeBlock, senders: list[Sender],
          frames: int) -> Status:
    """Runs a node on a recording until it has tried to decode that many frames."""
    block.node.keep_everything()
    top, stopped = _start(scheme, radio, block)
    try:
        while not stopped.wait(_POLL_SECONDS):
            for sender in senders:
                sender.top_up()
            status = block.status()
            if status.frames_good + status.extras_good + status.frames_bad >= frames:
                break
    finally:
        top.stop()
        stopped.wait()
    return block.status()


class NodeRun:
    def __init__(self, scheme: AirScheme, radio: Radio, block: NodeBlock, senders: list[Sender],
                 receivers: dict[int, Receiver], timeout: Optional[float]) -> None:
        self._scheme, self._radio, self._block = scheme, radio, block
        self.senders, self._receivers, self._timeout = senders, receivers, timeout
        self._line = StatusLine(block.info, radio.rate)
        # Simulated time stands still whenever the medium waits for another node.
        on_hardware = radio.live and not radio.settings.virtual
        self._watchdog = Watchdog(radio.source, radio.sink, radio.rate) if on_hardware else None
        runs_ahead = radio.live and not radio.source and "tail" in block.info.parameters
        self._queue = block.get("tail") if runs_ahead else 0
        self._frames_made = self._last_frame_end = self._frames_radiated = 0
        self._has_warned = False
        self._ended_at = 0
        self._patience = scheme.patience(block)

    def status(self) -> Status:
        """A frame that may still wait in the radio's queue does not count as sent."""
        status = self._block.status()
        if not self._queue:
            return status
        return replace(status, frames_sent=self._frames_radiated,
                       done=status.done and self._frames_radiated == status.frames_sent)

    def reports(self) -> dict[str, int]:
        return {name: getattr(self._radio.reports, name, 0) for name in ("late", "underflows")}

    def _count_radiated(self) -> None:
        status, period = self._block.status(), self._block.node.period()
        if status.frames_sent != self._frames_made:
            self._frames_made = status.frames_sent
            self._last_frame_end = status.samples + period
        radiated = self._radio.sink.nitems_read(0) - self._queue
        end = min(self._last_frame_end, status.samples) if status.done else self._last_frame_end
        waiting = max(0, -((radiated - end) // period))
        self._frames_radiated = max(self._frames_radiated, self._frames_made - waiting)

    def _move_data(self) -> None:
        for sender in self.senders:
            sender.top_up()
        self._take_frames()

    def _take_frames(self) -> None:
        status = self._block.status()
        for user, *frame in self._block.node.receive_everything():
            if user in self._receivers:
                self._receivers[user].add(*frame)
        is_quiet = status.samples - status.last_heard > _QUIET_PERIODS * self._block.node.period()
        for receiver in self._receivers.values():
            receiver.advance(is_quiet)

    def _show(self, final: bool = False) -> None:
        if self._queue:
            self._count_radiated()
        reports = self.reports()
        if reports["late"] and not self._has_warned:
            self._has_warned = True
            print(f"\ngr_coop: bursts reach the radio late, and it drops them: raise lead from "
                  f"{self._block.get('lead')}, or lower the rate", file=sys.stderr)
        status, counts = self.status(), [r.counts() for r in self._receivers.values()]
        delivered, repaired, missing = (sum(user[f"frames_{key}"] for user in counts)
                                        for key in ("delivered", "repaired", "missing"))
        status = replace(status, frames_good=delivered - repaired, frames_missing=missing)
        self._line.show(status, final, {"repaired": repaired, **reports})

    def _is_over(self) -> bool:
        status, timeout = self._block.status(), self._timeout
        if timeout and status.samples - status.last_heard > timeout * self._radio.rate:
            return not status.done
        # Another pass may lie further on in a recording, or come within the timeout.
        hopes_for_more = bool(timeout) or not self._radio.live
        is_silent = status.samples - status.last_heard > self._patience
        ended = all(receiver.ended or (is_silent and receiver.may_leave(hopes_for_more))
                    for receiver in self._receivers.values())
        if ended and not self._radio.live:
            # The last bursts of a relay, or of a sender at the other end of a pipe, come later.
            self._ended_at = self._ended_at or status.samples
            ended = status.samples - self._ended_at > _QUIET_PERIODS * self._block.node.period()
        # A source's flowgraph ends by itself, once its last samples have been radiated.
        return not status.done and self._scheme.is_finished(self._block, status, ended)

    def _failure(self) -> Optional[str]:
        failure = self._radio.failure()
        if failure or not self._watchdog:
            return failure
        return self._watchdog.failure(self._block.node.nitems_written(0) if self._radio.sink else 0)

    def until_over(self) -> Optional[str]:
        """Returns why the radio failed, if it did."""
        self._block.node.keep_everything()
        self._move_data()
        top, stopped = _start(self._scheme, self._radio, self._block)
        failure = None
        try:
            with contextlib.suppress(KeyboardInterrupt):
                while not (stopped.wait(_POLL_SECONDS) or failure or self._is_over()):
                    self._move_data()
                    self._show()
                    failure = self._failure()
                if stopped.is_set() and self._radio.live and not self._block.status().done:
                    failure = failure or self._radio.failure() or "the radio's stream has ended"
        finally:
            top.stop()
            if not stopped.wait(_STOP_SECONDS if failure else 10 * _STOP_SECONDS):
                # A thread is stuck inside the driver, whose destructor would wait for it too.
                failure = failure or "the radio's driver does not stop"
                atexit.register(_leave_at_once)
        self._take_frames()
        self._show(final=True)
        return failure
