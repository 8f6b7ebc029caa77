# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the compiled Soapy and UHD examples on the virtual radio. No other radio is ever named.

As a program, with the arguments FOLDER [SLOTTED_SCHEME]..., it runs the UHD examples. UHD's search
broadcasts, so it needs a network namespace of its own.
"""
import itertools
import runpy
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ..air import schemes
from ..air.demo import open_medium
from ..air.scheme import AirScheme
from ..air.slotted import Slotted
from ..node_blocks import NodeBlock
from ..radio import Link, Medium, Node
from ..radio.isolation import is_isolated
from .support import wait_until

ROLES = ("source", "relay", "destination")


def example(folder: str, name: str, medium: Medium, node: str, **options: Any) -> Any:
    device = medium.device(node)
    if "_uhd_" in name:
        device, options["frequency"] = f"type=soapy,{device}", 915e6
        if "_source" not in name or not name.startswith("air"):
            options["rx_gain"] = 0
    return runpy.run_path(str(Path(folder, f"{name}.py")))[name](device=device, **options)


def run_until(tops: list[Any], condition: Callable[[], Any]) -> None:
    for top in tops:
        top.start()
    try:
        wait_until(condition)
    finally:
        # The last to stop may rightly warn that the beacon has gone.
        for block in (block for top in tops for block in vars(top).values()):
            if isinstance(block, NodeBlock):
                block.node.set_log_level("error")
        for top in tops:
            top.stop()
        for top in tops:
            top.wait()


def run_two_hop(folder: str, kind: str, models: Sequence[str] = ("ideal",) * 3) -> None:
    links = [Link(a, b) for a, b in itertools.combinations(ROLES, 2)]
    # As on `gr_coop medium`, which the examples name, a radio hears itself.
    nodes = [Node(role, leakage_db=10, model=model) for role, model in zip(ROLES, models)]
    with Medium(nodes, links) as medium:
        tops = [example(folder, f"air_{kind}_{role}", medium, role) for role in ROLES]
        status = tops[-1].destination.status
        run_until(tops, lambda: len(status().links) == 2 and status().frames_good)


def run_slotted(folder: str, kind: str, scheme: AirScheme) -> None:
    network = scheme.network({}, 1)
    with open_medium(scheme, network, {}) as medium:
        tops = [example(folder, f"{scheme.name}_{kind}_{member.role}", medium, member.name,
                        **{name: value for name, value in member.settings.items()
                           if name in ("user", "relay")})
                for member in network.members]
        ends = [top.node for top in tops if top.node.info.gives]
        run_until(tops, lambda: all(node.status().frames_good for node in ends))


def run_on_models(folder: str) -> None:
    """The device string alone makes each flowgraph suit another radio."""
    for bench in (("hackrf", "pluto", "airspy"), ("lime", "bladerf", "rtlsdr")):
        run_two_hop(folder, "soapy", bench)


def run_all(folder: str, kind: str, slotted: Sequence[str] = ()) -> None:
    run_two_hop(folder, kind)
    for scheme in map(schemes.find, slotted) if slotted else schemes.of_kind(Slotted):
        run_slotted(folder, kind, scheme)


if __name__ == "__main__":
    if not is_isolated():
        sys.exit("UHD runs only where loopback is the one interface")
    run_all(sys.argv[1], "uhd", sys.argv[2:])
