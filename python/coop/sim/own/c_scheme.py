# SPDX-License-Identifier: GPL-3.0-or-later
"""A scheme in C, from a shared library."""
import functools
from typing import Any

from ... import catalog, core
from ..engines import CoreEngine
from ..scenario import Scenario
from ..worker import Layout
from .code import Code


class _Engine(CoreEngine):
    def layout(self) -> Layout:
        return Layout.of(self.link)


class CScheme:
    def __init__(self, code: Code) -> None:
        handle = core.scheme_load(str(code.path))
        self.info = info = catalog.scheme_info(handle, code.name)

        class Loaded(Scenario):
            @property
            def info(self) -> catalog.SchemeInfo:
                return info

            def link(self, snr_db: float) -> Any:
                return core.link_create_with(handle, self.preset, self.settings, snr_db)

        self._loaded = functools.partial(Loaded, "loaded")

    def _local(self, scenario: Scenario) -> Scenario:
        return self._loaded(scenario.preset, scenario.settings, scenario.seed)

    def values(self, scenario: Scenario, snr_db: float) -> dict[str, Any]:
        return self._local(scenario).values(snr_db)

    def streams(self, scenario: Scenario, snr_db: float) -> list[str]:
        return self._local(scenario).streams(snr_db)

    def engine(self, scenario: Scenario, snr_db: float) -> _Engine:
        return _Engine(self._local(scenario), snr_db)
