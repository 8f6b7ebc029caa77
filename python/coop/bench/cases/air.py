# SPDX-License-Identifier: GPL-3.0-or-later
import functools
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ...air import schemes
from ...air.chain import RD, SD, SR, Chain
from ...air.two_hop import HOPS, TwoHop
from ...stage import Stage
from ..timing import Case, Work, flowgraph_work

SCHEMES = schemes.of_kind(TwoHop)
FRAMES = 8
SAMPLES = 1 << 21


def _transfer(name: str, role: str, session: int) -> Any:
    """What a role hears of FRAMES frames in the demo's geometry, before noise of power 1."""
    scheme = schemes.find(name)
    source, links = scheme.block("source", {}), scheme.network({}, 1).links
    energy = source.get("amplitude") ** 2 * source.get("samples_per_symbol")
    gains = {index: blocks.multiply_const_cc((10 ** (links[HOPS[index]]["snr_db"] / 10) / energy)
                                             ** 0.5) for index in (SD, SR, RD)}
    chain, heard = Chain(scheme, {"session": session}, gains.get), blocks.vector_sink_c()
    chain.top.connect(gains[SR] if role == "relay" else chain.air, heard)
    chain.send(np.random.default_rng(session).bytes(FRAMES * source.get("frame_bytes")))
    chain.top.run()
    return np.array(heard.data()[:FRAMES * source.node.period()], np.complex64)


@functools.cache
def _heard(name: str, role: str) -> list[complex]:
    # Two sessions take turns, or a destination would skip the frames as repeats.
    samples = np.concatenate([_transfer(name, role, session) for session in (1, 2)])
    return (samples + Stage("noise_source").process(frames=samples.size)[0]).tolist()


def _source(name: str) -> Work:
    block = schemes.find(name).block("source", {})
    work = flowgraph_work(lambda top: block, gr.sizeof_gr_complex, SAMPLES)
    frames = SAMPLES // block.node.period() + 2

    def fed(repeats: int) -> float:
        total = 0.0
        for _ in range(repeats):
            block.node.send(bytes(max(frames * block.get("frame_bytes") - block.node.backlog(), 1)))
            total += work(1)
        return total

    return fed


def _listener(name: str, role: str) -> Work:
    block, top = schemes.find(name).block(role, {}), gr.top_block()
    head = blocks.head(gr.sizeof_gr_complex, SAMPLES)
    sinks = [blocks.null_sink(gr.sizeof_gr_complex)] if block.info.transmits else []
    top.connect(blocks.vector_source_c(_heard(name, role), True), head, block, *sinks)

    def frames_done() -> int:
        return block.status().frames_sent + block.status().frames_good

    def work(repeats: int) -> float:
        before = frames_done()
        head.reset()
        head.set_length(repeats * SAMPLES)
        top.run()
        if frames_done() - before < 0.9 * repeats * SAMPLES / block.node.period():
            raise RuntimeError(f"the {name} {role} did not decode what it was timed on")
        return repeats * SAMPLES

    return work


def _searcher() -> Work:
    """A relay that hears only noise. All schemes search alike."""
    block, top = SCHEMES[0].block("relay", {}), gr.top_block()
    noise = Stage("noise_source").process(frames=SAMPLES // 4)[0].tolist()
    head = blocks.head(gr.sizeof_gr_complex, SAMPLES)
    top.connect(blocks.vector_source_c(noise, True), head, block,
                blocks.null_sink(gr.sizeof_gr_complex))

    def work(repeats: int) -> float:
        head.reset()
        head.set_length(repeats * SAMPLES)
        top.run()
        return repeats * SAMPLES

    return work


CASES = [Case(f"node-{scheme.name}-{role}", "samples/s",
              functools.partial(_source, scheme.name) if role == "source" else
              functools.partial(_listener, scheme.name, role))
         for scheme in SCHEMES for role in scheme.roles]
CASES.append(Case("node-searching", "samples/s", _searcher))
