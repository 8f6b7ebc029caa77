# SPDX-License-Identifier: GPL-3.0-or-later
"""The files that come from libcoop's tables and headers: GRC blocks and the reference pages."""
from pathlib import Path

from .. import catalog
from . import c_reference, fec_definitions, grc, reference
from .presets import all_presets


def generated_files(root: Path) -> dict[Path, str]:
    """The text of each, by its path in the source tree."""
    blocks = {f"coop_{stage.name}": grc.block_file(stage) for stage in catalog.blocks()}
    blocks.update({f"coop_{preset.name}": grc.block_file(preset.info(), preset.name)
                   for preset in all_presets()})
    blocks.update(fec_definitions.files())
    texts = {Path("grc", f"{block_id}.block.yml"): text for block_id, text in blocks.items()}
    texts.update({Path("docs", "reference", name): text for name, text in reference.pages()})
    texts[Path("docs", "reference", "c-api.md")] = c_reference.page(root)
    return texts


def stale_files(root: Path) -> list[Path]:
    """Generated files whose stage or scheme is gone."""
    current = generated_files(root)
    return [path for path in (*root.glob("grc/*.yml"), *root.glob("docs/reference/*.md"))
            if path.relative_to(root) not in current and grc.NOTICE in path.read_text()]
