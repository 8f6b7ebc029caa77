# SPDX-License-Identifier: GPL-3.0-or-later
"""A demo's whole network in one flowgraph, for measurements that need many runs."""
import contextlib
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Optional

import numpy as np
from gnuradio import gr

from .. import radio as radios
from ..node_blocks import NodeBlock, Status
from ..values import Settings
from .demo import open_medium
from .scheme import AirScheme, Member, Network


def loaded_block(scheme: AirScheme, member: Member, settings: Settings, frames: int) -> NodeBlock:
    """A member's block, with a whole transfer of random frames queued if it sends."""
    block = scheme.block(member.role, {"session": 1, **settings, **member.settings})
    block.node.set_log_level("error")
    for user in member.sends:
        block.node.send(np.random.default_rng(user).bytes(frames * block.get("frame_bytes")))
        block.node.end_transfer()
    return block


def run_together(scheme: AirScheme, network: Network, settings: Settings, frames: int,
                 recordings: Optional[Mapping[str, Path]] = None) -> dict[str, Status]:
    """Sends `frames` from each user. `recordings` saves what the members that it names hear."""
    top = gr.top_block()
    blocks = {member.name: loaded_block(scheme, member, settings, frames)
              for member in network.members}

    def is_over(member: Member) -> bool:
        status = blocks[member.name].status()
        return (status.done or status.frames_good == frames * len(member.receives) or
                status.samples - status.last_heard > scheme.patience(blocks[member.name]))

    with contextlib.ExitStack() as stack:
        medium = stack.enter_context(open_medium(scheme, network, settings))
        for name, block in blocks.items():
            chosen = radios.Settings(medium.radio(name), record=(recordings or {}).get(name))
            radio = stack.enter_context(radios.Radio(chosen, True, block.info.transmits))
            scheme.connect(top, radio, block)
        top.start()
        try:
            while not all(is_over(member) for member in network.members if member.receives):
                time.sleep(0.02)
        finally:
            top.stop()
            top.wait()
    return {name: block.status() for name, block in blocks.items()}


def frame_loss(scheme: AirScheme, settings: Settings, frames: int, seeds: range) -> float:
    """In the demo's geometry, over all users. Each seed draws other RF phases, fading and noise."""
    sent = good = 0
    for seed in seeds:
        network = scheme.network(settings, 1)
        network.medium["seed"] = seed
        sent += frames * sum(len(member.sends) for member in network.members)
        good += sum(status.frames_good
                    for status in run_together(scheme, network, settings, frames).values())
    return 1 - good / sent
