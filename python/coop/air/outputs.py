# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens what --out and --out-dir name."""
import contextlib
import os
from collections.abc import Sequence
from pathlib import Path

from ..errors import BadInput
from ..files import check_output, locked, make_folder
from ..radio.sample_pipe import is_pipe, is_standard
from ..transfer.outputs import FileOutput, Folder, FolderOutput, Output
from ..transfer.stream import StreamOutput


def _open_output(stack: contextlib.ExitStack, name: str, stdout: int) -> Output:
    path = Path(name)
    if not is_pipe(path, 1):
        check_output("--out", path)
        stack.enter_context(locked("--out", [path]))
        return FileOutput(path)
    try:
        descriptor = os.dup(stdout) if is_standard(path, 1) else os.open(name, os.O_WRONLY)
    except OSError as error:
        raise BadInput(f"cannot write --out {name!r}: {error.strerror}") from None
    stack.callback(os.close, descriptor)
    return StreamOutput(descriptor, name)


def open_outputs(stack: contextlib.ExitStack, names: Sequence[str], users: Sequence[int],
                 stdout: int) -> list[Output]:
    """One for each user. Those past the last name only count and verify."""
    return [_open_output(stack, names[index], stdout) if index < len(names) else StreamOutput()
            for index in range(len(users))]


def open_folder(stack: contextlib.ExitStack, path: Path, limit: int,
                users: Sequence[int]) -> list[Output]:
    make_folder("--out-dir", path)
    check_output("--out-dir", path / ".probe")
    stack.enter_context(locked("--out-dir", [path / ".partial"]))
    folder = Folder(path, limit)
    stack.callback(folder.close)
    return [FolderOutput(folder, user) for user in users]
