# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads result files back, and trusts nothing in them."""
import csv
import dataclasses
import io
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Optional, Union

from ..errors import BadInput, notify
from . import matlab
from .cells import is_summary, number_in
from .curve import Reference
from .result import FORMAT, METRICS, OPTIONAL_FIELDS, TOTAL, FileName, Point, Result, Stream
from .study_result import EACH, Curve, Role, StudyResult, View
from .text_file import one_line, read_text

MAX_BYTES = 128 * 2**20
_MAX_SNR_DB = 1000
_STREAM_COLUMNS = [field.name for field in dataclasses.fields(Stream)]
_COUNT_COLUMNS = ("bits", "errors", "frames", "batches", "symbols")
_GROUPED_WITH_FRACTION = re.compile(r"(?P<whole>[1-9]\d{0,2}(?P<mark>[,.'\s])(\d{3}(?P=mark))*"
                                    r"\d{3})(?!(?P=mark))[.,](?P<fraction>\d+)")
_GROUPED_DIGITS = re.compile(r"[1-9]\d{0,2}([,.'\s]\d{3})+")
_SNR_COLUMN = re.compile("snr[_ ]db", re.IGNORECASE)
_KINDS = {dict: "a mapping", list: "a list", str: "text", bool: "true or false"}


def check_format(value: Any) -> None:
    text = str(value).strip()
    if text in (str(FORMAT), f"{FORMAT}.0"):
        return
    if text.isdecimal() and len(text) < 10 and int(text) > FORMAT:
        raise BadInput(f"format {text} comes from a later gr-coop; this one reads format {FORMAT}, "
                       "so upgrade it")
    raise BadInput(f"format {text[:20]!r} is older than any release or unknown; this gr-coop reads "
                   f"format {FORMAT}")


def _get(mapping: Any, key: str, kind: type = object) -> Any:
    if not isinstance(mapping, dict) or key not in mapping:
        raise BadInput(f"{key!r} is missing")
    if not isinstance(mapping[key], kind):
        raise BadInput(f"{key!r} must be {_KINDS[kind]}")
    return mapping[key]


def _text(mapping: Any, key: str) -> str:
    return one_line(_get(mapping, key, str))


def _number(value: Any, name: str, whole: bool = False, signed: bool = False) -> Any:
    try:
        number = int(value) if whole and str(value).isdecimal() else float(value)
        if (math.isfinite(number) and (signed or number >= 0) and not isinstance(value, bool)
                and (not whole or (number == int(number) and number < 2**64))):
            return int(number) if whole else number
    except (TypeError, ValueError, OverflowError):
        pass
    wanted = "a count" if whole else "a number" if signed else "a number from 0 up"
    raise BadInput(f"{name}={str(value)[:40]!r} is not {wanted}")


def _numbers(kind: type, mapping: Any) -> dict[str, Any]:
    numbers = {field.name: _number(_get(mapping, field.name), field.name, field.type is int,
                                   field.name == "snr_db")
               for field in dataclasses.fields(kind) if field.type in (int, float)}
    if not (numbers["ber_low"] <= numbers["ber"] <= numbers["ber_high"]
            and 2.0**-64 < numbers["ber_high"] <= 1
            and numbers["bit_errors"] <= numbers["bits"]
            and math.isclose(numbers["ber"] * numbers["bits"], numbers["bit_errors"],
                             rel_tol=0.01)):
        raise BadInput("ber does not fit its counts or its interval")
    return numbers


def _metrics(mapping: Any) -> dict[str, Any]:
    numbers = {name: _number(mapping[name], name, field.type == Optional[int], name == "eb_n0_db")
               for name, field in OPTIONAL_FIELDS.items() if mapping.get(name) not in (None, "")}
    for name in METRICS.keys() & numbers.keys():
        low, high = (_get(numbers, name + end) for end in ("_low", "_high"))
        if not (low <= numbers[name] <= high and 2.0**-64 < high
                and (high <= 1 or name == "throughput")):
            raise BadInput(f"{name} does not fit its interval")
    for name in ("symbol_errors", "outage_symbols", "relayed_symbols"):
        if numbers.get(name, 0) > numbers.get("symbols", 0):
            raise BadInput(f"{name} does not fit symbols")
    return numbers


def _point(mapping: Any) -> Point:
    numbers = _numbers(Point, mapping)
    if abs(numbers["snr_db"]) > _MAX_SNR_DB:
        raise BadInput(f"snr_db={numbers['snr_db']:g} is beyond {_MAX_SNR_DB} dB")
    streams = {name: Stream(**_numbers(Stream, stream))
               for name, stream in _get(mapping, "streams", dict).items()}
    if any(sum(getattr(stream, count) for stream in streams.values()) != numbers[count]
           for count in ("bits", "bit_errors")):
        raise BadInput("the streams do not add up to the total")
    theory = mapping.get("theory")
    return Point(theory=None if theory in (None, "") else _number(theory, "theory"),
                 streams=streams, **numbers, **_metrics(mapping))


def _points(entries: list[Any], key: str) -> list[Point]:
    points: dict[float, Point] = {}
    for index, entry in enumerate(entries):
        try:
            point = entry if isinstance(entry, Point) else _point(entry)
        except BadInput as error:
            raise BadInput(f"{key}[{index}]: {error}") from None
        if points.setdefault(point.snr_db, point) != point:
            raise BadInput(f"a curve has two different points at {point.snr_db:g} dB")
    return list(points.values())


def _result(mapping: Any) -> Result:
    check_format(_get(mapping, "format"))
    mapping = {"unfinished": [], **mapping}
    return Result(_text(mapping, "scheme").lower(), _text(mapping, "preset").lower(),
                  _number(_get(mapping, "seed"), "seed", whole=True),
                  _get(mapping, "parameters", dict),
                  *(_points(_get(mapping, key, list), key) for key in ("points", "unfinished")))


def _role(saved: Any, label: str) -> Role:
    """The label decides the name, since it is what someone edits to rename a curve."""
    swept = {name: _text(saved["swept"], name) for name in _get(saved, "swept", dict)}
    ending = Role("", swept).label
    if swept and label != ending and not label.endswith(f", {ending}"):
        swept, ending = {}, ""
    return Role(label[:-len(ending) - 2] if ending else label, swept,
                tuple(str(name).strip().lower() for name in _get(saved, "streams", list)),
                tuple(_number(target, "target_ber") for target in _get(saved, "target_ber", list)))


def _curve(mapping: Any) -> Curve:
    curve = Curve(**vars(_result(mapping)),
                  role=_role(_get(mapping, "role", dict), _text(mapping, "label")))
    for stream in set(curve.role.streams) - {TOTAL, EACH}:
        curve.stream_ber(stream)
    return curve


def _reference(mapping: Any) -> Reference:
    snr_db, rate = (tuple(_number(value, key, signed=key == "snr_db")
                          for value in _get(mapping, key, list)) for key in ("snr_db", "rate"))
    if not 0 < len(snr_db) == len(rate) or not 1e-300 < min(rate) <= max(rate) <= 1e9 \
            or any(abs(snr) > _MAX_SNR_DB for snr in snr_db):
        raise BadInput("a reference needs one rate above 0 for each of its SNRs")
    return Reference(_text(mapping, "label"), snr_db, rate, _text(mapping, "metric"),
                     _text(mapping, "axis"))


def _from_document(document: Any) -> Union[Result, StudyResult]:
    if not isinstance(document, dict) or "format" not in document:
        raise BadInput("this is not a result of gr_coop: it has no 'format'")
    check_format(document["format"])
    if "curves" not in document:
        return _result(document)
    view = {**vars(View()), **_get(document, "view", dict)}
    curves: dict[str, Curve] = {}
    for curve in map(_curve, _get(document, "curves", list)):
        if curves.setdefault(curve.label, curve) is not curve:
            raise BadInput(f"two curves with different settings have the label {curve.label!r}")
    return StudyResult(View(_text(view, "title"), _text(view, "x"), _text(view, "y"),
                            _get(view, "theory", bool), _text(view, "snr_label")),
                       list(curves.values()),
                       list(map(_reference, _get({"references": [], **document}, "references",
                                                 list))))


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if mapping.setdefault(key, value) is not value and mapping[key] != value:
            raise BadInput(f"the key {key!r} comes twice, with different values")
    return mapping


def _json(text: str, what: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except RecursionError:
        raise BadInput(f"{what} is nested too deeply") from None
    except ValueError as error:
        raise BadInput(f"{what} is not valid JSON: {error}") from None


def _csv_rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Gives each row with its line. The header is the first line that names snr_db."""
    lines = text.split("\n")
    start = next((n for n, line in enumerate(lines) if _SNR_COLUMN.search(line)), None)
    if start is None:
        raise BadInput("this is not a result of gr_coop: it is neither JSON nor CSV with the "
                       "column snr_db")
    delimiter = max(",;\t|", key=lines[start].count)
    reader = csv.reader(io.StringIO("\n".join(lines[start:])), delimiter=delimiter,
                        skipinitialspace=True)
    try:
        header = ["_".join(name.lower().split()) for name in next(reader)]
        for cells in reader:
            row = dict(zip(header, (cell.strip() for cell in cells)))
            if any(row.values()) and not _SNR_COLUMN.fullmatch(row.get("snr_db", "")):
                yield start + reader.line_num, row
    except csv.Error as error:
        raise BadInput(f"line {start + reader.line_num}: {error}") from None


def _plain_number(column: str, cell: str) -> str:
    """A count has no fraction, so there 1,000 and 1.000 both mean a thousand."""
    if column.endswith(_COUNT_COLUMNS) and _GROUPED_DIGITS.fullmatch(cell):
        return re.sub(r"\D", "", cell)
    if grouped := _GROUPED_WITH_FRACTION.fullmatch(cell):
        return re.sub(r"\D", "", grouped["whole"]) + "." + grouped["fraction"]
    return cell.replace(",", ".").replace("\N{MINUS SIGN}", "-")


def _csv_point(row: dict[str, str]) -> Point:
    cells = {name: _plain_number(name, cell) for name, cell in row.items()}
    names = [name.removesuffix("_bit_errors") for name, cell in cells.items()
             if name.endswith("_bit_errors") and cell]
    streams = {name: {column: _get(cells, f"{name}_{column}") for column in _STREAM_COLUMNS}
               for name in names}
    return _point({**cells, "streams": streams})


def _added_row(row: dict[str, str]) -> str:
    """What a row is that someone added in a spreadsheet, or "" for a point or a damaged one."""
    if row.get("parameters", "").startswith("{") or any(
            row.get(key, "").startswith("{") for key in ("role", "view")):
        return ""
    if any(map(is_summary, row.values())) or (
            number_in(row.get("bits", "")) and not (row.get("scheme") or row.get("preset"))):
        return "totals"
    counts = [cell for name, cell in row.items() if name == "snr_db" or name.endswith("bits")]
    return "" if any(number_in(cell) is not None for cell in counts) else "units or remarks"


def _csv_document(text: str, path: Path) -> dict[str, Any]:
    curves: dict[tuple[str, ...], dict[str, Any]] = {}
    keys = ("label", "scheme", "preset", "seed", "parameters", "role", "view")
    for line, row in _csv_rows(text):
        if added := _added_row(row):
            notify(f"{path}, line {line}: skipped a row of {added}")
            continue
        try:
            check_format(_get(row, "format"))
            row.update({key: one_line(row[key]).lower() for key in ("scheme", "preset")
                        if key in row}, label=one_line(row.get("label", "").removeprefix("'")))
            identity = tuple(row.get(key, "") for key in keys)
            if identity not in curves:
                curves[identity] = {**row, "points": [], "unfinished": [], **{
                    key: _json(row[key], key) for key in keys[-3:] if key in row}}
            finished = _number(row.get("finished", 1), "finished", whole=True)
            curves[identity]["points" if finished else "unfinished"].append(_csv_point(row))
        except BadInput as error:
            raise BadInput(f"line {line}: {error}") from None
    if not curves:
        raise BadInput("it has no rows")
    first, *others = curves.values()
    if "view" in first:
        return {"format": FORMAT, "view": first["view"], "curves": [first, *others]}
    if others:
        raise BadInput("its rows come from runs with different parameters")
    return first


def _is_json(text: str, path: Path) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[\[\]{\d\"])", text)) or (
        path.suffix.lower() == ".json" and "snr_db" not in text.lstrip().partition("\n")[0])


def is_result(text: str, path: Path) -> bool:
    """Whether it claims to be one of ours, and not a plain table."""
    lines = text[:1 << 16].lower().split("\n")
    return _is_json(text, path) or any(_SNR_COLUMN.search(line) and "format" in line
                                       for line in lines)


def result_text(path: Path) -> str:
    is_matlab = path.suffix.lower() == matlab.SUFFIX
    return matlab.read_json(path) if is_matlab else read_text(path, MAX_BYTES)


def parse_result(text: str, path: Path) -> Union[Result, StudyResult]:
    try:
        if not text.strip():
            raise BadInput("the file is empty")
        return _from_document(_json(text, "it") if _is_json(text, path)
                              else _csv_document(text, path))
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None


def load_result(path: FileName) -> Union[Result, StudyResult]:
    """Reads what `gr_coop sim` or `gr_coop study` saved, as JSON, CSV or .mat."""
    return parse_result(result_text(Path(path)), Path(path))
