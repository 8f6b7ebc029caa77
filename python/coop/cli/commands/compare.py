# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweep each scheme's parameters, and fail where `best` does worse than `paper`."""
import argparse
import collections
import dataclasses
import json
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

from ... import catalog
from ...errors import BadInput
from ...sim import Scenario
from ...sim.runner import all_cores, check_jobs
from .. import running
from ..arguments import add_json_option, setting, sweep, whole_number

if TYPE_CHECKING:
    from ...compare import Case, Outcome

FORMAT = 1
MAX_MIXTURES = 10000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("schemes", nargs="*", metavar="SCHEME", help="default: all")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="hold a parameter at this value in both presets")
    parser.add_argument("--candidate", type=setting, action="append", metavar="NAME=VALUE",
                        help="compare a preset made of these settings, in place of best")
    parser.add_argument("--snr", type=sweep, metavar="DB", help="default: some for each case")
    parser.add_argument("--mixtures", type=whole_number, default=40, metavar="N",
                        help="random settings of several parameters at once (default: %(default)s)")
    parser.add_argument("--max-bits", type=whole_number, default=4_000_000, metavar="N",
                        help="leave a case open after this many (default: %(default)s)")
    parser.add_argument("--margin", type=float, default=0.03, metavar="SHARE",
                        help="by which a rate may exceed the paper's (default: %(default)s)")
    parser.add_argument("--seed", type=whole_number, default=1, metavar="N", help="default: 1")
    parser.add_argument("--jobs", type=whole_number, default=all_cores(), metavar="N",
                        help="threads; default: all cores")
    add_json_option(parser)


def _cases(arguments: argparse.Namespace, scheme: str) -> list["Case"]:
    from ...compare import space_of

    space, fixed = space_of(scheme), dict(arguments.settings)
    if arguments.snr:
        space = dataclasses.replace(space, snr_db=lambda _: arguments.snr)
    # A slip in an option is bad input, and no finding.
    for snr_db in arguments.snr or [0]:
        Scenario(scheme, "paper", dict(arguments.candidate or ()), arguments.seed).link(snr_db)
    return [*space.singles(fixed), *space.mixtures(fixed, arguments.mixtures, arguments.seed)]


def _finding(outcome: "Outcome") -> str:
    return f"worse: {outcome.case}: " + (
        outcome.refusal or f"{outcome.metric} {outcome.best:.3g} against {outcome.paper:.3g}")


def run(arguments: argparse.Namespace) -> int:
    from ...compare import Contest, Rule
    from ...compare.contest import VERDICTS

    check_jobs(arguments.jobs)
    if not 0 <= arguments.mixtures <= MAX_MIXTURES:
        raise BadInput(f"mixtures={arguments.mixtures} is not allowed: it must be in "
                       f"[0, {MAX_MIXTURES}]")
    rule = Rule(arguments.max_bits, arguments.margin)
    cases = {scheme: _cases(arguments, scheme)
             for scheme in arguments.schemes or [info.name for info in catalog.schemes()]}
    contest = Contest(dataclasses.replace(rule, cases=sum(map(len, cases.values()))),
                      arguments.seed, arguments.candidate and dict(arguments.candidate))
    text = running.text_stream(arguments)
    outcomes: list[Outcome] = []
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        for scheme, some in cases.items():
            for outcome in pool.map(contest.run, some):
                outcomes.append(outcome)
                if outcome.verdict == "worse":
                    print(_finding(outcome), file=text, flush=True)
            found = collections.Counter(outcome.verdict for outcome in outcomes[-len(some):])
            print(f"{scheme}: {len(some)} cases:",
                  ", ".join(f"{found[verdict]} {verdict}" for verdict in VERDICTS), file=text,
                  flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    if arguments.json:
        print(json.dumps({"format": FORMAT, "seed": arguments.seed, "margin": rule.margin,
                          "outcomes": list(map(dataclasses.asdict, outcomes))}, indent=2))
    return int(any(outcome.verdict == "worse" for outcome in outcomes))
