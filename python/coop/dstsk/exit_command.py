# SPDX-License-Identifier: GPL-3.0-or-later
"""The EXIT chart of each DSTSK hop with its decoding trajectory, and the achievable rate."""
import argparse
import dataclasses
import json
import sys
from pathlib import Path
from typing import Any, TextIO

from .. import core, files
from ..cli.arguments import add_json_option, add_scenario_options, sweep, whole_number
from ..errors import BadInput
from ..sim import Scenario, plot
from . import charts

DEFAULT_SNR_DB = {"all": -0.8, "first": 5.3, "second": 9.3, "direct": 8.6}
DEFAULT_PLOT = Path("dstsk-exit.png")
MAX_FRAMES = 10000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--snr", type=float, metavar="DB",
                        help="of the chart, as for `gr_coop sim` (default: where the paper's "
                        "four DBPSK users reach 1e-4 on that hop)")
    parser.add_argument("--rate-snr", type=sweep, metavar="SWEEP",
                        help="of the rate curve (default: 12 dB either side of the chart's)")
    parser.add_argument("--windows", type=sweep, default=[], metavar="SWEEP",
                        help="also count the sphere search's nodes for these windows, such as 2:6")
    parser.add_argument("--frames", type=whole_number, default=4, metavar="N",
                        help="behind each point (default: %(default)s)")
    add_scenario_options(parser)
    parser.add_argument("--plot", type=Path, metavar="FILE",
                        help=f"default: {DEFAULT_PLOT}, or none with --json")
    add_json_option(parser)


def _print_curves(hop: str, curves: charts.Curves, table: TextIO) -> None:
    print(f"{hop} hop: the tunnel is {'open' if curves.opening > 0 else 'shut'} "
          f"(least height {curves.opening:.3f}); information per coded bit {curves.rate:.3f}",
          file=table)
    for name, values in (("a priori", charts.PRIORS), ("extrinsic", curves.inner),
                         ("trajectory", curves.trajectory[1::2])):
        print(f"  {name:<11}" + "".join(f"{value:6.3f}" for value in values), file=table)


def _print_effort(hop: str, efforts: list[charts.Effort], table: TextIO) -> None:
    print(f"{hop} hop: nodes per window and pass\n{'window':>8}{'whole tree':>12}{'mean':>9}"
          f"{'most':>8}{'noise mean':>12}{'noise most':>12}", file=table)
    for e in efforts:
        print(f"{e.window:8}{e.exhaustive:12.6g}{e.mean:9.1f}{e.most:8}{e.noise_mean:12.1f}"
              f"{e.noise_most:12}", file=table, flush=True)


def _save_plot(path: Path, result: dict[str, Any], curves: dict[str, charts.Curves],
               efforts: dict[str, list[charts.Effort]]) -> None:
    panels = 2 + len(efforts)
    with plot.saved_figure(path, (4.8 * panels, 4.6)) as figure:
        chart, rate, *others = figure.subplots(1, panels)
        charts.draw_exit(chart, curves)
        chart.set_title(f"EXIT chart at {result['snr_db']:g} dB", fontsize=10)
        rate.plot(*zip(*((point["snr_db"], point["bits"]) for point in result["rates"])), ".-",
                  color=plot.COLOURS[0], label="achievable")
        rate.axhline(result["bits_per_block"] * charts.CODE_RATE, color="black", linestyle="--",
                     linewidth=0.8, label="sent, at code rate 1/2")
        rate.set(xlabel="SNR (dB)", ylabel="bits per block", ylim=(0, result["bits_per_block"]))
        rate.set_title("Achievable rate", fontsize=10)
        rate.legend(fontsize=8)
        for axes, (hop, rows) in zip(others, efforts.items()):
            charts.draw_effort(axes, rows)
            axes.set_title(f"Sphere search, {hop} hop", fontsize=10)
        for axes in figure.axes:
            plot.add_grid(axes)


def run(arguments: argparse.Namespace) -> int:
    if not 1 <= arguments.frames <= MAX_FRAMES:
        raise BadInput(f"frames={arguments.frames} is not allowed: it must be from 1 to "
                       f"{MAX_FRAMES}")
    scenario = Scenario("dstsk", arguments.preset, dict(arguments.settings), arguments.seed)
    parameters = scenario.parameters(arguments.snr or 0)
    snr_db = DEFAULT_SNR_DB[parameters["hop"]] if arguments.snr is None else arguments.snr
    snrs = sorted(arguments.rate_snr or [round(snr_db + step, 6) for step in range(-12, 13, 2)
                                         if -50 <= snr_db + step <= 200])
    for extreme in (snrs[0], snrs[-1]):
        scenario.link(extreme)
    for window in arguments.windows:
        if window not in range(2, core.DSTSK_MAX_WINDOW + 1):
            raise BadInput(f"--windows {window:g} is not allowed: each must be a whole number "
                           f"from 2 to {core.DSTSK_MAX_WINDOW}")
    path = arguments.plot or (None if arguments.json else DEFAULT_PLOT)
    if path:
        files.check_output("--plot", path, plot.SUFFIXES)

    table = sys.stderr if arguments.json else sys.stdout
    source = charts.Charts(scenario, arguments.frames)
    curves, efforts = {}, {}
    for hop in source.hops(snr_db):
        curves[hop] = source.curves(hop, snr_db)
        _print_curves(hop, curves[hop], table)
        if arguments.windows:
            efforts[hop] = [source.effort(hop, snr_db, int(size)) for size in arguments.windows]
            _print_effort(hop, efforts[hop], table)
    rates = [source.rate(snr) for snr in snrs]
    bits = parameters["psk"] // 2 if parameters["hop"] == "first" else parameters["users"]
    half_rate = charts.half_rate_snr(snrs, rates)
    print(f"{'SNR dB':>7} {'achievable bits per block':>26}", file=table)
    for snr, rate in zip(snrs, rates):
        print(f"{snr:7g} {bits * rate:26.3f}", file=table)
    if half_rate is not None:
        print(f"half rate at {half_rate:.2f} dB", file=table)

    result = {"format": 1, "scheme": "dstsk", "seed": scenario.seed, "parameters": parameters,
              "snr_db": snr_db, "frames": arguments.frames, "inner_priors": charts.PRIORS,
              "outer_priors": charts.OUTER_PRIORS,
              "hops": {hop: {**dataclasses.asdict(found), "opening": found.opening,
                             "nodes": [dataclasses.asdict(row) for row in efforts.get(hop, [])]}
                       for hop, found in curves.items()},
              "bits_per_block": bits, "half_rate_snr_db": half_rate,
              "rates": [{"snr_db": snr, "bits": bits * rate} for snr, rate in zip(snrs, rates)]}
    if path:
        _save_plot(path, result, curves, efforts)
        print(f"plot: {path.resolve()}", file=table)
    if arguments.json:
        print(json.dumps(result, indent=2))
    return 0
