# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the samples of a SigMF recording, a SigMF archive or a raw IQ file, and checks them."""
import hashlib
import json
import tarfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from ..errors import BadInput
from .sample_format import SampleFormat

META, DATA, ARCHIVE = ".sigmf-meta", ".sigmf-data", ".sigmf"
MAX_METADATA_BYTES = 64 << 20


@dataclass(frozen=True)
class Capture:
    """A run of samples without a gap. `samples` is None for a pipe."""
    byte_offset: int
    samples: Optional[int]
    frequency: Optional[float] = None


@dataclass(frozen=True)
class Recording:
    path: Path
    format: SampleFormat
    rate: Optional[float]
    captures: tuple[Capture, ...]


@dataclass(frozen=True)
class _Dataset:
    path: Path
    start: int
    size: int


def file_pair(path: Path) -> tuple[Path, Path]:
    """The metadata and data files, from the name of either or from their common stem."""
    stem = str(path)[:-len(path.suffix)] if path.suffix in (META, DATA, ARCHIVE) else str(path)
    return Path(stem + META), Path(stem + DATA)


def _number(fields: dict[str, Any], key: str, low: float, high: float) -> Optional[float]:
    value = fields.get(key)
    if value is not None and (type(value) not in (int, float) or not low <= value <= high):
        raise BadInput(f"{key} is {value!r:.40}, not a number from {low:g} to {high:g}")
    return None if value is None else float(value)


def _count(fields: dict[str, Any], key: str, default: Optional[int] = 0) -> int:
    value = fields.get(key, default)
    if _number({key: value}, key, 0, 2 ** 63) is None or value != int(value):
        raise BadInput(f"{key} is {'missing' if value is None else 'not a whole number'}")
    return int(value)


def _objects(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    value = document.get(key, [])
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise BadInput(f"{key} is not a list of objects")
    return value


def _parse(text: bytes) -> dict[str, Any]:
    if len(text) > MAX_METADATA_BYTES:
        raise BadInput(f"the metadata is larger than {MAX_METADATA_BYTES >> 20} MiB")
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise BadInput(f"the metadata is truncated or not JSON: {error}") from None
    if not isinstance(document, dict) or not isinstance(document.get("global"), dict):
        raise BadInput("the metadata is not SigMF: it has no global object")
    return document


def _whole_samples(size: int, sample_format: SampleFormat) -> int:
    if size <= 0:
        raise BadInput("it holds no samples")
    if size % sample_format.sample_bytes:
        raise BadInput(f"it is truncated, or not {sample_format.name}: {size} bytes are not a "
                       f"whole number of {sample_format.sample_bytes}-byte samples")
    return size // sample_format.sample_bytes


def _check_hash(dataset: _Dataset, expected: object) -> None:
    digest = hashlib.sha512()
    with dataset.path.open("rb") as file:
        file.seek(dataset.start)
        for done in range(0, dataset.size, 1 << 20):
            digest.update(file.read(min(1 << 20, dataset.size - done)))
    if digest.hexdigest() != str(expected).lower():
        raise BadInput("its data is truncated or damaged: core:sha512 does not match")


def _captures(document: dict[str, Any], dataset: _Dataset,
              sample_format: SampleFormat) -> tuple[Capture, ...]:
    segments = _objects(document, "captures") or [{"core:sample_start": 0}]
    starts = [_count(segment, "core:sample_start", None) for segment in segments]
    headers = [_count(segment, "core:header_bytes") for segment in segments]
    trailer = _count(document["global"], "core:trailing_bytes")
    total = _whole_samples(dataset.size - sum(headers) - trailer, sample_format)
    if starts != sorted(starts):
        raise BadInput("its captures are not in the order of core:sample_start")
    # Writers differ on whether indices include core:offset.
    offset = _count(document["global"], "core:offset")
    if starts[0] >= offset:
        starts = [start - offset for start in starts]
    described = max([starts[-1]] + [
        _count(note, "core:sample_start", None) + _count(note, "core:sample_count") - offset
        for note in _objects(document, "annotations")])
    if described > total:
        raise BadInput(f"it is truncated: the metadata describes {described} samples, and the "
                       f"data has {total}")
    captures = [Capture(dataset.start, starts[0])]
    skipped = dataset.start
    for segment, start, end, header in zip(segments, starts, starts[1:] + [total], headers):
        skipped += header
        captures.append(Capture(skipped + start * sample_format.sample_bytes, end - start,
                                _number(segment, "core:frequency", -1e12, 1e12)))
    return tuple(capture for capture in captures if capture.samples)


def _describe(document: dict[str, Any], dataset: _Dataset) -> Recording:
    fields = document["global"]
    version = str(fields.get("core:version", "1"))
    if version.split(".")[0] not in ("0", "1"):
        raise BadInput(f"core:version {version!r:.40} is not supported; SigMF 1 is")
    if "core:datatype" not in fields:
        raise BadInput("core:datatype is missing")
    sample_format = SampleFormat.parse(fields["core:datatype"], "core:datatype")
    if _count(fields, "core:num_channels", 1) != 1:
        raise BadInput(f"it has {fields['core:num_channels']} channels, and one is needed")
    recording = Recording(dataset.path, sample_format, _number(fields, "core:sample_rate", 1, 1e12),
                          _captures(document, dataset, sample_format))
    if "core:sha512" in fields:
        _check_hash(dataset, fields["core:sha512"])
    return recording


def _read_pair(meta: Path, data: Path) -> Recording:
    with meta.open("rb") as file:
        document = _parse(file.read(MAX_METADATA_BYTES + 1))
    if document["global"].get("core:metadata_only") is True:
        raise BadInput("it is metadata only")
    name = document["global"].get("core:dataset", data.name)
    if not isinstance(name, str) or "/" in name or (name != data.name and not name.isprintable()):
        raise BadInput(f"core:dataset {name!r:.40} is not the name of a file beside the metadata")
    data = meta.parent / name
    if not data.is_file():
        raise BadInput(f"its data file {str(data)!r} is missing")
    return _describe(document, _Dataset(data, 0, data.stat().st_size))


def _read_archive(path: Path) -> Recording:
    try:
        with tarfile.open(path, "r:") as archive:
            members = {member.name: member for member in archive if member.isfile()}
            metas = [name for name in members if name.endswith(META)]
            if len(metas) != 1:
                raise BadInput(f"the archive holds {len(metas)} recordings, and one is needed")
            data = members.get(metas[0][:-len(META)] + DATA)
            meta = archive.extractfile(members[metas[0]])
            if data is None or meta is None or data.issparse():
                raise BadInput(f"the archive has no plain {DATA} file")
            document = _parse(meta.read(MAX_METADATA_BYTES + 1))
    except tarfile.TarError as error:
        raise BadInput(f"the archive is truncated or not a tar file: {error}") from None
    return _describe(document, _Dataset(path, data.offset_data, data.size))


def _read_raw(path: Path, sample_format: Optional[SampleFormat]) -> Recording:
    if not path.exists() or path.is_dir():
        raise BadInput("it is a folder" if path.is_dir() else "there is no such file")
    if sample_format is None:
        raise BadInput(f"it has no {META} file; for raw IQ give --format cf32, ci16, ci8 or cu8")
    samples = _whole_samples(path.stat().st_size, sample_format) if path.is_file() else None
    return Recording(path, sample_format, None, (Capture(0, samples),))


def read_recording(path: Path, stated_format: Optional[str] = None) -> Recording:
    """A file without metadata is raw IQ, and needs `stated_format`."""
    stated = None if stated_format is None else SampleFormat.parse(stated_format, "--format")
    meta, data = file_pair(path)
    try:
        if path.suffix == ARCHIVE and path.is_file():
            recording = _read_archive(path)
        elif meta.is_file():
            recording = _read_pair(meta, data)
        else:
            recording = _read_raw(path, stated)
        if stated is not None and stated != recording.format:
            raise BadInput(f"it holds {recording.format.name}, but --format says {stated.name}")
        return recording
    except (BadInput, OSError) as error:
        reason = getattr(error, "strerror", None) or error
        raise BadInput(f"cannot read the recording {str(path)!r}: {reason}") from None
