# SPDX-License-Identifier: GPL-3.0-or-later
"""YAML as a tree of text in which every value knows its line.

No value gets a type here. YAML 1.1 would read 0:5:40 as 340, 010 as 8 and `no` as false.
"""
import contextlib
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, Union

from ..errors import BadInput
from ..names import hint, plain_name
from ..values import as_text
from .sweep import split_list
from .text_file import read_text

MAX_BYTES = 256 * 1024
MAX_DEPTH = 10
MAX_VALUES = 100_000
_HARMLESS_TAGS = (":str", ":int", ":float", ":bool", ":seq", ":map")
_FLOW_NUMBERS = re.compile(r"\[[-+\d\s,:eE]*\]")
_FLOW_ADVICE = ("Within { } a comma ends a value: put a list in [ ] and text in quotes, write "
                "decimals with a point, and a space after each colon")
_LOOKALIKES = str.maketrans({"\N{NO-BREAK SPACE}": " ", "\N{NARROW NO-BREAK SPACE}": " ",
                             "\N{ZERO WIDTH SPACE}": "", "\ufeff": ""})


@dataclass(frozen=True)
class Node:
    value: Union[str, list["Node"], dict[str, "Node"]]
    where: str
    key: str = "the study"

    def fail(self, problem: str) -> NoReturn:
        raise BadInput(f"{self.where}: {problem}")

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Adds this place to a refusal."""
        try:
            yield
        except BadInput as error:
            self.fail(f"{self.key}: {error}")

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.fail(f"{self.key} takes one value; put it in quotes if it holds ': ', [ or {{")
        if not self.value.strip():
            self.fail(f"{self.key} has no value")
        return self.value.strip()

    def items(self) -> list["Node"]:
        """A single value counts as a list of one."""
        if self.value == []:
            self.fail(f"{self.key} is an empty list")
        return self.value if isinstance(self.value, list) else [self]

    def joined(self) -> str:
        """[1, 2] and 1,2 are the same."""
        return ",".join(item.text() for item in self.items()).replace("\N{MINUS SIGN}", "-")

    def entries(self, known: Collection[str], kind: str = "key") -> dict[str, "Node"]:
        """A mapping whose names are among `known`, in any letter case."""
        if self.value == "":
            return {}
        if not isinstance(self.value, dict):
            self.fail(f"{self.key} must be NAME: VALUE pairs, with a space after each colon")
        found: dict[str, Node] = {}
        for typed, node in self.value.items():
            name = plain_name(typed)
            if name in found:
                node.fail(f"{typed!r} comes twice; the first is at {found[name].where}")
            if name not in known and node.value == "" and len(self.value) > 1:
                node.fail(f"{typed[:60]!r} is no {kind}, and has no value. {_FLOW_ADVICE}")
            if name not in known:
                node.fail(f"unknown {kind} {typed[:60]!r}: {hint(typed, known)}")
            found[name] = node
        return found


class _Reader:
    """Builds the tree from the parser's events, so that limits hold before memory is spent."""

    def __init__(self, path: Path, text: str, events: Iterator[Any]) -> None:
        self._path, self._text, self._events = path, text, events
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._values = 0

    def _where(self, event: Any) -> str:
        return f"{self._path}, line {event.start_mark.line + 1}"

    def _children(self) -> Iterator[Any]:
        while not type(event := next(self._events)).__name__.endswith("EndEvent"):
            yield event

    def _mapping(self, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for event in self._children():
            key = self._node(event, self._where(event), "a key", depth)
            name = key.text()
            node = self._node(next(self._events), key.where, name, depth)
            if name == "<<":
                for item in reversed(node.items()):
                    if not isinstance(item.value, dict):
                        item.fail("<< takes a mapping")
                    merged.update(item.value)
            elif node.value == "" and re.match(r"[-+.]?\d", name):
                key.fail(f"{name[:60]!r} stands alone. {_FLOW_ADVICE}")
            elif own.setdefault(name, node) is not node:
                key.fail(f"{name!r} comes twice; the first is at {own[name].where}")
        return {**merged, **own}

    def _node(self, event: Any, where: str, key: str, depth: int) -> Node:
        kind, before = type(event).__name__, self._values
        here = Node("", where, key)
        if depth > MAX_DEPTH:
            here.fail(f"this is nested deeper than the limit of {MAX_DEPTH} levels")
        self._values += 1
        if kind == "AliasEvent":
            if event.anchor not in self._anchors:
                here.fail(f"*{event.anchor} names no earlier anchor; put text with * in quotes")
            original, size = self._anchors[event.anchor]
            self._values += size
            node = Node(original.value, where, key)
        elif event.tag and not event.tag.endswith(_HARMLESS_TAGS):
            here.fail(f"the tag {event.tag[:60]!r} is not supported; put text with ! in quotes")
        elif kind == "ScalarEvent":
            self._values += len(event.value) // 100
            node = Node(event.value.encode(errors="replace").decode(), where, key)
        elif kind == "SequenceStartEvent":
            if numbers := _FLOW_NUMBERS.match(self._text, event.end_mark.index - 1):
                with here.blamed():
                    split_list(numbers[0])  # YAML would hide which commas had a space after them
            node = Node([self._node(child, self._where(child), key, depth + 1)
                         for child in self._children()], where, key)
        else:
            node = Node(self._mapping(depth + 1), where, key)
        if self._values > MAX_VALUES:
            here.fail(f"a study has at most {MAX_VALUES} values, with its aliases expanded")
        if kind != "AliasEvent" and event.anchor:
            self._anchors[event.anchor] = node, self._values - before
        return node

    def document(self) -> Node:
        roots = [self._node(event, self._where(event), "the study", 0) for event in self._events
                 if not type(event).__name__.startswith(("Stream", "Document"))]
        roots = [root for root in roots if root.value != ""]
        if not roots:
            raise BadInput(f"{self._path} is empty")
        if len(roots) > 1:
            roots[1].fail("a second document begins here; a file holds one study")
        return roots[0]


def read_yaml(path: Path) -> Node:
    import yaml  # slow to import, and most commands read no study

    lines = map(str.rstrip, read_text(path, MAX_BYTES).translate(_LOOKALIKES).split("\n"))
    # YAML allows a tab as a separator, but PyYAML does not. In the indentation it stays an error.
    text = "\n".join(line[:len(line) - len(line.lstrip())] + line.lstrip().replace("\t", " ")
                     for line in lines)
    try:
        return _Reader(path, text, yaml.parse(text, yaml.BaseLoader)).document()
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise BadInput(f"{path}, line {line}: the character U+{error.character:04X} is not "
                       "allowed in YAML") from None
    except yaml.MarkedYAMLError as error:
        problem = str(error.problem)
        if "'\\t'" in problem:
            problem = "indent with spaces: YAML allows no tabs there"
        elif "mapping values" in problem:
            problem = ("a colon is out of place: check the indentation and the line above, and put "
                       "text that holds ': ' in quotes")
        elif error.context and error.context_mark:
            problem += f" ({error.context} from line {error.context_mark.line + 1})"
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadInput(f"{path}, line {line}: {problem}") from None


def from_python(value: Any, where: str = "study", key: str = "the study", depth: int = 0) -> Node:
    if depth > MAX_DEPTH:
        raise BadInput(f"{where}: this is nested deeper than the limit of {MAX_DEPTH} levels")
    if isinstance(value, Mapping):
        return Node({str(name): from_python(item, f"{where}[{name!r}]", str(name), depth + 1)
                     for name, item in value.items()}, where, key)
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return Node([from_python(item, f"{where}[{index}]", key, depth + 1)
                     for index, item in enumerate(value)], where, key)
    return Node("" if value is None else as_text(value), where, key)
