# SPDX-License-Identifier: GPL-3.0-or-later
"""What the name of a raw IQ file says, as gqrx, rtl_433, SatDump and others write it."""
import re
from decimal import Decimal
from typing import Optional

from .sample_format import SampleFormat

_NUMBER = r"(\d{1,12}(?:\.\d{1,12})?)"
_GQRX = re.compile(r"_\d{8}_\d{6}_(\d{1,12})_(\d{1,12})_fc(?![a-z0-9])")
_RTL_433 = re.compile(rf"(?<![a-z0-9.]){_NUMBER}m_{_NUMBER}k(?![a-z0-9])")
_POWERS = {"": 0, "k": 3, "m": 6, "g": 9}
_SUFFIX = re.compile(r"\.(c[fisu](?:8|16|32|64)(?:_[lb]e)?|[fs]c(?:8|16|32|64)|cfile)$")
# Real samples have these suffixes too, so they count only in SatDump's form.
_SATDUMP = re.compile(r"\dsps_\d+hz\.(f32|s16|s8|u8)$")


def _base(name: str) -> str:
    return name.rpartition("/")[2].lower()


def _scaled(digits: str, prefix: str) -> Optional[float]:
    value = float(Decimal(digits).scaleb(_POWERS[prefix]))
    return value if 1 <= value <= 1e12 else None


def _quantity(name: str, unit: str, group: int, prefix: str) -> Optional[float]:
    """`group` and `prefix` are its place in the two forms that have no units."""
    if found := _GQRX.search(name):
        return _scaled(found[group], "")
    if found := re.search(rf"(?<![\d.,]){_NUMBER} ?([kmg]?){unit}(?![a-z])", name):
        return _scaled(found[1], found[2])
    found = _RTL_433.search(name)
    return _scaled(found[group], prefix) if found else None


def frequency_in(name: str) -> Optional[float]:
    return _quantity(_base(name), "hz", 1, "m")


def rate_in(name: str) -> Optional[float]:
    return _quantity(_base(name), "sps", 2, "k")


def format_in(name: str) -> Optional[SampleFormat]:
    name = _base(name)
    if found := _SUFFIX.search(name):
        return SampleFormat.parse(found[1], "its suffix")
    if found := _SATDUMP.search(name):
        return SampleFormat.parse(f"c{found[1]}", "its suffix")
    return SampleFormat.parse("cf32", "") if _GQRX.search(name) and name.endswith(".raw") else None
