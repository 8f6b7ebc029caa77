# SPDX-License-Identifier: GPL-3.0-or-later
"""Run the virtual radio's medium, for flowgraphs and nodes to attach to."""
import argparse
import itertools
import signal
import sys
import time
from typing import Any

from ...air import schemes
from ...air.demo import open_medium
from ...errors import BadInput
from ...radio import Link, Medium, Node
from ..arguments import setting

_TRIANGLE = ("source", "relay", "destination")
_LEAKAGE_DB: Any = 10


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--name", default="default",
                        help="what medium= says in the device arguments (default: default)")
    parser.add_argument("--scheme", help="take the nodes and links of this scheme's demo")
    parser.add_argument("--node", action="append", default=[], metavar="NAME[,SETTING=VALUE]...",
                        help="clock_ppm, carrier_hz, noise_db, leakage_db, latency, tx_phase, "
                             "rx_phase, overflow_every, overflow_samples (default nodes: "
                             f"{', '.join(_TRIANGLE)})")
    parser.add_argument("--link", action="append", default=[], metavar="A,B[,SETTING=VALUE]...",
                        help="loss_db, delay, phase, doppler_hz, k_factor, both_ways (default: "
                             "20 dB between every pair)")
    parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE",
                        dest="settings", help="rate, frequency, bits, seed, real_time (default: "
                                              "true), wait_for_all (default: false)")


def split_entry(option: str, text: str, name_count: int) -> tuple[list[str], dict[str, Any]]:
    parts = [part.strip() for part in text.split(",")]
    names, settings = parts[:name_count], parts[name_count:]
    if len(names) < name_count or any("=" in name for name in names):
        needed = "a name" if name_count == 1 else "two names"
        raise BadInput(f"{option} {text!r} must start with {needed}")
    try:
        return names, dict(map(setting, settings))
    except argparse.ArgumentTypeError as error:
        raise BadInput(f"{option} {text!r}: {error}") from None


def _start(arguments: argparse.Namespace) -> Medium:
    shared: dict[str, Any] = {"real_time": True, "wait_for_all": False,
                              **dict(arguments.settings)}
    if "name" in shared:
        raise BadInput("the medium's name is given with --name")
    shared["name"] = arguments.name
    if arguments.scheme is not None:
        if arguments.node or arguments.link:
            raise BadInput("--scheme brings its own nodes and links: leave out --node and --link")
        scheme = schemes.find(arguments.scheme)
        network = scheme.network({}, 1)
        network.medium.update(shared)
        return open_medium(scheme, network, {})
    nodes = [Node(names[0], **{"leakage_db": _LEAKAGE_DB, **settings})
             for names, settings in (split_entry("--node", text, 1)
                                     for text in arguments.node or _TRIANGLE)]
    links = [Link(names[0], names[1], **settings) for names, settings in
             (split_entry("--link", text, 2) for text in arguments.link)]
    links = links or [Link(a.name, b.name) for a, b in itertools.combinations(nodes, 2)]
    return Medium(nodes, links, **shared)


def _report_changes(medium: Medium) -> None:
    attached = dict.fromkeys(medium.status(), False)
    while True:
        time.sleep(0.25)
        for name, status in medium.status().items():
            if status.attached != attached[name]:
                print(f"{name} attached" if status.attached else
                      f"{name} left: {status.received} samples received, {status.transmitted} "
                      f"sent, {status.clipped} of them clipped", file=sys.stderr)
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
