# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SigMF metadata, and checks it against its dataset."""
import hashlib
import json
from collections.abc import Callable
from typing import Any, Optional

from ..errors import BadInput
from .recording_layout import Capture, Dataset, Recording, whole_samples
from .sample_format import SampleFormat

META, DATA, ARCHIVE = ".sigmf-meta", ".sigmf-data", ".sigmf"
MAX_METADATA_BYTES = 64 << 20
RECORDER = "gr-coop"
# The specification's own extensions. They describe a signal, and change no sample's meaning.
_KNOWN_EXTENSIONS = ("core", "adsb", "antenna", "capture_details", "signal", "spatial",
                     "traceability", "wifi")

Fields = dict[str, Any]


def _number(fields: Fields, key: str, low: float, high: float) -> Optional[float]:
    value = fields.get(key)
    if value is not None and (type(value) not in (int, float) or not low <= value <= high):
        raise BadInput(f"{key} is {value!r:.40}, not a number from {low:g} to {high:g}")
    return None if value is None else float(value)


def _count(fields: Fields, key: str, default: Optional[int] = 0) -> int:
    value = fields.get(key, default)
    if _number({key: value}, key, 0, 2 ** 64) is None or value != int(value):
        raise BadInput(f"{key} is {'missing' if value is None else 'not a whole number'}")
    return int(value)


def _objects(document: Fields, key: str) -> list[Fields]:
    value = document.get(key, [])
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise BadInput(f"{key} is not a list of objects")
    return value


def _parse(meta: Dataset) -> Fields:
    if meta.size > MAX_METADATA_BYTES:
        raise BadInput(f"the metadata is larger than {MAX_METADATA_BYTES >> 20} MiB")
    text = meta.read(meta.size)
    try:
        # Bytes of a legacy code page can only be in descriptions, which are not used.
        document = json.loads(text.decode(json.detect_encoding(text), "replace"))
    except (ValueError, RecursionError) as error:
        raise BadInput(f"the metadata is truncated or not JSON: {error}") from None
    if not isinstance(document, dict) or not isinstance(document.get("global"), dict):
        raise BadInput("the metadata is not SigMF: it has no global object")
    return document


def _check_supported(fields: Fields) -> None:
    version = str(fields.get("core:version", "1"))
    if version.strip().lstrip("vV").split(".")[0] not in ("0", "1"):
        raise BadInput(f"core:version {version!r:.40} is not supported; SigMF 1 is")
    listed = fields.get("core:extensions") or []
    # Before 1.0 it mapped each name to the version that is required, or to "optional".
    required = ([name for name, needed in listed.items() if needed != "optional"]
                if isinstance(listed, dict) else
                [entry.get("name") for entry in (listed if isinstance(listed, list) else ())
                 if isinstance(entry, dict) and entry.get("optional") is False])
    for name in required:
        if name not in _KNOWN_EXTENSIONS:
            raise BadInput(f"it requires the SigMF extension {name!r:.60}, which is not supported")
    if "core:datatype" not in fields:
        raise BadInput("core:datatype is missing")
    if _count(fields, "core:num_channels", 1) != 1:
        raise BadInput(f"it has {fields['core:num_channels']} channels, and one is needed")


def _check_hash(dataset: Dataset, expected: object) -> None:
    digest = hashlib.sha512()
    for block in dataset.blocks():
        digest.update(block)
    if digest.hexdigest() != str(expected).lower():
        raise BadInput("its data is truncated or damaged: core:sha512 does not match")


def _gaps(fields: Fields, segments: list[Fields], starts: list[int]) -> list[bool]:
    """Whether samples were lost before each segment."""
    lost = [_count(segment, "core:global_index", start) - start
            for segment, start in zip(segments, starts)]
    # We start a capture only at an overflow, and without an index if its length is not known.
    ours = str(fields.get("core:recorder")).startswith(f"{RECORDER} ")
    return [False] + [now != before or (ours and "core:global_index" not in segment)
                      for segment, before, now in zip(segments[1:], lost, lost[1:])]


def _captures(document: Fields, dataset: Dataset,
              sample_format: SampleFormat) -> tuple[Capture, ...]:
    fields, width = document["global"], sample_format.sample_bytes
    segments = _objects(document, "captures") or [{}]
    offset = _count(fields, "core:offset")
    starts = [_count(segment, "core:sample_start", None if index else offset)
              for index, segment in enumerate(segments)]
    if starts != sorted(starts):
        raise BadInput("its captures are not in the order of core:sample_start")
    gaps = _gaps(fields, segments, starts)
    # Writers differ on whether indices include core:offset.
    if starts[0] >= offset:
        starts = [start - offset for start in starts]
    size, headers = dataset.size - _count(fields, "core:trailing_bytes"), 0
    # Each as its first sample, the header bytes up to it, its frequency and its gap.
    runs: list[tuple[int, int, Optional[float], bool]] = [(0, 0, None, False)]
    for segment, start, gap in zip(segments, starts, gaps):
        if start * width + headers >= size:
            break
        headers += _count(segment, "core:header_bytes")
        gap |= runs[-1][0] == start and runs[-1][3]
        runs.append((start, headers, _number(segment, "core:frequency", -1e12, 1e12), gap))
    total = whole_samples(size - headers, sample_format)
    described = max([runs[-1][0]] + [
        _count(note, "core:sample_start", None) + _count(note, "core:sample_count") - offset
        for note in _objects(document, "annotations")])
    if described > total:
        raise BadInput(f"it is truncated: the metadata describes {described} samples, and the "
                       f"data has {total}")
    ends = [run[0] for run in runs[1:]] + [total]
    return tuple(Capture(dataset.start + skipped + start * width, end - start, frequency, gap)
                 for (start, skipped, frequency, gap), end in zip(runs, ends) if end > start)


def read_sigmf(meta: Dataset, beside: Callable[[str], Optional[Dataset]]) -> Recording:
    """`beside` finds a file in the metadata's folder by its name."""
    document = _parse(meta)
    fields = document["global"]
    _check_supported(fields)
    usual = meta.name.rpartition("/")[2][:-len(META)] + DATA
    name = fields.get("core:dataset", usual)
    if not isinstance(name, str) or "/" in name or (name != usual and not name.isprintable()):
        raise BadInput(f"core:dataset {name!r:.40} is not the name of a file beside the metadata")
    dataset = beside(name)
    if fields.get("core:metadata_only") is True and not (dataset and "core:dataset" in fields):
        raise BadInput("it is metadata only")
    if dataset is None:
        raise BadInput(f"its data file {name!r} is missing")
    sample_format = SampleFormat.parse(fields["core:datatype"], "core:datatype")
    recording = Recording(dataset.path, sample_format, _number(fields, "core:sample_rate", 1, 1e12),
                          _captures(document, dataset, sample_format), dataset.opener)
    if "core:sha512" in fields:
        _check_hash(dataset, fields["core:sha512"])
    return recording
