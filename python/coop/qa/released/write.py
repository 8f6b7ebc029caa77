# SPDX-License-Identifier: GPL-3.0-or-later
"""Has a built checkout of a release write the files in this folder. In python/coop/qa, run:

TREE/build/in-tree python3 -m released.write TREE
"""
import json
import lzma
import os
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from gnuradio.coop.cli.main import main
from gnuradio.coop.radio import RecordingSink
from gnuradio.coop.sim import load_result

from . import FOLDER, MESSAGE, PRESETS, RECEIVERS, SAME_ON_ANY_MACHINE, SCHEMES
from .write_interface import describe

# At the first of each, both presets still make errors, so that equal counts mean something.
_SNR_DB = {"daf": "10,20", "nssc": "10,20", "ttchm": "1,4", "dstsk": "-4,0", "jbd": "10,20"}
_ONE_BATCH = ("--min-errors=0", "--max-bits=1", "--jobs=1", "--json")


def _gr_coop(*arguments: Any) -> None:
    if main(list(map(str, arguments))):
        raise SystemExit(f"gr_coop {arguments} failed")


def _results() -> None:
    for scheme in SCHEMES:
        for preset in PRESETS:
            name, snrs = f"{scheme}-{preset}", _SNR_DB[scheme]
            run = ("sim", scheme, "--preset", preset, *_ONE_BATCH)
            _gr_coop(*run, "--snr", snrs, "--out", f"{name}.json", "--out", f"{name}.csv")
            _gr_coop(*run, "--snr", snrs.split(",")[0], "--out", f"{name}-longer.json",
                     "--max-bits", 2 * load_result(f"{name}.json").bits[0])
    _gr_coop("design", "dstsk", "--users=2", "--starts=2", "--out=matrices.txt")
    _gr_coop("sim", "dstsk", "--snr=3", "--set=users=2", "--set=hop=second",
             "--set=matrix_file=matrices.txt", *_ONE_BATCH, "--out=matrices.json")


def _interrupted() -> None:
    out = Path("interrupted.json")
    with subprocess.Popen(["gr_coop", "sim", "daf", "--snr=30", "--min-errors=0", "--jobs=1",
                           "--max-bits=1e14", "--json", "--out", out]) as process:
        while not out.exists() and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)


def _studies(tree: Path) -> None:
    for study in tree.glob("examples/studies/*.yml"):
        shutil.copy(study, study.name)
    _gr_coop("study", "combiners.yml", "--quick", "--json", "--out=combiners.json",
             "--out=combiners.csv")
    for study in tree.glob("python/coop/reproduce/papers/*/*.yml"):
        shutil.copy(study, f"{study.parent.name}-{study.name}")


def _recordings() -> None:
    with tempfile.TemporaryDirectory() as folder:
        message = Path(folder, "message")
        message.write_bytes(MESSAGE)
        _gr_coop("node", "daf", "--role=source", "--radio=sigmf:daf-source", "--in", message,
                 "--set=frame_bytes=16", "--set=session=1")
        for scheme, (_, *settings) in RECEIVERS.items():
            link = [] if scheme in ("dstsk", "jbd") else ["--link=source,destination,snr_db=24"]
            _gr_coop("demo", scheme, "--in", message, "--out", Path(folder, "copy"),
                     "--record", folder, *settings, *link)
            heard = Path(folder, f"{'user1' if scheme == 'jbd' else 'destination'}.sigmf-data")
            # In 8 bits at this gain the noise between bursts rounds to zero, and compresses.
            samples = 0.4 * np.fromfile(heard, np.complex64)
            top, sink = gr.top_block(), RecordingSink(Path(scheme), 1e6, datatype="ci8")
            top.connect(blocks.vector_source_c(samples), sink)
            top.run()
            sink.close()


def _anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.mtime = member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def write(tree: Path) -> None:
    os.environ.update(SAME_ON_ANY_MACHINE)
    (FOLDER / "interface.json.xz").write_bytes(lzma.compress(json.dumps(describe(tree)).encode()))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        _results()
        _interrupted()
        _studies(tree)
        _recordings()
        shutil.copytree(tree / "examples/c", "c")
        for flowgraph in tree.glob("examples/*/*.grc"):
            shutil.copy(flowgraph, flowgraph.name)
        with tarfile.open(FOLDER / "files.tar.xz", "w:xz") as archive:
            for name in sorted(os.listdir(), key=lambda name: (Path(name).suffix, name)):
                archive.add(name, filter=_anonymous)


if __name__ == "__main__":
    write(Path(sys.argv[1]).resolve())
