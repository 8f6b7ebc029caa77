# SPDX-License-Identifier: GPL-3.0-or-later
"""A curve as text, one line per point."""
from collections.abc import Sequence

from .result import TOTAL, Point
from .study_result import StudyResult


def _split_streams(point: Point) -> list[str]:
    return list(point.streams) if len(point.streams) > 1 else []


def _extra_metrics(point: Point) -> list[str]:
    return [] if point.outage is None else ["outage", "throughput"]


def heading(point: Point) -> str:
    return (f"{'SNR dB':>7} {'BER':>10} {'95% interval':^21} {'theory':>10} {'errors':>9} "
            f"{'bits':>9} {'seconds':>8}" + "".join(f" {s:>9}" for s in _split_streams(point))
            + "".join(f" {name:>10}" for name in _extra_metrics(point)))


def line(point: Point) -> str:
    theory = "-" if point.theory is None else f"{point.theory:.3e}"
    return (f"{point.snr_db:7g} {point.ber:10.3e}  {point.ber_low:8.2e} - {point.ber_high:8.2e} "
            f"{theory:>10} {point.bit_errors:9d} {point.bits:9.2e} {point.seconds:8.2f}"
            + "".join(f" {point.streams[s].ber:9.2e}" for s in _split_streams(point))
            + "".join(f" {getattr(point, name) or 0:10.4g}" for name in _extra_metrics(point)))


def thresholds(result: StudyResult, targets: Sequence[float] = ()) -> list[str]:
    """The SNR that each curve needs for each of its targets; no lines if there are none.

    Other people's curves take `targets`, or else all of ours.
    """
    rows = [(curve.label + ("" if stream == TOTAL else f", {stream}"), target, snr)
            for curve in result for (target, stream), snr in curve.thresholds().items()]
    targets = targets or list(dict.fromkeys(target for _, target, _ in rows))
    rows += [(curve.label + ", against Eb/N0" * (curve.axis == "eb_n0"), target,
              curve.snr_for(target))
             for curve in result.references if (curve.metric or result.view.y) == "ber"
             for target in targets]
    if not rows:
        return []
    width = max(len("curve"), *(len(label) for label, _, _ in rows))
    return [f"{'curve':<{width}} {'BER':>8}  SNR needed in dB (95% interval)",
            *(f"{label:<{width}} {target:8.2g}  {snr:.2f}" for label, target, snr in rows)]
