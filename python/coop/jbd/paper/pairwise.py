# SPDX-License-Identifier: GPL-3.0-or-later
"""Counts pairwise errors for Fig. 7, which the bit error rate of a link does not show."""
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...reproduce import Estimate
from ...stage import Stage

BLOCKS, CARRIERS = 400, 64
DELAYS = [(5, 14), (3, 9)]


@dataclass(frozen=True)
class System:
    code: str
    relays: int
    flipped: int
    """The two codewords differ in this many symbols, from the first."""

    def link(self, snr_db: float) -> dict[str, Any]:
        return {"code": self.code, "gain": "average", "relay_power": 1 / self.relays,
                "snr_db": snr_db}


def _channel(snr_db: float, delay: int, stream: int, path: int, noise: bool) -> Stage:
    return Stage("multipath_channel", frame_length=BLOCKS * (CARRIERS + 16), delay=delay,
                 snr_db=snr_db, stream=stream, path=path, noise=noise)


def pairwise_error_rate(system: System, snr_db: float, frames: int) -> Estimate:
    """How often the paper's receiver at B prefers the rival codeword to the one that A sent."""
    shared = {"code": system.code, "blocks": BLOCKS, "scramble": False}
    users = [Stage("jbd_user", user=user, **shared) for user in "ab"]
    sources = [Stage("bit_source", stream=stream) for stream in (0, 1)]
    receiver = Stage("jbd_receiver", user="b", estimator="paper", detector="differential",
                     symbols=True, **shared)
    branches = [([_channel(snr_db, DELAYS[r % 2][u], 3 * r + u, 3 * r + u, u == 0) for u in (0, 1)],
                 Stage("jbd_relay", relay=r + 1, blocks=BLOCKS, **system.link(snr_db)),
                 _channel(snr_db, DELAYS[r % 2][1], 3 * r + 2, 3 * r + 1, r == 0))
                for r in range(system.relays)]

    def arriving(sent: list[NDArray[Any]]) -> Any:
        return sum(down.process(*relay.process(sum(up.process(samples)[0]
                                                   for up, samples in zip(ups, sent))))[0]
                   for ups, relay, down in branches)

    def frame_rate() -> float:
        bits = [source.process(frames=users[0].inputs[0].frame_items)[0] for source in sources]
        sent = [user.process(data)[0] for user, data in zip(users, bits)]
        symbols = receiver.process(arriving(sent), bits[1])[1]
        margins = (symbols.real * (1 - 2 * bits[0].astype(np.float32))).reshape(
            -1, system.relays, CARRIERS)
        return float(np.mean(margins[:, :system.flipped].sum(axis=1) < 0))

    rates = np.array([frame_rate() for _ in range(frames)])
    mean, spread = float(rates.mean()), 2 * float(rates.std(ddof=1)) / math.sqrt(frames)
    # One bad carrier in a frame would go unseen about this often.
    unseen = 0.75 / (frames * CARRIERS) if mean == 0 else 0
    return Estimate(mean, max(mean - spread, 0), mean + spread + unseen)
