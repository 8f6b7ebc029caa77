# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

from gnuradio import analog, blocks, digital

from .. import core
from ..bench.peers import stock_fader, stock_noise
from ..bench.timing import Case, Peer, Work, flowgraph_work, link_work, stage_work
from ..sim import Scenario
from ..stage import Stage

SNR_DB = 20


def stock_link(top: Any) -> Any:
    """The default link with DML from stock blocks. The block returned is 1 at each bit error."""
    config = {"snr_db": SNR_DB}
    parameters = Scenario("daf").parameters(SNR_DB)

    def hop(sent: Any, index: int) -> Any:
        received = blocks.add_cc()
        top.connect(sent, stock_fader(parameters["doppler"][index], index + 1), received)
        top.connect(stock_noise(10 ** (-SNR_DB / 20), index + 1), (received, 1))
        return received

    bits = analog.random_uniform_source_b(0, 2, 1)
    amplitude = parameters["phi"] ** 0.5
    source = digital.chunks_to_symbols_bc([-amplitude, amplitude])
    top.connect(bits, digital.diff_encoder_bb(2), source)
    relay = blocks.multiply_const_cc(core.daf_relay_gain(config))
    top.connect(hop(source, 1), relay)
    weights = core.daf_combiner_weights(config)
    combined = blocks.add_ff()
    for port, (branch, weight) in enumerate([(hop(source, 0), weights.direct),
                                             (hop(relay, 2), weights.relay)]):
        product = blocks.multiply_conjugate_cc()
        top.connect(branch, product, blocks.complex_to_real(), blocks.multiply_const_ff(-weight),
                    (combined, port))
        top.connect(branch, blocks.delay(8, 1), (product, 1))
    errors = blocks.xor_bb()
    top.connect(combined, digital.binary_slicer_fb(), errors)
    top.connect(bits, (errors, 1))
    return errors


def _destination(combiner: str) -> Work:
    stage = Stage("daf_destination", combiner=combiner)
    noise = Stage("noise_source")
    inputs = tuple(noise.process(frames=port.frame_items)[0] for port in stage.inputs)
    return stage_work(stage, inputs, 1, stage.get("frame_bits"))


STOCK_LINK = Peer("stock D-AF link", lambda: flowgraph_work(stock_link, 1, 1 << 19))

CASES = [
    Case("daf-dml", "bits/s", lambda: _destination("dml")),
    Case("daf-msdd", "bits/s", lambda: _destination("msdd")),
    Case("link-daf", "bits/s", lambda: link_work(Scenario("daf"), SNR_DB), STOCK_LINK),
    Case("link-daf-best", "bits/s", lambda: link_work(Scenario("daf", "best"), SNR_DB), STOCK_LINK),
]
