# SPDX-License-Identifier: GPL-3.0-or-later
from functools import partial
from typing import Any

from gnuradio import blocks

from ..bench.peers import NOISE_SOURCE, stock_noise
from ..bench.timing import Case, Peer, Work, flowgraph_work, link_work, stage_work
from ..sim import Scenario
from ..stage import Stage

SNR_DB = 20
CODEWORDS = 4096


def _destination(decoder: str, soft: bool = False) -> Work:
    def hop(sent: Any, stream: int) -> Any:
        channel = Stage("channel", fading="rayleigh", csi=True, snr_db=SNR_DB, stream=stream)
        return channel.process(sent)

    layers = [Stage("bit_source", stream=layer).process(frames=CODEWORDS)[0] for layer in (0, 1)]
    sent, = Stage("nssc_source").process(*layers)
    direct, gain_sd = hop(sent, 0)
    heard, gain_sr = hop(sent, 1)
    relayed, gain_rd = hop(Stage("nssc_relay").process(heard, gain_sr)[0], 2)
    stage = Stage("nssc_destination", decoder=decoder, snr_db=SNR_DB, soft=soft)
    return stage_work(stage, (direct, relayed, gain_sd, gain_sr, gain_rd), CODEWORDS, CODEWORDS)


def _gaussians(top: Any) -> Any:
    total = blocks.add_cc()
    for port in range(6):
        top.connect(stock_noise(seed=port + 1), (total, port))
    return total


def _stock_draws() -> Work:
    """The three gains and three noises of each codeword of two bits: less than any stock link."""
    codewords = flowgraph_work(_gaussians, 8, 1 << 16)
    return lambda repeats: 2 * codewords(repeats)


STOCK_DRAWS = Peer("stock gains and noise alone", _stock_draws)

CASES = [
    *(Case(f"nssc-{decoder}", "codewords/s", partial(_destination, decoder), NOISE_SOURCE)
      for decoder in ("lcsic", "near-ml", "cmrc", "ml", "robust")),
    Case("nssc-lcsic-soft", "codewords/s", partial(_destination, "lcsic", True), NOISE_SOURCE),
    Case("link-nssc", "bits/s", lambda: link_work(Scenario("nssc"), SNR_DB), STOCK_DRAWS),
    Case("link-nssc-best", "bits/s", lambda: link_work(Scenario("nssc", "best"), SNR_DB),
         STOCK_DRAWS),
]
