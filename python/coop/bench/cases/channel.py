# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

from ...stage import Stage
from .. import itpp
from ..peers import FADING_MODEL, NOISE_SOURCE
from ..timing import Case, Work, stage_work

SAMPLES = 4096


def _samples(name: str, **parameters: Any) -> Work:
    stage = Stage(name, **parameters)
    length = stage.outputs[0].frame_items
    frames = max(SAMPLES // length, 1)
    inputs = Stage("noise_source").process(frames=frames * length) if stage.inputs else ()
    return stage_work(stage, inputs, frames, frames * length)


CASES = [
    Case("noise", "samples/s", lambda: _samples("noise_source"), NOISE_SOURCE, itpp.NOISE),
    Case("jakes", "samples/s", lambda: _samples("fading_source", doppler=0.01), FADING_MODEL,
         itpp.JAKES),
    Case("ar1", "samples/s", lambda: _samples("fading_source", fading="ar1"), FADING_MODEL),
    Case("channel", "samples/s", lambda: _samples("channel", doppler=0.01), FADING_MODEL),
    Case("multipath", "samples/s", lambda: _samples("multipath_channel")),
]
