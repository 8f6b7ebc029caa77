# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the samples of a recording by its content: SigMF, WAV or raw IQ, packed or not."""
import os
import posixpath
import stat
from dataclasses import replace
from pathlib import Path
from typing import Optional

from ..errors import BadInput
from . import archive, recording_names, wav
from .recording_layout import Capture, Dataset, Recording, whole_samples
from .sample_format import SampleFormat
from .sample_pipe import is_pipe, is_standard
from .sigmf import ARCHIVE, DATA, MAX_METADATA_BYTES, META, read_sigmf

__all__ = ["ARCHIVE", "Capture", "DATA", "MAX_METADATA_BYTES", "META", "Recording", "file_pair",
           "read_recording"]


def _in_any_case(path: Path) -> Path:
    """The file whose suffix differs from that of `path` only in case, if `path` is not there."""
    spellings = (path.suffix, path.suffix.upper(), path.suffix.title(),
                 path.suffix.replace("sigmf", "SigMF"))
    return next(filter(os.path.exists, (path.parent / (path.stem + s) for s in spellings)), path)


def file_pair(path: Path) -> tuple[Path, Path]:
    """The metadata and data files, from the name of either or from their common stem."""
    known = path.suffix in (META, DATA, ARCHIVE) or path.suffix.lower() in (META, DATA)
    stem = str(path)[:-len(path.suffix)] if known else str(path)
    meta, data = (path if path.suffix.lower() == suffix and os.path.exists(path)
                  else _in_any_case(Path(stem + suffix)) for suffix in (META, DATA))
    return meta, data


def _read_pair(meta: Path, data: Path) -> Recording:
    def beside(name: str) -> Optional[Dataset]:
        path = data if name == meta.stem + DATA else meta.parent / name
        return Dataset.of(path) if path.is_file() else None

    return read_sigmf(Dataset.of(meta), beside)


def _read_raw(dataset: Dataset, stated: Optional[SampleFormat], is_file: bool = True) -> Recording:
    sample_format = stated or recording_names.format_in(dataset.name)
    if sample_format is None:
        raise BadInput((f"it is not WAV and has no {META} file" if is_file else "it is a pipe")
                       + "; for raw IQ give --format cf32, ci16, ci8 or cu8")
    samples = whole_samples(dataset.size, sample_format) if is_file else None
    capture = Capture(dataset.start, samples, recording_names.frequency_in(dataset.name))
    return Recording(dataset.path, sample_format, recording_names.rate_in(dataset.name), (capture,),
                     dataset.opener, rate_is_named=True)


def _read_members(members: list[Dataset], stated: Optional[SampleFormat], depth: int) -> Recording:
    metas = {member.name: member for member in members if member.name.lower().endswith(META)}
    if len(metas) == 1:
        (meta,) = metas.values()
        folder = posixpath.dirname(meta.name).lower()
        by_name = {member.name.lower(): member for member in members}
        return read_sigmf(meta, lambda name: by_name.get(posixpath.join(folder, name.lower())))
    alone = [member for member in members if member.name.lower().endswith((".wav", ARCHIVE))]
    if not metas and len(alone or members) == 1:
        return _read_content((alone or members)[0], stated, depth)
    raise BadInput(f"the archive holds {len(metas or alone)} recordings, and one is needed")


def _read_content(dataset: Dataset, stated: Optional[SampleFormat], depth: int = 0) -> Recording:
    if wav.is_wav(dataset):
        return wav.read_wav(dataset)
    members = archive.members_of(dataset, depth)
    if members is not None:
        return _read_members(members, stated, depth + 1)
    if dataset.name.lower().endswith(ARCHIVE):
        raise BadInput("the archive is truncated or not a tar file")
    return _read_raw(dataset, stated)


def _read(path: Path, stated: Optional[SampleFormat]) -> Recording:
    if is_standard(path, 0):
        if os.isatty(0):
            raise BadInput("standard input is a terminal; pipe the samples into it")
        if stat.S_ISREG(os.fstat(0).st_mode):
            return _read_content(Dataset.of(Path("/dev/stdin")), stated)
    if is_pipe(path, 0):
        return _read_raw(Dataset(path, path.name, lambda: path.open("rb"), 0), stated, False)
    meta, data = file_pair(path)
    if meta.is_file() and not (path.suffix == ARCHIVE and path.is_file()):
        return _read_pair(meta, data)
    if not path.is_file():
        raise BadInput("it is a folder" if path.is_dir() else "there is no such file")
    return _read_content(Dataset.of(path), stated)


def read_recording(path: Path, stated_format: Optional[str] = None,
                   stated_rate: Optional[float] = None) -> Recording:
    """What is stated outweighs a raw file's name. `path` may be - for standard input."""
    stated = None if stated_format is None else SampleFormat.parse(stated_format, "--format")
    try:
        recording = _read(path, stated)
        if stated is not None and stated.name != recording.format.name:
            raise BadInput(f"it holds {recording.format.name}, but --format says {stated.name}")
        overruled = recording.rate_is_named and stated_rate
        return replace(recording, rate=None) if overruled else recording
    except archive.DAMAGE as error:
        reason = f"the archive is truncated or damaged: {' '.join(str(error).split()):.100}"
    except (BadInput, OSError) as error:
        reason = str(getattr(error, "strerror", None) or error)
    raise BadInput(f"cannot read the recording {str(path)!r}: {reason}")
