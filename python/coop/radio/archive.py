# SPDX-License-Identifier: GPL-3.0-or-later
"""The files inside tar, zip, gzip, xz and bzip2, read in place and under limits."""
import bz2
import contextlib
import functools
import gzip
import lzma
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any, Optional

from ..errors import BadInput
from .recording_layout import BLOCK_BYTES, Dataset

FREE_BYTES, MAX_RATIO = 256 << 20, 100
MAX_MEMBERS = 10_000
_MAX_INDEX_BYTES = 16 << 20
_ZIP_ENCRYPTED = 0x41
#: What reading a damaged archive can raise.
DAMAGE = (tarfile.TarError, zipfile.BadZipFile, gzip.BadGzipFile, lzma.LZMAError, zlib.error,
          EOFError, struct.error)
_COMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b\x08": gzip.open, rb"\xfd7zXZ\x00": lzma.open, rb"BZh\d1AY&SY": bz2.open}
_UNSUPPORTED = {b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf\x27\x1c": "7z", b"Rar!\x1a\x07": "RAR"}


def _check_expansion(expanded: int, packed: int) -> None:
    if expanded > FREE_BYTES + MAX_RATIO * packed:
        raise BadInput(f"it expands past the limit of {FREE_BYTES >> 20} MiB plus {MAX_RATIO} "
                       "times its size; unpack it first")


def _check_count(members: int) -> None:
    if members > MAX_MEMBERS:
        raise BadInput(f"the archive has more than the limit of {MAX_MEMBERS} members")


def _is_tar(head: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(head, "utf-8", "surrogateescape")
        return True
    except tarfile.TarError:
        return False


class _Index:
    """A file for tarfile, which would otherwise read a header of any length into memory."""

    def __init__(self, file: IO[bytes], skip: Callable[[int], Any]) -> None:
        self._file, self._left = file, _MAX_INDEX_BYTES
        self.seek, self.tell = skip, file.tell

    def read(self, count: int) -> bytes:
        self._left -= abs(count)
        if self._left < 0 or count < 0:
            raise BadInput(f"its headers exceed the limit of {_MAX_INDEX_BYTES >> 20} MiB")
        return self._file.read(count)


def _tar_members(tar: Dataset, index: Any) -> list[Dataset]:
    members = []
    with tarfile.open(fileobj=index, mode="r:") as archive:
        for count, member in enumerate(archive, 1):
            _check_count(count)
            if member.issparse():
                raise BadInput(f"{member.name!r:.60} is a sparse member; unpack the archive first")
            if member.isfile():
                members.append(replace(tar, name=member.name, size=member.size,
                                       start=member.offset_data))
    return members


def _expand(packed: Dataset, expander: Callable[[IO[bytes]], Any]) -> list[Dataset]:
    """Reads it to its end once, which also checks its checksum."""
    @contextlib.contextmanager
    def opener() -> Iterator[IO[bytes]]:
        with packed.opener() as raw, expander(raw) as file:
            yield file

    with packed.opener() as raw, expander(raw) as file:
        def skip(to: int) -> None:
            while file.tell() < to and file.read(min(BLOCK_BYTES, to - file.tell())):
                # Against what was consumed so far, so that a long one is refused early too.
                _check_expansion(file.tell(), raw.tell())

        whole = Dataset(packed.path, re.sub(r"(?i)\.(gz|xz|bz2)$", "", packed.name), opener, 0)
        is_tar = _is_tar(file.read(tarfile.BLOCKSIZE))
        file.seek(0)
        members = _tar_members(whole, _Index(file, skip)) if is_tar else None
        skip(2 ** 63)
        return [replace(whole, size=file.tell())] if members is None else members


@contextlib.contextmanager
def _open_in_zip(packed: Dataset, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    with packed.opener() as raw, zipfile.ZipFile(raw) as archive, archive.open(member) as file:
        yield file


def _check_in_zip(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    # zipfile puts no bound on what one read of another method expands to.
    if member.flag_bits & _ZIP_ENCRYPTED or member.compress_type not in (zipfile.ZIP_STORED,
                                                                         zipfile.ZIP_DEFLATED):
        raise BadInput(f"{member.filename!r:.60} is encrypted, or not packed by deflate; unpack "
                       "the archive first")
    with archive.open(member) as file:
        # Reading to the end also checks the checksum.
        if sum(map(len, iter(functools.partial(file.read, BLOCK_BYTES), b""))) != member.file_size:
            raise EOFError(f"{member.filename!r} is shorter than its index says")


def _zip_members(packed: Dataset) -> list[Dataset]:
    with packed.opener() as raw, zipfile.ZipFile(raw) as archive:
        listed = archive.infolist()
        _check_count(len(listed))
        _check_expansion(sum(member.file_size for member in listed), packed.size)
        for member in listed:
            _check_in_zip(archive, member)
    return [Dataset(packed.path, member.filename.replace("\\", "/"),
                    functools.partial(_open_in_zip, packed, member), member.file_size)
            for member in listed if not member.filename.endswith(("/", "\\"))]


def _is_clutter(member: Dataset) -> bool:
    """What macOS and Windows put beside a user's files."""
    path = PurePosixPath(member.name)
    return (path.name.startswith("._") or "__MACOSX" in path.parts
            or path.name.lower() in (".ds_store", "thumbs.db", "desktop.ini"))


def members_of(dataset: Dataset, depth: int) -> Optional[list[Dataset]]:
    """None if it is no archive. Inside another, at a `depth` above 0, it may only be a tar file."""
    head = dataset.read(tarfile.BLOCKSIZE)
    for magic, name in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise BadInput(f"it is packed by {name}; unpack it, or use gzip, xz, bzip2 or zip")
    expander = next((opens for magic, opens in _COMPRESSORS.items() if re.match(magic, head)), None)
    is_zip, is_tar = head.startswith((b"PK\3\4", b"PK\5\6")), _is_tar(head)
    if not (expander or is_zip or is_tar):
        return None
    if depth > is_tar:
        raise BadInput("it is an archive within an archive; unpack it first")
    try:
        if is_tar:
            with dataset.opener() as file:
                file.seek(dataset.start)
                members = _tar_members(dataset, _Index(file, file.seek))
        else:
            members = _expand(dataset, expander) if expander else _zip_members(dataset)
    except BadInput:
        raise
    except (ValueError, NotImplementedError, OverflowError, RecursionError) as error:
        raise tarfile.ReadError(str(error)) from None
    return [member for member in members if not _is_clutter(member)]
