# SPDX-License-Identifier: GPL-3.0-or-later
"""Drives any node block with what it heard in its scheme's demo, for the tests of the rules."""
import functools
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
import pmt
from gnuradio import blocks, gr

from .. import NODES, catalog
from ..air import schemes
from ..air.demo import Demo
from ..transfer.sender import Sender, Sending
from .support import run_to_end

FRAMES = 4


@dataclass(frozen=True)
class Scene:
    """One node's part in a demo in which every user sent `data`."""
    info: catalog.NodeInfo
    settings: dict[str, Any]
    heard: Any
    data: bytes
    users: int

    def block(self) -> Any:
        return NODES[self.info.name](**self.settings)

    def _send_as_in_the_demo(self, block: Any) -> None:
        """A node that cancels its own echo must send again all that it sent then."""
        with tempfile.TemporaryFile(buffering=0) as file:
            file.write(self.data)
            file.seek(0)
            Sender(file.fileno(), b"sent", block.node, block.get("frame_bytes"),
                   block.get("session"), Sending(repair=0)).top_up()

    def replay(self, heard: Optional[Any] = None, chunk: int = 100_000_000,
               block: Any = None, top: Any = None) -> tuple[Any, list[tuple[int, int, bytes]]]:
        """The samples that the block sends, and its PDUs as user, sequence and bytes."""
        top, block = top or gr.top_block(), block or self.block()
        messages = blocks.message_debug()
        if self.info.gives:
            top.msg_connect(block, "pdus_out", messages, "store")
        if self.info.takes and self.info.gives:
            self._send_as_in_the_demo(block)
        elif self.info.takes:
            block.node.send(self.data)
            block.node.end_transfer()
        # Files, because millions of samples are slow to pass through Python lists.
        with tempfile.NamedTemporaryFile() as source, tempfile.NamedTemporaryFile() as sent:
            (self.heard if heard is None else heard).tofile(source.name)
            sink = blocks.file_sink(gr.sizeof_gr_complex, sent.name)
            top.connect(blocks.file_source(gr.sizeof_gr_complex, source.name), block,
                        *[sink] * self.info.transmits)
            run_to_end(top, chunk)
            samples = np.fromfile(sent.name, np.complex64)
        pdus = [pmt.to_python(messages.get_message(i)) for i in range(messages.num_messages())]
        assert all(meta["user_number"] == meta["user"] + 1 for meta, _ in pdus)
        return samples, [(meta["user"], meta["sequence"], bytes(data)) for meta, data in pdus]


@functools.cache
def _scenes_of(name: str) -> dict[str, Scene]:
    scheme = schemes.find(name)
    wanted = {"frame_bytes": 16, "samples_per_symbol": 2, "session": 7, "chips": 31,
              "max_latency": 40000}
    shared = {key: value for key, value in wanted.items() if key in scheme.parameters()}
    network, data = scheme.network(shared, 1), np.random.default_rng(1).bytes(16 * FRAMES)
    scenes = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "sent").write_bytes(data)
        files = [folder / "sent"] * sum(len(member.sends) for member in network.members)
        nodes = Demo(scheme, network, shared, files, folder, folder).run()["nodes"]
        length = min(node["samples"] for node in nodes.values())
        for member in network.members:
            info = scheme.role(member.role)
            # It must have the lead that it had in the demo, to know its own bursts.
            lead = min(32768, shared.get("max_latency", 1 << 20) // 2)
            settings = {"clock": "receiver", "lead": lead, **shared, **member.settings}
            # A relay runs on until it is stopped, and hears nothing more.
            count = -1 if member.sends or member.receives else length + (1 << 16)
            scenes[info.name] = Scene(
                info, {key: value for key, value in settings.items() if key in info.parameters},
                np.fromfile(folder / f"{member.name}.sigmf-data", np.complex64, count), data,
                len(member.receives))
    return scenes


def scene(info: catalog.NodeInfo) -> Scene:
    """Fails for a node that no demo uses."""
    return _scenes_of(info.scheme)[info.name]
