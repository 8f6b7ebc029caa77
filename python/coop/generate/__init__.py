# SPDX-License-Identifier: GPL-3.0-or-later
"""The files that come from libcoop's tables and headers: GRC blocks and the reference pages."""
from pathlib import Path

from .. import catalog
from . import c_reference, grc, reference


def generated_files(root: Path) -> dict[Path, str]:
    """The text of each, by its path in the source tree."""
    texts = {Path("grc", f"coop_{stage.name}.block.yml"): grc.block_file(stage)
             for stage in catalog.blocks()}
    texts.update({Path("docs", "reference", name): text for name, text in reference.pages()})
    texts[Path("docs", "reference", "c-api.md")] = c_reference.page(root)
    return texts


def stale_files(root: Path) -> list[Path]:
    """Generated files whose stage or scheme is gone."""
    current = generated_files(root)
    return [path for path in (*root.glob("grc/*.yml"), *root.glob("docs/reference/*.md"))
            if path.relative_to(root) not in current and grc.NOTICE in path.read_text()]
