# SPDX-License-Identifier: GPL-3.0-or-later
"""Tables of numbers as spreadsheets, plot digitisers and scripts save them."""
import csv
import re
from dataclasses import dataclass
from typing import Optional

from ..errors import BadInput

MAX_COLUMNS = 200
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_ASCII = str.maketrans("\N{MINUS SIGN}\N{EN DASH}" + _SUPERSCRIPTS, "--0123456789-+")
_NUMBER = re.compile(r"(?P<digits>[-+]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+))(?:[ed](?P<power>[-+]?\d+))?"
                     r"\s*(?P<unit>db|%)?")
_TIMES_TEN = re.compile(r"(?:(?<=\d)\s*[x×*·]\s*|^)10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+)[)}]?")
_NO_VALUE = re.compile(r"|[-\N{EN DASH}\N{EM DASH}?]+|#?n/?a|nan|none|null|#div/0!|<.*")
_SUMMARY = re.compile(r"\W*(grand )?(totals?|sum(me)?|mean|average|avg|median|gesamt)\b\W*",
                      re.IGNORECASE)
_SEPARATORS = (";", "\t", "|", ",", ", ", " ")
_SAMPLED_LINES = 300


def number_in(cell: str) -> Optional[float]:
    """With a decimal point or comma; as 3.1e-3, 3.1×10^-3 or 0.31%."""
    if len(cell) > 60:
        return None
    text = re.sub(f"(?<=10)(?=[{_SUPERSCRIPTS}])", "^", cell.lower()).translate(_ASCII)
    text = _TIMES_TEN.sub(lambda found: f"{'' if found.start() else 1}e{found[1]}", text)
    found = _NUMBER.fullmatch(text.removeprefix("'"))
    if not found:
        return None
    power = int(found["power"] or 0) - 2 * (found["unit"] == "%")
    return float(f"{found['digits'].replace(',', '.')}e{power}")


def has_no_value(cell: str) -> bool:
    return bool(_NO_VALUE.fullmatch(cell.lower()))


def is_summary(cell: str) -> bool:
    """Whether it heads a row of totals or means."""
    return len(cell) < 40 and bool(_SUMMARY.fullmatch(cell))


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    @property
    def numbers(self) -> int:
        return sum(number_in(cell) is not None for cell in self.cells)


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        # A unit stays with its name or its number.
        cells = [found.strip('"') for found in re.findall(
            r'"[^"]*"|\S+(?:(?<=\w)\s(?:[(\[][^\s()\[\]]*[)\]]|dB\b|%))?', line)]
    elif separator == ", ":
        cells = line.split(separator)
    else:
        cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True), [])
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _rows(lines: list[tuple[int, str]], separator: str) -> list[Row]:
    try:
        rows = [Row(number, _split(line, separator)) for number, line in lines]
    except csv.Error as error:
        raise BadInput(f"it is not a table: {error}") from None
    return [row for row in rows if row.cells]


def read_rows(text: str) -> list[Row]:
    """The rows that hold anything, split by the separator that gives the most pairs of numbers."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    first = next((n for n, (_, line) in enumerate(lines) if re.match(r"[^#%]*\d", line)), 0)
    # Comments among the values are dropped. The last one before them may name the columns.
    lines = [(number, re.sub(r"^\s*(?:[#%]+(?![,;\t])\s*)", "", line) if n < first else line)
             for n, (number, line) in enumerate(lines)
             if not (line.lstrip().startswith(("#", "%")) and n >= first)]

    def fit(separator: str) -> tuple[int, int]:
        rows = [row for row in _rows([(n, line[:2000]) for n, line in lines[:_SAMPLED_LINES]],
                                     separator) if row.numbers > 1]
        others = sum(bool(cell) and number_in(cell) is None for row in rows for cell in row.cells)
        whole = sum(number_in(row[0]) is not None and row.numbers == len(row.cells) for row in rows)
        return len(rows) + whole, -others

    rows = _rows(lines, max(_SEPARATORS, key=fit))
    if any(len(row.cells) > MAX_COLUMNS for row in rows):
        raise BadInput(f"it has more than the limit of {MAX_COLUMNS} columns")
    return rows
