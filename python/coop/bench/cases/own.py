# SPDX-License-Identifier: GPL-3.0-or-later
"""What the simulator adds to a link in Python: a whole point, against the loop one would write."""
from ...sim import Scenario, StopRule, simulate
from ...sim.own import hosts
from ...sim.own.code import Code
from ...sim.worker import Task
from .. import numpy_link
from ..timing import Case, Peer, Work

SNR_DB = 10
BITS = numpy_link.PARAMETERS["bits"]


def _simulated() -> Work:
    scenario = Scenario(numpy_link.__file__)
    return lambda repeats: simulate(scenario, [SNR_DB], StopRule(0, repeats * BITS),
                                    jobs=1).points[0].bits


def _looped() -> Work:
    """In a host too, since its allocator's settings alone can make NumPy several times faster."""
    def work(repeats: int) -> float:
        scenario = Scenario(numpy_link.__file__, settings={"loops": repeats})
        hosts.ask(Code.at(numpy_link.__file__), "run",
                  Task(-1 - repeats, scenario, SNR_DB, "core", 0, 1))
        return repeats * BITS

    return work


CASES = [Case("link-python", "bits/s", _simulated, Peer("a bare loop", _looped), every_simd=False)]
