# SPDX-License-Identifier: GPL-3.0-or-later
"""DSTSK on the air: several users reach one destination through four relays."""
import itertools
from typing import Any

from ..air.scheme import Member, Network
from ..air.slotted import Slotted
from ..errors import BadInput
from ..node_blocks import NodeBlock
from ..values import Settings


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


SCHEME = Dstsk("dstsk")
