# SPDX-License-Identifier: GPL-3.0-or-later
"""IQ in a WAV file: I on the left channel, and Q on the right.

libsndfile reads the format and converts the samples. The chunks are walked here, since it finds no
samples where a recorder was stopped before it filled in their length, and does not know `auxi`.
"""
import io
import re
import struct
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ..errors import BadInput
from .recording_layout import Capture, Dataset, Recording, whole_samples
from .recording_names import frequency_in
from .sample_format import SampleFormat

_SUBTYPES = {"PCM_U8": ("cu8", 1), "PCM_16": ("ci16_le", 2), "PCM_24": ("ci24_le", 3),
             "PCM_32": ("ci32_le", 4), "FLOAT": ("cf32_le", 4), "DOUBLE": ("cf64_le", 8)}
_MAX_CHUNKS = 1000
# Writers to a pipe put the largest length that they dare, signed or not.
_PLACEHOLDERS = (range(0x7FFF0000, 0x80000001), range(0xFFFF0000, 1 << 32),
                 range(1 << 62, 1 << 64))


def _soundfile() -> Any:
    try:
        import soundfile  # most commands read no WAV
    except (ImportError, OSError):
        raise BadInput("WAV needs the package python3-soundfile") from None
    return soundfile


@dataclass(frozen=True)
class _WavFormat(SampleFormat):
    subtype: str

    def decode(self, data: bytes) -> NDArray[np.complex64]:
        pairs, _ = _soundfile().read(io.BytesIO(data), dtype="float32", format="RAW", channels=2,
                                     samplerate=1, subtype=self.subtype, endian="LITTLE")
        return pairs.view(np.complex64).ravel()


def is_wav(dataset: Dataset) -> bool:
    return bool(re.fullmatch(rb"(RIFF|RF64|BW64)....WAVE", dataset.read(12), re.DOTALL))


def _chunks_before_data(dataset: Dataset) -> tuple[dict[bytes, bytes], int, int]:
    """The start of each chunk's body; then the offset of the samples, and their stated length."""
    chunks: dict[bytes, bytes] = {}
    offset = 12
    with dataset.opener() as file:
        for _ in range(_MAX_CHUNKS):
            if offset + 8 > dataset.size:
                break
            file.seek(dataset.start + offset)
            name, length = struct.unpack("<4sI", file.read(8))
            if name == b"data":
                return chunks, offset + 8, length
            chunks[name] = file.read(min(length, 64))
            offset += 8 + length
            if length % 2:
                # Not every writer adds the zero that keeps chunks at even offsets.
                file.seek(dataset.start + offset)
                offset += file.read(1) == b"\0"
    raise BadInput("the WAV file is truncated or damaged: it has no data chunk")


def _describe(form: bytes) -> tuple[_WavFormat, float]:
    form += bytes(len(form) % 2)
    body = b"WAVEfmt " + struct.pack("<I", len(form)) + form + b"data\x30\0\0\0" + bytes(0x30)
    try:
        info = _soundfile().info(io.BytesIO(b"RIFF" + struct.pack("<I", len(body)) + body))
    except RuntimeError as error:
        reason = getattr(error, "error_string", error)
        raise BadInput(f"libsndfile cannot read its WAV format: {reason}") from None
    if info.channels != 2:
        raise BadInput(f"IQ needs a WAV file of two channels, and it has {info.channels}"
                       + ": record the baseband, not the audio" * (info.channels == 1))
    if info.subtype not in _SUBTYPES:
        raise BadInput(f"it holds {info.subtype_info}, and PCM or float is needed")
    name, width = _SUBTYPES[info.subtype]
    return _WavFormat(name, np.dtype(f"V{width}"), info.subtype), float(info.samplerate)


def _ends_at(dataset: Dataset, offset: int) -> bool:
    """Whether what follows is a chunk, a tag or nothing, and not more samples."""
    following = dataset.read(8, offset)
    if len(following) < 8 or following.startswith((b"ID3\3", b"ID3\4")):
        return True
    return (bool(re.match(rb"[\w ]{4}", following))
            and offset + 8 + int.from_bytes(following[4:], "little") <= dataset.size + 1)


def _data_length(dataset: Dataset, offset: int, stated: int, width: int) -> int:
    available = dataset.size - offset
    if stated <= available:
        # Past 4 GiB, a plain WAV file's length has wrapped around.
        length = available - (available - stated) % (1 << 32)
        if _ends_at(dataset, offset + length):
            return length - length % width
    elif not any(stated in lengths for lengths in _PLACEHOLDERS):
        raise BadInput(f"it is truncated: its header describes {stated // width} samples, and the "
                       f"file has {available // width}")
    return available - available % width


def _centre_frequency(auxi: bytes) -> Optional[float]:
    """It follows two times of 16 bytes. Some programs put XML into the chunk instead."""
    if len(auxi) < 36 or auxi.lstrip(b"\xff\xfe\xef\xbb\xbf").startswith(b"<"):
        return None
    return float(int.from_bytes(auxi[32:36], "little")) or None


def read_wav(dataset: Dataset) -> Recording:
    chunks, offset, stated = _chunks_before_data(dataset)
    if b"fmt " not in chunks:
        raise BadInput("the WAV file is damaged: it has no format chunk before its data")
    sample_format, rate = _describe(chunks[b"fmt "])
    if b"ds64" in chunks and stated == 0xFFFFFFFF:
        stated = int.from_bytes(chunks[b"ds64"][8:16], "little")
    length = _data_length(dataset, offset, stated, sample_format.sample_bytes)
    frequency = _centre_frequency(chunks.get(b"auxi", b"")) or frequency_in(dataset.name)
    capture = Capture(dataset.start + offset, whole_samples(length, sample_format), frequency)
    return Recording(dataset.path, sample_format, rate, (capture,), dataset.opener)
