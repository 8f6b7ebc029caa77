# SPDX-License-Identifier: GPL-3.0-or-later
"""Sets of dispersion matrices: the search over every (Q, L), and the text of a matrix file."""
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from .. import core
from ..errors import BadInput

CRITERIA = ("determinant", "bound")
DESIGN_SNR_DB = {1: 7.0, 2: 3.0}
"""By antennas: about where the coded link starts to work."""

TABLE_II = {(2, 2): (1.99846, 1.99822), (2, 4): (1.21914, 1.36047), (4, 2): (1.41065, 1.41172),
            (2, 8): (0.58578, None), (4, 4): (0.75919, 0.80871), (8, 2): (0.47171, 0.42625),
            (2, 16): (0.15224, None), (4, 8): (0.40317, None), (8, 4): (0.21126, 0.20731),
            (16, 2): (0.092138, 0.10477)}
"""The paper's least determinants by (Q, L), for one antenna and, where legible, for two."""

TABLE_III = {2: 2, 3: 4, 4: 4, 5: 4}
"""The paper's Q for each number of users."""


@dataclass(frozen=True)
class Design:
    dispersions: int
    psk: int
    determinant: float
    bound: float
    matrices: NDArray[np.complex64]

    def lines(self) -> list[str]:
        rows = self.matrices.view(np.float32).reshape(-1, 8)
        return [f"gr-coop-dstsk-matrices {core.DSTSK_FILE_VERSION}",
                f"dispersions {self.dispersions}", f"psk {self.psk}",
                *("matrix" + "".join(f" {part:10.7f}" for part in row) for row in rows)]


@dataclass(frozen=True)
class Search:
    users: int = 4
    criterion: str = "determinant"
    antennas: int = 1
    snr_db: Optional[float] = None
    starts: int = 100
    stop_at: Optional[float] = None
    seed: int = 1

    def __post_init__(self) -> None:
        if not 1 <= self.users <= core.DSTSK_MAX_USERS:
            raise BadInput(f"users={self.users} is not allowed: it must be from 1 to "
                           f"{core.DSTSK_MAX_USERS}")
        if self.antennas not in DESIGN_SNR_DB:
            raise BadInput(f"antennas={self.antennas} is not allowed: it must be 1 or 2")
        if self.stop_at is not None and self.criterion != "determinant":
            raise BadInput("--stop-at needs --criterion determinant")

    @property
    def design_snr_db(self) -> float:
        return DESIGN_SNR_DB[self.antennas] if self.snr_db is None else self.snr_db

    def choices(self) -> list[int]:
        """Each Q of Table I."""
        return [2 ** bits for bits in range(1, self.users)] or [1]

    def score(self, book: Any) -> Design:
        matrices = np.zeros((book.dispersions, 2, 2), np.complex64)
        core.dstsk_matrices_of(book, matrices)
        return Design(book.dispersions, book.psk, core.dstsk_min_determinant(book),
                      core.dstsk_label_bound(book, self.antennas, self.design_snr_db), matrices)

    def run(self, dispersions: int) -> Design:
        if dispersions not in [1, *self.choices()]:
            raise BadInput(f"dispersions={dispersions} is not allowed with users={self.users}: it "
                           f"must be a power of 2, at most {self.choices()[-1]}")
        stop = {} if self.stop_at is None else {"stop_at": self.stop_at}
        return self.score(core.dstsk_search({
            "criterion": self.criterion, "dispersions": dispersions,
            "psk": 2 ** self.users // dispersions, "antennas": self.antennas,
            "snr_db": self.design_snr_db, "starts": self.starts, "seed": self.seed, **stop}))

    def choose(self, designs: list[Design]) -> Design:
        """By determinant this is the paper's MMBCS. Of equals, the first wins."""
        if self.criterion == "bound":
            return min(designs, key=lambda design: float(f"{design.bound:.4e}"))
        return max(designs, key=lambda design: round(design.determinant, 4))

    def command(self, dispersions: int) -> str:
        """The command that finds the same set again."""
        options: dict[str, Any] = {"users": self.users, "dispersions": dispersions,
                                   "criterion": self.criterion, "antennas": self.antennas,
                                   "snr": self.snr_db, "starts": self.starts,
                                   "stop-at": self.stop_at, "seed": self.seed}
        defaults = {"criterion": Search.criterion, "antennas": Search.antennas,
                    "starts": Search.starts, "seed": Search.seed}
        return "gr_coop design dstsk" + "".join(
            f" --{name} {value}" for name, value in options.items() if value != defaults.get(name))

    def file_text(self, design: Design) -> str:
        return "\n".join([f"# {self.command(design.dispersions)}",
                          f"# Least |det| {design.determinant:.5f}. Each matrix is row by row, "
                          "real part then imaginary.", *design.lines(), ""])
