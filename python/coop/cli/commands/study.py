# SPDX-License-Identifier: GPL-3.0-or-later
"""Run a study file: several curves, sweeps and target error rates in one plot."""
import argparse
import sys
from pathlib import Path

from ...sim import table
from ...sim.runner import Runner
from ...sim.study import read_study
from .. import running


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.yml", help="see docs/studies.md")
    parser.add_argument("--quick", action="store_true", help="apply the file's `quick` keys")
    running.add_file_options(parser, "the study's name with .png")
    running.add_running_options(parser)


def _run_study(arguments: argparse.Namespace, runner: Runner) -> None:
    study = read_study(arguments.file, arguments.quick)
    running.keep_inputs([arguments.file], arguments.out + arguments.plot)
    plots = running.plot_paths(arguments, f"{arguments.file.stem}.png")
    result = runner.study(study, running.output_of(arguments))
    text = running.text_stream(arguments)
    if lines := table.thresholds(result):
        print("", *lines, sep="\n", file=text)
    if arguments.json:
        sys.stdout.write(result.to_json())
    for path in plots:
        result.plot(path)
        print(f"plot: {path.resolve()}", file=text)


def run(arguments: argparse.Namespace) -> int:
    return running.with_runner(arguments, _run_study)
