# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `gr_coop compare` holds JBD's presets against each other."""
from ..compare import Space
from ..values import Settings

_NARROW = {"subcarriers": 16, "delay_a": "0,1", "delay_b": "1,0"}
_SHORT: list[Settings] = [{"psk": 2}, {"psk": 8}, _NARROW, {"waveform": "pilot"}]
_RICH = ",".join(["1"] * 15)

SPACE = Space("jbd", lambda _: (0, 10, 25, 70), {
    "psk": (2, 8), "blocks": (2, 3, 4, 5, 6, 8, 12, 40, 200), "subcarriers": (16, 24, 256),
    "guard": (4, 24, 30), "power": (0.1, 10), "relay_power": (0.1, 10), "rounds": (0, 1, 8),
    "drift": (0, 1), "window": (2, 1000), "profile": ("1", "1,0.1", "1,1,1,1,1,1,1,1", _RICH),
    "delay_a": ("0", "30,1"), "delay_b": ("0", "5,3"), "relays": (1, 3, 8), "prefix": (32, 64),
    "chain_phase": (3, 20, 180), "carrier_offset": (1e-5, 1e-3, 0.03)},
    [*({"blocks": blocks, **more} for blocks in (2, 3, 5) for more in _SHORT),
     *({**_NARROW, "profile": _RICH, "blocks": blocks} for blocks in (2, 4, 15, 200)),
     *({"code": code, "blocks": blocks} for code in ("alamouti", "real2", "real4")
       for blocks in (4, 8, 20))])
