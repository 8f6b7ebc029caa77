# SPDX-License-Identifier: GPL-3.0-or-later
"""NSSC on the air."""
from ..air.two_hop import TwoHop

SCHEME = TwoHop("nssc", balance_db=(8, 0))
