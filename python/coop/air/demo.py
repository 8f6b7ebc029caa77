# SPDX-License-Identifier: GPL-3.0-or-later
"""Every node of a scheme as a process of its own, on one virtual medium."""
import contextlib
import glob
import json
import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Optional

from .. import core
from ..errors import BadInput
from ..radio import Link, Medium, Node
from ..radio.isolation import is_isolated
from ..radio.settings import DEFAULT_RATE
from ..transfer.sender import Sending
from ..values import Settings, as_text, parse_number
from .demo_radios import radio_options
from .scheme import AirScheme, Member, Network

_COMMAND = "import sys; from gnuradio.coop.cli.main import main; sys.exit(main())"
_NOISE_DB = -50
_RADIO_FAULTS = ("overflows", "late", "underflows", "dropped")
_PASSED_ON = ("frames_repaired", "verified", "sha256", "partial")


def without_relays(network: Network) -> Network:
    kept = {member.name: member for member in network.members if member.sends or member.receives}
    links = {pair: link for pair, link in network.links.items() if set(pair) <= set(kept)}
    return Network(list(kept.values()), links, network.medium)


def _decibels(owner: str, name: str, value: Any) -> float:
    try:
        return float(parse_number(as_text(value), core.UNIT_DECIBEL))
    except BadInput:
        raise BadInput(f"{owner}: {name}={value} is not a number") from None


def open_medium(scheme: AirScheme, network: Network, settings: Settings) -> Medium:
    radios = {member.name: {"noise_db": _NOISE_DB, **member.radio} for member in network.members}
    first = network.members[0]
    block = scheme.block(first.role, {**settings, **first.settings})
    # snr_db holds at the default amplitude, so that turning that has its real effect.
    symbol_energy = scheme.parameters()["amplitude"].default ** 2 * block.get("samples_per_symbol")
    links = []
    for (sender, receiver), link in network.links.items():
        link = dict(link)
        if "snr_db" in link:
            snr_db = _decibels(f"link {sender},{receiver}", "snr_db", link.pop("snr_db"))
            noise_db = _decibels(f"node {receiver}", "noise_db", radios[receiver]["noise_db"])
            link.setdefault("loss_db", 10 * math.log10(symbol_energy) - noise_db - snr_db)
        links.append(Link(sender, receiver, **link))
    return Medium([Node(name, **radio) for name, radio in radios.items()], links, **network.medium)


def start_node(medium: Medium, scheme: str, name: str, role: str, options: Sequence[Any],
               driver: str = "soapy", **streams: Any) -> "subprocess.Popen[bytes]":
    if driver == "uhd" and not is_isolated():
        raise BadInput("UHD runs only in a network namespace with nothing but loopback")
    return subprocess.Popen([sys.executable, "-c", _COMMAND, "node", scheme, "--role", role,
                             "--radio", medium.radio(name, driver), *map(str, options)],
                            env=medium.environment(), stdin=subprocess.DEVNULL, **streams)


def stop_nodes(processes: Sequence["subprocess.Popen[bytes]"]) -> None:
    try:
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + 10
        for process in processes:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(max(deadline - time.monotonic(), 0))
    finally:
        for process in processes:
            process.kill()
            process.wait()


class Demo:
    """Sends `inputs`, one file for each user. Those without `outputs` arrive in `folder`."""

    def __init__(self, scheme: AirScheme, network: Network, settings: Settings,
                 inputs: Sequence[Path], folder: Path, recordings: Optional[Path] = None,
                 driver: str = "soapy", sending: Sending = Sending(repair=0),
                 outputs: Sequence[Optional[Path]] = ()) -> None:
        self._scheme, self._network, self._settings = scheme, network, settings
        self._inputs, self.folder, self._recordings = inputs, folder, recordings
        self._driver, self._sending, self._outputs = driver, sending, outputs
        self._options = {member.name: self._options_of(member) for member in network.members}

    def received(self, user: int) -> Path:
        given = self._outputs[user] if user < len(self._outputs) else None
        return given or self.folder / f"received-{user}"

    def bytes_received(self) -> int:
        total = 0
        for user, sent in enumerate(self._inputs):
            out, size = self.received(user).resolve(), 0
            for path in [out, *out.parent.glob(f"{glob.escape(out.name)}.*.part")]:
                with contextlib.suppress(OSError):
                    if (found := path.stat()).st_mtime >= sent.stat().st_mtime:
                        size = max(size, found.st_size)
            total += size
        return total

    def description(self) -> tuple[Any, ...]:
        """The arguments that made it, with the scheme by its name."""
        return (self._scheme.name, self._network, self._settings, self._inputs, self.folder,
                self._recordings, self._driver, self._sending, self._outputs)

    def _options_of(self, member: Member) -> list[Any]:
        # A session that is drawn would keep a seed from repeating its run.
        fixed = {"session": 1} if "session" in self._scheme.parameters() else {}
        settings = {**fixed, **self._settings, **member.settings}
        block = self._scheme.block(member.role, settings)
        rate = float(self._network.medium.get("rate", DEFAULT_RATE))
        options = ["--json", *radio_options(member, rate / block.get("samples_per_symbol"))]
        options += [f"--set={name}={as_text(value)}" for name, value in settings.items()]
        options += [f"--in={self._inputs[user]}" for user in member.sends]
        options += [f"--repair={self._sending.repair:f}", f"--repeat={self._sending.repeat}"]
        options += [f"--out={self.received(user)}" for user in member.receives]
        if self._recordings:
            options.append(f"--record={self._recordings / member.name}")
        if block.info.listens and (member.sends or member.receives):
            # A higher rate shortens the frames, but not the radios' latencies.
            options += ["--timeout", self._scheme.patience(block) / min(rate, DEFAULT_RATE)]
        return options

    def _start(self, medium: Medium, member: Member) -> "subprocess.Popen[bytes]":
        with (self.folder / f"{member.name}.json").open("wb") as report, \
                (self.folder / f"{member.name}.log").open("wb") as log:
            return start_node(medium, self._scheme.name, member.name, member.role,
                              self._options[member.name], self._driver, stdout=report, stderr=log)

    def _report_of(self, name: str) -> Optional[dict[str, Any]]:
        try:
            return json.loads((self.folder / f"{name}.json").read_bytes())
        except ValueError:
            return None

    def _check_ended_well(self, name: str, status: int) -> None:
        if self._report_of(name) is None:
            lines = (self.folder / f"{name}.log").read_text(errors="replace").splitlines()
            cause = lines[-1] if lines and status > 0 else f"it ended with status {status}"
            kind = BadInput if status == 2 else RuntimeError
            raise kind(f"the node {name} failed: {cause.removeprefix('gr_coop: ')}")

    def run(self, progress: Callable[[int], object] = int) -> dict[str, Any]:
        """`progress` gets the bytes received so far. Returns the demo's JSON document."""
        members = self._network.members
        needed = [member.name for member in members if member.sends or member.receives]
        processes: dict[str, "subprocess.Popen[bytes]"] = {}
        with open_medium(self._scheme, self._network, self._settings) as medium:
            try:
                for member in members:
                    processes[member.name] = self._start(medium, member)
                while True:
                    ended = {name: process.returncode for name, process in processes.items()
                             if process.poll() is not None}
                    for name, status in ended.items():
                        self._check_ended_well(name, status)
                    progress(self.bytes_received())
                    if all(name in ended for name in needed):
                        break
                    time.sleep(0.05)
            finally:
                stop_nodes(list(processes.values()))
            radios = {name: {key: getattr(status, key) for key in _RADIO_FAULTS}
                      for name, status in medium.status().items()}
        return {**self._summary({name: self._report_of(name) or {} for name in processes}),
                "radios": radios}

    def _summary(self, nodes: dict[str, dict[str, Any]]) -> dict[str, Any]:
        members = self._network.members
        sent = {user: nodes[m.name]["frames_sent"] for m in members for user in m.sends}
        users = []
        for member in members:
            for user, heard in zip(member.receives, nodes[member.name].get("users", [])):
                # Only the sender knows of the last frames, if the end was not heard either.
                frame_bytes = self._scheme.block(member.role, {
                    **self._settings, **member.settings}).get("frame_bytes")
                total = max(sent[user], -(-self._inputs[user].stat().st_size // frame_bytes))
                known = heard["frames_delivered"] + heard["frames_missing"]
                users.append({"user": user, "frames_sent": total,
                              "frames_delivered": heard["frames_delivered"],
                              **{key: heard[key] for key in _PASSED_ON}, "user_number": user + 1,
                              "frames_missing": total - heard["frames_delivered"],
                              "missing": heard["missing"] + [[known, total - 1]] * (known < total)})
        users.sort(key=lambda user: user["user"])
        return {"format": 1, "scheme": self._scheme.name,
                **{key: sum(user[key] for user in users)
                   for key in ("frames_sent", "frames_delivered", "frames_repaired",
                               "frames_missing")},
                "verified": all(user["verified"] for user in users),
                "users": users, "nodes": nodes}
