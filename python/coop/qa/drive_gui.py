# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs compiled GUI examples, moves each slider to both ends, and checks that data flows."""
import argparse
import runpy
import time
from pathlib import Path
from typing import Any

import yaml
from PyQt5.QtWidgets import QApplication

from ..blocks import StageBlock
from ..node_blocks import NodeBlock


def drive(example: Path, compiled: Path, picture: bool) -> Any:
    def wait(seconds: float) -> None:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            QApplication.processEvents()
            time.sleep(0.01)

    program = runpy.run_path(str(compiled))
    top: Any = program[compiled.stem]()
    if resize := program.get("snippets_main_after_init"):
        resize(top)
    top.start()
    top.show()
    stages = [block for block in vars(top).values() if isinstance(block, StageBlock)]
    ends = [block for block in vars(top).values()
            if isinstance(block, NodeBlock) and block.info.gives]
    deadline = time.monotonic() + 60
    while not (all(stage.nitems_written(0) for stage in stages)
               and all(node.status().frames_good for node in ends)):
        if time.monotonic() > deadline:
            raise SystemExit(f"{example.name}: a block has produced nothing")
        wait(0.1)
    wait(0.05)
    content = top.top_widget.size()
    if resize and not (content.width() <= top.width() <= 1366
                       and content.height() <= top.height() <= 700):
        raise SystemExit(f"{example.name}: {content} in {top.size()} does not suit 1366x768")
    if picture:
        wait(8)
        top.grab().save(str(compiled.with_suffix(".png")))
    for block in yaml.safe_load(example.read_text())["blocks"]:
        if block["id"] == "variable_qtgui_range":
            for end in ("start", "stop", "value"):
                getattr(top, f"set_{block['name']}")(yaml.safe_load(block["parameters"][end]))
                wait(0.05)
    top.stop()
    top.wait()
    top.hide()
    return top


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where grcc wrote the programs")
    parser.add_argument("examples", type=Path, nargs="+")
    parser.add_argument("--pictures", action="store_true", help="save each window in the folder")
    arguments = parser.parse_args()
    application = QApplication([])
    # They are kept, since Qt may still hold events for a window that has stopped.
    windows = [drive(example, arguments.folder / f"{example.stem}.py", arguments.pictures)
               for example in arguments.examples]
