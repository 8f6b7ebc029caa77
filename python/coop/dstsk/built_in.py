# SPDX-License-Identifier: GPL-3.0-or-later
"""Searches for the built-in sets again, and prints lib/dstsk/sets.c."""
from collections.abc import Iterator

import numpy as np

from .design import CRITERIA, TABLE_II, TABLE_III, Design, Search

STARTS = 1000
USERS = range(2, 6)

FOUR_BY_FOUR = [(0.593, -0.578, 0.531, 0.411, -0.464), (-1.055, -0.409, 0.698, -0.559, -0.179),
                (-0.453, -0.400, -0.633, -0.362, -0.555), (-1.151, -0.842, 0.445, -0.023, 0.304)]
"""The phase and the quaternion of each matrix of the `paper` set that has Q = L = 4."""


def _four_by_four() -> Design:
    matrices = []
    for phase, *quaternion in FOUR_BY_FOUR:
        a, b = (np.array(quaternion) / np.linalg.norm(quaternion)).view(complex)
        matrices.append(np.exp(1j * phase) * np.array([[a, b], [-b.conjugate(), a.conjugate()]]))
    return Design(4, 4, np.nan, np.nan, np.array(matrices, np.complex64))


def _entry(family: str, users: int, design: Design, chosen: bool, origin: str) -> Iterator[str]:
    lines = design.lines()
    yield f"    // {origin}"
    yield (f"    {{COOP_DSTSK_{family.upper()}, {users}, {design.dispersions}, "
           f"{str(chosen).lower()},")
    yield '     "' + "\\n".join(lines[:3]) + '\\n"'
    yield from (f'     "{" ".join(line.split())}\\n"' for line in lines[3:])
    yield "    },"


def _paper_sets(users: int) -> Iterator[str]:
    for count in Search(users).choices():
        chosen, psk = count == TABLE_III[users], 2 ** users // count
        if count == psk == 4:
            yield from _entry("paper", users, _four_by_four(), chosen,
                              "A random draw, fixed because the tests' reference rates are for it.")
            continue
        # Table II is rounded, and some of its entries are the most that is possible.
        search = Search(users, stop_at=round(TABLE_II[count, psk][0] - 5e-6, 6))
        yield from _entry("paper", users, search.run(count), chosen, search.command(count))


def source() -> Iterator[str]:
    yield "// SPDX-License-Identifier: GPL-3.0-or-later"
    yield "// Written by: ./run python -m gnuradio.coop.dstsk.built_in"
    yield '#include "dstsk/sets.h"\n\n// clang-format off'
    yield "const coop_dstsk_set coop_dstsk_sets[] = {"
    for users in USERS:
        yield from _paper_sets(users)
        for criterion in CRITERIA:
            search = Search(users, criterion, starts=STARTS)
            designs = [search.run(count) for count in search.choices()]
            for design in designs:
                yield from _entry(criterion, users, design, design is search.choose(designs),
                                  search.command(design.dispersions))
    yield "    {0},\n};\n// clang-format on"


if __name__ == "__main__":
    print("\n".join(source()))
