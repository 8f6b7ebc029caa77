# SPDX-License-Identifier: GPL-3.0-or-later
"""Time the kernels, links, blocks and nodes on one core, beside stock GNU Radio."""
import argparse
import dataclasses
import json
import sys

from ... import bench, core
from ..arguments import add_json_option


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="run only these; patterns such as 'link-*' work")
    parser.add_argument("--seconds", type=float, default=0.3, metavar="S",
                        help="CPU time for each figure (default: %(default)s)")
    add_json_option(parser)


def _short(number: float) -> str:
    return f"{number:.3g}" if number < 100 else f"{number:.0f}"


def _line(row: bench.Row) -> str:
    rates = "".join(f"{row.by_simd[simd] / 1e6:9.4g}" if simd in row.by_simd else " " * 9
                    for simd in bench.instruction_sets())
    peers = "; ".join(f"{_short(row.rate / rate)}x {name} at {rate / 1e6:.4g}" for name, rate
                      in ((row.peer, row.peer_rate), ("IT++", row.itpp_rate)) if rate)
    return f"{row.name:<30}{rates}  M {row.unit:<12}{_short(row.cycles):>7}  {peers}".rstrip()


def run(arguments: argparse.Namespace) -> int:
    table = sys.stderr if arguments.json else sys.stdout
    rows: list[bench.Row] = []
    for row in bench.run(arguments.names, arguments.seconds):
        if not rows:
            print(" " * 30 + "".join(f"{simd:>9}" for simd in bench.instruction_sets()) +
                  f"{'cycles':>23}", file=table)
        rows.append(row)
        print(_line(row), file=table, flush=True)
    if arguments.json:
        print(json.dumps({"format": 1, "version": core.version(),
                          "rows": [dataclasses.asdict(row) for row in rows]}, indent=2))
    return 0
