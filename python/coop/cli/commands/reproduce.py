# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure the figures and claims of the papers, and write one HTML report."""
import argparse
import itertools
import json
import sys
from pathlib import Path
from typing import Optional

from ... import files
from ...errors import BadInput
from ...sim.runner import Runner
from ...sim.saving import holds_something
from .. import running

_DEFAULT_NAME = "gr-coop-report"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("schemes", nargs="*", metavar="SCHEME", help="default: all")
    parser.add_argument("--quick", action="store_true",
                        help="fewer bits: wider intervals, and more claims undecided")
    parser.add_argument("--out", type=Path, metavar="PATH",
                        help="FILE.html, or a folder for the report with every result and figure "
                             f"(default: {_DEFAULT_NAME}.html, numbered if that exists)")
    running.add_running_options(parser)


def _destination(arguments: argparse.Namespace) -> tuple[Path, Optional[Path]]:
    """The report, and the folder for the results if they are kept."""
    out: Optional[Path] = arguments.out
    folder = out if out and (out.is_dir() or not out.suffix) else None
    if arguments.resume and not folder:
        raise BadInput("--resume needs --out with a folder, where the results are kept")
    if not out:
        names = (f"{_DEFAULT_NAME}{f'-{n}' if n > 1 else ''}.html" for n in itertools.count(1))
        return running.writable_default(next(name for name in names if arguments.overwrite
                                             or not holds_something(Path(name)))), None
    if folder:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise BadInput(f"cannot make the folder {str(folder)!r}: {error.strerror}") from None
    report = folder / "report.html" if folder else out
    files.check_output("--out", report, (".html", ".htm"))
    if holds_something(report) and not (arguments.resume or arguments.overwrite):
        raise BadInput(f"{str(report)!r} exists: add {'--resume to continue, or ' * bool(folder)}"
                       "--overwrite to replace it")
    return report, folder


def _reproduce(arguments: argparse.Namespace, runner: Runner) -> None:
    from ... import reproduce
    from ...reproduce import report

    schemes = reproduce.chosen_schemes(arguments.schemes)
    path, folder = _destination(arguments)
    setup = reproduce.Setup(runner, arguments.quick, folder, arguments.resume, arguments.overwrite,
                            lambda name: print(name, file=sys.stderr, flush=True))
    text = running.text_stream(arguments)
    chapters = []
    with files.locked("--out", [path]):
        for scheme in schemes:
            chapters.append(reproduce.measure(scheme, setup))
            files.write_text(path, report.as_html(chapters, arguments.quick))
            print(report.as_text(chapters[-1]), file=text, flush=True)
    if arguments.json:
        print(json.dumps({**report.as_document(chapters, arguments.quick),
                          "report": str(path.resolve())}, indent=2, allow_nan=False))
    print(f"report: {path.resolve()}", file=text)


def run(arguments: argparse.Namespace) -> int:
    return running.with_runner(arguments, _reproduce, tables=False)
