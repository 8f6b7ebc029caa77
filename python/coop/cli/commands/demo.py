# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file through all nodes of a scheme, on the virtual radio."""
import argparse
import contextlib
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ...air.demo import Demo, without_relays
from ...air.scheme import Network
from ...air.transfer import describe_runs, open_input, refuse_shared_files
from ...errors import BadInput
from ...files import check_output, replacing
from ..air_arguments import add_air_options, interrupt_once, scheme_and_settings
from ..arguments import whole_number
from .medium import split_entry

_MAX_BYTES = 1 << 30


def configure(parser: argparse.ArgumentParser) -> None:
    add_air_options(parser)
    parser.add_argument("--in", action="append", required=True, dest="inputs", metavar="FILE",
                        help="the file to send, once for each user; - is standard input")
    parser.add_argument("--out", action="append", required=True, dest="outputs", metavar="FILE",
                        help="where that file arrives; - is standard output")
    parser.add_argument("--no-relay", action="store_true", help="leave the relays switched off")
    parser.add_argument("--node", action="append", default=[], metavar="NAME,SETTING=VALUE...",
                        help="changes a radio, as in `gr_coop medium`")
    parser.add_argument("--link", action="append", default=[], metavar="A,B,SETTING=VALUE...",
                        help="changes a link; snr_db sets its Es/N0")
    parser.add_argument("--record", type=Path, metavar="FOLDER",
                        help="save what each node receives there, as SigMF")
    parser.add_argument("--seed", type=whole_number, default=1, metavar="N", help="default: 1")


def _adjust(network: Network, arguments: argparse.Namespace) -> Network:
    members = {member.name: member for member in network.members}

    def parsed(option: str, text: str, count: int) -> tuple[list[str], dict[str, Any]]:
        names, settings = split_entry(option, text, count)
        if not set(names) <= set(members):
            raise BadInput(f"{option} {text!r}: the nodes are {', '.join(members)}")
        return names, settings

    for (name,), settings in (parsed("--node", text, 1) for text in arguments.node):
        members[name].radio.update(settings)
    for (a, b), settings in (parsed("--link", text, 2) for text in arguments.link):
        network.links.setdefault((b, a) if (b, a) in network.links else (a, b), {}).update(settings)
    network.medium["seed"] = arguments.seed
    return without_relays(network) if arguments.no_relay else network


def _is_stream(name: str) -> bool:
    return name == "-" or (os.path.exists(name) and not os.path.isfile(name)
                           and not os.path.isdir(name))


def _spool(name: str, copy: Path) -> Path:
    """A copy is a file that ends, which keeps a run repeatable."""
    with open(open_input(name), "rb") as original, copy.open("wb") as spooled:
        is_too_long = os.fstat(original.fileno()).st_size > _MAX_BYTES
        while not is_too_long and (data := original.read(1 << 20)):
            spooled.write(data)
            is_too_long = spooled.tell() > _MAX_BYTES
    if is_too_long:
        raise BadInput(f"--in {name!r} is more than the demo's limit of 1 GiB")
    return copy


def _hand_over(received: Path, name: str) -> None:
    with contextlib.ExitStack() as stack:
        if name == "-":
            target = sys.stdout.buffer
        else:
            path = Path(name) if _is_stream(name) else stack.enter_context(replacing(Path(name)))
            target = stack.enter_context(path.open("wb"))
        shutil.copyfileobj(stack.enter_context(received.open("rb")), target)


def _summary(report: dict[str, Any]) -> str:
    lines = [f"{name} heard {sender} at {link['snr_db']:.1f} dB, {link['carrier_hz']:+.0f} Hz"
             for name, node in report["nodes"].items()
             for sender, link in node.get("links", {}).items()]
    return "\n".join([*lines, f"{report['frames_sent']} frames sent, {report['frames_delivered']} "
                              f"delivered, {report['frames_missing']} missing"])


def run(arguments: argparse.Namespace) -> int:
    scheme, settings = scheme_and_settings(arguments)
    if len(arguments.inputs) != len(arguments.outputs):
        raise BadInput("--in and --out come in pairs, one for each user")
    if arguments.json and "-" in arguments.outputs:
        raise BadInput("--json and --out - would both write to standard output")
    network = _adjust(scheme.network(settings, len(arguments.inputs)), arguments)
    refuse_shared_files(arguments.inputs, arguments.outputs)
    for name in arguments.outputs:
        if not _is_stream(name):
            check_output("--out", Path(name))
    if arguments.record:
        check_output("--record", arguments.record / f"{network.members[0].name}.sigmf-data")
    interrupt_once()
    with tempfile.TemporaryDirectory(prefix="gr_coop-demo-") as folder:
        inputs = [_spool(name, Path(folder, f"sent-{user}"))
                  for user, name in enumerate(arguments.inputs)]
        # One file serves every user.
        inputs *= sum(len(member.sends) for member in network.members) // len(inputs)
        demo = Demo(scheme, network, settings, inputs, Path(folder), arguments.record)
        with tqdm(total=sum(path.stat().st_size for path in inputs), unit="B", unit_scale=True,
                  leave=False, disable=not sys.stderr.isatty()) as bar:
            report = demo.run(lambda received: bar.update(received - bar.n))
        for index, name in enumerate(arguments.outputs):
            # A transfer that brought nothing must not cost the user an older file.
            lost = report["frames_missing"] and not demo.received(index).stat().st_size
            if not (lost and os.path.isfile(name)):
                _hand_over(demo.received(index), name)
    if arguments.json:
        print(json.dumps(report, indent=2))
    print(_summary(report), file=sys.stderr if arguments.json or "-" in arguments.outputs else None)
    for user in report["users"]:
        if user["missing"]:
            whose = f"user {user['user']}: " * (len(report["users"]) > 1)
            print(f"gr_coop: {whose}missing frames: {describe_runs(user['missing'])}",
                  file=sys.stderr)
    return 1 if report["frames_missing"] else 0
