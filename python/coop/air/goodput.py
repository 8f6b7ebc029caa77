# SPDX-License-Identifier: GPL-3.0-or-later
"""What a scheme carries on the virtual radio, and the SNR that it needs for that."""
import bisect
from collections.abc import Iterator
from typing import Optional

from ..radio.settings import DEFAULT_RATE
from ..values import Settings
from .scheme import AirScheme, Network
from .together import run_together
from .trials import TARGET_LOSS
from .two_hop import HOPS, TwoHop

SNRS_DB = [half / 2 for half in range(-8, 55)]
RUNS = 4
# A source must keep to the medium's time, and a relay answer ahead of it.
_ON_THE_MEDIUM = {"clock": "receiver", "lead": 32768}


def _level_network(scheme: AirScheme, settings: Settings, snr_db: float, direct: bool) -> Network:
    """The demo's oscillators and delays, with one SNR on every link and no fading."""
    network = scheme.network(settings, 1)
    network.links = {pair: {"snr_db": snr_db, "delay": link["delay"]}
                     for pair, link in network.links.items() if direct or pair != HOPS[0]}
    return network


def _loss(scheme: AirScheme, settings: Settings, network: Network, frames: int,
          seed: int) -> float:
    """Ends early, with too low a figure, once that is over TARGET_LOSS."""
    each = -(-frames // RUNS)
    sent, lost = each * sum(len(member.sends) for member in network.members), 0
    for run in range(RUNS):
        network.medium["seed"] = seed + run
        ends = run_together(scheme, network, {**_ON_THE_MEDIUM, **settings}, each)
        lost += sent - sum(status.frames_good for status in ends.values())
        if lost > TARGET_LOSS * RUNS * sent:
            break
    return lost / (RUNS * sent)


def needed_snr(scheme: AirScheme, settings: Settings, frames: int, seed: int,
               direct: bool = True) -> Optional[float]:
    """The least of SNRS_DB that loses no more than TARGET_LOSS, or None."""
    def is_enough(snr_db: float) -> bool:
        network = _level_network(scheme, settings, snr_db, direct)
        return _loss(scheme, settings, network, frames, seed) <= TARGET_LOSS

    index = bisect.bisect_left(SNRS_DB, True, key=is_enough)
    return SNRS_DB[index] if index < len(SNRS_DB) else None


def bits_per_second(scheme: AirScheme, settings: Settings, frames: int, seed: int) -> float:
    """For each user at DEFAULT_RATE: a frame a period, less those that strong links lose."""
    network = _level_network(scheme, settings, SNRS_DB[-1], True)
    if (loss := _loss(scheme, settings, network, frames, seed)) > TARGET_LOSS:
        raise RuntimeError(f"over {TARGET_LOSS:.0%} of the frames are lost at {SNRS_DB[-1]:g} dB")
    sender = next(member for member in network.members if member.sends)
    block = scheme.block(sender.role, {**settings, **sender.settings})
    return (1 - loss) * 8 * block.get("frame_bytes") * DEFAULT_RATE / block.node.period()


def results(scheme: AirScheme, settings: Settings, frames: int,
            seed: int) -> Iterator[tuple[str, Optional[float]]]:
    yield "goodput_kb_per_s", bits_per_second(scheme, settings, frames, seed) / 1e3
    yield "snr_db", needed_snr(scheme, settings, frames, seed)
    if isinstance(scheme, TwoHop):
        yield "snr_db_without_direct_link", needed_snr(scheme, settings, frames, seed, False)
