# SPDX-License-Identifier: GPL-3.0-or-later
"""What rooms and cheap radios do to a two-hop link, from stock blocks, and how much it bears."""
import bisect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from gnuradio import analog, blocks, channels, gr

from ..errors import BadInput
from ..radio.settings import DEFAULT_RATE
from ..values import Settings
from .chain import RD, SD, SR, Chain
from .two_hop import TwoHop

BEARABLE_LOSS = 0.05
RUNS = 5
_NOISE = 0.01
_SWEEP_HZ = 20e3
_HEAD_START = 2500  # symbols


@dataclass(frozen=True)
class Room:
    """Each holds on all three links, or in every radio."""
    offset_hz: float = 0
    """Between the two ends of a link. The clocks differ as if the carrier were at 2.4 GHz."""
    drift_hz_per_s: float = 0
    echoes: Sequence[tuple[float, float]] = ()
    """How many symbols after the first path each comes, and its level in dB of that path."""
    tone_db: Optional[float] = None
    """Over the noise in one symbol rate."""
    leak_dbc: Optional[float] = None
    iq_degrees: float = 0
    """With a tenth as many dB between I and Q."""
    linewidth_hz: float = 0
    inverted: bool = False
    snrs_db: tuple[float, float, float] = (10, 25, 25)
    """Es/N0 of SD, SR and RD."""


def _amplitude(db: float) -> float:
    return 10 ** (db / 20)


def _stated(value: Any, otherwise: float) -> float:
    return otherwise if isinstance(value, str) else value


class RoomLink(gr.hier_block2):
    """`turn`, from 0 to 1, picks the phases of the echoes and the frequency of the tone."""

    def __init__(self, room: Room, source: Any, index: int, turn: float, seed: int) -> None:
        signature = gr.io_signature(1, 1, gr.sizeof_gr_complex)
        super().__init__("room", signature, signature)
        self.room, self.seed = room, seed
        self.rate = _stated(source.get("sample_rate"), DEFAULT_RATE)
        symbol_rate = _stated(source.get("symbol_rate"),
                              self.rate / source.get("samples_per_symbol"))
        sps, sent = self.rate / symbol_rate, source.get("amplitude")
        gain = _NOISE * _amplitude(room.snrs_db[index]) / sent * np.exp(1j * (index + 1))
        offset_hz = -room.offset_hz if index == SR else room.offset_hz
        # What a receiver adds comes once, and so not with the relay's link.
        noise = 0 if index == RD else _NOISE * math.sqrt(sps)

        # The receivers start first, as on the air, and so meet a tone before the first frame.
        path = [] if index == RD else [blocks.delay(gr.sizeof_gr_complex, int(_HEAD_START * sps))]
        path += self._imbalance(transmits=True)
        if room.leak_dbc is not None:
            path.append(blocks.add_const_cc(sent * _amplitude(room.leak_dbc)))
        path += self._oscillators()
        path.append(channels.channel_model(noise, offset_hz / self.rate, 1 + offset_hz / 2.4e9,
                                           gain * self._paths(sps, turn), seed))
        if room.tone_db is not None and index != RD:
            path.append(self._fed(blocks.add_cc(), analog.sig_source_c(
                sps, analog.GR_COS_WAVE, turn - 0.45, _NOISE * _amplitude(room.tone_db))))
        path += self._imbalance(transmits=False)
        if room.inverted:
            path.append(blocks.conjugate_cc())
        self.connect(self, *path, self)

    def _fed(self, block: Any, *feed: Any) -> Any:
        self.connect(*feed, (block, 1))
        return block

    def _imbalance(self, transmits: bool) -> list[Any]:
        degrees = self.room.iq_degrees
        return [channels.iqbal_gen(degrees / 10, degrees, int(not transmits))] if degrees else []

    def _oscillators(self) -> list[Any]:
        """A mixer for each way in which the frequency between the link's two ends moves."""
        hertz = []
        if self.room.drift_hz_per_s:
            # It sweeps up and down, since a fast drift would soon leave the band.
            hertz.append(analog.sig_source_f(self.rate, analog.GR_TRI_WAVE,
                                             self.room.drift_hz_per_s / (2 * _SWEEP_HZ),
                                             _SWEEP_HZ, -_SWEEP_HZ / 2))
        if self.room.linewidth_hz:
            # Each of the two phases gains a variance of 2 pi times the linewidth in a second.
            deviation = math.sqrt(self.room.linewidth_hz * self.rate / math.pi)
            hertz.append(analog.noise_source_f(analog.GR_GAUSSIAN, deviation, self.seed))
        return [self._fed(blocks.multiply_cc(), frequency,
                          analog.frequency_modulator_fc(2 * math.pi / self.rate))
                for frequency in hertz]

    def _paths(self, sps: float, turn: float) -> Any:
        """With a power of 1 in the band, so that an echo neither raises nor lowers the SNR."""
        if not self.room.echoes:
            return np.ones(1)
        reach = 8
        places = np.arange(-reach, math.ceil(max(self.room.echoes)[0] * sps) + reach)
        taps = np.zeros(len(places), complex)
        for number, (symbols, db) in enumerate([(0, 0), *self.room.echoes]):
            lags = places - symbols * sps
            taps += (_amplitude(db) * np.exp(2j * np.pi * turn * number ** 2) * np.sinc(lags) *
                     np.cos(np.pi / 2 * np.clip(lags / reach, -1, 1)) ** 2)
        in_band = np.fft.fft(taps, 4096)[abs(np.fft.fftfreq(4096, 1)) * sps < 0.5]
        return taps / np.sqrt(np.mean(abs(in_band) ** 2))


def frames_lost(scheme: TwoHop, settings: Settings, room: Room, frames: int, turn: float,
                seed: int) -> int:
    source = scheme.block("source", settings)
    chain = Chain(scheme, {"session": 1, **settings},
                  lambda index: RoomLink(room, source, index, turn, 3 * seed + index + 1))
    for node in (chain.relay, chain.destination):
        node.node.set_log_level("error")
    chain.send(np.random.default_rng(seed).bytes(frames * source.get("frame_bytes")))
    chain.top.run()
    return frames - chain.destination.status().frames_good


def bears(scheme: TwoHop, settings: Settings, room: Room, frames: int, seed: int) -> bool:
    each, lost = frames // RUNS, 0
    for run in range(RUNS):
        lost += frames_lost(scheme, settings, room, each, (run + 0.5) / RUNS, seed + run)
        if lost > BEARABLE_LOSS * each * RUNS:
            return False
    return True


LADDERS: dict[str, tuple[Callable[[float], Room], Sequence[float]]] = {
    "offset_hz": (lambda hz: Room(offset_hz=hz), [25e3, 100e3, 150e3, 175e3, 200e3, 225e3, 250e3]),
    "drift_hz_per_s": (lambda slope: Room(drift_hz_per_s=slope),
                       [1e3, 1e4, 5e4, 1e5, 2e5, 5e5, 1e6]),
    "echo_db": (lambda db: Room(echoes=[(1, db)]), [-12, -9, -6, -4, -2, -1, 0]),
    "echo_symbols": (lambda late: Room(echoes=[(late, -6)]),
                     [1.5, 3, 5.5, 7.5, 8, 9, 12]),
    "tone_db": (lambda db: Room(tone_db=db), [10, 20, 30, 40, 50, 60, 70]),
    "leak_dbc": (lambda db: Room(leak_dbc=db, offset_hz=9e3), [-40, -30, -25, -20, -15, -10, 0]),
    "iq_degrees": (lambda degrees: Room(iq_degrees=degrees, offset_hz=9e3),
                   [5, 10, 15, 20, 25, 30, 40]),
    "linewidth_hz": (lambda hz: Room(linewidth_hz=hz), [50, 100, 200, 300, 500, 1000, 2000]),
}


def limit(scheme: TwoHop, settings: Settings, name: str, frames: int, seed: int) -> Optional[float]:
    """The highest step of that ladder that the link bears, by bisection."""
    room_at, steps = LADDERS[name]
    borne = bisect.bisect(steps, False,
                          key=lambda step: not bears(scheme, settings, room_at(step), frames, seed))
    if borne == 0 and not bears(scheme, settings, Room(), frames, seed):
        raise BadInput(f"with these settings {scheme.name} loses over {BEARABLE_LOSS:.0%} of its "
                       f"frames to the noise alone, at {Room.snrs_db[SD]} dB direct and "
                       f"{Room.snrs_db[SR]} dB through the relay")
    return steps[borne - 1] if borne else None
