# SPDX-License-Identifier: GPL-3.0-or-later
"""Entries of Companion's tree that are a block with other defaults, under the name people seek."""
from dataclasses import dataclass, replace

from .. import catalog, registry


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    stage: str
    defaults: dict[str, str]

    @property
    def settings(self) -> str:
        return ", ".join(f"{name}={value}" for name, value in self.defaults.items())

    def info(self) -> catalog.StageInfo:
        """The stage's own, under this title and with these defaults."""
        stage = catalog.stage(self.stage)
        return replace(stage, title=self.title,
                       doc=f"The block {stage.title}, starting from {self.settings}.\n{stage.doc}",
                       parameters={name: replace(p, initial=self.defaults.get(name, p.initial))
                                   for name, p in stage.parameters.items()})


_SHARED = [
    Preset("ar1_channel", "AR(1) Channel", "channel", {"fading": "ar1"}),
    Preset("awgn_channel", "AWGN Channel", "channel", {"fading": "none"}),
    Preset("rayleigh_channel", "Rayleigh Channel (Jakes)", "channel", {"fading": "jakes"}),
    Preset("rician_channel", "Rician Channel", "channel", {"k_factor": "4"}),
    Preset("nakagami_channel", "Nakagami Channel", "channel", {"fading": "nakagami"}),
]


def all_presets() -> list[Preset]:
    return [*_SHARED, *(preset for part in registry.parts("companion").values()
                        for preset in part.ENTRIES)]
