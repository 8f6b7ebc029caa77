# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds flowgraphs with Companion's own classes."""
import functools
import runpy
from pathlib import Path
from typing import Any
from unittest import mock

from gnuradio import gr
from gnuradio.grc.core import Messages
from gnuradio.grc.core.platform import Platform


@functools.cache
def platform() -> Any:
    library = Platform(version=gr.version(), prefs=gr.prefs(),
                       version_parts=(gr.major_version(), gr.api_version(), "0"))
    library.build_library()
    return library


class Canvas:
    def __init__(self, **options: str) -> None:
        self.graph = platform().make_flow_graph()
        for name, value in dict(id="trial", generate_options="no_gui", run_options="run",
                                **options).items():
            self.graph.options_block.params[name].set_value(value)

    def add(self, key: str, /, *inputs: Any, **fields: Any) -> Any:
        """An input is a port, or a block for its first output."""
        block = self.graph.new_block(key)
        fields.setdefault("id", f"block_{len(self.graph.blocks)}")
        for name, value in fields.items():
            block.params[name].set_value(str(value))
        # Rewriting the whole graph is slow, and a block alone can do without it unless it is ours.
        (block if key.startswith("blocks_") else self.graph).rewrite()
        for source, sink in zip(inputs, block.active_sinks):
            self.graph.connect(source.sources[0] if source.is_block else source, sink)
        return block

    def surround(self, block: Any, outputs: slice = slice(None)) -> None:
        """Feeds it from null sources, and ends these outputs after one item."""
        for port in block.active_sinks:
            # A strobe sleeps out its period before it stops.
            source = (self.add("blocks_message_strobe", msg="pmt.PMT_NIL", period=20)
                      if port.domain == "message" else
                      self.add("blocks_null_source", type=port.dtype))
            self.graph.connect(source.sources[0], port)
        for port in block.active_sources[outputs]:
            if port.domain == "message":
                self.graph.connect(port, self.add("blocks_message_debug").sinks[1])
            else:
                head = self.add("blocks_head", port, type=port.dtype, num_items=1)
                self.add("blocks_null_sink", head, type=port.dtype)

    def errors(self) -> list[str]:
        self.graph.rewrite()
        self.graph.validate()
        return [message for _, message in self.graph.iter_error_messages()]

    def write(self, folder: Path) -> None:
        if errors := self.errors():
            raise AssertionError(errors)
        with mock.patch.object(Messages, "send_warning"):  # that nothing throttles it
            platform().Generator(self.graph, str(folder)).write()

    def top_block(self, folder: Path) -> Any:
        self.write(folder)
        return runpy.run_path(str(folder / "trial.py"))["trial"]()
