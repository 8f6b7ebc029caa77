# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's curves: a table of SNRs and error rates. docs/inputs.md lists the layouts."""
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn, Optional

from ..errors import BadInput, notify
from .cells import Row, has_no_value, is_summary, number_in, read_rows
from .curve import Reference
from .text_file import one_line, read_text

MAX_BYTES = 1 << 20
MAX_CURVES = 100
_MAX_SNR_DB = 1000
# A digitiser's click can land a little above the top of the axis.
_MAX_RATE = 1.1


def _words(pattern: str) -> "re.Pattern[str]":
    return re.compile(rf"(?<![a-z])({pattern})(?![a-z])", re.IGNORECASE)


_EB_N0 = _words(r"e_?b[\s_/]*n_?[0o](db)?")
_SNR = _words(rf"(si?nr|cnr|[scp]/n_?[0o]?|e_?s[\s_/]*n_?[0o])(db)?|{_EB_N0.pattern}")
_ONLY_X = re.compile(rf"(x|({_SNR.pattern})[\s_]*(in )?[(\[/]?\s*(db)?[)\]]?)", re.IGNORECASE)
_METRICS = {"ber": _words(r"ber|bep|bit[\s_]error[\s_](rate|ratio|probability)"),
            "fer": _words(r"fer|bler|(?-i:PER)|(frame|block|packet)[\s_]error[\s_]rate"),
            "ser": _words(r"ser|sep|symbol[\s_]error[\s_](rate|probability)"),
            "outage": _words(r"outage|p_?out"), "throughput": _words("throughput")}
_NO_RATE = _words("bits|errors|frames|batches|count|seconds|time|runtime|elapsed|low|high|lower|"
                  "upper|ci|std|stdev|seed|format|finished|index|id|notes?|comments?")
_UNIT = re.compile(r"[(\[]?\s*(|db|%|-+|1|ratio|linear|none|units?|:?-+:?)\s*[)\]]?", re.IGNORECASE)
_LOGARITHM = _words(r"log_?(10)?|lg")


@dataclass(frozen=True)
class _Table:
    above: list[Row]
    """Titles, names and units."""
    rows: list[Row]

    def fail(self, row: Row, problem: str) -> NoReturn:
        raise BadInput(f"line {row.line}: {problem}")

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    def has_numbers(self, column: int) -> bool:
        return any(number_in(row[column]) is not None for row in self.rows)


@dataclass(frozen=True)
class _Column:
    index: int
    name: str
    unit: str
    group: str
    """What stands above its name: a digitiser puts the name of each pair of columns there."""


def _is_header(row: Row) -> bool:
    return any(_ONLY_X.fullmatch(cell) for cell in row.cells[:2])


def _is_title(row: Row, following: Row) -> bool:
    """A line of words with numbers among them is one, unless the next has the same pattern."""
    words, next_words = ([number_in(cell) is None and not has_no_value(cell) for cell in one.cells]
                         for one in (row, following))
    return words[0] and sum(words) >= row.numbers and words[:len(next_words)] != next_words


def _is_data(row: Row, following: Row, has_begun: bool) -> bool:
    if _is_header(row) or (not has_begun and _is_title(row, following)):
        return False
    return row.numbers > 1 or (has_begun and row.numbers == 1 and len(row.cells) > 1) or (
        number_in(row[0]) is not None and all(map(has_no_value, row.cells[1:])))


def _upright(rows: list[Row]) -> list[Row]:
    """Turns a table whose SNRs run along a row."""
    first = next((n for n, row in enumerate(rows) if row.numbers > 1), len(rows))
    rest = [row for row in rows[first:] if row.numbers]
    if rest and _is_header(rest[0]) and all(number_in(row[0]) is None for row in rest):
        return [Row(rest[0].line, [row[column] for row in rest])
                for column in range(len(rest[0].cells))]
    return rows


def _tables(rows: list[Row], path: Path) -> Iterator[_Table]:
    """Each run of values with the rows of text above it."""
    above: list[Row] = []
    values: list[Row] = []
    for row, following in zip(rows, rows[1:] + rows[-1:]):
        if values and is_summary(next(filter(None, row.cells), "")):
            notify(f"{path}, line {row.line}: skipped a row of totals")
        elif _is_data(row, following, bool(values) or any(map(_is_header, above[-2:]))):
            values.append(row)
        elif values and len(row.cells) == 1 and re.match(r"[-+.]?\d", row[0]):
            raise BadInput(f"line {row.line}: {row[0][:40]!r} is not an SNR and an error rate")
        else:
            if values:
                yield _Table(above, values)
                above, values = [], []
            above.append(row)
    if values:
        yield _Table(above, values)


def _columns(table: _Table) -> list[_Column]:
    above, nothing = list(table.above), Row(0, [])
    units = nothing
    while above and all(_UNIT.fullmatch(cell) for cell in above[-1].cells):
        units = above.pop()
    names = above.pop() if above and len(above[-1].cells) > 1 else nothing
    if len(names.cells) > table.width == 2 and not _is_header(names):
        names = nothing  # a title that holds the separator
    for row in table.rows:
        if names.cells and any(number_in(cell) is not None
                               for cell in row.cells[len(names.cells):]):
            table.fail(row, "it has more values than the header has names; if commas mark both "
                            "decimals and columns, save it with semicolons")
    groups = above[-1] if above else nothing
    return [_Column(index, one_line(names[index]), units[index], one_line(groups[index]))
            for index in range(table.width) if any(row[index] for row in table.rows)]


def _value(table: _Table, row: Row, column: _Column) -> Optional[float]:
    number = number_in(row[column.index])
    if number is None and not has_no_value(row[column.index]):
        table.fail(row, f"{row[column.index][:40]!r} is not a number")
    return number


def _metric(name: str) -> str:
    return next((metric for metric, words in _METRICS.items() if words.search(name)), "")


def _points(table: _Table, x: _Column, y: _Column) -> list[tuple[float, float]]:
    """In the order of SNR, and without zeros, which a logarithmic axis cannot show."""
    points = []
    for row in table.rows:
        snr, rate = _value(table, row, x), _value(table, row, y)
        if rate is None:
            continue
        if snr is None or abs(snr) > _MAX_SNR_DB:
            table.fail(row, f"{row[x.index][:40]!r} is not an SNR in dB")
        if _LOGARITHM.search(y.name) and rate <= 0:
            rate = 10 ** rate
        elif "%" in y.name + y.unit and "%" not in row[y.index]:
            rate = float(f"{rate / 100:.15g}")
        if not (rate == 0 or 1e-300 < rate <= (1e9 if _metric(y.name) == "throughput"
                                               else _MAX_RATE)):
            table.fail(row, f"{row[y.index][:40]!r} is not an error rate from 0 to 1: name the "
                            "columns, as in SNR;BER, SNR;BER (%) or SNR;log10(BER)")
        if rate:
            points.append((snr, rate))
    return sorted(set(points))


def _pairs(table: _Table, columns: list[_Column]) -> Iterator[tuple[_Column, _Column]]:
    """Each column of rates with the column of SNRs that is nearest before it."""
    numeric = [column for column in columns if table.has_numbers(column.index)]
    if any(column.name for column in numeric) and not numeric[0].name and len(numeric) > 2:
        numeric.pop(0)  # row numbers
    xs = [c for c in numeric if _ONLY_X.fullmatch(c.name)] or [
        c for c in numeric if _SNR.search(c.name) and not _metric(c.name)][:1] or numeric[:1]
    if _metric(xs[0].name):
        table.fail(table.rows[0], "no column is named SNR or Eb/N0")
    if re.search(r"(?i)\blin(ear)?\b", xs[0].name + " " + xs[0].unit):
        table.fail(table.rows[0], "its SNRs are linear, and dB are needed")
    for y in numeric:
        if y not in xs and not _NO_RATE.search(y.name) and not _ONLY_X.fullmatch(y.name):
            before = [x for x in xs if x.index < y.index] or xs[:1]
            # SNR and Eb/N0 side by side describe the same points.
            while len(before) > 1 and before[-2].index + 1 == before[-1].index:
                before.pop()
            yield before[-1], y


def _by_label(table: _Table, columns: list[_Column], x: _Column) -> dict[str, _Table]:
    """Splits a long table, in which SNRs repeat and a column of text names each row's curve."""
    labels = [column.index for column in columns
              if not table.has_numbers(column.index) and not _NO_RATE.search(column.name)]
    if not labels or len({row[x.index] for row in table.rows}) == len(table.rows):
        return {"": table}
    parts: dict[str, _Table] = {}
    for row in table.rows:
        label = one_line(" ".join(row[index] for index in labels))
        parts.setdefault(label, _Table(table.above, [])).rows.append(row)
    return parts


def _curves(table: _Table, path: Path) -> Iterator[Reference]:
    columns = _columns(table)
    pairs = list(_pairs(table, columns))
    is_named = any(_metric(y.name) for _, y in pairs)
    for x, y in pairs:
        name = "" if y.name.lower() == "y" else y.name
        try:
            found = {label: _points(part, x, y)
                     for label, part in _by_label(table, columns, x).items()}
        except BadInput as error:
            if not (is_named and name and not _metric(name)):
                raise
            notify(f"{path}: skipped the column {name[:40]!r} ({error})")
            continue
        for label, points in found.items():
            if points:
                snr_db, rate = zip(*points)
                yield Reference(" ".join(filter(None, (label, name or x.group)))[:200],
                                snr_db, rate, _metric(name),
                                "eb_n0" if _EB_N0.search(x.name) else "snr")


def _continued(tables: Iterator[_Table]) -> list[_Table]:
    """Joins the parts of a table that a remark or a repeated header has divided."""
    joined: list[_Table] = []
    for table in tables:
        texts = [row.cells for row in table.above]
        if joined and (texts == [row.cells for row in joined[-1].above[-len(texts):]]
                       or (all(len(cells) == 1 for cells in texts)
                           and not {row[0] for row in table.rows}
                           & {row[0] for row in joined[-1].rows}
                           and any(map(_is_header, joined[-1].above)))):
            joined[-1].rows.extend(table.rows)
        else:
            joined.append(table)
    return joined


def parse_references(text: str, path: Path, label: str) -> list[Reference]:
    """One curve gets `label`. Several get it before their own names."""
    try:
        if len(text) > MAX_BYTES:
            raise BadInput(f"it is larger than the limit of {MAX_BYTES >> 20} MiB for a curve")
        tables = _continued(_tables(_upright(read_rows(text)), path))
        curves = list(itertools.islice(
            (curve for table in tables for curve in _curves(table, path)), MAX_CURVES + 1))
        if not curves:
            raise BadInput("it is neither a result of gr_coop nor a table with a column of SNRs "
                           "and one of error rates above 0")
        if len(curves) > MAX_CURVES:
            raise BadInput(f"it has more than the limit of {MAX_CURVES} curves")
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    names = [curve.label for curve in curves]
    return [replace(curve, label=label if len(curves) == 1 else " ".join(filter(None, (
        label, name, str(number) if names.count(name) > 1 else ""))))
        for number, (curve, name) in enumerate(zip(curves, names), 1)]


def read_references(path: Path, label: str) -> list[Reference]:
    return parse_references(read_text(path, MAX_BYTES), path, label)
