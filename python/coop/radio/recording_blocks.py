# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that play and make recordings. Both keep gaps: a capture is a new `rx_rate` tag."""
import json
from datetime import datetime, timezone
from pathlib import Path
from typing import Any, BinaryIO, Optional

import numpy as np
import pmt
from gnuradio import gr

from .. import core
from ..errors import BadInput
from ..files import check_output, write_text
from .recording import Recording, file_pair
from .sample_format import SampleFormat

SIGMF_VERSION = "1.2.0"
_WORK_DONE = -1


class RecordingSource(gr.sync_block):
    """Plays a recording once. If reading fails it ends early, and `failure` says why."""

    def __init__(self, recording: Recording, rate: float) -> None:
        super().__init__("recording_source", None, [np.complex64])
        self.failure: Optional[str] = None
        self._recording, self._rate = recording, rate
        self._captures = iter(recording.captures)
        self._left: float = 0
        try:
            self._file = recording.path.open("rb")
        except OSError as error:
            raise BadInput(f"cannot read {str(recording.path)!r}: {error.strerror}") from None

    def _next_capture(self) -> bool:
        capture = next(self._captures, None)
        if capture is None:
            return False
        if capture.samples is not None:
            self._file.seek(capture.byte_offset)
        self._left = np.inf if capture.samples is None else capture.samples
        for key, value in (("rx_rate", self._rate), ("rx_freq", capture.frequency)):
            if value is not None:
                self.add_item_tag(0, self.nitems_written(0), pmt.intern(key),
                                  pmt.from_double(value))
        return True

    def work(self, input_items: Any, output_items: Any) -> int:
        size = self._recording.format.sample_bytes
        try:
            if self.failure or (self._left == 0 and not self._next_capture()):
                return _WORK_DONE
            wanted = int(min(len(output_items[0]), self._left))
            data = self._file.read(wanted * size)
        except OSError as error:
            self.failure = f"cannot read {str(self._recording.path)!r}: {error.strerror}"
            return _WORK_DONE
        count = len(data) // size
        if len(data) % size or (count < wanted and self._left != np.inf):
            self.failure = f"the recording {str(self._recording.path)!r} is truncated"
        output_items[0][:count] = self._recording.format.decode(data[:count * size])
        self._left -= count
        return count or _WORK_DONE

    def close(self) -> None:
        self._file.close()


class RecordingSink(gr.sync_block):
    """Writes SigMF. The files are valid from the first sample on, and `close` completes them."""

    def __init__(self, path: Path, rate: float, frequency: Optional[float] = None,
                 datatype: str = "cf32", hardware: Optional[str] = None) -> None:
        super().__init__("recording_sink", [np.complex64], None)
        self.failure: Optional[str] = None
        self._meta, self._data = file_pair(path)
        for file in (self._meta, self._data):
            check_output("the recording", file)
        self._format = SampleFormat.parse(datatype, "the datatype")
        self._global = {"core:datatype": self._format.name, "core:version": SIGMF_VERSION,
                        "core:sample_rate": rate, "core:recorder": f"gr-coop {core.version()}",
                        **({"core:hw": hardware} if hardware else {})}
        self._frequency = frequency
        self._captures: list[dict[str, Any]] = []
        self._file: Optional[BinaryIO] = None

    def _start_capture(self, sample: int) -> None:
        if self._captures and self._captures[-1]["core:sample_start"] == sample:
            return
        now = datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%S.%fZ")
        capture = {"core:sample_start": sample, "core:frequency": self._frequency,
                   "core:datetime": now if sample == 0 else None}
        self._captures.append({key: value for key, value in capture.items() if value is not None})

    def _write_metadata(self, samples: int) -> None:
        # An annotation over the whole recording lets a reader notice that it was cut short.
        whole = {"core:sample_start": 0, "core:sample_count": samples, "core:label": "recording"}
        captures = [c for c in self._captures if c["core:sample_start"] < max(samples, 1)]
        write_text(self._meta, json.dumps({"global": self._global, "captures": captures,
                                           "annotations": [whole] if samples else []}, indent=2))

    def _fail(self, error: OSError) -> None:
        self.failure = f"cannot write the recording {str(self._data)!r}: {error.strerror}"

    def work(self, input_items: Any, output_items: Any) -> int:
        samples = input_items[0]
        if self.failure:
            return len(samples)
        try:
            if self._file is None:
                self._start_capture(0)
                self._file = self._data.open("wb", buffering=0)
                self._write_metadata(0)
            for tag in self.get_tags_in_window(0, 0, len(samples), pmt.intern("rx_rate")):
                self._start_capture(tag.offset)
            data = memoryview(self._format.encode(samples))
            while data:
                data = data[self._file.write(data):]
        except OSError as error:
            self._fail(error)
        return len(samples)

    def close(self) -> None:
        """Call it after the flowgraph has ended."""
        if self._file is None or self._file.closed:
            return
        try:
            with self._file:
                samples = self._file.tell() // self._format.sample_bytes
                self._file.truncate(samples * self._format.sample_bytes)
            self._write_metadata(samples)
        except OSError as error:
            self._fail(error)
