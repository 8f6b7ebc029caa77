# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs demos whose nodes are forked from one process that has done their imports, which otherwise
take most of a short demo's time. It takes the commands as JSON, and prints their reports so."""
import contextlib
import io
import json
import multiprocessing
import os
import subprocess
import sys
from types import SimpleNamespace
from typing import IO, Any, Optional
from unittest import mock

from ..air import demo
from ..cli.main import main

# The demo's own process has the medium's thread, and so cannot be forked itself.
CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(["gnuradio.coop.qa.forked_nodes", "gnuradio.coop.cli.commands.node",
                                "gnuradio.soapy", "gnuradio.uhd"])


def run_node(arguments: list[str], environment: dict[str, str], *outputs: str) -> None:
    os.environ.update(environment)
    for descriptor, name in enumerate(outputs, 1):
        os.dup2(os.open(name, os.O_WRONLY), descriptor)
    sys.exit(main(arguments))


class ForkedNode:
    """As much of subprocess.Popen as a demo uses."""

    def __init__(self, command: list[str], env: dict[str, str], stdin: int, stdout: IO[bytes],
                 stderr: IO[bytes]) -> None:
        self.process = CONTEXT.Process(
            target=run_node, args=(command[command.index("node"):], env, stdout.name, stderr.name))
        self.process.start()
        self.terminate, self.kill, self.wait = (self.process.terminate, self.process.kill,
                                                self.process.join)

    def poll(self) -> Optional[int]:
        self.returncode = self.process.exitcode
        return self.returncode


def report_of(command: list[str]) -> Any:
    forking = SimpleNamespace(**{**vars(subprocess), "Popen": ForkedNode})
    with mock.patch.object(demo, "subprocess", forking), \
            contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(command) == 0, command
    return json.loads(printed.getvalue())


def run_all() -> None:
    print(json.dumps([report_of(command) for command in json.loads(sys.argv[1])]))
