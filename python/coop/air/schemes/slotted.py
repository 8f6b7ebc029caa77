# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes whose radios transmit at once, on the slots of a beacon."""
import itertools
from typing import Any

from ... import catalog
from ...errors import BadInput
from ...node_blocks import NodeBlock
from ...radio import Radio
from ...values import Settings
from ..scheme import AirScheme, Member, Network

_CARRIER_MHZ = 915
_OSCILLATORS_PPM = (2, -2, 1.1, -0.7, -1.6, 1.8, 0.3, -1.2, 0.8, -0.2)
_DELAYS = (3.3, 9.8, 6.1, 1.7, 7.4, 4.9, 0.6)


class Slotted(AirScheme):
    def radio_settings(self, info: catalog.NodeInfo, radio: Radio) -> dict[str, Any]:
        # A recording keeps the default lead, with which the node repeats what it did on the air.
        settings = super().radio_settings(info, radio) if radio.live else {}
        least = info.parameters["max_latency"].default
        return {**settings, "timed": radio.kind == "uhd",
                "max_latency": min(max(least, round(0.1 * radio.rate)), 1 << 25)}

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


class Jbd(Slotted):
    def network(self, settings: Settings, files: int) -> Network:
        if files > 2:
            raise BadInput("jbd has two users, so it takes one or two pairs of --in and --out")
        relays = self._relays(self.block("relay", {**settings, "relay": 1}).get("relays"))
        users = [Member(f"user{user + 1}", "user", settings={"user": user + 1}, sends=(user,),
                        receives=(1 - user,)) for user in range(2)]
        # The users cannot hear each other.
        pairs = [*itertools.product(users, relays), *itertools.combinations(relays, 2)]
        links = {(a.name, b.name): {"snr_db": snr_db}
                 for (a, b), snr_db in zip(pairs, itertools.cycle((28, 25, 24, 27)))}
        return self._network(users + relays, links)

    def users_received(self, block: NodeBlock) -> list[int]:
        return [2 - block.get("user")] if block.info.gives else []


class Dstsk(Slotted):
    def network(self, settings: Settings, files: int) -> Network:
        count = self.block("destination", {"users": max(files, 2), **settings}).get("users")
        if files not in (1, count):
            raise BadInput(f"users={count} needs one pair of --in and --out, or {count} pairs")
        destination = Member("destination", "destination", settings={"users": count},
                             receives=tuple(range(count)))
        relays = self._relays(4, users=count)
        users = [Member(f"user{user + 1}", "source", settings={"user": user + 1, "users": count},
                        sends=(user,)) for user in range(count)]
        links: dict[tuple[str, str], dict[str, Any]] = {
            (end.name, relay.name): {"snr_db": 14, "doppler_hz": 15, "k_factor": 20}
            for end in (destination, *users) for relay in relays}
        links.update({(a.name, b.name): {"snr_db": 14}
                      for a, b in itertools.combinations(relays, 2)})
        # The direct links, 9 dB weaker as in the paper, carry only the beacon.
        links.update({(destination.name, user.name): {"snr_db": 5} for user in users})
        return self._network([destination, *relays, *users], links)

    def users_received(self, block: NodeBlock) -> list[int]:
        return list(range(block.get("users"))) if block.info.gives else []

    def patience(self, block: NodeBlock) -> int:
        return 40 * block.node.period() + 10 * block.get("max_latency")


SCHEMES = [Jbd("jbd"), Dstsk("dstsk")]
