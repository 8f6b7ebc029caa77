# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a compiled GUI example, moves each slider to both ends, and checks that data flows.

Use: python -m gnuradio.coop.qa.drive_gui EXAMPLE.grc COMPILED.py [PICTURE.png]
"""
import runpy
import sys
import time
from pathlib import Path
from typing import Any

import yaml
from PyQt5.QtWidgets import QApplication

from ..blocks import StageBlock
from ..node_blocks import NodeBlock


def drive(example: Path, compiled: Path, picture: list[str]) -> None:
    application = QApplication([])

    def wait(seconds: float) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            application.processEvents()
            time.sleep(0.01)

    top: Any = runpy.run_path(str(compiled))[compiled.stem]()
    top.resize(1100, 750)
    top.start()
    top.show()
    stages = [block for block in vars(top).values() if isinstance(block, StageBlock)]
    ends = [block for block in vars(top).values()
            if isinstance(block, NodeBlock) and block.info.gives]
    deadline = time.monotonic() + 60
    while not (all(stage.nitems_written(0) for stage in stages)
               and all(node.status().frames_good for node in ends)):
        if time.monotonic() > deadline:
            raise SystemExit("a block has produced nothing")
        wait(0.1)
    if picture:
        wait(8)
        top.grab().save(picture[0])
    for block in yaml.safe_load(example.read_text())["blocks"]:
        if block["id"] == "variable_qtgui_range":
            for end in ("start", "stop", "value"):
                getattr(top, f"set_{block['name']}")(yaml.safe_load(block["parameters"][end]))
                wait(0.05)
    top.stop()
    top.wait()


if __name__ == "__main__":
    drive(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
