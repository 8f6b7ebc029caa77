# SPDX-License-Identifier: GPL-3.0-or-later
"""Run the virtual radio's medium, for flowgraphs and nodes to attach to."""
import argparse
import itertools
import re
import signal
import sys
import time
from typing import Any

from ...air import schemes
from ...air.demo import open_medium
from ...air.scheme import Network
from ...errors import BadInput
from ...names import spelled
from ...radio import Link, Medium, Node, NodeStatus
from ..arguments import setting

_TRIANGLE = ("source", "relay", "destination")
_LEAKAGE_DB: Any = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--name", default="default",
                        help="what medium= says in the device arguments (default: default)")
    parser.add_argument("--scheme", help="take the nodes and links of this scheme's demo, which "
                                         "--node and --link then change")
    parser.add_argument("--node", action="append", default=[], metavar="NAME[,SETTING=VALUE]...",
                        help="model (hackrf, rtlsdr, airspy, pluto, lime, bladerf or b200), rate, "
                             "clock_ppm, carrier_hz, noise_db, leakage_db, latency, tx_delay, "
                             "tx_phase, rx_phase, reference, overflow_every, overflow_samples; "
                             "the impairments drift, drift_s, linewidth_hz, phase_noise_db, "
                             "loop_hz, iq_gain_db, iq_degrees, rx_inverted, tx_inverted, dc_db, "
                             "carrier_leak_db, tone_db, tone_hz, saturation_db, smoothness, "
                             f"typical (default nodes: {', '.join(_TRIANGLE)})")
    parser.add_argument("--link", action="append", default=[], metavar="A,B[,SETTING=VALUE]...",
                        help="loss_db, delay, phase, doppler_hz, k_factor, shift_hz, both_ways "
                             "(default: 20 dB between every pair)")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="rate, frequency, bits, seed, real_time (default: "
                                              "true), wait_for_all (default: false)")


def split_entry(option: str, text: str, name_count: int) -> tuple[list[str], dict[str, Any]]:
    parts = [part.strip() for part in text.split(",")]
    names, settings = parts[:name_count], parts[name_count:]
    if len(names) < name_count or any("=" in name for name in names):
        needed = "a name" if name_count == 1 else "two names"
        raise BadInput(f"{option} {text!r} must start with {needed}")
    # A number without a name continues a list.
    settings = re.split(r",(?![-+.\d][^,=]*(?:,|$))", ",".join(settings)) if settings else []
    try:
        return names, dict(map(setting, settings))
    except argparse.ArgumentTypeError as error:
        raise BadInput(f"{option} {text!r}: {error}") from None


def adjust(network: Network, arguments: argparse.Namespace) -> None:
    """Lays --node and --link over a scheme's network."""
    members = {member.name: member for member in network.members}

    def parsed(option: str, text: str, count: int) -> tuple[list[str], dict[str, Any]]:
        names, settings = split_entry(option, text, count)
        names = [spelled(name, members) for name in names]
        if not set(names) <= set(members):
            raise BadInput(f"{option} {text!r}: the nodes are {', '.join(members)}")
        return names, settings

    for (name,), settings in (parsed("--node", text, 1) for text in arguments.node):
        members[name].radio.update(settings)
    for (a, b), settings in (parsed("--link", text, 2) for text in arguments.link):
        network.links.setdefault((b, a) if (b, a) in network.links else (a, b), {}).update(settings)


def _start(arguments: argparse.Namespace) -> Medium:
    shared: dict[str, Any] = {"real_time": True, "wait_for_all": False,
                              **dict(arguments.settings)}
    if "name" in shared:
        raise BadInput("the medium's name is given with --name")
    shared["name"] = arguments.name
    if arguments.scheme is not None:
        scheme = schemes.find(arguments.scheme)
        network = scheme.network({}, 1)
        adjust(network, arguments)
        network.medium.update(shared)
        return open_medium(scheme, network, {})
    nodes = [Node(names[0], **{"leakage_db": _LEAKAGE_DB, **settings})
             for names, settings in (split_entry("--node", text, 1)
                                     for text in arguments.node or _TRIANGLE)]
    links = [Link(names[0], names[1], **settings) for names, settings in
             (split_entry("--link", text, 2) for text in arguments.link)]
    links = links or [Link(a.name, b.name) for a, b in itertools.combinations(nodes, 2)]
    return Medium(nodes, links, **shared)


def _faults(status: NodeStatus) -> str:
    counts = {"samples dropped at the close": status.dropped, "late bursts": status.late,
              "underflows": status.underflows, "overflows": status.overflows}
    return "".join(f", {count} {name}" for name, count in counts.items() if count)


def _report_changes(medium: Medium) -> None:
    attached = dict.fromkeys(medium.status(), False)
    while True:
        time.sleep(0.25)
        for name, status in medium.status().items():
            if status.attached != attached[name]:
                print(f"{name} attached" if status.attached else
                      f"{name} left: {status.received} samples received, {status.transmitted} "
                      f"sent, {status.clipped} of them clipped{_faults(status)}",
                      file=sys.stderr)
            attached[name] = status.attached


def run(arguments: argparse.Namespace) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with _start(arguments) as medium:
        try:
            print("\n".join(medium.device(node.name) for node in medium.nodes), flush=True)
            print("The medium is running. Ctrl-C stops it.", file=sys.stderr)
            _report_changes(medium)
        except KeyboardInterrupt:
            pass
    return 0
