# SPDX-License-Identifier: GPL-3.0-or-later
"""Chapters as one HTML page that needs no other file, as text, and as JSON."""
import base64
import collections
import math
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from typing import Any

from .. import catalog, core
from .chapter import Chapter, Figure, Table
from .claims import Claim, Verdict

FORMAT = 1
_METHOD = (
    "Each claim is a range in which the paper puts a quantity. Where the paper gives words or a "
    "rounded number, the tolerance is ours. A claim is <b>reproduced</b> if our whole 95% interval "
    "lies in the range, <b>not reproduced</b> if all of it lies outside, and <b>undecided</b> "
    "otherwise. A value without an interval comes from theory or design. In the plots, upright "
    "bars are 95% intervals.")


def _style(claim: Claim) -> str:
    return ".2f" if claim.unit == "dB" else ".3g"


def _with_unit(text: str, claim: Claim) -> str:
    return f"{text} {claim.unit}".strip() if text and text != "unknown" else text


def _counts(chapter: Chapter) -> list[int]:
    counts = collections.Counter(claim.verdict for claim in chapter.claims)
    return [counts[verdict] for verdict in Verdict]


def _table(header: Iterable[str], rows: Iterable[Iterable[str]], kind: str = "",
           caption: str = "") -> str:
    """The cells of `rows` are HTML already."""
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    title = f"<caption>{escape(caption)}</caption>" if caption else ""
    return (f'<div class="scroll"><table class="{kind}">{title}<thead><tr>{head}</tr></thead>\n'
            f"<tbody>{body}</tbody></table></div>")


def _claim_row(claim: Claim) -> list[str]:
    comment = f"<small>{escape(claim.comment)}</small>" if claim.comment else ""
    numbers = ["", "", ""]
    if claim.measured and claim.expected:
        value = claim.measured.value
        numbers = [claim.expected.text, f"{value:{_style(claim)}}" if math.isfinite(value) else "",
                   claim.measured.interval_text(_style(claim))]
    verdict = claim.verdict.value
    return [escape(claim.place), escape(claim.statement) + comment,
            *(escape(_with_unit(text, claim)) for text in numbers),
            f'<span class="verdict {verdict.replace(" ", "-")}">{verdict}</span>']


def _figure(figure: Figure) -> str:
    source = (f"<details><summary>Study file</summary><pre>{escape(figure.study_text)}</pre>"
              "</details>" if figure.study_text else "")
    return (f'<figure><img alt="{escape(figure.caption)}" src="data:image/svg+xml;base64,'
            f'{base64.b64encode(figure.svg).decode()}">'
            f"<figcaption>{escape(figure.caption)}{source}</figcaption></figure>")


def _exhibit_table(table: Table) -> str:
    return _table(table.header, (map(escape, row) for row in table.rows), "numbers", table.caption)


def _section(chapter: Chapter) -> str:
    exhibits = "\n".join(_figure(exhibit) if isinstance(exhibit, Figure)
                         else _exhibit_table(exhibit) for exhibit in chapter.exhibits)
    claims = _table(("Place", "Claim", "Paper", "Measured", "95% interval", "Verdict"),
                    map(_claim_row, chapter.claims), "claims")
    return (f'<section id="{chapter.scheme}"><h2><code>{chapter.scheme}</code>: '
            f"{escape(catalog.scheme(chapter.scheme).title)}</h2>\n"
            f"<p>{escape(chapter.citation)}</p>\n{claims}\n"
            f'<div class="exhibits">{exhibits}</div></section>')


def as_html(chapters: Sequence[Chapter], quick: bool) -> str:
    summary = _table(
        ("Scheme", *(verdict.value.capitalize() for verdict in Verdict), "Seconds"),
        ([f'<a href="#{c.scheme}">{c.scheme}: {escape(catalog.scheme(c.scheme).title)}</a>',
          *map(str, _counts(c)), f"{c.seconds:.0f}"] for c in chapters), "numbers")
    depth = ("A quick run: a full one has narrower intervals, and decides more claims." if quick
             else "A full run.")
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    sections = "\n".join(map(_section, chapters))
    return ('<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>gr-coop: the papers, measured</title>\n<style>{style}</style></head>\n"
            f"<body><h1>The papers, measured</h1>\n<p>Made by gr-coop {core.version()}. {depth}</p>"
            f"\n{summary}\n<p>{_METHOD}</p>\n{sections}\n</body></html>\n")


def as_text(chapter: Chapter) -> str:
    lines = []
    for claim in chapter.claims:
        lines.append(f"{claim.verdict.value:<16}{claim.place}: {claim.statement}")
        if claim.measured and claim.expected:
            lines.append(f"{'':<16}  paper {_with_unit(claim.expected.text, claim)}, measured "
                         + _with_unit(format(claim.measured, _style(claim)), claim))
    totals = ", ".join(f"{n} {verdict.value}" for n, verdict in zip(_counts(chapter), Verdict))
    return "\n".join([*lines, f"{chapter.scheme}: {totals}"])


def _claim_document(claim: Claim) -> dict[str, Any]:
    measured = claim.measured.finite_or_none() if claim.measured else [None] * 3
    return {"place": claim.place, "claim": claim.statement,
            "paper": claim.expected.text if claim.expected else None,
            **dict(zip(("value", "low", "high"), measured)), "unit": claim.unit,
            "verdict": claim.verdict.value, "comment": claim.comment}


def as_document(chapters: Sequence[Chapter], quick: bool) -> dict[str, Any]:
    return {"format": FORMAT, "version": core.version(), "quick": quick,
            "schemes": [{"scheme": c.scheme, "paper": c.citation, "seconds": c.seconds,
                         "claims": list(map(_claim_document, c.claims))} for c in chapters]}
