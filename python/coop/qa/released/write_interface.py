# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists all that a release offers. The tests look up each entry in today's build."""
import ast
import importlib
import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from gnuradio import coop
from gnuradio.coop.cli.main import build_parser

from . import interface

# Elsewhere, unless a package's __all__ has a name, only that it exists is held.
_HELD_WITH_ARGUMENTS = re.compile(r"\.(core|coop_python|catalog|sim\.plot|(dstsk|ttchm)\.\w+)$")


def _public_names(module: ModuleType) -> set[str]:
    if module.__name__.endswith((".core", ".coop_python")):
        names = {name for name, value in vars(module).items() if not isinstance(value, ModuleType)}
    else:
        names = set(getattr(module, "__all__", ()))
        for node in ast.parse(Path(str(module.__file__)).read_text()).body:
            if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
                names.add(node.name)
            elif isinstance(node, (ast.Assign, ast.AnnAssign)):
                names |= {part.id for part in ast.walk(node) if isinstance(part, ast.Name)
                          and isinstance(part.ctx, ast.Store) and hasattr(module, part.id)}
    return {name for name in names if not name.startswith("_")}


def _python(tree: Path) -> interface.Description:
    paths = [path.relative_to(tree / "python").with_suffix("")
             for path in sorted(tree.glob("python/coop/**/*.py*")) if path.suffix != ".pyc"]
    modules = [importlib.import_module("gnuradio." + ".".join(path.parts).removesuffix(".__init__"))
               for path in paths if not {"qa", "__main__"} & set(path.parts)]
    return {module.__name__: {
        name: interface.python_object(getattr(module, name))
        if name in getattr(module, "__all__", ()) or _HELD_WITH_ARGUMENTS.search(module.__name__)
        else {} for name in sorted(_public_names(module))} for module in modules}


def _uses(declarations: list[dict[str, Any]]) -> Iterator[str]:
    """C statements that compile only while each declaration holds."""
    fields: list[dict[str, Any]] = []
    for node in declarations:
        name, inner = node.get("name", ""), node.get("inner", [])
        if node["kind"] == "EnumDecl":
            yield from (f"(void){item['name']};" for item in inner
                        if item.get("name", "").startswith("COOP_"))
        elif node["kind"] == "TypedefDecl" and name.startswith("coop_"):
            yield f"(void)sizeof({name} *);"
            # A struct's members come just before the typedef that names it.
            yield from (f"(void)offsetof({name}, {field['name']});" for field in fields[:1])
            yield from (f'_Static_assert(offsetof({name}, {a["name"]}) <= '
                        f'offsetof({name}, {b["name"]}), "order");'
                        for a, b in zip(fields, fields[1:]))
        elif node["kind"] in ("FunctionDecl", "VarDecl") and name.startswith("coop_"):
            yield f"{{ __typeof__({node['type']['qualType']}) *volatile p = &{name}; (void)p; }}"
        fields = [item for item in inner if item["kind"] == "FieldDecl" and "name" in item]


def _c(tree: Path) -> interface.Description:
    def clang(header: Path, *options: str) -> str:
        return subprocess.run(["clang", "-xc", "-w", "-I", tree / "include", *options, header],
                              check=True, capture_output=True, text=True).stdout

    return {str(header.relative_to(tree / "include")): [
        *_uses(json.loads(clang(header, "-fsyntax-only", "-Xclang", "-ast-dump=json"))["inner"]),
        *(f"#ifndef {macro}\n#error {macro} is gone\n#endif"
          for macro in re.findall(r"#define (COOP_\w+)", clang(header, "-E", "-dM")))]
        for header in sorted(tree.glob("include/coop/**/*.h"))}


def describe(tree: Path) -> interface.Description:
    assert Path(coop.__file__).resolve().is_relative_to(tree), "run this with the release's in-tree"
    return {"commands": interface.command(build_parser()), "python": _python(tree),
            "parameters": interface.parameters(), "c": _c(tree),
            "companion": interface.companion_blocks(tree / "grc")}
