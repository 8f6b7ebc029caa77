# SPDX-License-Identifier: GPL-3.0-or-later
"""SoapySDR and UHD behind one set of questions and settings."""
import math
import os
from abc import ABC, abstractmethod
from typing import Any, Optional

from .abilities import Abilities, Ranges
from .medium import plugin_path
from .settings import Settings

# By what a driver calls itself, or a model of the virtual radio is called.
_FAMILIES = {"plutosdr": "pluto", "ft601": "lime", "fx3": "lime", "b200": "uhd"}


def _family(name: str) -> str:
    return _FAMILIES.get(name.lower(), name.lower())


class Side(ABC):
    """One direction of a radio. `block` is its stock source or sink."""
    block: Any

    @abstractmethod
    def set_rate(self, rate: float) -> float:
        """Returns the rate that the radio took."""

    @abstractmethod
    def frequencies(self) -> Ranges:
        ...

    @abstractmethod
    def set_frequency(self, frequency: float) -> float:
        ...

    @abstractmethod
    def gains(self) -> tuple[float, float]:
        ...

    @abstractmethod
    def set_gain(self, gain: float) -> None:
        """More is always louder."""

    @abstractmethod
    def antennas(self) -> list[str]:
        ...

    @abstractmethod
    def set_antenna(self, name: str) -> None:
        ...

    @abstractmethod
    def clock_sources(self) -> list[str]:
        ...

    @abstractmethod
    def use_clock(self, name: Optional[str]) -> str:
        """None keeps the clock source. Returns the one in use."""

    @abstractmethod
    def sensor(self, name: str) -> Optional[bool]:
        """None if the radio has none of that name."""


class SoapySide(Side):
    def __init__(self, address: str, transmit: bool) -> None:
        from gnuradio import soapy
        self._transmit = transmit
        self.block = (soapy.sink if transmit else soapy.source)(address, "fc32", 1, "", "",
                                                                [""], [""])

    def set_rate(self, rate: float) -> float:
        self.block.set_sample_rate(0, rate)
        return self.block.get_sample_rate(0)

    def frequencies(self) -> Ranges:
        return [(part.minimum(), part.maximum()) for part in self.block.get_frequency_range(0)]

    def set_frequency(self, frequency: float) -> float:
        self.block.set_frequency(0, frequency)
        return self.block.get_frequency(0)

    def gains(self) -> tuple[float, float]:
        limits = self.block.get_gain_range(0)
        return limits.minimum(), limits.maximum()

    def drivers_gain(self, gain: float) -> float:
        # SDRplay's stages, IFGR and RFGR, are gain reductions.
        stages = self.block.list_gains(0)
        reduces = stages and all(stage.endswith("GR") for stage in stages)
        return sum(self.gains()) - gain if reduces else gain

    def set_gain(self, gain: float) -> None:
        if not self._transmit:
            self.block.set_gain_mode(0, False)
        self.block.set_gain(0, self.drivers_gain(gain))

    def antennas(self) -> list[str]:
        return self.block.list_antennas(0)

    def set_antenna(self, name: str) -> None:
        self.block.set_antenna(0, name)

    def clock_sources(self) -> list[str]:
        return self.block.list_clock_sources()

    def use_clock(self, name: Optional[str]) -> str:
        if name is not None:
            self.block.set_clock_source(name)
        return name or self.block.get_clock_source()

    def sensor(self, name: str) -> Optional[bool]:
        if name not in self.block.list_sensors():
            return None
        return self.block.read_sensor(name) in (True, "true")


class UhdSide(Side):
    def __init__(self, address: str, transmit: bool) -> None:
        from gnuradio import uhd
        stream = uhd.stream_args(cpu_format="fc32", args="", channels=[0])
        self.block = (uhd.usrp_sink(address, stream, "") if transmit
                      else uhd.usrp_source(address, stream))

    def set_rate(self, rate: float) -> float:
        self.block.set_samp_rate(rate)
        return self.block.get_samp_rate()

    def frequencies(self) -> Ranges:
        limits = self.block.get_freq_range(0)
        return [(limits.start(), limits.stop())]

    def set_frequency(self, frequency: float) -> float:
        self.block.set_center_freq(frequency, 0)
        return self.block.get_center_freq(0)

    def gains(self) -> tuple[float, float]:
        limits = self.block.get_gain_range(0)
        return limits.start(), limits.stop()

    def set_gain(self, gain: float) -> None:
        self.block.set_gain(gain, 0)

    def antennas(self) -> list[str]:
        return self.block.get_antennas(0)

    def set_antenna(self, name: str) -> None:
        self.block.set_antenna(name, 0)

    def clock_sources(self) -> list[str]:
        return self.block.get_clock_sources(0)

    def use_clock(self, name: Optional[str]) -> str:
        if name is not None:
            self.block.set_clock_source(name, 0)
        return name or self.block.get_clock_source(0)

    def sensor(self, name: str) -> Optional[bool]:
        if name not in self.block.get_mboard_sensor_names(0):
            return None
        return self.block.get_mboard_sensor(name, 0).to_bool()


class SoapyDriver:
    """gr-soapy hides duplex and channel counts, so this asks SoapySDR, which shares the device."""

    def __init__(self, settings: Settings) -> None:
        try:
            import SoapySDR
        except ImportError:
            raise ImportError("SoapySDR's Python module is missing: install "
                              "python3-soapysdr") from None
        self._settings, self._device = settings, SoapySDR.Device(settings.address)
        self._directions = (SoapySDR.SOAPY_SDR_RX, SoapySDR.SOAPY_SDR_TX)

    def abilities(self, transmit: bool) -> Abilities:
        device = self._device
        receives, transmits = (device.getNumChannels(way) > 0 for way in self._directions)
        way = self._directions[transmits if transmit else not receives]
        model = dict(device.getHardwareInfo()).get("model") if self._settings.virtual else None
        return Abilities(
            _family(model or device.getDriverKey()),
            [(part.minimum(), part.maximum()) for part in device.getSampleRateRange(way, 0)],
            receives, transmits, device.getFullDuplex(way, 0))

    def side(self, transmit: bool) -> Side:
        return SoapySide(self._settings.address, transmit)


class UhdDriver:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._sides: dict[bool, Side] = {}

    def abilities(self, transmit: bool) -> Abilities:
        if not self._settings.virtual:
            # A USRP lists the rates of its present master clock, which it may change to suit one.
            return Abilities("uhd", [(0, math.inf)])
        rates = self.side(transmit).block.get_samp_rates()
        return Abilities("uhd", [(rates.start(), rates.stop())])

    def side(self, transmit: bool) -> Side:
        if transmit not in self._sides:
            self._sides[transmit] = UhdSide(self._settings.address, transmit)
        return self._sides[transmit]


def open_driver(settings: Settings) -> SoapyDriver | UhdDriver:
    if settings.virtual:
        os.environ["SOAPY_SDR_PLUGIN_PATH"] = plugin_path()
    return SoapyDriver(settings) if settings.kind == "soapy" else UhdDriver(settings)
