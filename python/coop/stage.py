# SPDX-License-Identifier: GPL-3.0-or-later
"""A stage of libcoop on NumPy arrays, without a flowgraph."""
import contextlib
import contextvars
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import catalog, core
from .errors import BadInput
from .values import as_text

Arrays = tuple[NDArray[Any], ...]
_seeds: contextvars.ContextVar[Optional[Iterator[int]]] = contextvars.ContextVar("seeds",
                                                                                 default=None)


@contextlib.contextmanager
def seeds_from(seed: int) -> Iterator[None]:
    """Within it, each new Stage that is given no seed gets another one, derived from this."""
    token = _seeds.set(core.batch_seed(seed, index) for index in itertools.count())
    try:
        yield
    finally:
        _seeds.reset(token)


@dataclass(frozen=True)
class Port:
    name: str
    dtype: Any
    frame_items: int


def _ports(handle: Any, port_at: Any) -> list[Port]:
    return [Port(port.kind.name, catalog.DTYPES[catalog.port_kind(port.kind).item],
                 port.frame_items) for port in catalog.entries(port_at, handle)]


class Stage:
    """Stage("daf_source", frame_bits=4).process([0, 1, 1, 0]). Use each from one thread."""

    def __init__(self, name: str, /, **parameters: Any) -> None:
        self.info = catalog.stage(name)
        if (seeds := _seeds.get()) and "seed" in self.info.parameters:
            parameters = {"seed": next(seeds), **parameters}
        self.handle = core.stage_create_with(core.stage_class_find(name), parameters)
        self.inputs = _ports(self.handle, core.stage_input)
        self.outputs = _ports(self.handle, core.stage_output)

    def process(self, *inputs: ArrayLike, frames: Optional[int] = None) -> Arrays:
        """Returns one array per output. Only a stage without inputs needs `frames`."""
        if len(inputs) != len(self.inputs):
            raise BadInput(f"{self.info.name} has {len(self.inputs)} inputs, not {len(inputs)}")
        arrays = tuple(np.ascontiguousarray(data, port.dtype).ravel()
                       for data, port in zip(inputs, self.inputs))
        if frames is None:
            frames = arrays[0].size // self.inputs[0].frame_items if arrays else 1
        for array, port in zip(arrays, self.inputs):
            if array.size != frames * port.frame_items:
                raise BadInput(f"input {port.name} has {array.size} items, which is not "
                               f"{frames or 'whole'} frames of {port.frame_items}")
        outputs = self.empty_outputs(frames)
        core.stage_process(self.handle, frames, arrays, outputs, 1)
        return outputs

    def empty_outputs(self, frames: int) -> Arrays:
        return tuple(np.empty(frames * port.frame_items, port.dtype) for port in self.outputs)

    def set(self, name: str, value: Any) -> None:
        core.stage_set(self.handle, name, as_text(value))

    def get(self, name: str) -> Any:
        text = core.stage_get(self.handle, name)
        return self.info.parameters[name].from_text(text)

    def reset(self) -> None:
        core.stage_reset(self.handle)
