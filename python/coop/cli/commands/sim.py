# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate one bit error rate curve."""
import argparse
import math
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

from ... import files
from ...errors import BadInput
from ...sim import Point, Result, Scenario, StopRule, plot, result, simulate, table
from ...sim.engines import ENGINES
from ...sim.sweep import parse_sweep
from ..arguments import add_json_option, add_scenario_options, sweep, whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scheme", metavar="SCHEME", help="one that `gr_coop list` shows")
    parser.add_argument("--snr", type=sweep, metavar="DB",
                        help="START:STEP:END, or values with commas; each scheme has a default")
    add_scenario_options(parser)
    parser.add_argument("--min-errors", type=whole_number, default=StopRule.min_errors, metavar="N",
                        help="end a point at this many bit errors; 0: never (default: %(default)s)")
    parser.add_argument("--max-bits", type=whole_number, metavar="N",
                        help="end a point at this many bits; each scheme has a default")
    parser.add_argument("--max-time", type=float, default=math.inf, metavar="S",
                        help="end a point after this many seconds")
    parser.add_argument("--jobs", type=whole_number, metavar="N", help="default: all cores")
    parser.add_argument("--engine", choices=list(ENGINES), default="core",
                        help="flowgraph runs the real blocks, with the same counts")
    parser.add_argument("--out", type=Path, metavar="FILE", help="save as .json or .csv")
    parser.add_argument("--plot", type=Path, metavar="FILE",
                        help=".png, .pdf or .svg (default: SCHEME-ber.png; none with --json)")
    add_json_option(parser)


def _plot_path(arguments: argparse.Namespace) -> Optional[Path]:
    path: Optional[Path] = arguments.plot
    if path:
        files.check_output("--plot", path, plot.SUFFIXES)
    elif not arguments.json:
        path = Path(f"{arguments.scheme}-ber.png")
        try:
            files.check_output("--plot", path)
        except BadInput:
            path = Path(tempfile.mkdtemp(prefix="gr-coop-")) / path
    return path


class _Display:
    """A progress bar on stderr, and the table as its lines come."""

    def __init__(self, points: int, arguments: argparse.Namespace) -> None:
        self._total = points
        self._finished = 0
        self._out: Optional[Path] = arguments.out
        self._table = sys.stderr if arguments.json else sys.stdout
        self._bar: Any = None

    def progress(self, point: Point, done: float) -> None:
        from tqdm import tqdm

        if self._bar is None:
            self._bar = tqdm(total=self._total, disable=not sys.stderr.isatty(), leave=False,
                             miniters=0, bar_format="{percentage:3.0f}%|{bar}| {desc}")
        if not self._bar.disable:
            self._bar.set_description_str(f"{point.snr_db:g} dB: {point.bit_errors} errors in "
                                          f"{point.bits:.1e} bits", refresh=False)
            self._bar.update(max(self._finished + done - self._bar.n, 0))

    def point_done(self, curve: Result) -> None:
        if self._out:
            curve.save(self._out)
        self._finished = len(curve.points)
        if self._finished == 1:
            self._bar.write(table.heading(curve.points[0]), self._table)
        self._bar.write(table.line(curve.points[-1]), self._table)
        self._table.flush()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def run(arguments: argparse.Namespace) -> int:
    scenario = Scenario(arguments.scheme, arguments.preset, dict(arguments.settings),
                        arguments.seed)
    snr_db = arguments.snr or parse_sweep(scenario.info.default_snr)
    title = f"{scenario.info.title}\n" + "  ".join(map("=".join, scenario.settings.items()))
    stop = StopRule(arguments.min_errors, arguments.max_bits, arguments.max_time)
    if arguments.out:
        files.check_output("--out", arguments.out, result.SUFFIXES)
    plot_path = _plot_path(arguments)
    display = _Display(len(snr_db), arguments)
    try:
        curve = simulate(scenario, snr_db, stop, engine=arguments.engine, jobs=arguments.jobs,
                         progress=display.progress, on_point=display.point_done)
    finally:
        display.close()
    if arguments.json:
        sys.stdout.write(curve.to_json())
    if plot_path:
        plot.save_plot(plot_path, {scenario.preset: curve}, title.strip())
        print(f"plot: {plot_path.resolve()}", file=sys.stderr if arguments.json else sys.stdout)
    return 0
