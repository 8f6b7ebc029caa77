# SPDX-License-Identifier: GPL-3.0-or-later
"""One block class per stage, with keyword arguments and a setter for each live parameter."""
import importlib
import inspect
import zlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

from . import catalog, coop_python
from .values import as_settings, as_text

FRAME_START: str = coop_python.FRAME_START
FRAME_SETTINGS: str = coop_python.FRAME_SETTINGS
auto = "auto"
"""Lets a field of Companion take the word without quotes."""
Block = TypeVar("Block")


def stream_of(name: str) -> int:
    """GRC names each block's stream after its id, so that copies are independent."""
    return zlib.crc32(name.encode()) >> 1


def leave_open(flowgraph: Any, block: Any, *outputs: int) -> None:
    """Ends outputs in null sinks, since GNU Radio allows no open one before one that is used."""
    null_sink = importlib.import_module("gnuradio.blocks").null_sink
    for output in outputs:
        flowgraph.connect((block, output),
                          null_sink(block.output_signature().sizeof_stream_item(output)))


class StageBlock(coop_python.stage_block):
    info: catalog.StageInfo

    def __init__(self, **parameters: Any) -> None:
        stream = parameters.get("stream")
        if isinstance(stream, str) and stream.isidentifier() and stream != "nan":
            parameters["stream"] = stream_of(stream)
        super().__init__(self.info.name, as_settings(parameters))

    def set(self, name: str, value: Any) -> None:
        self.set_text(name, as_text(value))

    def get(self, name: str) -> Any:
        text = self.get_text(name)
        return self.info.parameters[name].from_text(text)


def _setter(parameter: catalog.Parameter) -> Callable[[Any, Any], None]:
    def set_parameter(self: Any, value: Any) -> None:
        self.set(parameter.name, value)

    set_parameter.__doc__ = parameter.help
    return set_parameter


def block_class(base: type[Block], info: catalog.StageInfo) -> type[Block]:
    parameters = info.parameters.values()
    members: dict[str, Any] = {f"set_{p.name}": _setter(p) for p in parameters if p.live}
    members["info"] = info
    members["__module__"] = __package__
    members["__doc__"] = "\n".join([info.doc, "", *(f"{p.name}: {p.help}" for p in parameters)])
    members["__signature__"] = inspect.Signature(
        [inspect.Parameter(p.name, inspect.Parameter.KEYWORD_ONLY, default=p.default)
         for p in parameters])
    return cast(type[Block], type(info.name, (base,), members))


BLOCKS = {info.name: block_class(StageBlock, info) for info in catalog.stages()}
