# SPDX-License-Identifier: GPL-3.0-or-later
"""Output files: checked before the work starts, and replaced whole or not at all."""
import contextlib
import fcntl
import hashlib
import os
import secrets
import sys
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from .errors import BadInput, notify


def _beside(path: Path) -> Path:
    return path.with_name(f".{secrets.token_hex(6)}.part{path.suffix}")


def check_output(option: str, path: Path, suffixes: Collection[str] = ()) -> None:
    problem = None
    if suffixes and path.suffix.lower() not in suffixes:
        problem = f"the name must end in {' or '.join(suffixes)}"
    else:
        try:
            target = path.resolve()
            if target.exists() and not target.is_file():
                problem = "it is not a regular file"
            elif target.exists() and not os.access(target, os.W_OK):
                problem = "it is read-only"
            else:
                probe = _beside(target)
                probe.touch(exist_ok=False)
                probe.unlink()
        except FileNotFoundError:
            problem = "its folder does not exist or takes no files"
        except (OSError, RuntimeError) as error:
            problem = getattr(error, "strerror", str(error))
    if problem:
        raise BadInput(f"cannot write {option} {str(path)!r}: {problem}")


def make_folder(option: str, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise BadInput(f"cannot make the folder {str(folder)!r} for {option}: {reason}") from None


@contextlib.contextmanager
def _lock(option: str, target: Path) -> Iterator[None]:
    # The file itself cannot carry the lock, since each save replaces it.
    path = target.with_name(f".{hashlib.sha256(os.fsencode(target.name)).hexdigest()[:12]}.lock")
    while True:
        # NFS locks only what is open for writing, but another user's file may not allow that.
        mode = "rb" if path.exists() and not os.access(path, os.W_OK) else "ab"
        with contextlib.ExitStack() as stack:
            try:
                file = stack.enter_context(path.open(mode))
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                if not os.path.samestat(os.fstat(file.fileno()), path.stat()):
                    continue  # its last holder removed it after we had opened it
            except FileNotFoundError:
                if path.parent.is_dir():
                    continue
                raise
            except BlockingIOError:
                raise BadInput(f"cannot write {option} {str(target)!r}: another run is writing "
                               "it; wait for that, or choose another name") from None
            except OSError as error:
                notify(f"cannot lock {str(target)!r} ({error.strerror}): start no second run on it")
            stack.callback(_remove, path)
            yield
            return


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


@contextlib.contextmanager
def locked(option: str, paths: Iterable[Path]) -> Iterator[None]:
    """Keeps other runs from these files. The kernel ends the lock when its process ends."""
    with contextlib.ExitStack() as stack:
        for target in sorted({path.resolve() for path in paths}):
            stack.enter_context(_lock(option, target))
        yield


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write, which takes the place of `path` if no exception comes."""
    target = path.resolve()
    partial = _beside(target).with_suffix(path.suffix)
    try:
        yield partial
        with partial.open("rb") as written:
            os.fsync(written.fileno())
        partial.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_bytes(text.encode())


@contextlib.contextmanager
def stdout_aside() -> Iterator[int]:
    """GNU Radio and drivers log to stdout, where data may go. This sends their lines to stderr,
    and gives the real descriptor, to which `print` still writes."""
    sys.stdout.flush()
    with open(os.dup(1), "w", encoding=sys.stdout.encoding, errors=sys.stdout.errors) as real:
        os.dup2(2, 1)
        try:
            with contextlib.redirect_stdout(real if sys.stdout is sys.__stdout__ else sys.stdout):
                yield real.fileno()
        finally:
            os.dup2(real.fileno(), 1)
