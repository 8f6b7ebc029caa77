# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of the released files share."""
import contextlib
import os
import tarfile
from unittest import mock

from ..run_support import FolderTestCase
from . import FOLDER, SAME_ON_ANY_MACHINE


class ReleasedTestCase(FolderTestCase):
    def unpack(self, *suffixes: str) -> None:
        """Puts the release's files of these kinds in a new current folder."""
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        stack.enter_context(mock.patch.dict(os.environ, SAME_ON_ANY_MACHINE))
        with tarfile.open(FOLDER / "files.tar.xz") as archive:
            for member in archive:
                if member.name.endswith(suffixes) and (content := archive.extractfile(member)):
                    (self.folder / member.name).parent.mkdir(exist_ok=True)
                    self.file(member.name, content.read())
