# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks an installation. This file must run alone, since the package may be what is broken."""
import ctypes
import ctypes.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

PACKAGE = Path(__file__).absolute().parent
SITE = PACKAGE.parents[1]


@dataclass(frozen=True)
class Finding:
    check: str
    status: str  # ok, note or problem
    detail: str
    cure: Optional[str] = None


def _ask(python: str, script: str) -> tuple[bool, str]:
    """Whether the script ran in the user's environment, and its last line."""
    try:
        done = subprocess.run([python, "-c", script], capture_output=True, text=True, timeout=120)
    except (OSError, subprocess.TimeoutExpired) as error:
        return False, str(error)
    lines = (done.stderr if done.returncode else done.stdout).strip().splitlines()
    return done.returncode == 0, lines[-1] if lines else ""


def _export(variable: str, folder: Path) -> str:
    return f"export {variable}={shlex.quote(str(folder))}${{{variable}:+:${variable}}}"


def _folder_of(patterns: list[str], when_not_installed: Path) -> Path:
    if SITE.name.endswith("-packages"):
        for pattern in patterns:
            for found in SITE.parents[2].glob(pattern):
                return found.parent
    return when_not_installed


def driver_folder() -> Path:
    """Where the virtual radio's SoapySDR module is."""
    module = "SoapySDR/modules*/libcoopairSupport.so"
    return _folder_of([f"lib*/{module}", f"lib/*/{module}"], SITE.parent / "soapy")


def _python() -> Iterator[Finding]:
    works, answer = _ask(sys.executable, "from gnuradio import gr; print(gr.version())")
    if not works:
        yield Finding("python", "problem", f"{sys.executable} cannot load GNU Radio: {answer}",
                      "install GNU Radio 3.10, or rebuild with cmake -DCOOP_PYTHON=ITS_PYTHON")
        return
    yield Finding("python", "ok", f"{sys.executable} has GNU Radio {answer}")
    first = shutil.which("python3")
    if first and not _ask(first, "from gnuradio import gr")[0]:
        yield Finding("python3 on PATH", "note", f"{first} has no GNU Radio",
                      f"run your scripts with {sys.executable}")


def _pybind11_tag(module: Path) -> Optional[str]:
    """Modules share their classes only if this string, which each one holds, is the same."""
    found = re.search(rb"__pybind11_internals_\w+__", module.read_bytes())
    return found.group().decode().strip("_") if found else None


def compare_pybind11(ours: Path, theirs: Path) -> Finding:
    our_tag, their_tag = _pybind11_tag(ours), _pybind11_tag(theirs)
    if our_tag and our_tag == their_tag:
        return Finding("pybind11", "ok", f"both use {our_tag}")
    return Finding("pybind11", "problem", f"gr-coop has {our_tag}, GNU Radio has {their_tag}",
                   "rebuild with the pybind11 and compiler that built GNU Radio: on Debian the "
                   "package pybind11-dev, with any copy from pip removed")


def _pybind11() -> Iterator[Finding]:
    works, theirs = _ask(sys.executable, "from gnuradio import gr; print(gr.gr_python.__file__)")
    ours = sorted(PACKAGE.glob("coop_python*.so"))
    if not ours:
        yield Finding("pybind11", "problem", f"{PACKAGE} has no compiled blocks", "build again")
    elif works:
        yield compare_pybind11(ours[0], Path(theirs))


def _package() -> Finding:
    works, answer = _ask(sys.executable, "from gnuradio import coop; print(coop.__path__[0])")
    if works and Path(answer).resolve() == PACKAGE.resolve():
        return Finding("package", "ok", f"flowgraphs import {answer}")
    if works or "cannot import name 'coop'" in answer:
        detail = f"flowgraphs import another copy, {answer}" if works else f"{SITE} is not searched"
        return Finding("package", "problem", detail, _export("PYTHONPATH", SITE))
    return Finding("package", "problem", answer,
                   "build and install again: GNU Radio or Python has changed, or a part is missing")


def _block_path() -> Finding:
    folder = _folder_of(["share/gnuradio/grc/blocks/coop_channel.block.yml"],
                        Path(__file__).resolve().parents[2] / "grc")
    works, answer = _ask(sys.executable, (
        "from gnuradio import gr; from gnuradio.grc.core.Config import Config; "
        "print(':'.join(Config(version='', prefs=gr.prefs()).block_paths))"))
    if works and folder.resolve() in [Path(path).resolve() for path in answer.split(":")]:
        return Finding("block path", "ok", f"Companion searches {folder}")
    return Finding("block path", "problem", f"Companion does not search {folder}",
                   _export("GRC_BLOCKS_PATH", folder))


def _virtual_radio() -> Finding:
    # Only the list of folders is asked for: loading other drivers could reach the network.
    library = ctypes.util.find_library("SoapySDR")
    if not library:
        return Finding("virtual radio", "problem", "SoapySDR is missing", "install SoapySDR")
    list_paths = ctypes.CDLL(library).SoapySDR_listSearchPaths
    list_paths.restype = ctypes.POINTER(ctypes.c_char_p)
    count = ctypes.c_size_t()
    paths = list_paths(ctypes.byref(count))
    folder = driver_folder()
    if folder.resolve() in [Path(os.fsdecode(path)).resolve() for path in paths[:count.value]]:
        return Finding("virtual radio", "ok", f"SoapySDR searches {folder}")
    return Finding("virtual radio", "problem", f"SoapySDR does not search {folder}",
                   _export("SOAPY_SDR_PLUGIN_PATH", folder))


def _simd() -> Finding:
    works, answer = _ask(sys.executable, (
        f"import sys; sys.path.insert(0, {str(SITE)!r}); from gnuradio.coop import core, Stage; "
        "Stage('channel'); print(core.simd_name(core.simd_best()))"))
    forced = os.environ.get("COOP_SIMD", "").lower()
    if not works:
        return Finding("simd", "problem", answer,
                       "unset COOP_SIMD" if "COOP_SIMD" in answer else "mend the problems above")
    if forced and forced != answer:
        return Finding("simd", "note", f"COOP_SIMD forces {forced}, but {answer} is faster",
                       "unset COOP_SIMD")
    return Finding("simd", "ok", f"kernels use {answer}")


def examine() -> list[Finding]:
    return [*_python(), *_pybind11(), _package(), _block_path(), _virtual_radio(), _simd()]


def as_text(findings: list[Finding]) -> str:
    lines = []
    for finding in findings:
        lines.append(f"{finding.status:<8}{finding.check}: {finding.detail}")
        if finding.cure:
            lines.append(f"{'':<8}cure: {finding.cure}")
    return "\n".join(lines)


if __name__ == "__main__":
    print(as_text(examine()), file=sys.stderr)
