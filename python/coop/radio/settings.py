# SPDX-License-Identifier: GPL-3.0-or-later
"""What a user says about a radio, checked before anything is opened."""
import argparse
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Optional

from ..errors import BadInput
from .sample_format import SampleFormat

DEFAULT_RATE = 1e6

_RANGES = {"rate": (1, 1e10), "frequency": (1, 1e12), "tx_gain": (-200, 200),
           "rx_gain": (-200, 200), "symbol_rate": (1, 1e9)}


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Settings:
    radio: str
    rate: Optional[float] = None
    frequency: Optional[float] = None
    tx_gain: Optional[float] = None
    rx_gain: Optional[float] = None
    tx_antenna: Optional[str] = None
    rx_antenna: Optional[str] = None
    clock_source: Optional[str] = None
    format: Optional[str] = None
    record: Optional[Path] = None
    record_tx: Optional[Path] = None
    symbol_rate: Optional[float] = None

    def __post_init__(self) -> None:
        if ":" not in self.radio or self.kind not in ("soapy", "uhd", "sigmf"):
            raise BadInput(f"--radio {self.radio!r} must be soapy:ARGS, uhd:ARGS or sigmf:FILE")
        if self.kind == "sigmf" and not self.address:
            raise BadInput("--radio sigmf: needs a file name after the colon")
        for name, (low, high) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not low <= value <= high:
                raise BadInput(f"{_option(name)} {value:g} is out of range: {low:g} to {high:g}")
        if self.format is not None:
            SampleFormat.parse(self.format, "--format")
            if self.live:
                raise BadInput("--format describes the file of --radio sigmf:FILE, not a radio")

    @classmethod
    def from_arguments(cls, arguments: argparse.Namespace) -> "Settings":
        return cls(**{field.name: getattr(arguments, field.name) for field in fields(cls)
                      if field.name in arguments})

    @property
    def kind(self) -> str:
        return self.radio.partition(":")[0].lower()

    @property
    def address(self) -> str:
        return self.radio.partition(":")[2]

    @property
    def live(self) -> bool:
        return self.kind != "sigmf"

    @property
    def virtual(self) -> bool:
        pairs = [part.partition("=") for part in self.address.split(",")]
        drivers, types = ({value.strip() for key, _, value in pairs if key.strip() == name}
                          for name in ("driver", "type"))
        through_soapy = self.kind == "soapy" or (self.kind == "uhd" and types == {"soapy"})
        return through_soapy and drivers == {"coopair"}

    def check_for_hardware(self, transmit: bool) -> None:
        needed = ["frequency", "tx_gain"] if transmit else ["frequency"]
        missing = [_option(name) for name in needed if getattr(self, name) is None]
        if self.live and not self.virtual and missing:
            action = "transmit" if transmit else "receive"
            raise BadInput(f"will not {action} on hardware without {' and '.join(missing)}")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("radio").add_argument
    add("--radio", required=True, metavar="soapy:ARGS|uhd:ARGS|sigmf:FILE",
        help="a SoapySDR device, a USRP, or a recording")
    add("--rate", type=float, metavar="HZ",
        help="the radio's samples a second (default: the recording's or the medium's, or else the "
             "lowest that suits the radio and the symbol rate)")
    add("--symbol-rate", type=float, metavar="HZ",
        help="symbols a second on the air, the same on all nodes whatever their radios' rates "
             "(default: --rate, or else 1e6, over samples_per_symbol)")
    add("--frequency", type=float, metavar="HZ",
        help="what the radio is tuned to; hardware needs it")
    add("--tx-gain", type=float, metavar="DB", help="hardware does not transmit without it")
    add("--rx-gain", type=float, metavar="DB", help="default: the driver's")
    add("--tx-antenna", metavar="NAME", help="default: the driver's")
    add("--rx-antenna", metavar="NAME", help="default: the driver's")
    add("--clock-source", metavar="NAME", help="such as external or gpsdo")
    add("--format", metavar="TYPE",
        help="the samples of sigmf:FILE, such as cf32, ci16, ci8 or cu8; for raw IQ")
    add("--record", type=Path, metavar="FILE",
        help="save what is received (or sent, by a node that only sends) as SigMF")
    add("--record-tx", type=Path, metavar="FILE", help="save what is sent as SigMF")
