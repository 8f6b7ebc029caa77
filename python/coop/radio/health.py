# SPDX-License-Identifier: GPL-3.0-or-later
"""Whether a running radio keeps up: a watchdog on the wall clock, and a USRP's own reports."""
import time
from collections.abc import Callable
from typing import Any, Optional

import pmt
from gnuradio import gr

_STALL_SECONDS = 3
_START_SECONDS = 10  # some radios calibrate when their stream starts
_LARGEST_BUFFER = 1 << 18
_LONGEST_LOOK = 0.25


class Watchdog:
    """Call `failure` often while the flowgraph runs. Either block may be None."""

    def __init__(self, source: Any, sink: Any, rate: float,
                 clock: Callable[[], float] = time.monotonic) -> None:
        self._source, self._sink, self._clock = source, sink, clock
        self._limit = max(_STALL_SECONDS, 2 * _LARGEST_BUFFER / rate)
        self._counts, self._looked, self._still = (0, 0), clock(), 0.0

    def failure(self, offered: int) -> Optional[str]:
        """`offered` is how many samples the sink has been given."""
        counts = received, taken = (self._source.nitems_written(0) if self._source else 0,
                                    self._sink.nitems_read(0) if self._sink else 0)
        now = self._clock()
        # While we were held up ourselves, by a full pipe or Ctrl-Z, the radio could not go on.
        waited = min(now - self._looked, _LONGEST_LOOK)
        self._still = self._still + waited if counts == self._counts else 0
        self._counts, self._looked = counts, now
        limit = self._limit if received or taken else max(self._limit, _START_SECONDS)
        if self._still < limit:
            return None
        verb = "taken" if offered > taken or not self._source else "delivered"
        return f"the radio has {verb} no samples for {limit:.0f} s: is it unplugged?"


class TransmitReports(gr.basic_block):
    """Counts what a UHD sink says on its async_msgs port."""

    def __init__(self) -> None:
        super().__init__("transmit_reports", None, None)
        self.late = self.underflows = 0
        self.message_port_register_in(pmt.intern("reports"))
        self.set_msg_handler(pmt.intern("reports"), self.count)

    def count(self, message: Any) -> None:
        events = pmt.dict_ref(pmt.cdr(message), pmt.intern("event_code"), pmt.PMT_NIL)
        names = {str(pmt.nth(index, events)) for index in range(pmt.length(events))}
        self.late += "time_error" in names
        # A sequence error is a packet lost on its way to the radio, which leaves the same gap.
        self.underflows += any(name.startswith(("underflow", "seq_error")) for name in names)
