# SPDX-License-Identifier: GPL-3.0-or-later
"""The process that loads a user's code and answers the driver's calls."""
import faulthandler
import os
import signal
import sys
import threading
import time
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Optional, Union

from ... import catalog, core
from ...errors import BadInput
from ..scenario import Scenario
from ..worker import Counts, Layout, Task
from .blame import Blamed, cause_of, places_of, users_place
from .c_scheme import CScheme
from .code import Code
from .flowgraph import FlowgraphLink
from .link import OwnEngine, OwnLink
from .python_file import load_python


def load(code: Code) -> OwnLink:
    if Code.at(code.path) != code:
        raise BadInput("it changed during the run, or differs between machines")
    suffix = code.path.suffix.lower()
    if suffix == ".so":
        return CScheme(code)
    sys.path.insert(0, str(code.path.parent))
    return FlowgraphLink(code) if suffix == ".grc" else load_python(code)


class Server:
    def __init__(self, code: Code) -> None:
        self._code = code
        self._loaded: Optional[OwnLink] = None
        self._engine: Optional[OwnEngine] = None
        self._point = -1

    @property
    def _link(self) -> OwnLink:
        self._loaded = self._loaded or load(self._code)
        return self._loaded

    def describe(self) -> catalog.SchemeInfo:
        return self._link.info

    def values(self, scenario: Scenario, snr_db: float) -> dict[str, Any]:
        return self._link.values(scenario, snr_db)

    def streams(self, scenario: Scenario, snr_db: float) -> list[str]:
        return self._link.streams(scenario, snr_db)

    def run(self, task: Task) -> Union[Layout, Counts]:
        if self._engine is None or task.point != self._point:
            self._engine = None
            self._engine = self._link.engine(task.scenario, task.snr_db)
            self._point = task.point
        if task.count == 0:
            return self._engine.layout()
        start = time.perf_counter()
        batches = self._engine.run(task.first, task.count)
        return Counts(batches, time.perf_counter() - start)

    def answer(self, method: str, arguments: tuple[Any, ...]) -> Any:
        try:
            return getattr(self, method)(*arguments)
        except BaseException as error:  # sys.exit too
            message = str(error) if isinstance(error, Blamed) else (
                f"{users_place(self._code, places_of(error))}: {cause_of(error)}")
            point = f" (at {arguments[0].snr_db:g} dB)" if method == "run" else ""
            return BadInput(message + point)


def _end_with(driver: int) -> None:
    """A driver that is killed cannot stop a batch that never ends."""
    while os.getppid() == driver:
        time.sleep(1)
    os._exit(1)


def main(pipe: str, crash_file: str, path: str, sha256: str, driver: str) -> None:
    # Batch systems signal every process. The driver saves first, and then ends this one.
    signal.signal(signal.SIGTERM, lambda *_: None)
    threading.Thread(target=_end_with, args=(int(driver),), daemon=True).start()
    os.set_inheritable(int(pipe), False)
    sys.argv = [path]
    if path.lower().endswith(".so"):
        core.trace_crashes(int(crash_file))
    else:
        faulthandler.enable(int(crash_file), all_threads=False)
    server, connection = Server(Code(Path(path), sha256)), Connection(int(pipe))
    spent = time.process_time()
    try:
        while True:
            answer = server.answer(*connection.recv())
            before, spent = spent, time.process_time()
            connection.send((answer, spent - before))
    except (EOFError, ConnectionError):
        pass


if __name__ == "__main__":
    main(*sys.argv[1:])
