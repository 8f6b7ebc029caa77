# SPDX-License-Identifier: GPL-3.0-or-later
"""JBD on the air: two users exchange files through the relays."""
import itertools

from ..air.scheme import Member, Network
from ..air.slotted import Slotted
from ..errors import BadInput
from ..node_blocks import NodeBlock
from ..values import Settings


class Jbd(Slotted):
    bench_frames = 200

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


SCHEME = Jbd("jbd")
