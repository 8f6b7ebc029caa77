# SPDX-License-Identifier: GPL-3.0-or-later
"""One reference page for each group of blocks, and one for each scheme's `--set` names."""
from collections.abc import Iterable, Iterator

from .. import catalog
from .grc import NOTICE
from .presets import all_presets


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _parameter_table(parameters: Iterable[catalog.Parameter], mark_live: bool) -> list[str]:
    return ["", _row("Parameter", "Default", "Allowed", "Meaning"), _row(*["---"] * 4)] + [
        _row(f"`{p.name}`" + " (live)" * (mark_live and p.live), f"`{p.initial}`" * bool(p.initial),
             p.allowed, p.help) for p in parameters]


def _port_row(direction: str, kind: catalog.PortKind) -> str:
    notes = [kind.help]
    if kind.repeat:
        notes.append(f"There are `{kind.repeat}` of them.")
    if kind.when:
        notes.append(f"Only when `{kind.when.parameter}` is {' or '.join(kind.when.values)}.")
    return _row(f"{direction} `{kind.name}`", kind.item, " ".join(notes))


def _block_section(stage: catalog.StageInfo) -> list[str]:
    presets = "".join(f" With `{preset.settings}` it is Companion's **{preset.title}**."
                      for preset in all_presets() if preset.stage == stage.name)
    return ["", f"## {stage.title}: `coop.{stage.name}`", "", stage.doc + presets, "",
            _row("Port", "Type", "Meaning"), _row(*["---"] * 3),
            *(_port_row("in", kind) for kind in stage.inputs),
            *(_port_row("out", kind) for kind in stage.outputs),
            *_parameter_table(stage.parameters.values(), True)]


def _page(title: str, lines: list[str]) -> str:
    return "\n".join([f"<!-- {NOTICE} -->", f"# {title}", *lines]) + "\n"


def pages() -> Iterator[tuple[str, str]]:
    groups: dict[str, list[str]] = {}
    for stage in catalog.blocks():
        groups.setdefault(stage.group, []).extend(_block_section(stage))
    for group, lines in groups.items():
        name = "".join(filter(str.isalnum, group.lower()))
        yield f"blocks-{name}.md", _page(f"Blocks: {group}", lines)
    for scheme in catalog.schemes():
        best = ", ".join(f"`{name}={value}`" for name, value in scheme.best.items())
        others = "".join(f", or `{sweep}` with `{when}`"
                         for when, sweep in scheme.other_snrs.items())
        yield f"sim-{scheme.name}.md", _page(f"`gr_coop sim {scheme.name}`", [
            "", f"{scheme.title}. `--snr` is {scheme.snr_meaning} in dB, by default "
            f"`{scheme.default_snr}`{others}. "
            f"`--max-bits` defaults to {scheme.default_max_bits:,}. "
            f"`--preset best` sets {best}.", *_parameter_table(scheme.parameters.values(), False)])
