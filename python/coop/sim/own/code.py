# SPDX-License-Identifier: GPL-3.0-or-later
"""Which code a user's link is. Nothing here runs it."""
import ast
import codecs
import hashlib
import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...errors import BadInput
from ..text_file import one_line

SUFFIXES = (".py", ".grc", ".so")
HASH = "code_sha256"
"""The parameter under which a result records the code."""
MAX_BYTES = 256 * 2**20


def names_code(scheme: str) -> bool:
    """No built-in scheme has a dot or a slash in its name."""
    return "." in scheme or "/" in scheme


def shown(path: str | Path) -> str:
    """Short for a file below the current folder."""
    relative = os.path.relpath(path)
    return str(path) if relative.startswith("..") else relative


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise BadInput(f"cannot read {shown(path)!r}: it is not a regular file")
        if path.stat().st_size > MAX_BYTES:
            raise BadInput(f"{shown(path)} is larger than the limit of {MAX_BYTES >> 20} MiB")
        return path.read_bytes()
    except OSError as error:
        raise BadInput(f"cannot read {shown(path)!r}: {error.strerror}") from None


def _python_in(path: Path, source: bytes) -> list[str | bytes]:
    if path.suffix.lower() != ".grc":
        return [source]
    import yaml  # slow to import

    try:
        return [value for block in yaml.load(source, yaml.BaseLoader)["blocks"]
                for value in block["parameters"].values() if "import" in value]
    except (yaml.YAMLError, KeyError, TypeError, AttributeError, RecursionError):
        return []  # reported when it runs


def _imports(path: Path, source: str | bytes, top: Path) -> Iterator[Path]:
    """Where each module that the source imports would be, without its suffix."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
    except (SyntaxError, ValueError, TypeError, RecursionError):  # reported when it runs
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (top.joinpath(*alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level <= len(path.parents):
            start = path.parents[node.level - 1] if node.level else top
            module = start.joinpath(*(node.module or "").split("."))
            yield from (module / alias.name for alias in node.names)


def _sources(path: Path) -> dict[Path, bytes]:
    """The file, and the modules in its folder that it imports, directly or not."""
    top = path.parent
    sources, waiting = {path: read_bytes(path)}, [] if path.suffix.lower() == ".so" else [path]
    while waiting:
        file = waiting.pop()
        for module in (module for python in _python_in(file, sources[file])
                       for module in _imports(file, python, top)):
            for part in (p for p in (module, *module.parents) if top in p.parents):
                for found in (part.with_suffix(".py"), part / "__init__.py"):
                    if found not in sources and os.path.isfile(found):
                        sources[found] = read_bytes(found)
                        waiting.append(found)
    return sources


@dataclass(frozen=True)
class Code:
    path: Path
    sha256: str

    @staticmethod
    def at(name: str | Path) -> "Code":
        path = Path(os.path.abspath(os.path.expanduser(name)))
        if path.suffix.lower() not in SUFFIXES:
            advice = "build it first" if path.suffix == ".c" else "see docs/own-links.md"
            raise BadInput(f"cannot simulate {str(name)!r}: a link of your own is a file that ends "
                           f"in {' or '.join(SUFFIXES)}; {advice}")
        sources = _sources(path)
        for file, source in sources.items():
            if source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
                raise BadInput(f"{shown(file)} is UTF-16, which neither Python nor Companion "
                               "reads: save it as UTF-8")
        digest = hashlib.sha256(sources.pop(path))
        for module in sorted(sources):
            digest.update(hashlib.sha256(sources[module]).digest())
        return Code(path, digest.hexdigest())

    @property
    def name(self) -> str:
        """What a result calls the scheme. Like any scheme's name, it has no capitals."""
        return one_line(self.path.name).lower()

    def __str__(self) -> str:
        return shown(self.path)
