# SPDX-License-Identifier: GPL-3.0-or-later
"""The Radio variable of GNU Radio Companion: a device string, opened as `gr_coop node` opens it."""
import sys
from dataclasses import dataclass, replace
from typing import Any

from ..errors import BadInput
from .radio import Radio
from .settings import Settings


@dataclass(frozen=True)
class Opened:
    """What a flowgraph needs of its radio. The defaults stand in while it is edited."""
    rate: float = 1e6
    symbol_rate: float = 250e3
    lead: int = 50000
    tail: int = 0
    timed: bool = False
    source: Any = None
    sink: Any = None


def _as_radio(device: str, node: str) -> str:
    if not device.startswith(("soapy:", "uhd:")):
        # Without a driver, SoapySDR would take whichever radio it found first.
        device = "soapy:" + "driver=coopair," * ("driver=" not in device) + device
    if node and Settings(device).virtual and "node=" not in device:
        device += f",node={node}"
    return device


def open_radio(device: str, *, receive: bool, transmit: bool, frequency: float, rx_gain: float,
               tx_gain: float, rate: float = 0, symbol_rate: float = 0, samples_per_symbol: int = 4,
               rx_antenna: str = "", tx_antenna: str = "", clock_source: str = "",
               node: str = "") -> Opened:
    """Zero and "" leave the choice to the radio. A refusal ends the program with status 2."""
    try:
        named = Settings(_as_radio(device, node))
        # Hardware never transmits at a gain that nobody chose.
        settings = replace(named, tx_gain=(tx_gain or None) if named.virtual else tx_gain,
                           rx_gain=rx_gain or None, frequency=frequency or None, rate=rate or None,
                           symbol_rate=symbol_rate or None, clock_source=clock_source or None,
                           rx_antenna=rx_antenna or None, tx_antenna=tx_antenna or None)
        radio = Radio(settings, receive, transmit, samples_per_symbol)
    except BadInput as refusal:
        print(refusal, file=sys.stderr)
        raise SystemExit(2) from None
    return Opened(radio.rate, radio.symbol_rate or radio.rate / samples_per_symbol, radio.lead,
                  radio.tail(radio.lead), radio.timed, radio.source, radio.sink)
