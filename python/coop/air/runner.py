# SPDX-License-Identifier: GPL-3.0-or-later
"""One node on one radio, until its work is over or it is told to stop."""
import contextlib
import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Optional

from .. import core
from .. import radio as radios
from ..errors import BadInput, notify
from ..files import stdout_aside
from ..node_blocks import NodeBlock
from ..radio.recording import file_pair
from ..radio.sample_pipe import is_pipe, is_standard
from ..radio.settings import DEFAULT_RATE
from ..transfer.outputs import DEFAULT_FOLDER_BYTES
from ..transfer.receiver import Receiver
from ..transfer.sender import Sender, Sending, is_regular
from ..values import Settings, parse_number
from .node_run import NodeRun, probe
from .outputs import open_folder, open_outputs
from .scheme import AirScheme
from .transfer import open_input, refuse_shared_files

_VIRTUAL_LEAD = 131072
_PROBE_FRAMES = 8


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
    sending: Optional[Sending] = None
    folder: Optional[Path] = None
    max_bytes: Optional[int] = None


def _check_files(job: Job, users: list[int]) -> None:
    info = job.scheme.role(job.role)
    if len(job.inputs) != info.takes:
        raise BadInput(f"the {job.role} needs one --in: a file, or - for standard input"
                       if info.takes else f"the {job.role} takes no --in: it sends no file")
    if len(job.outputs) > len(users):
        raise BadInput(f"the {job.role} takes {f'at most {len(users)}' if users else 'no'} --out")
    if job.folder and (job.outputs or not users):
        raise BadInput("give --out or --out-dir, not both" if users else
                       f"the {job.role} takes no --out-dir")
    if job.max_bytes is not None and not (job.folder and job.max_bytes > 0):
        raise BadInput("--max-bytes is the limit of --out-dir, and must be above 0")
    read: list[Any] = list(job.inputs)
    recorded = [path for path in (job.radio.record, job.radio.record_tx) if path]
    if not job.radio.live and info.listens:
        read += [job.radio.address, *file_pair(Path(job.radio.address))]
    elif not job.radio.live:
        recorded.append(Path(job.radio.address))
    for names, descriptor, stream in ((read, 0, "input"), ([*job.outputs, *recorded], 1, "output")):
        if sum(is_standard(Path(name), descriptor) for name in names) > 1:
            raise BadInput(f"standard {stream} is named twice, and can carry only one stream")
    refuse_shared_files(read, [*job.outputs, *(f for path in recorded for f in file_pair(path))])


def _with_rates_as_options(job: Job) -> Job:
    """--set sample_rate, symbol_rate and frequency mean the radio's options."""
    settings, radio = dict(job.settings), job.radio
    for name, field in (("sample_rate", "rate"), ("symbol_rate", "symbol_rate"),
                        ("frequency", "frequency")):
        text = settings.pop(name, "auto")
        if text != "auto":
            rate = float(parse_number(str(text), core.UNIT_HERTZ))
            if getattr(radio, field) not in (None, rate):
                raise BadInput(f"--set {name}={text} contradicts --{field.replace('_', '-')}")
            radio = replace(radio, **{field: rate})
    return replace(job, settings=settings, radio=radio)


def _likely_rates(radio: radios.Settings) -> dict[str, float]:
    """They let times in seconds be checked before the radio has told its rate."""
    if radio.symbol_rate:
        return {"sample_rate": radio.rate or 4 * radio.symbol_rate,
                "symbol_rate": radio.symbol_rate}
    return {"sample_rate": radio.rate or DEFAULT_RATE}


def _open_radio(job: Job, trial: NodeBlock) -> radios.Radio:
    radio = radios.Radio(job.radio, trial.info.listens, trial.info.transmits,
                         trial.get("samples_per_symbol"), paced=True)
    if radio.symbol_rate and not (job.radio.rate and job.radio.symbol_rate):
        print(f"{job.role}: --rate {radio.rate:.10g} --symbol-rate {radio.symbol_rate:.10g}",
              file=sys.stderr)
    return radio


def _block_for(job: Job, radio: radios.Radio) -> NodeBlock:
    info = job.scheme.role(job.role)
    suited = {**job.scheme.radio_settings(info, radio), **radio.node_settings(info.parameters)}

    def block(**changes: int) -> NodeBlock:
        return job.scheme.block(job.role, {**suited, **changes, **job.settings})

    if not (radio.live and "lead" in info.parameters):
        return block()
    lead = suited.get("lead", 0)
    if "max_latency_s" in info.parameters:
        # At high rates the rounds allow for less than the usual lead.
        lead = min(lead, round(block(lead=0).get("max_latency_s") * radio.rate / 2))
    lead = block(lead=lead).get("lead")
    if radio.ideal and lead > _VIRTUAL_LEAD:
        raise BadInput(f"lead={lead} is more than the virtual radio's {_VIRTUAL_LEAD}")
    return block(lead=lead, tail=radio.tail(lead))


def _report(job: Job, block: NodeBlock, rate: float, receivers: dict[int, Receiver],
            run: NodeRun, failure: Optional[str]) -> dict[str, Any]:
    status, reports = run.status(), run.reports()
    problems = [problem for problem in (failure, *(s.problem for s in run.senders)) if problem]
    if block.info.takes and not status.done and not receivers:
        problems.append(f"stopped after {status.frames_sent} frames, before the end of --in")
    if block.info.takes and reports["late"]:
        problems.append(f"the radio dropped late bursts {reports['late']} times: raise lead")
    for user, receiver in receivers.items():
        if problem := receiver.problem():
            problems.append(f"user {user + 1}: " * (len(receivers) > 1) + problem)
    if problems and status.foreign_bursts and not status.frames_good:
        problems.append(f"{status.foreign_bursts} bursts were of another scheme or other settings")
    elif problems and receivers and not (failure or job.radio.live or status.links
                                         or job.radio.symbol_rate):
        problems.append(f"no burst was found at {rate:.10g} samples a second: if the sender had "
                        "another rate, give its --symbol-rate")
    is_useless = status.is_at_fault and not status.frames_sent and not status.frames_good
    if status.diagnosis and (problems or is_useless):
        problems.append(status.diagnosis)
    if problems and status.notice:
        problems.append(status.notice)
    users = [{"user": user, "user_number": user + 1, **receiver.report()}
             for user, receiver in receivers.items()]
    return {"format": 1, "scheme": job.scheme.name, "role": job.role, "samples": status.samples,
            "frames_sent": status.frames_sent, "frames_bad": status.frames_bad,
            **{key: sum(user[key] for user in users)
               for key in ("frames_delivered", "frames_repaired", "frames_missing")},
            "extra_frames_sent": status.extras_sent,
            "verified": all(user["verified"] for user in users) if users else None,
            "foreign_bursts": status.foreign_bursts, "overflows": status.overflows, "users": users,
            "rate": rate, **reports, "notice": status.notice, "diagnosis": status.diagnosis,
            "links": {name: {"bursts": link.bursts, "snr_db": link.snr_db,
                             "carrier_hz": link.carrier * rate, "clock_ppm": link.clock_ppm}
                      for name, link in status.links.items()},
            "problem": "; ".join(problems) or None}


def _senders(job: Job, block: NodeBlock, inputs: Sequence[int], sending: Sending) -> list[Sender]:
    return [Sender(descriptor, os.fsencode(os.path.basename(name) if name != "-" else ""),
                   block.node, block.get("frame_bytes"), block.get("session"), sending)
            for name, descriptor in zip(job.inputs, inputs)]


def _frames_decoded(job: Job, trial: NodeBlock, inputs: Sequence[int], sending: Sending) -> float:
    """The share of a recording's first frames that pass, if this is how the node sent."""
    quiet = replace(job, radio=replace(job.radio, record=None, record_tx=None))
    with _open_radio(quiet, trial) as radio:
        block = _block_for(quiet, radio)
        block.node.set_log_level("error")
        block.node.wait_for_data()
        status = probe(job.scheme, radio, block, _senders(job, block, inputs, sending),
                       _PROBE_FRAMES)
    good = status.frames_good + status.extras_good
    return good / max(good + status.frames_bad, 1)


def _sending_for(job: Job, trial: NodeBlock, inputs: Sequence[int]) -> Sending:
    sending = job.sending or Sending()
    if sending.repeat > 1 and not all(map(is_regular, inputs)):
        raise BadInput("--repeat needs a file for --in: a pipe can be read only once")
    # A node that cancels its own echo reads a recording only by sending what it sent then. A
    # block, or the first release, sent data frames alone.
    if (job.sending or job.radio.live or not (trial.info.takes and trial.info.gives)
            or is_pipe(Path(job.radio.address), 0) or not all(map(is_regular, inputs))):
        return sending
    plain, share = Sending(is_plain=True), _frames_decoded(job, trial, inputs, sending)
    return plain if share < 0.9 and _frames_decoded(job, trial, inputs, plain) > share else sending


def run_node(job: Job) -> dict[str, Any]:
    """KeyboardInterrupt ends it in good order. Returns the document of `gr_coop node --json`."""
    job = _with_rates_as_options(job)
    scheme, info = job.scheme, job.scheme.role(job.role)
    job.radio.check_for_hardware(info.transmits)
    # All that can be wrong without the radio is refused before that is opened.
    trial = scheme.block(job.role, {**_likely_rates(job.radio), **job.settings,
                                    "offset_hz": 0, "ppm": 0})
    users = scheme.users_received(trial)
    _check_files(job, users)
    if job.timeout and not info.listens:
        raise BadInput(f"the {job.role} takes no --timeout: it does not listen")
    with contextlib.ExitStack() as stack:
        inputs = [open_input(name) for name in job.inputs]
        for descriptor in inputs:
            stack.callback(os.close, descriptor)
        stdout = stack.enter_context(stdout_aside())
        sending = _sending_for(job, trial, inputs)
        radio = stack.enter_context(_open_radio(job, trial))
        block = _block_for(job, radio)
        outputs = (open_folder(stack, job.folder, job.max_bytes or DEFAULT_FOLDER_BYTES, users)
                   if job.folder else open_outputs(stack, job.outputs, users, stdout))
        receivers = {user: Receiver(output, block.get("frame_bytes"))
                     for user, output in zip(users, outputs)}
        for receiver in receivers.values():
            stack.callback(receiver.close)
        # Where time is simulated, it can stand still while a file is read.
        if not radio.live or (job.radio.virtual and all(map(is_regular, inputs))):
            block.node.wait_for_data()
        senders = _senders(job, block, inputs, sending)
        run = NodeRun(scheme, radio, block, senders, receivers, job.timeout)
        failure = run.until_over()
    report = _report(job, block, radio.rate, receivers, run, failure)
    if any(not file["verified"] for user in report["users"] for file in user["files"]):
        notify("the copy is unverified: every frame passed its CRC, but no SHA-256 came with them")
    return report
