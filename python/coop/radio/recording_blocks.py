# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that play and make recordings. Both keep gaps, which an `rx_rate` tag marks."""
import contextlib
import json
from datetime import datetime, timezone
from pathlib import Path
from typing import Any, BinaryIO, Optional

import numpy as np
import pmt
from gnuradio import gr

from .. import core
from ..errors import BadInput
from ..files import check_output, make_folder, write_text
from .archive import DAMAGE
from .recording import Recording, file_pair
from .sample_format import SampleFormat
from .sample_pipe import PipeReader, PipeWriter, is_pipe
from .sigmf import RECORDER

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
        self._pipe: Optional[PipeReader] = None
        self._opened = contextlib.ExitStack()
        try:
            if recording.captures[0].samples is None:
                self._pipe = PipeReader(recording.path, recording.format.sample_bytes)
                self._opened.callback(self._pipe.close)
            else:
                self._file = self._opened.enter_context(
                    recording.opener() if recording.opener else recording.path.open("rb"))
        except (OSError, *DAMAGE) as error:
            raise BadInput(self._explain(error)) from None

    def _explain(self, error: Exception) -> str:
        reason = getattr(error, "strerror", None) or error
        return f"cannot read the recording {str(self._recording.path)!r}: {reason}"

    def _next_capture(self) -> bool:
        capture = next(self._captures, None)
        if capture is None:
            return False
        if not self._pipe:
            self._file.seek(capture.byte_offset)
        self._left = np.inf if capture.samples is None else capture.samples
        at = self.nitems_written(0)
        for key, value in (("rx_rate", self._rate if capture.after_gap or at == 0 else None),
                           ("rx_freq", capture.frequency)):
            if value is not None:
                self.add_item_tag(0, at, pmt.intern(key), pmt.from_double(value))
        return True

    def _read(self, room: int) -> Optional[bytes]:
        if self._left == 0 and not self._next_capture():
            return None
        if self._pipe:
            return self._pipe.read(room)
        wanted = int(min(room, self._left)) * self._recording.format.sample_bytes
        data = self._file.read(wanted)
        if len(data) < wanted:
            raise BadInput("it is truncated")
        return data

    def work(self, input_items: Any, output_items: Any) -> int:
        try:
            data = None if self.failure else self._read(len(output_items[0]))
        except (BadInput, OSError, *DAMAGE) as error:
            data, self.failure = None, self._explain(error)
        if data is None:
            return _WORK_DONE
        samples = self._recording.format.decode(data)
        output_items[0][:len(samples)] = samples
        self._left -= len(samples)
        return len(samples)

    def close(self) -> None:
        self._opened.close()


class RecordingSink(gr.sync_block):
    """Writes SigMF. The files are valid from the first sample on, and `close` completes them.

    A pipe, a device or - gets the samples alone.
    """

    def __init__(self, path: Path, rate: float, frequency: Optional[float] = None,
                 datatype: str = "cf32", hardware: Optional[str] = None) -> None:
        super().__init__("recording_sink", [np.complex64], None)
        self.failure: Optional[str] = None
        self._format = SampleFormat.parse(datatype, "the datatype")
        self._pipe = PipeWriter(path) if is_pipe(path, 1) else None
        self._meta, self._data = (path, path) if self._pipe else file_pair(path)
        if not self._pipe:
            make_folder("the recording", self._data.parent)
            for file in (self._meta, self._data):
                check_output("the recording", file)
        self._global = {"core:datatype": self._format.name, "core:version": SIGMF_VERSION,
                        "core:sample_rate": rate, "core:recorder": f"{RECORDER} {core.version()}",
                        **({"core:hw": hardware} if hardware else {})}
        self._rate, self._frequency = rate, frequency
        self._first_time: Optional[tuple[int, float]] = None
        self._lost = 0
        self._captures: list[dict[str, Any]] = []
        self._file: Optional[BinaryIO] = None

    def _global_index(self, sample: int) -> Optional[int]:
        """Its number with the lost samples counted, where the radio's `rx_time` tags tell."""
        for tag in self.get_tags_in_range(0, sample, sample + 1, pmt.intern("rx_time")):
            time = pmt.to_python(tag.value)
            if not isinstance(time, tuple) or len(time) != 2:
                continue
            if sample == 0:
                self._first_time = time[0], time[1]
            elif self._first_time:
                seconds = time[0] - self._first_time[0] + (time[1] - self._first_time[1])
                if (lost := round(seconds * self._rate) - sample) > self._lost:
                    self._lost = lost
                    return sample + self._lost
        return None

    def _start_capture(self, sample: int) -> None:
        if self._captures and self._captures[-1]["core:sample_start"] == sample:
            return
        now = datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%S.%fZ")
        capture = {"core:sample_start": sample, "core:frequency": self._frequency,
                   "core:global_index": self._global_index(sample),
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
            if self._pipe:
                return self._pipe.write(self._format.encode(samples)) // self._format.sample_bytes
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
        if self._pipe:
            self._pipe.close()
        if self._file is None or self._file.closed:
            return
        try:
            with self._file:
                samples = self._file.tell() // self._format.sample_bytes
                self._file.truncate(samples * self._format.sample_bytes)
            self._write_metadata(samples)
        except OSError as error:
            self._fail(error)
