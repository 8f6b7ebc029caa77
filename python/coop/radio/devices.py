# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens and tunes a radio, and refuses what it cannot do before anything streams."""
import sys
import time
from typing import Any, Optional

from ..errors import BadInput
from .abilities import holds, in_words
from .drivers import Side, open_driver
from .settings import DEFAULT_RATE, Settings

LOCK_SECONDS = 5.0


def _check_taken(option: str, asked: float, got: float, tolerance: float, cure: str = "") -> None:
    # Drivers take the nearest value that they can.
    if not abs(got - asked) <= tolerance:
        raise BadInput(f"the radio cannot take {option} {asked:.10g}: it is at {got:.10g}{cure}")


def _check_listed(option: str, name: Optional[str], names: list[str]) -> None:
    if name is not None and name not in names:
        raise BadInput(f"the radio has no {option} {name!r}: " + (
            f"choose from {', '.join(names)}" if names else "it offers no choice, so leave it out"))


def _set_clock(side: Side, name: Optional[str]) -> None:
    if name != "internal" or side.clock_sources():
        _check_listed("--clock-source", name, side.clock_sources())
    source = side.use_clock(name)
    deadline = time.monotonic() + LOCK_SECONDS
    # On its own oscillator a USRP has nothing to lock to, and says so.
    while source not in ("", "internal") and side.sensor("ref_locked") is False:
        if time.monotonic() > deadline:
            raise BadInput(f"the radio did not lock to its {source} reference in {LOCK_SECONDS:g} "
                           "s: connect that, or give --clock-source internal")
        time.sleep(0.05)


def _set_frequency(side: Side, frequency: float, rate: float, transmit: bool) -> None:
    # Some drivers report back any frequency that they were given.
    ranges = side.frequencies()
    if ranges and not holds(ranges, frequency):
        message = f"--frequency {frequency:.10g} is out of the radio's range: {in_words(ranges)}"
        if transmit or frequency > max(high for _, high in ranges):
            raise BadInput(message)
        # Receivers with direct sampling or a converter go lower than their drivers list.
        print(f"gr_coop: warning: {message}", file=sys.stderr)
    _check_taken("--frequency", frequency, side.set_frequency(frequency), 1e-3 * rate)


def _set_gain(side: Side, option: str, gain: float) -> None:
    # gr-soapy ignores a gain out of range, and UHD clips it.
    low, high = side.gains()
    if not low <= gain <= high:
        raise BadInput(f"{option} {gain:g} is out of the radio's range: {low:g} to {high:g}")
    side.set_gain(gain)


class Device:
    """A tuned radio. `receiver` and `transmitter` are None where they were not asked for.

    With `paced`, the ideal virtual radio always receives: it has no queue to pace a transmitter.
    """

    def __init__(self, settings: Settings, receive: bool, transmit: bool,
                 samples_per_symbol: int = 4, paced: bool = False) -> None:
        settings.check_for_hardware(transmit)
        self._settings, self._samples_per_symbol = settings, samples_per_symbol
        try:
            driver = open_driver(settings)
            self.abilities = driver.abilities(transmit)
            self.abilities.check_directions(receive, transmit)
            receive = receive or (paced and self.abilities.ideal)
            self.rate, self.symbol_rate = self._choose_rates(transmit)
            self.receiver = self._tuned(driver.side(False), "rx") if receive else None
            self.transmitter = self._tuned(driver.side(True), "tx") if transmit else None
        except BadInput:
            raise
        except (RuntimeError, ValueError, TypeError, LookupError, ImportError) as error:
            reason = " ".join(str(error).split())
            raise BadInput(f"cannot open --radio {settings.radio!r}: {reason}") from None

    def _choose_rates(self, transmit: bool) -> tuple[float, float]:
        """Of samples, and of symbols."""
        rate, symbol_rate = self._settings.rate, self._settings.symbol_rate
        limits = {limit for part in self.abilities.rates for limit in part}
        if self._settings.virtual and not rate and len(limits) == 1:
            rate = limits.pop()
        symbol_rate = symbol_rate or (rate or DEFAULT_RATE) / self._samples_per_symbol
        if not rate:
            return self.abilities.rate_for(symbol_rate * self._samples_per_symbol), symbol_rate
        self.abilities.check_rate(rate, transmit, symbol_rate)
        return rate, symbol_rate

    def _tuned(self, side: Side, way: str) -> Side:
        settings = self._settings
        _set_clock(side, settings.clock_source)
        taken = side.set_rate(self.rate)
        if settings.rate:
            _check_taken("--rate", settings.rate, taken, 1e-5 * taken,
                         f"; give --symbol-rate {self.symbol_rate:.10g} and no --rate, and the "
                         "node resamples")
            if not settings.symbol_rate:
                self.symbol_rate = taken / self._samples_per_symbol
        self.rate = taken
        antenna, gain = getattr(settings, f"{way}_antenna"), getattr(settings, f"{way}_gain")
        if antenna is not None:
            if side.antennas():
                _check_listed(f"--{way}-antenna", antenna, side.antennas())
            side.set_antenna(antenna)
        if settings.frequency is not None:
            _set_frequency(side, settings.frequency, self.rate, way == "tx")
        if gain is not None:
            _set_gain(side, f"--{way}-gain", gain)
        return side

    def failure(self) -> Optional[str]:
        side = self.receiver or self.transmitter
        if self._settings.virtual and side and side.sensor("medium_open") is False:
            return "the medium has stopped"
        return None


def open_device(settings: Settings, transmit: bool) -> tuple[Any, float]:
    """A tuned source or sink block, and its sample rate."""
    device = Device(settings, not transmit, transmit)
    side = device.transmitter or device.receiver
    return side and side.block, device.rate
