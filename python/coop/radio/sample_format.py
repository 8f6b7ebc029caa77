# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF's complex datatypes, and their conversion to and from full scale 1."""
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import BadInput

# As UHD, SoapySDR, rtl_433 and GNU Radio call them.
_OTHER_NAMES = {"cs8": "ci8", "cs16": "ci16", "cs32": "ci32", "sc8": "ci8", "sc16": "ci16",
                "sc32": "ci32", "fc32": "cf32", "fc64": "cf64", "cfile": "cf32"}


@dataclass(frozen=True)
class SampleFormat:
    name: str
    part: "np.dtype[Any]"

    @classmethod
    def parse(cls, text: object, where: str) -> "SampleFormat":
        """A name without its byte order is little-endian."""
        name = str(text).strip().lower()
        found = re.fullmatch(r"([cr])(f32|f64|i32|i16|u32|u16|i8|u8)(_le|_be)?",
                             _OTHER_NAMES.get(name, name))
        if not found:
            raise BadInput(f"{where} {text!r:.40} is not a sample type such as cf32, ci16, ci8 "
                           "or cu8")
        if found[1] == "r":
            raise BadInput(f"{where} {text!r} has real samples, and complex IQ is needed")
        size = int(found[2][1:]) // 8
        order = "" if size == 1 else found[3] or "_le"
        part = np.dtype(f"{'>' if order == '_be' else '<'}{found[2][0]}{size}")
        return cls(f"c{found[2]}{order}", part)

    @property
    def sample_bytes(self) -> int:
        return 2 * self.part.itemsize

    @property
    def _full_scale(self) -> float:
        return 1.0 if self.part.kind == "f" else 2.0 ** (8 * self.part.itemsize - 1)

    @property
    def _middle(self) -> float:
        return self._full_scale - 0.5 if self.part.kind == "u" else 0.0

    def decode(self, data: bytes) -> NDArray[np.complex64]:
        parts: NDArray[Any] = np.frombuffer(data, self.part)
        if self.part.kind != "f":
            wide = np.float32 if self.part.itemsize <= 2 else np.float64
            parts = (parts.astype(wide) - self._middle) * (1 / self._full_scale)
        with np.errstate(all="ignore"):
            return parts.astype(np.float32, copy=False).view(np.complex64)

    def encode(self, samples: NDArray[np.complex64]) -> bytes:
        parts: NDArray[Any] = samples.view(np.float32)
        if self.part.kind != "f":
            limits = np.iinfo(self.part)
            scaled = np.nan_to_num(parts).astype(np.float64) * self._full_scale + self._middle
            parts = np.rint(scaled).clip(limits.min, limits.max)
        return parts.astype(self.part, copy=False).tobytes()
