# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists of numbers as people type them: 0:5:40, 10,20 or a mix."""
from decimal import Decimal, InvalidOperation

from ..errors import BadInput

MAX_POINTS = 1000


def parse_number(text: str) -> Decimal:
    try:
        number = Decimal(text.strip().replace("\N{MINUS SIGN}", "-"))
    except InvalidOperation:
        raise BadInput(f"{text.strip()!r} is not a number") from None
    if not number.is_finite() or abs(number.adjusted()) > 30:
        raise BadInput(f"{text.strip()!r} is not a finite number of a usable size")
    return number


def parse_whole_number(text: str) -> int:
    """Takes 1e7 too."""
    number = parse_number(text)
    if number != int(number):
        raise BadInput(f"{text.strip()!r} is not a whole number")
    return int(number)


def _range(text: str) -> list[Decimal]:
    # Decimal, so that 0:0.1:0.3 ends at exactly 0.3.
    numbers = [parse_number(part) for part in text.split(":")]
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


def parse_sweep(text: str) -> list[float]:
    values: list[float] = []
    for part in text.split(","):
        values += map(float, _range(part))
        if len(values) > MAX_POINTS:
            raise BadInput(f"a sweep has at most {MAX_POINTS} points")
    return values
