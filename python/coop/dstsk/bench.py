# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

from ..bench.timing import Case, Work, link_work, stage_work
from ..bench.turbo_peers import PCCC_MAP, PCCC_MAX_LOG
from ..sim import Scenario
from ..stage import Arrays, Stage

# 10000 coded bits, at an SNR where the paper's receiver has just begun to work.
DBPSK = {"users": 1, "relays": 1, "frame_bits": 10000, "snr_db": 5.5}
SIXTEEN = {"users": 4, "relays": 2, "frame_bits": 2500, "snr_db": 9.3}


def _heard(hop: dict[str, Any]) -> Arrays:
    def stage(name: str, *parameters: str) -> Stage:
        return Stage(name, **{key: value for key, value in hop.items() if key in parameters})

    sender = stage("dstsk_transmitter", "users", "relays", "frame_bits", "matrices")
    bits = [Stage("bit_source", stream=user).process(frames=port.frame_items)[0]
            for user, port in enumerate(sender.inputs)]
    return stage("dstsk_downlink", "relays", "frame_bits", "snr_db").process(*sender.process(*bits))


def _receiver(hop: dict[str, Any], **settings: Any) -> Work:
    """Window 4 and all 2 x 4 iterations. Items are information bits."""
    stage = Stage("dstsk_destination", early_stop=False, **hop, **settings)
    return stage_work(stage, _heard(hop), 1, sum(port.frame_items for port in stage.outputs))


def _detector(hop: dict[str, Any], **settings: Any) -> Work:
    """One pass without priors, tables included. Items are coded bits."""
    stage = Stage("dstsk_msdsd", modulation="dpsk" if hop["relays"] == 1 else "dstsk",
                  **{name: value for name, value in hop.items() if name != "relays"}, **settings)
    return stage_work(stage, _heard(hop), 1, stage.outputs[0].frame_items)


def _chips(name: str) -> Work:
    stage, symbols = Stage(name), 16
    [noise] = Stage("noise_source").process(frames=symbols * stage.inputs[0].frame_items)
    return stage_work(stage, (noise,), symbols, symbols * stage.get("chips"))


CASES = [
    Case("dstsk-dbpsk", "bits/s", lambda: _receiver(DBPSK), PCCC_MAX_LOG),
    Case("dstsk-16", "bits/s", lambda: _receiver(SIXTEEN), PCCC_MAX_LOG),
    Case("dstsk-16-log-map", "bits/s",
         lambda: _receiver({**SIXTEEN, "matrices": "bound"}, algorithm="log-map"), PCCC_MAP),
    Case("dstsk-16-sphere", "bits/s", lambda: _receiver(SIXTEEN, detector="sphere"), PCCC_MAX_LOG),
    Case("msdsd-dbpsk-10", "bits/s", lambda: _detector(DBPSK, window=10)),
    Case("msdsd-dbpsk-10-sphere", "bits/s", lambda: _detector(DBPSK, window=10, detector="sphere")),
    Case("msdsd-16-6-sphere", "bits/s", lambda: _detector(SIXTEEN, window=6)),
    Case("spreader", "chips/s", lambda: _chips("spreader")),
    Case("despreader", "chips/s", lambda: _chips("despreader")),
    Case("link-dstsk", "bits/s", lambda: link_work(Scenario("dstsk"), -0.8)),
    Case("link-dstsk-best", "bits/s", lambda: link_work(Scenario("dstsk", "best"), -2.5)),
]
