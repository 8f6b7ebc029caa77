# SPDX-License-Identifier: GPL-3.0-or-later
"""The long measurements of the air interface that docs/air.md reports."""
import math
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import analog, blocks, channels, gr

from .. import BLOCKS, core
from ..values import Settings
from .chain import RD, SD, SR, Chain
from .demo import Demo
from .two_hop import HOPS, TwoHop

TARGET_LOSS = 0.1
LEVELS_DB = (0, -30, -60)
_STEP_DB = 0.5
# The relay's and the destination's oscillators are this far on either side of the source's.
_CLOCKS = {SD: 50e-6, SR: -50e-6, RD: 100e-6}
_CARRIERS = {SD: 0.05, SR: -0.05, RD: 0.05}


def _random_bytes(count: int, seed: int) -> bytes:
    return np.random.default_rng(seed).bytes(count)


def _snrs(scheme: TwoHop, sd_db: float) -> list[float]:
    return [sd_db + above for above in (0, *scheme.balance_db)]


def ideal_loss(scheme: TwoHop, settings: Settings, sd_db: float, frames: int, seed: int) -> float:
    return core.air_ideal_loss(scheme.name, settings, *_snrs(scheme, sd_db), frames, seed)


def stock_loss(scheme: TwoHop, settings: Settings, sd_db: float, frames: int, seed: int,
               level_db: float) -> float:
    """Through gr-channels' channel_model, with the direct burst `level_db` from full scale."""
    source = scheme.block("source", settings)
    sps, amplitude = source.get("samples_per_symbol"), source.get("amplitude")
    level, snrs = 10 ** (level_db / 20), _snrs(scheme, sd_db)
    noise = level * math.sqrt(sps) * 10 ** (-sd_db / 20)

    def link(index: int) -> Any:
        gain = level / amplitude * 10 ** ((snrs[index] - sd_db) / 20) * np.exp(1j * (index + 1))
        # The destination's noise comes once, with the direct link.
        return channels.channel_model(0 if index == RD else noise, _CARRIERS[index] / sps,
                                      1 / (1 + _CLOCKS[index]), [gain], 3 * seed + index + 1)

    chain = Chain(scheme, {"session": 1, **settings}, link)
    chain.send(_random_bytes(frames * source.get("frame_bytes"), seed))
    chain.top.run()
    return 1 - chain.destination.status().frames_good / frames


def virtual_loss(scheme: TwoHop, settings: Settings, sd_db: float, frames: int, seed: int) -> float:
    """Through the virtual radio, with the demo's oscillators and delays."""
    network = scheme.network(settings, 1)
    network.medium["seed"] = seed
    for hop, snr_db in zip(HOPS, _snrs(scheme, sd_db)):
        network.links[hop]["snr_db"] = snr_db
    size = frames * scheme.block("source", settings).get("frame_bytes")
    with tempfile.TemporaryDirectory() as folder:
        sent = Path(folder, "sent")
        sent.write_bytes(_random_bytes(size, seed))
        demo = Demo(scheme, network, settings, [sent], Path(folder))
        return demo.run()["frames_missing"] / frames


def threshold(loss_at: Callable[[float], float], start_db: float, frames: int) -> float:
    """The SNR at which TARGET_LOSS of the frames are lost, between two points that straddle it."""
    def excess(snr_db: float) -> float:
        return math.log(max(loss_at(snr_db), 0.5 / frames) / TARGET_LOSS)

    snr_db, here = start_db, excess(start_db)
    step = _STEP_DB if here > 0 else -_STEP_DB
    while abs(snr_db - start_db) < 10:
        there = excess(snr_db + step)
        if (there > 0) != (here > 0):
            return snr_db + step * here / (here - there)
        snr_db, here = snr_db + step, there
    raise RuntimeError(f"the frame loss does not cross 10% within 10 dB of {start_db:g} dB")


def ideal_threshold(scheme: TwoHop, settings: Settings, frames: int, seed: int) -> float:
    usable = (db for db in range(-6, 60) if ideal_loss(scheme, settings, db, 20, seed) < 0.5)
    start = next(usable, 60)
    return threshold(lambda db: ideal_loss(scheme, settings, db, frames, seed), start, frames)


def clean(scheme: TwoHop, settings: Settings, frames: int, seed: int) -> dict[str, Any]:
    """Frames with no noise and no pause, in chunks of a prime number of samples."""
    chain = Chain(scheme, {"turnaround": 1, **settings})
    chain.send(_random_bytes(frames * chain.source.get("frame_bytes"), seed))
    chain.top.run(4093)
    return {"frames_sent": chain.source.status().frames_sent,
            "frames_forwarded": chain.relay.status().frames_sent,
            "frames_delivered": chain.destination.status().frames_good}


def interference(scheme: TwoHop, settings: Settings, samples: int, seed: int) -> dict[str, Any]:
    """A quarter each of noise, of tones, of DC and of their sum, at a relay and a destination."""
    def tone(frequency: float) -> Any:
        return analog.sig_source_c(1, analog.GR_COS_WAVE, frequency, 0.2)

    top, parts = gr.top_block(), blocks.stream_mux(gr.sizeof_gr_complex, [1 << 18] * 4)
    mixes: list[tuple[bool, list[float]]] = [(True, []), (False, [0.013, -0.06, 0.061]),
                                             (False, [0]), (True, [0, 0.013, -0.1])]
    for port, (has_noise, frequencies) in enumerate(mixes):
        total = blocks.add_cc()
        noise = [BLOCKS["noise_source"](seed=seed, stream=port)] if has_noise else []
        for index, source in enumerate([*noise, *map(tone, frequencies)]):
            top.connect(source, (total, index))
        top.connect(total, (parts, port))
    head = blocks.head(gr.sizeof_gr_complex, samples)
    relay, destination = (scheme.block(role, settings) for role in ("relay", "destination"))
    top.connect(parts, head, relay, blocks.null_sink(gr.sizeof_gr_complex))
    top.connect(head, destination)
    top.run()
    heard = destination.status()
    return {"samples": head.nitems_written(0), "frames_forwarded": relay.status().frames_sent,
            "frames_delivered": heard.frames_good,
            "headers_accepted": heard.foreign_bursts + sum(x.bursts for x in heard.links.values())}
