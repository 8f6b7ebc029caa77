# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes whose radios transmit at once, on the slots of a beacon."""
import itertools
from typing import Any

from .. import catalog
from ..radio import Radio
from .scheme import AirScheme, Member, Network

_CARRIER_MHZ = 915
_OSCILLATORS_PPM = (2, -2, 1.1, -0.7, -1.6, 1.8, 0.3, -1.2, 0.8, -0.2)
_DELAYS = (3.3, 9.8, 6.1, 1.7, 7.4, 4.9, 0.6)


class Slotted(AirScheme):
    bench_frames = 24
    """The length of the transfer on which `gr_coop bench` times its nodes."""

    def radio_settings(self, info: catalog.NodeInfo, radio: Radio) -> dict[str, Any]:
        # A recording keeps the default lead, with which the node repeats what it did on the air.
        return super().radio_settings(info, radio) if radio.live else {}

    def _network(self, members: list[Member],
                 links: dict[tuple[str, str], dict[str, Any]]) -> Network:
        """Gives each member an oscillator of its own, and each link a delay."""
        for member, ppm in zip(members, _OSCILLATORS_PPM):
            member.radio.update(clock_ppm=ppm, carrier_hz=ppm * _CARRIER_MHZ, leakage_db=10)
            # An error that every node made would be none.
            if not member.name.endswith(("2", "4")):
                member.settings.update(timing_error=0, carrier_error=0)
        return Network(members, {pair: {"delay": delay, **link} for (pair, link), delay
                                 in zip(links.items(), itertools.cycle(_DELAYS))})

    def _relays(self, count: int, **shared: Any) -> list[Member]:
        return [Member(f"relay{number}", "relay", settings={"relay": number, **shared})
                for number in range(1, count + 1)]
