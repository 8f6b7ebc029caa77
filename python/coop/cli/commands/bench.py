# SPDX-License-Identifier: GPL-3.0-or-later
"""Time the kernels on one core, beside stock GNU Radio."""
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


def _line(row: bench.Row) -> str:
    rates = "".join(f"{rate / 1e6:10.4g}" for rate in row.by_simd.values())
    peer = (f"{row.rate / row.peer_rate:8.3g}x {row.peer} at {row.peer_rate / 1e6:.3g}"
            if row.peer_rate else "")
    return f"{row.name:<22}{rates}  M {row.unit:<12}{peer}".rstrip()


def run(arguments: argparse.Namespace) -> int:
    table = sys.stderr if arguments.json else sys.stdout
    rows: list[bench.Row] = []
    for row in bench.run(arguments.names, arguments.seconds):
        if not rows:
            print(" " * 22 + "".join(f"{simd:>10}" for simd in row.by_simd), file=table)
        rows.append(row)
        print(_line(row), file=table, flush=True)
    if arguments.json:
        print(json.dumps({"format": 1, "version": core.version(),
                          "rows": [dataclasses.asdict(row) for row in rows]}, indent=2))
    return 0
