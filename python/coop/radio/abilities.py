# SPDX-License-Identifier: GPL-3.0-or-later
"""What a radio can do, and what follows from that: its rate, or a refusal with a way out."""
import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import BadInput

Ranges = Sequence[tuple[float, float]]

# No driver tells how many samples may wait between the host and the antenna. These are the sums of
# the buffers in each one's source, rounded up.
_QUEUES = {
    "hackrf": (15 + 4 + 1) << 17,  # the module's ring, libhackrf's transfers, and one being filled
    "lime": (1 << 22) + (1 << 18),
    "bladerf": 1 << 18,
    "pluto": 1 << 16,
    "uhd": 1 << 18,
    "coopair": 0,
}
_UNKNOWN_QUEUE_SECONDS = 5

# A HackRF's buffer of 131,072 samples must last less than the 100 ms that gr-soapy waits to write.
# SoapyHackRF 0.3.3 sends part of a write twice when that wait times out.
_LEAST_RATES = {"hackrf": 2e6}


def in_words(ranges: Ranges) -> str:
    words = [f"{low:.10g}" if low == high else f"{low:.10g} to {high:.10g}" for low, high in ranges]
    return ", ".join(words if len(words) <= 6 else [*words[:3], "...", words[-1]])


def holds(ranges: Ranges, value: float) -> bool:
    return any(low <= value <= high for low, high in ranges)


@dataclass(frozen=True)
class Abilities:
    family: str
    """The driver's name, such as hackrf. A model on the virtual radio has that of its original."""
    rates: Ranges
    receives: bool = True
    transmits: bool = True
    full_duplex: bool = True

    @property
    def ideal(self) -> bool:
        """The virtual radio without a model."""
        return self.family == "coopair"

    def check_directions(self, receive: bool, transmit: bool) -> None:
        if transmit and not self.transmits:
            raise BadInput(f"this radio ({self.family}) only receives, and this role transmits: "
                           "give it a role that only listens, such as a two-hop destination")
        if receive and not self.receives:
            raise BadInput(f"this radio ({self.family}) only transmits, and this role listens: "
                           "give it a role that only sends, such as a two-hop source")
        if receive and transmit and not self.full_duplex:
            raise BadInput(f"this radio ({self.family}) is half duplex, and this role both listens "
                           "and transmits: use a Pluto, LimeSDR, bladeRF or USRP, and make this "
                           "one a two-hop source or destination")

    def _good_rates(self) -> Ranges:
        least = _LEAST_RATES.get(self.family, 0)
        return [(max(low, least), high) for low, high in self.rates if high >= least] or self.rates

    def rate_for(self, wanted: float) -> float:
        """The lowest good rate from `wanted` up, in a range a multiple of it; else the highest."""
        offers = []
        for low, high in self._good_rates():
            multiple = wanted * max(1, math.ceil(low / wanted))
            if wanted <= high:
                offers.append(multiple if multiple <= high else low)
        return min(offers, default=max((high for _, high in self.rates), default=wanted))

    def check_rate(self, rate: float, transmit: bool, symbol_rate: float) -> None:
        rates = self._good_rates() if transmit else self.rates
        if rates and not holds(rates, rate):
            raise BadInput(f"this radio ({self.family}) cannot {'send' if transmit else 'run'} at "
                           f"--rate {rate:.10g}, only at {in_words(rates)}: give --symbol-rate "
                           f"{symbol_rate:.10g} and no --rate, and the node resamples")

    def lead(self, rate: float) -> int:
        """The samples by which a node that answers what it hears should run ahead."""
        if self.ideal:
            return 32768
        # It must outlast a pause of the operating system, and a Pluto's two buffers at any rate.
        return min(round(max(50000, 0.05 * rate)), 1 << 24)

    def queue(self, rate: float) -> int:
        """Once the radio has taken this many samples more, a sample has been radiated."""
        return _QUEUES.get(self.family, min(round(_UNKNOWN_QUEUE_SECONDS * rate), 1 << 26))
