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
from typing import Any, Optional

from tqdm import tqdm

from ...air.demo import Demo, without_relays
from ...air.demo_radios import require_uhd_bridge, set_rate, use_usrps
from ...air.isolated_demo import run_isolated
from ...air.scheme import Network
from ...air.status_line import carrier_text
from ...air.transfer import open_input, refuse_shared_files
from ...errors import BadInput
from ...files import check_output, make_folder
from ...radio.sample_pipe import is_pipe, is_standard
from ...transfer.receiver import describe_runs
from ...transfer.sender import Sending
from ..air_arguments import (add_air_options, add_sending_options, interrupt_once,
                             scheme_and_settings, sending_of)
from ..arguments import whole_number
from .medium import adjust

_MAX_BYTES = 1 << 30


def configure(parser: argparse.ArgumentParser) -> None:
    add_air_options(parser)
    add_sending_options(parser)
    parser.add_argument("--in", action="append", required=True, dest="inputs", metavar="FILE",
                        help="the file to send, once for each user; - is standard input")
    parser.add_argument("--out", action="append", required=True, dest="outputs", metavar="FILE",
                        help="where that file arrives; - is standard output")
    parser.add_argument("--no-relay", action="store_true", help="leave the relays switched off")
    parser.add_argument("--node", action="append", default=[], metavar="NAME,SETTING=VALUE...",
                        help="changes a radio, as in `gr_coop medium`: source,model=hackrf")
    parser.add_argument("--link", action="append", default=[], metavar="A,B,SETTING=VALUE...",
                        help="changes a link; snr_db sets its Es/N0")
    parser.add_argument("--record", type=Path, metavar="FOLDER",
                        help="save what each node receives there, as SigMF")
    parser.add_argument("--seed", type=whole_number, default=1, metavar="N", help="default: 1")
    parser.add_argument("--rate", type=float, metavar="HZ",
                        help="samples a second on the air (default: 1e6); a model that lacks this "
                             "rate resamples from its next")
    parser.add_argument("--driver", choices=("soapy", "uhd"), default="soapy",
                        help="uhd runs each node as a B200 through gr-uhd, without a network")


def _prepare(network: Network, arguments: argparse.Namespace) -> Network:
    if arguments.rate is not None:
        if not 1e4 <= arguments.rate <= 1e8:
            raise BadInput(f"--rate {arguments.rate:g} is out of range: 1e4 to 1e8")
        set_rate(network, arguments.rate)
    if arguments.driver == "uhd":
        require_uhd_bridge()
        use_usrps(network)
    adjust(network, arguments)
    network.medium["seed"] = arguments.seed
    return without_relays(network) if arguments.no_relay else network


def _spool(name: str, folder: Path) -> Path:
    """A copy is a file that ends, which keeps a run repeatable. Its name goes on the air."""
    folder.mkdir()
    copy = folder / (Path(name).name or "-")
    with open(open_input(name), "rb") as original, copy.open("wb") as spooled:
        is_too_long = os.fstat(original.fileno()).st_size > _MAX_BYTES
        while not is_too_long and (data := original.read(1 << 20)):
            spooled.write(data)
            is_too_long = spooled.tell() > _MAX_BYTES
    if is_too_long:
        raise BadInput(f"--in {name!r} is more than the demo's limit of 1 GiB")
    return copy


def _pour(received: Path, name: str) -> None:
    with contextlib.ExitStack() as stack:
        target = (sys.stdout.buffer if is_standard(Path(name), 1)
                  else stack.enter_context(open(name, "wb")))
        shutil.copyfileobj(stack.enter_context(received.open("rb")), target)


def _problem(user: dict[str, Any]) -> Optional[str]:
    if user["verified"]:
        return None
    cause = (f"missing frames: {describe_runs(user['missing'], 40)}" if user["missing"]
             else "the copy could not be verified")
    return cause + (f"; what arrived is in {user['partial']!r}" if user["partial"] else "")


def _summary(report: dict[str, Any]) -> str:
    lines = [f"{name} heard {sender} at {link['snr_db']:.1f} dB, {carrier_text(link['carrier_hz'])}"
             for name, node in report["nodes"].items()
             for sender, link in node.get("links", {}).items()]
    if report["frames_missing"]:
        lines += [f"{name}: {node['diagnosis']}" for name, node in report["nodes"].items()
                  if node.get("diagnosis")]
    repaired = f" ({report['frames_repaired']} by repair)" * bool(report["frames_repaired"])
    return "\n".join([*lines, f"{report['frames_sent']} frames sent, {report['frames_delivered']} "
                              f"delivered{repaired}, {report['frames_missing']} missing"
                              + "; the copy is verified" * report["verified"]])


def run(arguments: argparse.Namespace) -> int:
    scheme, settings = scheme_and_settings(arguments)
    if len(arguments.inputs) != len(arguments.outputs):
        raise BadInput("--in and --out come in pairs, one for each user")
    if arguments.json and "-" in arguments.outputs:
        raise BadInput("--json and --out - would both write to standard output")
    network = _prepare(scheme.network(settings, len(arguments.inputs)), arguments)
    refuse_shared_files(arguments.inputs, arguments.outputs)
    files = [None if is_pipe(Path(name), 1) else Path(name).absolute()
             for name in arguments.outputs]
    for name, file in zip(arguments.outputs, files):
        if file:
            check_output("--out", Path(name))
    sending = sending_of(arguments) or Sending()
    if arguments.record:
        make_folder("--record", arguments.record)
        check_output("--record", arguments.record / f"{network.members[0].name}.sigmf-data")
    interrupt_once()
    with tempfile.TemporaryDirectory(prefix="gr_coop-demo-") as folder:
        inputs = [_spool(name, Path(folder, f"sent-{user}"))
                  for user, name in enumerate(arguments.inputs)]
        # One file serves every user.
        inputs *= sum(len(member.sends) for member in network.members) // len(inputs)
        demo = Demo(scheme, network, settings, inputs, Path(folder), arguments.record,
                    arguments.driver, sending, files)
        run_demo = run_isolated if arguments.driver == "uhd" else Demo.run
        with tqdm(total=sum(path.stat().st_size for path in inputs), unit="B", unit_scale=True,
                  leave=False, disable=not sys.stderr.isatty()) as bar:
            report = run_demo(demo, lambda received: bar.update(received - bar.n))
        for user in report["users"]:
            index, partial = user["user"], user["partial"]
            if index < len(files) and files[index]:
                continue
            user["partial"] = None
            received = Path(partial or demo.received(index))
            if index < len(files) and received.exists():
                _pour(received, arguments.outputs[index])
    if arguments.json:
        print(json.dumps(report, indent=2))
    print(_summary(report), file=sys.stderr if arguments.json or "-" in arguments.outputs else None)
    for user in report["users"]:
        if problem := _problem(user):
            whose = f"user {user['user_number']}: " * (len(report["users"]) > 1)
            print(f"gr_coop: {whose}{problem}", file=sys.stderr)
    return 0 if report["verified"] else 1
