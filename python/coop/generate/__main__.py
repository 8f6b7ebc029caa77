# SPDX-License-Identifier: GPL-3.0-or-later
import sys
from pathlib import Path

from . import generated_files, stale_files


def write_all(root: Path) -> None:
    for stale in stale_files(root):
        stale.unlink()
    for name, text in generated_files(root).items():
        path = root / name
        if not path.exists() or path.read_text() != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
            print("wrote", name)


write_all(Path(sys.argv[1]))
