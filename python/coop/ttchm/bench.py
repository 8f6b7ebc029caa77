# SPDX-License-Identifier: GPL-3.0-or-later
from functools import partial
from typing import Any

from ..bench import itpp
from ..bench.timing import Case, Peer, Work, link_work, stage_work
from ..bench.turbo_peers import FRAME_BITS, PCCC_MAP, PCCC_MAX_LOG
from ..sim import Scenario
from ..stage import Stage

SNR_DB = 4


def _decoder(algorithm: str, frame_bits: int = FRAME_BITS, interleaver: str = "contention-free",
             states: int = 8) -> Work:
    """One frame per call, and four full iterations."""
    code: dict[str, Any] = {"frame_bits": frame_bits, "interleaver": interleaver, "states": states}
    bits, = Stage("bit_source").process(frames=frame_bits)
    sent = Stage("ttchm_mapper", modulation="4qam").process(
        *Stage("ttchm_encoder", **code).process(bits))
    received = Stage("channel", fading="rayleigh", snr_db=SNR_DB, csi=True).process(*sent)
    llrs, _ = Stage("ttchm_demapper", layer="4qam", snr_db=SNR_DB).process(*received)
    decoder = Stage("ttchm_decoder", algorithm=algorithm, iterations=4, early_stop=False, **code)
    return stage_work(decoder, (llrs,), 1, frame_bits)


def _encoder() -> Work:
    bits = Stage("bit_source").process(frames=FRAME_BITS)
    return stage_work(Stage("ttchm_encoder"), bits, 1, FRAME_BITS)


def _demapper() -> Work:
    noise = Stage("noise_source")
    inputs = tuple(noise.process(frames=FRAME_BITS)[0] for _ in range(2))
    return stage_work(Stage("ttchm_demapper", layer="l2"), inputs, FRAME_BITS, FRAME_BITS)


def _decoder_cases(algorithm: str, peer: Peer) -> list[Case]:
    name, decoder = f"ttcm-{algorithm}", partial(_decoder, algorithm)
    return [Case(name, "bits/s", decoder, peer, itpp.TURBO[algorithm.removesuffix("-8bit")]),
            Case(f"{name}-random", "bits/s", partial(decoder, interleaver="random"), peer),
            Case(f"{name}-1200", "bits/s", partial(decoder, 1200)),
            Case(f"{name}-120000", "bits/s", partial(decoder, 120000)),
            Case(f"{name}-16-states", "bits/s", partial(decoder, states=16))]


CASES = [
    *_decoder_cases("max-log", PCCC_MAX_LOG),
    *_decoder_cases("max-log-8bit", PCCC_MAX_LOG),
    *_decoder_cases("map", PCCC_MAP),
    Case("ttcm-approx-log-map", "bits/s", partial(_decoder, "approx-log-map"), PCCC_MAP),
    Case("ttcm-encoder", "bits/s", _encoder),
    Case("hm-demapper", "symbols/s", _demapper),
    Case("link-ttchm", "bits/s", lambda: link_work(Scenario("ttchm"), 3.62)),
    Case("link-ttchm-best", "bits/s", lambda: link_work(Scenario("ttchm", "best"), 2.2)),
]
