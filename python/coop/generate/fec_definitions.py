# SPDX-License-Identifier: GPL-3.0-or-later
"""The .block.yml files of the gr-fec definitions, laid out like the stock ones."""
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .. import catalog, fec
from . import grc

_DOC = ("The turbo code of the {title}, for the stock FEC Extended, Tagged and Async blocks. The "
        "BER Curve Gen. needs a Parallelism of 1 or 2, and a Dimension 1 of as many as it has "
        "values of Es/N0.")
_PARALLELISM: list[dict[str, Any]] = [
    {"id": "value", "label": "Ignore Me", "dtype": "raw", "default": "'ok'", "hide": "all"},
    {"id": "ndim", "label": "Parallelism", "dtype": "enum", "default": "0",
     "options": ["0", "1", "2"]},
    *({"id": f"dim{n}", "label": f"Dimension {n}", "dtype": "int", "default": "1",
       "hide": f"${{ 'none' if int(ndim) >= {n} else 'all' }}"} for n in (1, 2))]


def files() -> Iterator[tuple[str, str]]:
    for role, stage_name in fec.STAGES.items():
        stage = catalog.stage(stage_name)
        stage = replace(stage, doc=_DOC.format(title=stage.title), inputs=(), outputs=(),
                        parameters={name: replace(p, initial="true") if name == "rescale" else p
                                    for name, p in stage.parameters.items() if name != "soft"})
        block_id = f"variable_coop_turbo_{role}_def"
        yield block_id, grc.dump({
            "id": block_id,
            "label": f"Turbo {role.title()} Definition (FEC)",
            "category": grc.category(stage),
            "flags": ["show_id", "python"],
            "parameters": [*_PARALLELISM, *grc.fields(stage)],
            "value": "${ value }",
            "templates": {
                "imports": grc.imports(stage),
                "var_make": f"self.${{id}} = ${{id}} = coop.fec.turbo_{role}("
                            "${ ''.join(dim + ', ' for dim in (dim1, dim2)[:int(ndim)]) }"
                            f"{grc.arguments(stage)}\n)"},
            "documentation": grc.documentation(stage),
            "file_format": 1})
