# SPDX-License-Identifier: GPL-3.0-or-later
"""IT++ doing the same work. Each peer is None unless the build found IT++."""
import ctypes
from pathlib import Path
from typing import Optional

from .. import core
from .timing import Peer, Work

_LIBRARY = Path(core.__file__).with_name("libitpp_peer.so")


def _peer(function: str) -> Optional[Peer]:
    def prepare() -> Work:
        call = getattr(ctypes.CDLL(str(_LIBRARY)), function)
        call.argtypes, call.restype = [ctypes.c_long], ctypes.c_double

        def work(repeats: int) -> float:
            items: float = call(repeats)
            if not items:
                raise RuntimeError(f"IT++ gave a wrong result in {function}")
            return items

        return work

    return Peer("IT++", prepare) if _LIBRARY.exists() else None


NOISE = _peer("itpp_noise")
JAKES = _peer("itpp_jakes")
TURBO = {"max-log": _peer("itpp_turbo_max_log"), "map": _peer("itpp_turbo_map")}
