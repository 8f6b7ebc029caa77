# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a node's status messages into streams, which the stock GUI sinks can show."""
import collections
from collections.abc import Sequence
from typing import Any

import numpy as np
import pmt
from gnuradio import gr

from . import catalog
from .errors import BadInput

COUNTS = ("samples", "frames_sent", "frames_good", "frames_bad", "frames_missing",
          "foreign_bursts", "overflows")
OF_A_LINK = ("bursts", "snr_db", "carrier", "clock_ppm")
BACKLOG = 8192


def _check(key: str) -> None:
    senders = sorted({sender for node in catalog.nodes() for sender in node.senders})
    sender, _, value = key.partition(".")
    if key not in COUNTS and not (sender in senders and value in OF_A_LINK):
        raise BadInput(f"keys={key} is not allowed: use {', '.join(COUNTS)}, or SENDER.VALUE with "
                       f"a sender of {', '.join(senders)} and a value of {', '.join(OF_A_LINK)}")


class node_meter(gr.sync_block):
    """One float output for each of `keys`, such as "relay.snr_db frames_good", and one item for
    each message at the port `status`. A link that has not been heard gives 0."""

    def __init__(self, keys: str = "frames_good") -> None:
        self._keys = keys.replace(",", " ").split()
        for key in self._keys or [""]:
            _check(key)
        super().__init__("node_meter", None, [np.float32] * len(self._keys))
        self._rows: collections.deque[list[float]] = collections.deque(maxlen=BACKLOG)
        self.message_port_register_in(pmt.intern("status"))
        self.set_msg_handler(pmt.intern("status"), self.take)

    def take(self, message: Any) -> None:
        status = pmt.to_python(message)
        if isinstance(status, dict) and "samples" in status:
            self._rows.append([status.get(key, 0) for key in self._keys])
        else:
            self.logger.error("a message was dropped: it is not a node's status")

    def work(self, _inputs: Any, outputs: Sequence[Any]) -> int:
        count = min(len(self._rows), len(outputs[0]))
        for index in range(count):
            for output, value in zip(outputs, self._rows.popleft()):
                output[index] = value
        return count
