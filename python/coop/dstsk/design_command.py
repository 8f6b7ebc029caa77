# SPDX-License-Identifier: GPL-3.0-or-later
"""Search for DSTSK dispersion matrices, and choose the best (Q, L) for a number of users."""
import argparse
import json
import sys
from pathlib import Path
from typing import Any, Optional

from .. import files
from ..cli.arguments import add_json_option, whole_number
from ..errors import BadInput
from .design import CRITERIA, TABLE_II, Design, Search


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--users", type=whole_number, default=Search.users, metavar="K",
                        help="bits per codeword, 1 to 5 (default: %(default)s)")
    parser.add_argument("--dispersions", type=whole_number, metavar="Q",
                        help="search only this number of matrices (default: each that fits)")
    parser.add_argument("--criterion", choices=CRITERIA, default=Search.criterion,
                        help="the paper's largest least determinant (default), or the lowest bound "
                        "on the bit error rate, which suits a coded link better")
    parser.add_argument("--antennas", type=whole_number, default=Search.antennas, metavar="N",
                        help="receive antennas in the bound (default: %(default)s)")
    parser.add_argument("--snr", type=float, metavar="DB",
                        help="received SNR in the bound (default: 7, or 3 with two antennas)")
    parser.add_argument("--starts", type=whole_number, default=Search.starts, metavar="N",
                        help="random starts for each (Q, L) (default: %(default)s)")
    parser.add_argument("--stop-at", type=float, metavar="D",
                        help="take the first set whose least determinant reaches this")
    parser.add_argument("--seed", type=whole_number, default=Search.seed, metavar="N",
                        help="default: %(default)s")
    parser.add_argument("--out", type=Path, metavar="FILE",
                        help="write the chosen set, for the parameter matrix_file")
    parser.add_argument("--overwrite", action="store_true", help="replace an existing --out")
    add_json_option(parser)


def _in_paper(design: Design) -> Optional[float]:
    return max(filter(None, TABLE_II.get((design.dispersions, design.psk), ())), default=None)


def _summary(design: Design) -> dict[str, Any]:
    return {"dispersions": design.dispersions, "psk": design.psk, "determinant": design.determinant,
            "paper_determinant": _in_paper(design), "bound": design.bound,
            "matrices": [[[[float(z.real), float(z.imag)] for z in row] for row in matrix]
                         for matrix in design.matrices]}


def _design(arguments: argparse.Namespace) -> int:
    search = Search(arguments.users, arguments.criterion, arguments.antennas, arguments.snr,
                    arguments.starts, arguments.stop_at, arguments.seed)
    if arguments.out and arguments.out.exists() and not arguments.overwrite:
        raise BadInput(f"--out {str(arguments.out)!r} exists: add --overwrite to replace it")
    table = sys.stderr if arguments.json else sys.stdout
    designs: list[Design] = []
    for count in search.choices() if arguments.dispersions is None else [arguments.dispersions]:
        design = search.run(count)
        if not designs:
            print(f"{'Q':>3} {'L':>3} {'least |det|':>12} {'Table II':>9} "
                  f"{f'bound at {search.design_snr_db:g} dB':>17}", file=table)
        designs.append(design)
        print(f"{design.dispersions:3} {design.psk:3} {design.determinant:12.5f} "
              f"{_in_paper(design) or '-':>9} {design.bound:17.5g}", file=table, flush=True)
    chosen = search.choose(designs)
    print(f"best by {search.criterion}: Q = {chosen.dispersions}, L = {chosen.psk}", file=table)
    if arguments.out:
        files.write_text(arguments.out, search.file_text(chosen))
        print(f"matrices: {arguments.out.resolve()}", file=table)
    if arguments.json:
        print(json.dumps({"format": 1, "scheme": "dstsk", "seed": search.seed,
                          "users": search.users, "criterion": search.criterion,
                          "antennas": search.antennas, "snr_db": search.design_snr_db,
                          "starts": search.starts, "best": _summary(chosen),
                          "designs": [_summary(design) for design in designs]}, indent=2))
    return 0


def run(arguments: argparse.Namespace) -> int:
    if arguments.out:
        files.check_output("--out", arguments.out)
    with files.locked("--out", [arguments.out] if arguments.out else []):
        return _design(arguments)
