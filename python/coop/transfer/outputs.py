# SPDX-License-Identifier: GPL-3.0-or-later
"""Where transfers end up: what all outputs offer, and the two on a disk."""
import abc
import contextlib
import hashlib
import itertools
import math
import os
import re
import secrets
from pathlib import Path
from typing import Optional

from ..errors import notify
from .description import Description
from .holding import Holding
from .partial import Partial, log_of, remove

DEFAULT_FOLDER_BYTES = 1 << 30
_BLOCK = 4096
_GRANT_BYTES = 1 << 16


class Output(abc.ABC):
    takes_many = False

    @abc.abstractmethod
    def open(self, frame_bytes: int) -> Holding:
        """For a transfer that has not been described."""

    @abc.abstractmethod
    def identify(self, holding: Holding, whole: Description) -> Holding:
        """The holding of that file, with all that is known of it. `holding` is given up."""

    @abc.abstractmethod
    def save(self, holding: Holding) -> Optional[str]:
        """Takes a complete holding. Returns the file's path, if it has one."""

    @abc.abstractmethod
    def release(self, holding: Holding, is_wanted: bool = False) -> Optional[str]:
        """Puts an unfinished holding aside. Returns where it is kept, if it is."""

    def refusal(self, holding: Holding) -> Optional[str]:
        """Why it cannot save this holding."""
        return None

    def advance(self, holdings: list[Holding], is_quiet: bool) -> None:
        """After each batch of frames."""


class _OnDisk(Output):
    """Its partial files are named STEM.KEY.part, where KEY begins the digest."""
    kept_partials = 4

    def __init__(self, folder: Path, stem: str) -> None:
        self._folder, self._stem = folder, stem
        self.partials: list[Partial] = []

    def _grant(self, partial: Partial, size: int) -> float:
        return math.inf

    def _begin(self, key: str, frame_bytes: int, whole: Optional[Description]) -> Partial:
        self.partials.append(Partial(self._folder / f"{self._stem}.{key}.part", frame_bytes, whole,
                                     self._grant))
        return self.partials[-1]

    def _own(self, holding: Holding) -> Partial:
        assert isinstance(holding, Partial)
        return holding

    def put_aside(self) -> list[Path]:
        """The partial files that are not in use, oldest first."""
        pattern = re.compile(re.escape(self._stem) + r"\.(unknown-)?[0-9a-f]{12}\.part")
        in_use = {partial.path for partial in self.partials}
        return sorted((path for path in self._folder.iterdir()
                       if pattern.fullmatch(path.name) and path not in in_use),
                      key=lambda path: path.lstat().st_mtime_ns)

    def open(self, frame_bytes: int) -> Holding:
        return self._begin(f"unknown-{secrets.token_hex(6)}", frame_bytes, None)

    def identify(self, holding: Holding, whole: Description) -> Holding:
        if self._own(holding).has_short_frames and holding.whole:
            return holding
        whole = Description.of_file(whole.length, whole.digest, whole.name)
        known = next((p for p in self.partials if p.is_file and whole.is_same_file(p.whole)), None)
        key = hashlib.sha256(whole.digest + whole.length.to_bytes(8, "little")).hexdigest()[:12]
        known = known or self._begin(key, holding.frame_bytes, whole)
        known.adopt(holding)
        self._forget(holding).discard()
        return known

    def _forget(self, holding: Holding) -> Partial:
        if holding in self.partials:
            self.partials.remove(self._own(holding))
        return self._own(holding)

    def release(self, holding: Holding, is_wanted: bool = False) -> Optional[str]:
        partial = self._forget(holding)
        if not partial.is_on_disk:
            return None
        if partial.is_spoilt or not (partial.is_file or is_wanted and partial.count):
            partial.discard()
            return None
        if not partial.is_file:
            partial.settle()
            log_of(partial.path).unlink(missing_ok=True)
        partial.close()
        for path in self.put_aside()[:-self.kept_partials]:
            if path != partial.path:
                remove(path)
        return str(partial.path)

    def advance(self, holdings: list[Holding], is_quiet: bool) -> None:
        for partial in self.partials:
            partial.flush()


class FileOutput(_OnDisk):
    def __init__(self, path: Path) -> None:
        self._target = path.resolve()
        super().__init__(self._target.parent, os.fsdecode(os.fsencode(self._target.name)[:200]))

    def refusal(self, holding: Holding) -> Optional[str]:
        # That is all that one stray end of such a transfer looks like.
        if holding.total == 0 and not holding.whole:
            with contextlib.suppress(FileNotFoundError):
                if self._target.stat().st_size:
                    return "an empty transfer that cannot be verified does not replace a file"
        return None

    def save(self, holding: Holding) -> Optional[str]:
        self._forget(holding).move_to(self._target)
        for partial in self.partials:
            partial.discard()
        for path in self.put_aside():
            remove(path)
        return str(self._target)


def safe_name(name: bytes) -> str:
    """One visible file name, without anything that a path, a shell or a terminal would act on."""
    text = re.split(r"[/\\]", name.decode(errors="replace"))[-1]
    return re.sub(r"[^\w.+,=@ -]", "_", text).lstrip(". -").rstrip(". ")


def _size_of(path: Path) -> int:
    try:
        return (path.lstat().st_size // _BLOCK + 1) * _BLOCK
    except FileNotFoundError:
        return 0


def _digest_of(path: Path) -> bytes:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while data := file.read(1 << 18):
            digest.update(data)
    return digest.digest()


class Folder:
    """Keeps the files in it, and those in its .partial, within a limit. Users share one."""

    def __init__(self, path: Path, limit: int) -> None:
        self.path, self.limit, self.unfinished = path, limit, path / ".partial"
        self.outputs: list["FolderOutput"] = []
        self.unfinished.mkdir(exist_ok=True)
        self._saved = self._aside = 0
        self.measure()

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self.unfinished.rmdir()

    def measure(self) -> None:
        in_use = {file for partial in self._partials()
                  for file in (partial.path, log_of(partial.path))}
        self._saved = sum(map(_size_of, self.path.iterdir()))
        self._aside = sum(map(_size_of, set(self.unfinished.iterdir()) - in_use))

    def _partials(self) -> list[Partial]:
        return [partial for output in self.outputs for partial in output.partials]

    def could_hold(self, size: int) -> bool:
        return self._saved + size <= self.limit

    def grant(self, partial: Partial, size: int) -> float:
        """Makes room by removing partial files that were abandoned before this one began."""
        def free() -> float:
            return self.limit - self._saved - self._aside - sum(
                max(other.allowance, other.size * other.is_on_disk)
                for other in self._partials() if other is not partial)

        if not self.could_hold(max(size, partial.whole.length if partial.whole else 0)):
            return 0
        for output in self.outputs:
            for other in list(output.partials):
                if free() < size and other is not partial and 0 < other.heard_at < partial.began:
                    other.is_finished = True
                    output.release(other)
            for path in output.put_aside() if free() < size else ():
                if free() < size:
                    remove(path)
                    self.measure()
        return min(free(), size + _GRANT_BYTES)


class FolderOutput(_OnDisk):
    takes_many = True
    kept_partials = 16

    def __init__(self, folder: Folder, user: int) -> None:
        super().__init__(folder.unfinished, f"user{user + 1}")
        self._shared = folder
        self._refused: Optional[Partial] = None
        folder.outputs.append(self)

    def _begin(self, key: str, frame_bytes: int, whole: Optional[Description]) -> Partial:
        partial = super()._begin(key, frame_bytes, whole)
        self._shared.measure()
        return partial

    def _no_room(self) -> str:
        return f"it does not fit in --max-bytes {self._shared.limit}"

    def _grant(self, partial: Partial, size: int) -> float:
        allowance = self._shared.grant(partial, size)
        if allowance < size and partial is not self._refused:
            self._refused = partial
            notify(f"a transfer is not being kept: {self._no_room()}")
        return allowance

    def refusal(self, holding: Holding) -> Optional[str]:
        is_refused = holding is self._refused and not holding.is_complete
        return self._no_room() if is_refused or not self._shared.could_hold(_BLOCK) else None

    def release(self, holding: Holding, is_wanted: bool = False) -> Optional[str]:
        kept = super().release(holding, is_wanted)
        self._shared.measure()
        return kept

    def save(self, holding: Holding) -> Optional[str]:
        partial, digest = self._forget(holding), holding.whole and holding.whole.digest
        name = safe_name(holding.whole.name) if holding.whole else "transfer.unverified"
        name, digest = name or (digest or b"").hex()[:12], digest or partial.digest()
        stem, suffix = os.path.splitext(name)
        for number in itertools.count(1):
            path = self._shared.path / (name if number == 1 else f"{stem}-{number}{suffix}")
            if not os.path.lexists(path):
                partial.move_to(path)
                break
            with contextlib.suppress(OSError):
                if path.is_file() and not path.is_symlink() and _digest_of(path) == digest:
                    partial.discard()
                    break
        self._shared.measure()
        notify(f"saved {str(path)!r}")
        return str(path)
