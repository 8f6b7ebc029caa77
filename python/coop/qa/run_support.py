# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of studies and long runs share."""
import contextlib
import io
import tempfile
from pathlib import Path
from typing import Any

from ..cli.main import main
from .support import TestCase


def counts(document: Any) -> Any:
    """A result's document without its times."""
    if isinstance(document, dict):
        return {key: counts(value) for key, value in document.items() if key != "seconds"}
    return list(map(counts, document)) if isinstance(document, (list, tuple)) else document


class FolderTestCase(TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()

    def file(self, name: str, content: Any) -> Path:
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_here(self, *arguments: Any, status: int = 0) -> str:
        """Runs gr_coop in this process. Gives stdout, or the one line of a failure."""
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            self.assertEqual(main(list(map(str, arguments))), status, err.getvalue())
        if status:
            self.assertEqual(len(err.getvalue().splitlines()), 1, err.getvalue())
        return (err if status else out).getvalue()
