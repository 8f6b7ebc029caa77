# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes with one source, one relay and one destination."""
from ..errors import BadInput
from ..radio.settings import DEFAULT_RATE
from ..values import Settings
from .scheme import AirScheme, Member, Network

HOPS = (("source", "destination"), ("source", "relay"), ("relay", "destination"))


class TwoHop(AirScheme):
    def __init__(self, name: str, balance_db: tuple[float, float]) -> None:
        """With SR and RD `balance_db` above SD, every link matters to the frame loss."""
        super().__init__(name)
        self.balance_db = balance_db

    def network(self, settings: Settings, files: int) -> Network:
        if files != 1:
            raise BadInput(f"{self.name} has one user, so it takes one --in and one --out")
        source = self.block("source", settings)
        symbol_rate = DEFAULT_RATE / source.get("samples_per_symbol")
        is_coded = "fec" in source.info.parameters and source.get("fec") != "none"

        def oscillator(clock_ppm: float, carrier: float) -> dict[str, float]:
            return {"clock_ppm": clock_ppm, "carrier_hz": carrier * symbol_rate}

        members = [Member("source", "source", oscillator(20, 0.02), sends=(0,)),
                   Member("relay", "relay", {**oscillator(-25, -0.025), "leakage_db": 10}),
                   Member("destination", "destination", oscillator(5, 0.005), receives=(0,))]
        # The direct link carries headers, and a coded base layer, but no whole frame.
        geometry = [{"snr_db": -1 if is_coded else 7, "delay": 9.3},
                    {"snr_db": 26, "delay": 3.6}, {"snr_db": 26, "delay": 6.2}]
        return Network(members, dict(zip(HOPS, geometry)))
