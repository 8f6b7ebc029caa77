# SPDX-License-Identifier: GPL-3.0-or-later
"""Find the HM ratio, the relay position and the powers that need the least mean SNR."""
import argparse
import json
from pathlib import Path
from typing import Any

from ..cli import running
from ..cli.arguments import add_json_option, add_scenario_options, sweep, whole_number
from ..errors import BadInput
from ..sim import Scenario, plot
from ..sim.sweep import parse_sweep
from . import design as ttchm_design
from .design import Design, Needs

MAX_RATIOS = 100
METHODS = {"capacity": "the mutual information that the receivers can use",
           "paper": "the paper's capacities (27) and (32)",
           "simulation": "simulated thresholds"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--method", choices=list(METHODS), default="capacity",
                        help="; ".join(map(": ".join, METHODS.items())) + " (default: capacity)")
    parser.add_argument("--ratios", type=sweep, metavar="R",
                        help="START:STEP:END, or values with commas (default: 0.5:0.1:5, and "
                        "1:0.5:5 for simulation)")
    add_scenario_options(parser)
    parser.add_argument("--target-ber", type=float, default=1e-4, metavar="BER",
                        help="of each simulated link (default: %(default)s)")
    parser.add_argument("--max-bits", type=whole_number, metavar="N",
                        help="per simulated point (default: 500 / BER)")
    parser.add_argument("--jobs", type=whole_number, metavar="N", help="default: all cores")
    parser.add_argument("--plot", type=Path, action="append", default=[], metavar="FILE",
                        help=".png, .pdf or .svg (default: ttchm-design.png; none with --json)")
    add_json_option(parser)


def _ratios(arguments: argparse.Namespace, scenario: Scenario) -> list[float]:
    if "ratio" in scenario.settings:
        if arguments.ratios:
            raise BadInput("give either --ratios or --set ratio")
        return [scenario.parameters(0)["ratio"]]
    default = "1:0.5:5" if arguments.method == "simulation" else "0.5:0.1:5"
    ratios = sorted(set(arguments.ratios or parse_sweep(default)))
    if len(ratios) > MAX_RATIOS:
        raise BadInput(f"--ratios has {len(ratios)} values: at most {MAX_RATIOS} are allowed")
    return ratios


def _needs(arguments: argparse.Namespace, scenario: Scenario) -> list[Needs]:
    chosen = scenario.parameters(0)
    for name, only in (("hop", "all"), ("mode", "cooperative"), ("code", "ttcm")):
        if chosen[name] != only:
            raise BadInput(f"{name}={chosen[name]} is not allowed: the design is for {name}={only}")
    if "relay_offset_db" in scenario.settings:
        raise BadInput("relay_offset_db cannot be set: it is a result of the design")
    if not 1e-9 <= arguments.target_ber <= 1e-2:
        raise BadInput(f"--target-ber {arguments.target_ber} is not allowed: it must be in "
                       "[1e-9, 1e-2]")
    ratios = _ratios(arguments, scenario)
    if arguments.method == "paper":
        return [ttchm_design.paper_needs(ratio) for ratio in ratios]
    if arguments.method == "capacity":
        return [ttchm_design.capacity_needs(ratio, scenario) for ratio in ratios]
    max_bits = arguments.max_bits
    if max_bits is None:
        max_bits = round(500 / arguments.target_ber)
    return ttchm_design.simulated_needs(ratios, scenario, arguments.target_ber, max_bits,
                                        arguments.jobs)


def _row(needs: Needs, design: Design) -> dict[str, Any]:
    return {**vars(design), "relay_offset_db": design.relay_offset_db, "l1_db": needs.l1_db,
            "l2_db": needs.l2_db, "4qam_db": needs.qam4_db}


def _print_table(rows: list[dict[str, Any]], best: dict[str, Any], skipped: list[float],
                 preset: str) -> None:
    print(f"{'':7}{'received SNR needed (dB)':^27}{'':9}{'transmit SNR (dB)':^27}".rstrip())
    print(f"{'ratio':>7}" + "".join(f"{name:>9}" for name in (
        "L1", "L2", "4QAM", "distance", "source", "relay", "mean")))
    for row in rows:
        print(f"{row['ratio']:7g}{row['l1_db']:9.2f}{row['l2_db']:9.2f}{row['4qam_db']:9.2f}"
              f"{row['distance']:9.3f}{row['source_db']:9.2f}{row['relay_db']:9.2f}"
              f"{row['mean_db']:9.2f}")
    if skipped:
        print("no SNR was enough at ratio " + ", ".join(f"{ratio:g}" for ratio in skipped))
    print(f"best: --preset {preset} --snr {best['mean_db']:.2f} --set ratio={best['ratio']:g} "
          f"--set distance={best['distance']:.3g} "
          f"--set relay_offset_db={best['relay_offset_db']:.2f}")


def run(arguments: argparse.Namespace) -> int:
    scenario = Scenario("ttchm", arguments.preset, dict(arguments.settings), arguments.seed)
    plots = running.plot_paths(arguments, "ttchm-design.png")
    tried = _needs(arguments, scenario)
    needs = [one for one in tried if one.feasible]
    skipped = [one.ratio for one in tried if not one.feasible]
    if not needs:
        raise RuntimeError("no SNR was enough at any of the ratios: try larger ones, or "
                           "--set l1_metric=exact")
    distance = scenario.parameters(0)["distance"] if "distance" in scenario.settings else None
    designs = [ttchm_design.allocate(one, distance) for one in needs]
    rows = list(map(_row, needs, designs))
    best = rows[designs.index(ttchm_design.best_of(designs))]
    if arguments.json:
        target = arguments.target_ber if arguments.method == "simulation" else None
        print(json.dumps({"format": 1, "scheme": "ttchm", "method": arguments.method,
                          "preset": scenario.preset, "settings": scenario.settings,
                          "target_ber": target, "best": best, "rows": rows,
                          "infeasible_ratios": skipped}, indent=1))
    else:
        _print_table(rows, best, skipped, scenario.preset)
    for path in plots:
        with plot.saved_figure(path) as figure:
            axes = figure.add_subplot()
            ttchm_design.draw_surface(axes, needs, designs)
            axes.set_title(f"TTCHM: from {METHODS[arguments.method]}", fontsize=10)
        print(f"plot: {path.resolve()}", file=running.text_stream(arguments))
    return 0
