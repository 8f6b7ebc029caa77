# SPDX-License-Identifier: GPL-3.0-or-later
"""TTCHM on the air."""
from ..air.two_hop import TwoHop


class Ttchm(TwoHop):
    def best(self) -> dict[str, str]:
        # Both ends must agree on these, also between releases and with a recording.
        return {**super().best(), "ratio": "2.5", "states": "16"}


SCHEME = Ttchm("ttchm", balance_db=(13, 0))
