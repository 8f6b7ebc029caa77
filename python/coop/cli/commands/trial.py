# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure the air interface: its loss, goodput, reliability and limits."""
import argparse
import functools
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...air import goodput, rooms, schemes, together, trials
from ...air.scheme import AirScheme
from ...air.slotted import Slotted
from ...air.two_hop import TwoHop
from ...errors import BadInput
from ...values import Settings
from ..air_arguments import add_air_options, scheme_and_settings
from ..arguments import whole_number

# The default, the least and the most.
_COUNTS = {"loss": (400, 20, 10 ** 4), "clean": (10 ** 4, 1, 10 ** 5),
           "noise": (10 ** 8, 1, 10 ** 12), "slots": (20, 1, 10 ** 4),
           "limits": (100, 20, 10 ** 4), "goodput": (200, 20, 10 ** 4)}
_SLOTTED_RUNS = 5


def _slotted_names(conjunction: str) -> str:
    return f" {conjunction} ".join(scheme.name for scheme in schemes.of_kind(Slotted))


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trial", choices=_COUNTS,
                        help="loss: the SNR for 10%% frame loss, with ideal and real "
                             "synchronisation; clean: frames without noise; noise: no frames; "
                             f"slots: the frame loss of {_slotted_names('or')} in five runs of "
                             "its demo; limits: the offset, drift, echo, tone, carrier leak, IQ "
                             "imbalance and linewidth at which 95%% of the frames still arrive; "
                             "goodput: each user's kb/s at 1 MS/s, and the SNR on every link for "
                             "10%% frame loss")
    add_air_options(parser)
    parser.add_argument("--count", type=whole_number, metavar="N",
                        help="frames per point (400), frames (1e4), samples (1e8), frames "
                             "per user and run (20), frames per point (100) or frames per "
                             "user and point (200)")
    parser.add_argument("--only", action="append", choices=rooms.LADDERS, metavar="LIMIT",
                        help=f"measure this limit and no other: {', '.join(rooms.LADDERS)}")
    parser.add_argument("--seed", type=whole_number, default=1, metavar="N", help="default: 1")


def _losses(scheme: TwoHop, settings: Settings, frames: int,
            seed: int) -> Iterator[tuple[str, float]]:
    ideal = trials.ideal_threshold(scheme, settings, 4 * frames, seed)
    yield "ideal_snr_db", ideal
    channels: dict[str, Callable[..., float]] = {
        f"loss_db_stock_at_{level}_dbfs": functools.partial(trials.stock_loss, level_db=level)
        for level in trials.LEVELS_DB}
    for name, loss in {**channels, "loss_db_virtual_radio": trials.virtual_loss}.items():
        at = functools.partial(loss, scheme, settings, frames=frames, seed=seed)
        yield name, trials.threshold(at, ideal, frames) - ideal


def _results(trial: str, scheme: AirScheme, settings: Settings, count: int, seed: int,
             limits: Iterable[str]) -> Iterable[tuple[str, Any]]:
    if trial == "goodput":
        return goodput.results(scheme, settings, count, seed)
    if not isinstance(scheme, TwoHop):
        seeds = range(seed, seed + _SLOTTED_RUNS)
        return [("frame_loss", together.frame_loss(scheme, settings, count, seeds))]
    if trial == "loss":
        return _losses(scheme, settings, count, seed)
    if trial == "limits":
        return ((name, rooms.limit(scheme, settings, name, count, seed)) for name in limits)
    measure = trials.clean if trial == "clean" else trials.interference
    return measure(scheme, settings, count, seed).items()


def run(arguments: argparse.Namespace) -> int:
    scheme, settings = scheme_and_settings(arguments)
    if arguments.trial != "goodput" and isinstance(scheme, TwoHop) == (arguments.trial == "slots"):
        raise BadInput(f"the trial {arguments.trial} does not fit {scheme.name}: slots is for "
                       f"{_slotted_names('and')}, and all others but goodput need one source, "
                       "relay and destination")
    if arguments.only and arguments.trial != "limits":
        raise BadInput(f"--only is for the trial limits, and not for {arguments.trial}")
    default, least, most = _COUNTS[arguments.trial]
    count = default if arguments.count is None else arguments.count
    if not least <= count <= most:
        raise BadInput(f"--count {count} is out of range: {least} to {most}")
    if not 0 <= arguments.seed < 1 << 28:
        raise BadInput(f"--seed {arguments.seed} is out of range: 0 to {(1 << 28) - 1}")
    sizes = [scheme.block(role, settings).get("frame_bytes") for role in scheme.roles]
    if arguments.trial != "noise" and count * max(sizes) > 64 << 20:
        raise BadInput(f"--count {count} times frame_bytes is more than 64 MB")
    results: dict[str, Any] = {}
    for name, value in _results(arguments.trial, scheme, settings, count, arguments.seed,
                                arguments.only or rooms.LADDERS):
        results[name] = value
        shown = "none" if value is None else round(value, 3)
        print(f"{name}: {shown}", file=sys.stderr if arguments.json else None, flush=True)
    if arguments.json:
        print(json.dumps({"format": 1, "scheme": scheme.name, **results}, indent=2))
    return 0
