# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure the air interface: its loss against an ideal receiver, and its reliability."""
import argparse
import functools
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...air import together, trials
from ...air.scheme import AirScheme
from ...air.schemes.two_hop import TwoHop
from ...errors import BadInput
from ...values import Settings
from ..air_arguments import add_air_options, scheme_and_settings
from ..arguments import whole_number

# The default, the least and the most.
_COUNTS = {"loss": (400, 20, 10 ** 4), "clean": (10 ** 4, 1, 10 ** 5),
           "noise": (10 ** 8, 1, 10 ** 12), "slots": (20, 1, 10 ** 4)}
_SLOTTED_RUNS = 5


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("trial", choices=_COUNTS,
                        help="loss: the SNR for 10%% frame loss, with ideal and real "
                             "synchronisation; clean: frames without noise; noise: no frames; "
                             "slots: the frame loss of jbd or dstsk in five runs of its demo")
    add_air_options(parser)
    parser.add_argument("--count", type=whole_number, metavar="N",
                        help="frames per point (400), frames (1e4), samples (1e8) or frames "
                             "per user and run (20)")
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


def _results(trial: str, scheme: AirScheme, settings: Settings, count: int,
             seed: int) -> Iterable[tuple[str, Any]]:
    if not isinstance(scheme, TwoHop):
        seeds = range(seed, seed + _SLOTTED_RUNS)
        return [("frame_loss", together.frame_loss(scheme, settings, count, seeds))]
    if trial == "loss":
        return _losses(scheme, settings, count, seed)
    measure = trials.clean if trial == "clean" else trials.interference
    return measure(scheme, settings, count, seed).items()


def run(arguments: argparse.Namespace) -> int:
    scheme, settings = scheme_and_settings(arguments)
    if isinstance(scheme, TwoHop) == (arguments.trial == "slots"):
        raise BadInput(f"the trial {arguments.trial} does not fit {scheme.name}: slots is for jbd "
                       "and dstsk, and the others need one source, relay and destination")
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
    for name, value in _results(arguments.trial, scheme, settings, count, arguments.seed):
        results[name] = value
        print(f"{name}: {round(value, 3)}", file=sys.stderr if arguments.json else None, flush=True)
    if arguments.json:
        print(json.dumps({"format": 1, "scheme": scheme.name, **results}, indent=2))
    return 0
