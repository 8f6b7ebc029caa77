# SPDX-License-Identifier: GPL-3.0-or-later
"""One node's radio, with its recordings."""
from pathlib import Path
from typing import Any, Optional

from gnuradio import blocks, gr

from ..errors import BadInput
from .devices import open_device
from .recording import file_pair, read_recording
from .recording_blocks import RecordingSink, RecordingSource
from .settings import DEFAULT_RATE, Settings


class Radio:
    """`sigmf:FILE` is read by a node that receives, and written by one that only transmits.

    Close it, or leave its `with` block, after the flowgraph has ended.
    """

    def __init__(self, settings: Settings, receive: bool, transmit: bool) -> None:
        settings.check_for_hardware(transmit)
        if settings.record_tx and not transmit:
            raise BadInput("--record-tx has nothing to record: this node does not transmit")
        self.settings, self.kind, self.live = settings, settings.kind, settings.live
        self.rate = settings.rate or DEFAULT_RATE
        self.source: Any = None
        self.sink: Any = None
        self._frequency = settings.frequency
        self._files: list[Any] = []
        self._paths: set[Path] = set()
        if self.live:
            if receive:
                self.source, self.rate = open_device(settings, transmit=False)
            if transmit:
                self.sink, self.rate = open_device(settings, transmit=True)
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

    def _play(self, path: Path) -> None:
        recording = read_recording(path, self.settings.format)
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

    def failure(self) -> Optional[str]:
        """Why the node should stop, if it should."""
        device = self.source or self.sink
        if self.settings.virtual and device and not device.read_sensor("medium_open"):
            return "the medium has stopped"
        return next((file.failure for file in self._files if file.failure), None)

    def close(self) -> None:
        """Raises OSError if a recording could not be read or written to its end."""
        for file in self._files:
            file.close()
        self.source = self.sink = None
        failure = self.failure()
        if failure:
            raise OSError(failure)

    def __enter__(self) -> "Radio":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
