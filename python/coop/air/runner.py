# SPDX-License-Identifier: GPL-3.0-or-later
"""One node on one radio, until its work is over or it is told to stop."""
import contextlib
import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from gnuradio import gr

from .. import radio as radios
from ..errors import BadInput
from ..files import stdout_aside
from ..node_blocks import NodeBlock
from ..radio.recording import file_pair
from ..values import Settings
from .scheme import AirScheme
from .status_line import StatusLine
from .transfer import Receiver, Sender, is_regular, open_input, refuse_shared_files

_POLL_SECONDS = 0.02
_VIRTUAL_LEAD = 131072


@dataclass(frozen=True)
class Job:
    scheme: AirScheme
    role: str
    settings: Settings
    radio: radios.Settings
    inputs: Sequence[str] = ()
    outputs: Sequence[str] = ()
    timeout: Optional[float] = None
    """Seconds of samples without a burst."""


def _check_files(job: Job, users: list[int]) -> None:
    info = job.scheme.role(job.role)
    if len(job.inputs) != info.takes:
        raise BadInput(f"the {job.role} needs one --in: a file, or - for standard input"
                       if info.takes else f"the {job.role} takes no --in: it sends no file")
    if len(job.outputs) > len(users):
        raise BadInput(f"the {job.role} takes {f'at most {len(users)}' if users else 'no'} --out")
    read: list[Any] = list(job.inputs)
    recorded = [path for path in (job.radio.record, job.radio.record_tx) if path]
    if not job.radio.live and info.listens:
        read += [job.radio.address, *file_pair(Path(job.radio.address))]
    elif not job.radio.live:
        recorded.append(Path(job.radio.address))
    refuse_shared_files(read, [*job.outputs, *(f for path in recorded for f in file_pair(path))])


class _Run:
    def __init__(self, job: Job, radio: radios.Radio, block: NodeBlock, senders: list[Sender],
                 receivers: dict[int, Receiver]) -> None:
        self._job, self._radio, self._block = job, radio, block
        self._senders, self._receivers = senders, receivers
        self._line = StatusLine(block.info, radio.rate)

    def _move_data(self) -> None:
        for sender in self._senders:
            sender.top_up()
        for frame in self._block.receive():
            if frame.user in self._receivers:
                self._receivers[frame.user].add(frame)

    def _is_over(self) -> bool:
        status, timeout = self._block.status(), self._job.timeout
        self._line.show(status)
        if timeout and status.samples - status.last_heard > timeout * self._radio.rate:
            return True
        ended = all(receiver.ended for receiver in self._receivers.values())
        # A source's flowgraph ends by itself, once its last samples have reached the radio.
        return not status.done and self._job.scheme.is_finished(self._block, status, ended)

    def until_over(self) -> Optional[str]:
        """Returns why the radio failed, if it did."""
        top = gr.top_block(catch_exceptions=True)
        self._job.scheme.connect(top, self._radio, self._block)
        self._block.node.keep_deliveries()
        self._move_data()
        stopped, failure = threading.Event(), None

        def wait() -> None:
            top.wait()
            stopped.set()

        top.start()
        threading.Thread(target=wait, daemon=True).start()
        try:
            with contextlib.suppress(KeyboardInterrupt):
                while not (stopped.wait(_POLL_SECONDS) or failure or self._is_over()):
                    self._move_data()
                    failure = self._radio.failure()
        finally:
            top.stop()
            stopped.wait()
            self._line.show(self._block.status(), final=True)
        self._senders = []
        self._move_data()
        return failure


def _report(job: Job, block: NodeBlock, rate: float, receivers: dict[int, Receiver],
            failure: Optional[str]) -> dict[str, Any]:
    status = block.status()
    problems = [failure] if failure else []
    if block.info.takes and not status.done and not receivers:
        problems.append(f"stopped after {status.frames_sent} frames, before the end of --in")
    for user, receiver in receivers.items():
        if problem := receiver.problem():
            problems.append(f"user {user}: " * (len(receivers) > 1) + problem)
    if problems and status.foreign_bursts and not status.frames_good:
        problems.append(f"{status.foreign_bursts} bursts were of another scheme or other settings")
    users = [{"user": user, **receiver.report()} for user, receiver in receivers.items()]
    return {"format": 1, "scheme": job.scheme.name, "role": job.role, "samples": status.samples,
            "frames_sent": status.frames_sent, "frames_bad": status.frames_bad,
            **{key: sum(user[key] for user in users) for key in ("frames_delivered",
                                                                 "frames_missing")},
            "foreign_bursts": status.foreign_bursts, "overflows": status.overflows, "users": users,
            "links": {name: {"bursts": link.bursts, "snr_db": link.snr_db,
                             "carrier_hz": link.carrier * rate, "clock_ppm": link.clock_ppm}
                      for name, link in status.links.items()},
            "problem": "; ".join(problems) or None}


def run_node(job: Job) -> dict[str, Any]:
    """KeyboardInterrupt ends it in good order. Returns the document of `gr_coop node --json`."""
    scheme, info = job.scheme, job.scheme.role(job.role)
    job.radio.check_for_hardware(info.transmits)
    # All that can be wrong without the radio is refused before that is opened.
    trial = scheme.block(job.role, job.settings)
    if job.radio.virtual and "lead" in info.parameters and trial.get("lead") > _VIRTUAL_LEAD:
        raise BadInput(f"lead={trial.get('lead')} is more than the virtual radio's {_VIRTUAL_LEAD}")
    users = scheme.users_received(trial)
    _check_files(job, users)
    if job.timeout and not info.listens:
        raise BadInput(f"the {job.role} takes no --timeout: it does not listen")
    with contextlib.ExitStack() as stack:
        inputs = [open_input(name) for name in job.inputs]
        for descriptor in inputs:
            stack.callback(os.close, descriptor)
        stdout = stack.enter_context(stdout_aside())
        radio = stack.enter_context(
            radios.Radio(job.radio, info.listens or job.radio.virtual, info.transmits))
        names: list[Optional[str]] = [*job.outputs, *[None] * len(users)]
        receivers = {user: stack.enter_context(contextlib.closing(Receiver(name, stdout)))
                     for user, name in zip(users, names)}
        block = scheme.block(job.role, {**scheme.radio_settings(info, radio), **job.settings})
        # Where time is simulated, it can stand still while a file is read.
        if not radio.live or (job.radio.virtual and all(map(is_regular, inputs))):
            block.node.wait_for_data()
        senders = [Sender(descriptor, block) for descriptor in inputs]
        failure = _Run(job, radio, block, senders, receivers).until_over()
    return _report(job, block, radio.rate, receivers, failure)
