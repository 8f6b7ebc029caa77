# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists of numbers as people type them: 0:5:40, 10,20, "0 5 10 dB" or a mix."""
import re
from decimal import Decimal

from .. import core
from ..errors import BadInput
from ..values import parse_number, parse_whole_number

__all__ = ["MAX_POINTS", "parse_number", "parse_sweep", "parse_whole_number", "split_list"]

MAX_POINTS = 1000
_SPACE_BETWEEN_NUMBERS = re.compile(r"(?<=[^\s,:;])\s+(?=[-+\N{MINUS SIGN}\N{EN DASH}]?\.?\d)")
_TIGHT_COMMA = re.compile(r"\d,\d")


def _range(text: str, unit: int) -> list[Decimal]:
    # Decimal, so that 0:0.1:0.3 ends at exactly 0.3.
    numbers = [parse_number(part, unit) for part in text.split(":")]
    if len(numbers) == 1:
        return numbers
    if len(numbers) > 3:
        raise BadInput(f"{text!r} is not START:STEP:END")
    start, end = numbers[0], numbers[-1]
    step = numbers[1] if len(numbers) == 3 else Decimal(1)
    if step == 0 or (end - start) / step < 0:
        raise BadInput(f"a step of {step} never leads from {start} to {end} (START:STEP:END)")
    if 0 < abs(end - start) < abs(step) and len(numbers) == 3:
        raise BadInput(f"a step of {step} is longer than the way from {start} to {end}: the order "
                       "is START:STEP:END")
    steps = min((end - start) / step, Decimal(MAX_POINTS))
    return [start + index * step for index in range(int(steps) + 1)]


def _splits_a_range(text: str) -> bool:
    """Whether text that is valid as a list is as likely one range with a decimal comma."""
    number = r"([-+]?\d{1,9})"
    text = re.sub(r"\s|db", "", text.lower()).replace("\N{MINUS SIGN}", "-")
    if found := re.fullmatch(rf"{number}:(\d{{1,9}}),(\d{{0,8}}[1-9]):{number}", text):
        span, step = int(found[4]) - int(found[1]), Decimal(f"{found[2]}.{found[3]}")
        return found[2] == "0" or found[3] == "5" or span % step == 0
    if found := re.fullmatch(rf"{number},5:(?:{number}:)?{number}", text):
        return int(found[1]) + int(found[2] or 1) != 5 and (found[1], found[2]) != ("0", "10")
    if found := re.fullmatch(rf"{number}:(?:{number}:)?{number},5", text):
        return int(found[1]) <= 5 <= int(found[3])
    return False


def _is_list_of_decimals(text: str) -> bool:
    """As "0,5, 1,5": pairs, whose halves would repeat as values."""
    pairs = [part.split(",") for part in re.split(r",\s+", text)]
    return (len(pairs) > 1 and all(len(pair) == 2 for pair in pairs)
            and len({half for pair in pairs for half in pair}) < 2 * len(pairs))


def _has_decimal_comma(text: str) -> bool:
    if not _TIGHT_COMMA.search(text) or "." in text:
        return False
    padded = re.match(r"\s*0\d", text)
    return bool(";" in text or _SPACE_BETWEEN_NUMBERS.search(text)
                or (re.search(r"\d,0\d", text) and not padded)
                or re.fullmatch(r"\s*\d,\d+[eE]-\d+\s*", text) or _is_list_of_decimals(text)
                or _splits_a_range(text))


def split_list(text: str) -> list[str]:
    """The items between commas, semicolons or spaces. Refuses what may be a decimal comma."""
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1]
    if _has_decimal_comma(text):
        raise BadInput(f"{text[:60]!r} is ambiguous: a comma may mark decimals or separate values, "
                       "so write decimals with a point, and a space after each comma of a list")
    if re.search(r"(?<![\d.])[1-9]\d{0,2}\s0\d\d(?!\d)", text):
        raise BadInput(f"{text[:60]!r} is ambiguous: in a list, write thousands without a space")
    return re.split("[,;]", _SPACE_BETWEEN_NUMBERS.sub(",", text))


def parse_sweep(text: str, unit: int = core.UNIT_NONE) -> list[float]:
    """Without a `unit`, the numbers may be in dB."""
    if unit == core.UNIT_NONE and "db" in text.lower():
        unit = core.UNIT_DECIBEL
    values: list[float] = []
    for part in split_list(text):
        try:
            values += map(float, _range(part, unit))
        except BadInput as error:
            note = "; if a comma marks decimals, write a point" if _TIGHT_COMMA.search(text) else ""
            raise BadInput(f"{error}{note}") from None
        if len(values) > MAX_POINTS:
            raise BadInput(f"a sweep has at most {MAX_POINTS} points")
    return values
