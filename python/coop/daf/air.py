# SPDX-License-Identifier: GPL-3.0-or-later
"""D-AF on the air."""
from ..air.two_hop import TwoHop

SCHEME = TwoHop("daf", balance_db=(5, 5))
