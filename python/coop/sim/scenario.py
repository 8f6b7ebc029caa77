# SPDX-License-Identifier: GPL-3.0-or-later
"""What to simulate, and for how long."""
import hashlib
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional

from .. import catalog, core
from ..errors import BadInput
from ..values import Settings, as_text
from .own import hosts
from .own.code import HASH, Code, names_code, read_bytes
from .sweep import parse_sweep

MAX_BITS = 10**15


@dataclass(frozen=True)
class Scenario:
    scheme: str
    """A built-in name, or the path of a user's link, which becomes its `code` and its name."""
    preset: str = "paper"
    settings: Settings = field(default_factory=dict)
    seed: int = 1
    code: Optional[Code] = None

    def __post_init__(self) -> None:
        if not self.code or self.code.name != self.scheme:
            code = Code.at(self.scheme) if names_code(str(self.scheme)) else None
            object.__setattr__(self, "code", code)
            object.__setattr__(self, "scheme", code.name if code else self.scheme)
        if not 0 <= self.seed < 2**64:
            raise BadInput(f"seed={self.seed} is not allowed: it must be in [0, 2^64)")

    @property
    def info(self) -> catalog.SchemeInfo:
        return hosts.describe(self.code) if self.code else catalog.scheme(self.scheme)

    def link(self, snr_db: float) -> Any:
        return core.link_create_with(core.scheme_find(self.scheme), self.preset, self.settings,
                                     snr_db)

    def values(self, snr_db: float) -> dict[str, Any]:
        """Every parameter, with the preset applied and each "auto" resolved."""
        if self.code:
            return hosts.ask(self.code, "values", self, snr_db)
        link = self.link(snr_db)
        return {name: parameter.from_text(core.link_get(link, name))
                for name, parameter in self.info.parameters.items()}

    def parameters(self, snr_db: float) -> dict[str, Any]:
        """What a result records. With the hashes, --resume notices that a file has changed."""
        values = self.values(snr_db)
        hashes = {f"{name}_sha256": hashlib.sha256(read_bytes(Path(path))).hexdigest()
                  for name, path in values.items() if path and self.names_a_file(name)}
        return values | hashes | ({HASH: self.code.sha256} if self.code else {})

    def streams(self, snr_db: float) -> list[str]:
        if self.code:
            return hosts.ask(self.code, "streams", self, snr_db)
        link = self.link(snr_db)
        return [stream.name for stream in catalog.entries(core.link_stream, link)]

    def names_a_file(self, parameter: str) -> bool:
        return self.info.parameters[parameter].kind == "text"

    def default_snr(self) -> list[float]:
        for when, sweep in self.info.other_snrs.items():
            condition = catalog.Condition.parse(when)
            if condition and as_text(self.settings.get(condition.parameter, "")).strip().lower() \
                    in condition.values:
                return parse_sweep(sweep)
        return parse_sweep(self.info.default_snr)


@dataclass(frozen=True)
class StopRule:
    """When a point ends. Without `max_bits`, the scheme's own default holds."""
    min_errors: int = 1000
    max_bits: Optional[int] = None
    max_time: float = math.inf

    def __post_init__(self) -> None:
        for name, value, lowest in (("min_errors", self.min_errors, 0),
                                    ("max_bits", self.max_bits, 1)):
            if value is not None and not lowest <= value <= MAX_BITS:
                raise BadInput(f"{name}={value} is not allowed: it must be in [{lowest}, 1e15]")
        if not self.max_time > 0:
            raise BadInput(f"max_time={self.max_time} is not allowed: it must be above 0")

    def for_core(self, scheme: catalog.SchemeInfo) -> Any:
        rule = core.stop_rule()
        rule.min_errors = int(self.min_errors)
        rule.max_bits = int(self.max_bits or scheme.default_max_bits)
        return rule
