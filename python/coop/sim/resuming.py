# SPDX-License-Identifier: GPL-3.0-or-later
"""Which saved curve a job continues, and with which parameters."""
import dataclasses
import logging
from collections.abc import Sequence
from typing import Optional

from ..errors import BadInput
from ..values import as_text
from .job import Job
from .own.code import HASH
from .result import Result
from .study_result import Curve

Start = tuple[Job, Optional[Result]]
"""The job to run, and the counts that it starts from."""


def _differences(saved: Result, job: Job) -> list[str]:
    scenario = job.scenario
    if saved.scheme != scenario.scheme:
        return [f"scheme {saved.scheme}, not {scenario.scheme}"]
    new = {"seed": scenario.seed, **job.parameters}
    # A parameter that is newer than the file behaves at its default as the file's release did.
    asked = {**(scenario.info.best if scenario.preset == "best" else {}), **scenario.settings}
    newer = {name: new[name] if as_text(asked.get(name, p.initial)) == p.initial else p.default
             for name, p in scenario.info.parameters.items()}
    old = {"seed": saved.seed, **newer, **saved.parameters}
    return [f"{name}={as_text(old.get(name, '(none)'))}, not {as_text(new.get(name, '(none)'))}"
            for name in {**old, **new} if old.get(name) != new.get(name)]


def _is_same(saved: Result, job: Job) -> bool:
    # A parameter left at auto can follow the SNR, and the saved run may have begun at another.
    return not _differences(saved, job) or any(
        not _differences(saved, dataclasses.replace(job, snr_db=(point.snr_db,)))
        for point in saved.points + saved.unfinished)


def _with_stored_parameters(saved: Result, job: Job) -> Job:
    """The file stands in for the preset, which may have moved on. Settings stay on top of it."""
    scenario = job.scenario
    if (saved.scheme, saved.preset) != (scenario.scheme, scenario.preset):
        return job
    stored = {name: saved.parameters.get(name, parameter.initial)
              for name, parameter in scenario.info.parameters.items()}
    restored = dataclasses.replace(job, scenario=dataclasses.replace(
        scenario, settings={**stored, **scenario.settings}))
    try:
        restored.check()
    except BadInput:  # the settings contradict the file
        return job
    return restored


def continuing(saved: Result, job: Job, what: str) -> Start:
    """Refuses a job that would add other counts to the saved ones."""
    if _is_same(saved, job):
        return job, saved
    hashes = saved.parameters.get(HASH), job.parameters.get(HASH)
    if all(hashes) and hashes[0] != hashes[1] and (saved.points or saved.unfinished):
        raise BadInput(f"cannot resume: {what} was made with other code than {job.scenario.code} "
                       "has now: restore it, or start again with --overwrite or another --out")
    restored = _with_stored_parameters(saved, job)
    if _differences(saved, restored):
        if not saved.points and not saved.unfinished:
            return job, None
        raise BadInput(f"cannot resume: {what} was made with "
                       + "; ".join(_differences(saved, restored)))
    logging.getLogger(__name__).warning("gr_coop: %s continues with its stored %s", what,
                                        "; ".join(_differences(saved, job)))
    return restored, saved


def match(curves: list[Curve], jobs: Sequence[Job], name: str) -> list[Start]:
    """Finds each saved curve's job by its label or, if that has changed, by its parameters."""
    by_label = {job.role.label: index for index, job in enumerate(jobs)}
    starts: list[Start] = [(job, None) for job in jobs]
    begun = [curve for curve in curves if curve.points or curve.unfinished]
    for curve in sorted(begun, key=lambda curve: curve.label not in by_label):
        index = by_label.get(curve.label)
        if index is None:
            index = next((n for n, (job, saved) in enumerate(starts)
                          if not saved and not _differences(curve, job)), None)
        if index is None:
            raise BadInput(f"cannot resume: {name} has the curve {curve.label!r}, which this study "
                           "lacks and would lose")
        starts[index] = continuing(curve, jobs[index], f"the curve {curve.label!r} in {name}")
    # Curves that have not begun keep their parameters too, or a sweep would mix two presets.
    for curve in curves:
        index = by_label.get(curve.label)
        if index is not None and not starts[index][1]:
            starts[index] = continuing(curve, jobs[index], f"the curve {curve.label!r} in {name}")
    return starts
