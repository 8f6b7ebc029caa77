# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

from ..bench.peers import NOISE_SOURCE
from ..bench.timing import Case, Work, link_work, stage_work
from ..sim import Scenario
from ..stage import Stage

SNR_DB = 30
FRAMES = 32


def _receiver(**receiver: str) -> Work:
    """Real frames through the default network, since the weighted estimator adapts to them."""
    users = [Stage("jbd_user", user=user) for user in "ab"]
    bits = [Stage("bit_source", stream=stream).process(
        frames=FRAMES * user.inputs[0].frame_items)[0] for stream, user in enumerate(users)]
    sent = [user.process(data)[0] for user, data in zip(users, bits)]
    arriving: list[Any] = []
    for relay, delays in enumerate([(5, 14), (3, 9)]):
        heard = [Stage("multipath_channel", delay=delay, snr_db=SNR_DB, noise=user == 0,
                       stream=2 * relay + user).process(sent[user])[0]
                 for user, delay in enumerate(delays)]
        down = Stage("multipath_channel", delay=delays[0], snr_db=SNR_DB, noise=relay == 0,
                     path=2 * relay, stream=4 + relay)
        arriving += down.process(*Stage("jbd_relay").process(sum(heard)))
    samples = arriving[0] + arriving[1]
    return stage_work(Stage("jbd_receiver", **receiver), (samples, bits[0]), FRAMES, samples.size)


CASES = [
    Case("jbd-paper", "samples/s", lambda: _receiver(estimator="paper", detector="differential"),
         NOISE_SOURCE),
    Case("jbd-best", "samples/s", lambda: _receiver(robust="true"), NOISE_SOURCE),
    Case("link-jbd", "bits/s", lambda: link_work(Scenario("jbd"), SNR_DB)),
    Case("link-jbd-best", "bits/s", lambda: link_work(Scenario("jbd", "best"), SNR_DB)),
]
