# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

from ...stage import Stage
from ..peers import FADING_MODEL, NOISE_SOURCE
from ..timing import Case, Work, stage_work

SAMPLES = 4096


def _samples(name: str, **parameters: Any) -> Work:
    stage = Stage(name, **parameters)
    inputs = Stage("noise_source").process(frames=SAMPLES) if stage.inputs else ()
    return stage_work(stage, inputs, SAMPLES, SAMPLES)


CASES = [
    Case("noise", "samples/s", lambda: _samples("noise_source"), NOISE_SOURCE),
    Case("jakes", "samples/s", lambda: _samples("fading_source", doppler=0.01), FADING_MODEL),
    Case("ar1", "samples/s", lambda: _samples("fading_source", fading="ar1"), FADING_MODEL),
    Case("channel", "samples/s", lambda: _samples("channel", doppler=0.01), FADING_MODEL),
]
