# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference page of the C API: each public header's purpose, functions and objects."""
import re
from collections.abc import Iterator
from pathlib import Path

from .grc import NOTICE

_PURPOSE = re.compile(r"SPDX.*\n((?://.*\n)+)")
# clang-format starts a line with nothing but a top-level declaration, a comment or a macro.
_ENTRY = re.compile(r"^(?:(?P<note>(?://(?!/).*\n)+)|(?P<doc>(?:///.*\n)*)"
                    r"(?P<declaration>(?!typedef|enum|COOP_)[a-z][^;{}#/]*;))", re.MULTILINE)


def _words(text: str) -> str:
    return " ".join(re.sub(r"^/+", "", text, flags=re.MULTILINE).split())


def _section(header: Path, include: Path) -> Iterator[str]:
    text, name = header.read_text(), header.relative_to(include).as_posix()
    purpose = _PURPOSE.search(text)
    if not purpose:
        raise ValueError(f"{name} needs a comment on its purpose after the licence line")
    yield f"## [`{name}`](../../include/{name})\n\n{_words(purpose[1])}\n"
    for entry in _ENTRY.finditer(text, purpose.end()):
        if entry["note"]:
            yield f"\n{_words(entry['note'])}\n"
        else:
            doc = f"<br>{_words(entry['doc'])}" if entry["doc"] else ""
            yield f"- `{_words(entry['declaration'])}`{doc}"
    yield ""


def page(root: Path) -> str:
    include = root / "include"
    headers = sorted(include.glob("coop/**/*.h"), key=lambda path: path.with_suffix("").parts)
    lines = [f"<!-- {NOTICE} -->", "# C API\n",
             "[Using libcoop from C](../c-library.md) has the conventions. Each heading links to "
             "its header, which defines the types.\n",
             *(line for header in headers for line in _section(header, include))]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).rstrip() + "\n"
