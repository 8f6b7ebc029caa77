# SPDX-License-Identifier: GPL-3.0-or-later
"""One node's radio, with its recordings."""
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional

from gnuradio import blocks, gr

from ..errors import BadInput
from .devices import Device
from .health import TransmitReports
from .recording import file_pair, read_recording
from .recording_blocks import RecordingSink, RecordingSource
from .settings import DEFAULT_RATE, Settings


class Radio:
    """`sigmf:FILE` is read by a node that receives, and written by one that only transmits.

    Close it, or leave its `with` block, after the flowgraph has ended.
    """

    def __init__(self, settings: Settings, receive: bool, transmit: bool,
                 samples_per_symbol: int = 4, paced: bool = False) -> None:
        settings.check_for_hardware(transmit)
        if settings.record_tx and not transmit:
            raise BadInput("--record-tx has nothing to record: this node does not transmit")
        self.settings, self.kind, self.live = settings, settings.kind, settings.live
        self._samples_per_symbol = samples_per_symbol
        self._air_rate = (settings.symbol_rate or 0) * samples_per_symbol
        self.rate = settings.rate or self._air_rate or DEFAULT_RATE
        self.ideal = False
        self.lead = self.queue = 0
        """Once the sink has taken this many samples more, a sample has been radiated."""
        self.reports: Optional[TransmitReports] = None
        self._device: Optional[Device] = None
        self.source: Any = None
        self.sink: Any = None
        self._frequency = settings.frequency
        self._files: list[Any] = []
        self._paths: set[Path] = set()
        if self.live:
            self._use(Device(settings, receive, transmit, samples_per_symbol, paced))
        elif receive:
            self._play(Path(settings.address))
            self.sink = blocks.null_sink(gr.sizeof_gr_complex) if transmit else None
        else:
            self.sink = self._recorder(Path(settings.address), settings.format or "cf32")
        try:
            heard, sent = ([self._recorder(Path(path))] if path else []
                           for path in (settings.record, settings.record_tx))
        except BadInput:
            self.close()
            raise
        self._rx_taps, self._tx_taps = (heard, sent) if receive else ([], heard + sent)

    def _use(self, device: Device) -> None:
        self._device, self.rate = device, device.rate
        self.ideal, self.lead = device.abilities.ideal, device.abilities.lead(self.rate)
        self._air_rate = device.symbol_rate * self._samples_per_symbol
        if device.receiver:
            self.source = device.receiver.block
        if device.transmitter:
            self.sink, self.queue = device.transmitter.block, device.abilities.queue(self.rate)
            self.reports = TransmitReports() if self.kind == "uhd" else None

    @property
    def symbol_rate(self) -> Optional[float]:
        """None unless the node has to resample."""
        if self._air_rate and abs(self._air_rate / self.rate - 1) > 1e-7:
            return self._air_rate / self._samples_per_symbol
        return None

    @property
    def timed(self) -> bool:
        """Whether a node that answers what it hears can transmit at stated times."""
        return self.kind == "uhd" and self.source is not None

    def tail(self, lead: int) -> int:
        """The zeros that must follow a node's last sample, for that to be radiated."""
        # A node that answers received samples is never more than its lead ahead of the radio.
        return lead + min(self.queue, 1 << 18) if self.source and self.queue else self.queue

    def node_settings(self, parameters: Mapping[str, Any], lead: int = 0) -> dict[str, Any]:
        """Those of a node's `parameters` that this radio decides."""
        wanted = {"sample_rate": self.rate, "symbol_rate": self.symbol_rate,
                  "tail": self.tail(lead), "timed": self.timed, "frequency": self._frequency}
        return {name: value for name, value in wanted.items() if value and name in parameters}

    def _play(self, path: Path) -> None:
        recording = read_recording(path, self.settings.format, self.settings.rate)
        if recording.rate and self.settings.rate not in (None, recording.rate):
            raise BadInput(f"--rate {self.rate:g} is not the recording's, {recording.rate:g}")
        self.rate = recording.rate or self.rate
        self._frequency = self._frequency or recording.captures[0].frequency
        self.source = RecordingSource(recording, self.rate)
        self._files.append(self.source)
        self._paths |= {recording.path.resolve(), file_pair(path)[0].resolve()}

    def _recorder(self, path: Path, datatype: str = "cf32") -> RecordingSink:
        sink = RecordingSink(path, self.rate, self._frequency, datatype,
                             self.settings.radio if self.live else None)
        paths = {file.resolve() for file in file_pair(path)}
        if paths & self._paths:
            raise BadInput(f"cannot record to {str(path)!r}: this node already uses that file")
        self._paths |= paths
        self._files.append(sink)
        return sink

    def connect_receiver(self, top: Any, consumer: Any) -> None:
        for block in (consumer, *self._rx_taps):
            top.connect(self.source, block)

    def connect_transmitter(self, top: Any, producer: Any) -> None:
        for block in (self.sink, *self._tx_taps):
            top.connect(producer, block)
        if self.reports:
            top.msg_connect(self.sink, "async_msgs", self.reports, "reports")

    def failure(self) -> Optional[str]:
        """Why the node should stop, if it should."""
        if self._device and (failure := self._device.failure()):
            return failure
        return next((file.failure for file in self._files if file.failure), None)

    def close(self) -> None:
        """Raises OSError if a recording could not be read or written to its end."""
        for file in self._files:
            file.close()
        self.source = self.sink = self._device = None
        failure = self.failure()
        if failure:
            raise OSError(failure)

    def __enter__(self) -> "Radio":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
