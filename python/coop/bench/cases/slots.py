# SPDX-License-Identifier: GPL-3.0-or-later
import functools
import tempfile
from pathlib import Path
from typing import Any

from gnuradio import blocks, gr

from ...air import schemes
from ...air.slotted import Slotted
from ...air.together import loaded_block, run_together
from ..timing import Case, Work

SCHEMES = schemes.of_kind(Slotted)
FRAMES = {scheme.name: scheme.bench_frames for scheme in SCHEMES}


@functools.cache
def _recorded(scheme: Slotted) -> tuple[Any, dict[str, Any]]:
    """A folder with what one member in each role heard in the demo's network, and the members."""
    folder, network = tempfile.TemporaryDirectory(), scheme.network({}, 1)
    members = {member.role: member for member in network.members}
    run_together(scheme, network, {}, FRAMES[scheme.name],
                 {member.name: Path(folder.name, role) for role, member in members.items()})
    return folder, members


def _replay(scheme: Slotted, role: str) -> Work:
    """A node depends on all that it has sent, so each pass makes a new one, and pays for that."""
    folder, members = _recorded(scheme)
    frames = FRAMES[scheme.name]

    def once() -> int:
        top, block = gr.top_block(), loaded_block(scheme, members[role], {}, frames)
        top.connect(blocks.file_source(gr.sizeof_gr_complex, f"{folder.name}/{role}.sigmf-data"),
                    block, blocks.null_sink(gr.sizeof_gr_complex))
        top.run()
        status = block.status()
        if (status.frames_good if block.info.gives else status.frames_sent) < 0.9 * frames:
            raise RuntimeError(f"the {scheme.name} {role} did not handle what it was timed on")
        # The rounds in which it joins and leaves cost time, and count for nothing.
        return frames * block.node.period()

    return lambda repeats: sum(once() for _ in range(repeats))


CASES = [Case(f"node-{scheme.name}-{role}", "samples/s", functools.partial(_replay, scheme, role))
         for scheme in SCHEMES for role in scheme.roles]
