# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate one curve of error rate, outage or throughput, for a scheme or your own link."""
import argparse
import math
import sys

from ...sim import Scenario, StopRule, plot
from ...sim.job import Job
from ...sim.result import METRICS
from ...sim.runner import Runner
from .. import running
from ..arguments import add_scenario_options, sweep, whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scheme", metavar="SCHEME",
                        help="one that `gr_coop list` shows, or your own .py, .grc or .so")
    parser.add_argument("--snr", type=sweep, metavar="DB",
                        help="START:STEP:END, or values with commas; each scheme has a default")
    add_scenario_options(parser)
    parser.add_argument("--min-errors", type=whole_number, default=StopRule.min_errors, metavar="N",
                        help="end a point at this many bit errors; 0: never (default: %(default)s)")
    parser.add_argument("--max-bits", type=whole_number, metavar="N",
                        help="end a point at this many bits; each scheme has a default")
    parser.add_argument("--max-time", type=float, default=math.inf, metavar="S",
                        help="end a point after this many seconds")
    parser.add_argument("--x", choices=("snr", "eb_n0"), default="snr", help="the plot's x axis")
    parser.add_argument("--y", choices=list(METRICS), default="ber", help="the plot's y axis")
    running.add_file_options(parser, "SCHEME-ber.png")
    running.add_running_options(parser)


def _simulate(arguments: argparse.Namespace, runner: Runner) -> None:
    scenario = Scenario(arguments.scheme, arguments.preset, dict(arguments.settings),
                        arguments.seed)
    snr_db = arguments.snr or scenario.default_snr()
    title = f"{scenario.info.title}\n" + "  ".join(map("=".join, scenario.settings.items()))
    stop = StopRule(arguments.min_errors, arguments.max_bits, arguments.max_time)
    name = scenario.code.path.stem if scenario.code else scenario.scheme
    plots = running.plot_paths(arguments, f"{name}-{arguments.y}.png")
    job = Job(scenario, tuple(snr_db), stop)
    for axis in (arguments.x, arguments.y):
        job.check_metric(axis)
    curve = runner.curve(job, running.output_of(arguments))
    if arguments.json:
        sys.stdout.write(curve.to_json())
    for path in plots:
        plot.save_plot(path, {name if scenario.code else scenario.preset: curve}, title.strip(),
                       arguments.x, arguments.y)
        print(f"plot: {path.resolve()}", file=running.text_stream(arguments))


def run(arguments: argparse.Namespace) -> int:
    return running.with_runner(arguments, _simulate)
