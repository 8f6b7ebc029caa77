# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw saved results again, or several in one plot, with other people's curves."""
import argparse
import dataclasses
import re
from pathlib import Path
from typing import Any, Optional

from ... import files
from ...errors import BadInput
from ...names import plain_name
from ...sim import Curve, StudyResult, loading, matlab, plot, table
from ...sim.completing import completed
from ...sim.curve import Reference
from ...sim.lines import shown_references
from ...sim.reference import parse_references
from ...sim.result import METRICS
from ...sim.study import MAX_CURVES
from ...sim.study_result import View
from .. import running
from ..arguments import sweep


def _size(text: str) -> tuple[float, float]:
    inches = sweep(text.lower().replace("x", ","))
    if len(inches) != 2 or not all(2 <= length <= 30 for length in inches):
        raise argparse.ArgumentTypeError(f"{text!r} is not WIDTHxHEIGHT, each from 2 to 30 inches")
    return inches[0], inches[1]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, nargs="+", metavar="RESULT",
                        help=".json or .csv from `gr_coop sim` or `gr_coop study`, or any table of "
                             "SNRs and error rates")
    parser.add_argument("--out", "--plot", type=Path, action="append", default=[], metavar="FILE",
                        help=".png, .pdf, .svg, .tex for pgfplots, or .mat for MATLAB (default: "
                             "the first result's name with .png)")
    parser.add_argument("--label", action="append", default=[], metavar="TEXT",
                        help="one for each result (default: its file name)")
    parser.add_argument("--title", metavar="TEXT")
    parser.add_argument("--snr-label", metavar="TEXT", help="the name of the SNR on its axis")
    parser.add_argument("--x", metavar="NAME", help="snr, eb_n0, or a parameter")
    parser.add_argument("--y", choices=(*METRICS, "snr"), help="snr: what the target needs")
    parser.add_argument("--target-ber", type=sweep, metavar="BER",
                        help="also print the SNR that each curve needs for these")
    parser.add_argument("--streams", metavar="NAMES", help="total, each, or names with commas")
    parser.add_argument("--no-theory", action="store_true", help="draw only what was measured")
    parser.add_argument("--size", type=_size, metavar="WxH", help="in inches (default: 6.4x4.6)")


def _with_role(curve: Curve, **changes: Any) -> Curve:
    return dataclasses.replace(curve, role=dataclasses.replace(curve.role, **changes))


def _overlay(paths: list[Path], labels: list[str]) -> tuple[StudyResult, list[list[Reference]]]:
    """Our curves, and the references of each file."""
    if labels and len(labels) != len(paths):
        raise BadInput(f"there are {len(paths)} results but {len(labels)} of --label")
    stems = [path.stem for path in paths]
    names = labels or (stems if len(set(stems)) == len(stems) else list(map(str, paths)))
    view: Optional[View] = None
    curves: list[Curve] = []
    tables: list[list[Reference]] = []
    for path, name in zip(paths, names):
        text = loading.result_text(path)
        if text.strip() and not loading.is_result(text, path):
            tables.append(parse_references(text, path, name))
            continue
        result = loading.parse_result(text, path)
        tables.append(result.references if isinstance(result, StudyResult) else [])
        if not isinstance(result, StudyResult):
            curves.append(plot.as_curve(result, name))
        elif labels or len(paths) > 1:
            view = view or dataclasses.replace(result.view, title="")
            curves += [_with_role(curve, name=f"{name} {curve.role.name}".strip())
                       for curve in result]
        else:
            view, curves = result.view, result.curves
        if len(curves) > MAX_CURVES:
            raise BadInput(f"a plot has at most {MAX_CURVES} curves")
    return StudyResult(view or View(), curves), tables


def _axis(typed: Optional[str]) -> Optional[str]:
    is_eb_n0 = re.fullmatch(r"eb[_/-]?n[0o]([_-]?db)?", typed or "", re.IGNORECASE)
    return "eb_n0" if is_eb_n0 else typed and plain_name(typed)


def _adjusted(result: StudyResult, arguments: argparse.Namespace) -> StudyResult:
    asked = {"title": arguments.title, "x": _axis(arguments.x), "y": arguments.y,
             "snr_label": arguments.snr_label, "theory": False if arguments.no_theory else None}
    view = dataclasses.replace(result.view, **{k: v for k, v in asked.items() if v is not None})
    changes: dict[str, Any] = {}
    if arguments.target_ber:
        changes["target_ber"] = tuple(arguments.target_ber)
    if arguments.streams:
        changes["streams"] = tuple(name.strip() for name in arguments.streams.lower().split(","))
    curves = [_with_role(curve, **changes) for curve in result]
    if view.y == "snr" and (view.x in ("snr", "eb_n0")
                            or not all(curve.role.target_ber for curve in curves)):
        raise BadInput("--y snr needs --target-ber, and a parameter for --x")
    return StudyResult(view, curves)


def run(arguments: argparse.Namespace) -> int:
    for path in arguments.out:
        files.check_output("--out", path, (*plot.CHART_SUFFIXES, matlab.SUFFIX))
    running.keep_inputs(arguments.results, arguments.out)
    result, tables = _overlay(arguments.results, arguments.label)
    result = _adjusted(result, arguments)
    result.references = list(dict.fromkeys(
        curve for references in tables for curve in shown_references(references, result.view)))
    lines = table.thresholds(result, arguments.target_ber or ())
    for path in arguments.out or [running.writable_default(f"{arguments.results[0].stem}.png")]:
        if path.suffix.lower() == matlab.SUFFIX:
            dataclasses.replace(result, curves=list(map(completed, result))).save(path)
            lines.append(f"data: {path.resolve()}")
        else:
            plot.save_study_plot(path, result, arguments.size)
            lines.append(f"plot: {path.resolve()}")
    print(*lines, sep="\n")
    return 0
