# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a .grc file into a top block's class with Companion's own generator."""
import functools
import os
import re
import sys
import tempfile
import types
from pathlib import Path
from typing import Any, NoReturn

from gnuradio import gr

from ...errors import BadInput
from .blame import Blamed, cause_of, places_of, users_place
from .code import Code

# Other blocks have seeds that must stay, such as a scrambler's.
_RANDOM_BLOCKS = ("coop_", "channels_", "analog_")


class _NoDocstrings:
    """In place of the process in which Companion imports every module for its help texts."""

    def __getattr__(self, name: str) -> Any:
        return lambda *_, **__: None


@functools.cache
def _platform() -> Any:
    from gnuradio.grc.core import Messages
    from gnuradio.grc.core.platform import Platform

    Messages.MESSENGERS_LIST.clear()
    # The blocks that came with this package, wherever its prefix is.
    ours = [folder for top in Path(__file__).parents
            if (folder := top / "share/gnuradio/grc/blocks").is_dir()][:1]
    os.environ["GRC_BLOCKS_PATH"] = os.pathsep.join(
        filter(None, [os.environ.get("GRC_BLOCKS_PATH"), *map(str, ours)]))
    platform = Platform(name="gr_coop", prefs=gr.prefs(), version=gr.version(),
                        version_parts=(gr.major_version(), gr.api_version(), gr.minor_version()))
    platform._docstring_extractor = _NoDocstrings()
    platform.build_library()
    return platform


class Compiled:
    def __init__(self, code: Code) -> None:
        self._code = code
        # Gone before the first batch, so that a host which is killed leaves nothing behind.
        with tempfile.TemporaryDirectory(prefix="gr-coop-") as folder:
            platform = _platform()
            platform.config.hier_block_lib_dir = folder
            self.graph = self._read(platform)
            self.blocks = {block.name: block for block in self.graph.get_enabled_blocks()
                           if not block.get_bypassed()}
            try:
                generator = platform.Generator(self.graph, folder)
                generator.write()
            except Exception as error:
                raise BadInput(f"Companion cannot generate it: {cause_of(error)}") from None
            self._program = Path(generator.file_path)
            self._source = self._program.read_bytes()
            self.module = self._import()
        self.top_block = getattr(self.module, self.graph.get_option("id"))

    def _import(self) -> types.ModuleType:
        module, folder = types.ModuleType("__link__"), str(self._program.parent)
        module.__file__ = str(self._code.path)
        sys.path.insert(0, folder)  # it has the embedded Python blocks
        try:
            exec(compile(self._source, self._program, "exec"), vars(module))
        except Exception as error:
            self.blame(error)
        finally:
            sys.path.remove(folder)
        return module

    def _read(self, platform: Any) -> Any:
        graph = platform.make_flow_graph()
        graph.grc_file_path = str(self._code.path)
        try:
            lost_connections = graph.import_data(platform.parse_flow_graph(graph.grc_file_path))
        except Exception as error:
            if mark := getattr(error, "problem_mark", None):
                raise Blamed(f"{self._code}, line {mark.line + 1}: this is not YAML") from None
            raise BadInput(f"it is not a flowgraph of Companion ({cause_of(error)})") from None
        if (graph.get_option("generate_options"), graph.get_option("output_language")) != (
                "no_gui", "python"):
            raise BadInput("its Options block must have the language Python, and No GUI")
        # Caught, a C++ exception would leave the flowgraph waiting for ever.
        graph.options_block.params["catch_exceptions"].set_value("False")
        for block in graph.get_enabled_blocks():
            if block.key.startswith("blocks_throttle"):
                block.set_bypassed()
        graph.rewrite()
        graph.validate()
        for block in graph.blocks:
            if block.is_dummy_block and block.state != "disabled":
                self.fail(block.name, f"the block {block.key} is not installed")
            if block.key == "variable_function_probe" and block.enabled:
                self.fail(block.name, "disable it: its thread would outlive each batch")
        # A bad variable spoils every block that uses it.
        for element, message in sorted(graph.iter_error_messages(), key=lambda found: not getattr(
                found[0].parent_block, "is_variable", False)):
            block = element if element.is_block else element.parent_block
            self.fail(block.name if block else "", f"{element}: {' '.join(message.split())}")
        if lost_connections:
            raise BadInput("it has a connection to a block or port that does not exist")
        return graph

    def fail(self, block: str, problem: str) -> NoReturn:
        text = self._code.path.read_text(errors="replace")
        found = re.search(rf"^- name: {block}\s*$", text, re.MULTILINE)
        line = ", line " + str(text.count("\n", 0, found.start()) + 1) if found else ""
        raise Blamed(f"{self._code}{line}: " + (f"block {block}: " if block else "") + problem)

    def blame(self, error: BaseException) -> NoReturn:
        """Leads from generated code back to the block that it came from."""
        embedded = {f"{block.module_name}.py": name for name, block in self.blocks.items()
                    if block.key in ("epy_block", "epy_module")}
        for name, line in reversed(places_of(error)):
            path = Path(name)
            if path.parent == self._program.parent and path.name in embedded:
                self.fail(embedded[path.name], f"line {line} of its code: {cause_of(error)}")
            if path == self._program:
                before = "\n".join(self._source.decode().split("\n")[:line])
                made = re.findall(r"^ {8}self\.(\w+) =|^ {8}self\.(?:msg_)?connect|^ *def ", before,
                                  re.MULTILINE)
                self.fail(made[-1] if made else "", cause_of(error))
            if (place := users_place(self._code, [(name, line)])) != str(self._code) \
                    and path.parent != self._program.parent:
                raise Blamed(f"{place}: {cause_of(error)}")
        self.fail("", cause_of(error))

    def check_seeds(self) -> None:
        """A block with a fixed seed would add the same noise to every batch."""
        def names(block: Any, key: str) -> set[str]:
            return set(re.findall(r"\w+", str(block.params[key].get_value())))

        variables = [block for block in self.blocks.values()
                     if block.is_variable and "value" in block.params]
        seeded = {"seed"}
        for _ in variables:
            seeded |= {block.name for block in variables if names(block, "value") & seeded}
        for name, block in self.blocks.items():
            for key in block.params.keys() & {"seed", "noise_seed"}:
                if block.key.startswith(_RANDOM_BLOCKS) and not names(block, key) & seeded:
                    self.fail(name, "its seed must come from the parameter seed, or every batch "
                                    "would get the same random numbers")
