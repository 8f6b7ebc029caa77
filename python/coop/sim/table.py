# SPDX-License-Identifier: GPL-3.0-or-later
"""A curve as text, one line per point."""
from .result import Point


def _split_streams(point: Point) -> list[str]:
    return list(point.streams) if len(point.streams) > 1 else []


def heading(point: Point) -> str:
    return (f"{'SNR dB':>7} {'BER':>10} {'95% interval':^21} {'theory':>10} {'errors':>9} "
            f"{'bits':>9} {'seconds':>8}" + "".join(f" {s:>9}" for s in _split_streams(point)))


def line(point: Point) -> str:
    theory = "-" if point.theory is None else f"{point.theory:.3e}"
    return (f"{point.snr_db:7g} {point.ber:10.3e}  {point.ber_low:8.2e} - {point.ber_high:8.2e} "
            f"{theory:>10} {point.bit_errors:9d} {point.bits:9.2e} {point.seconds:8.2f}"
            + "".join(f" {point.streams[s].ber:9.2e}" for s in _split_streams(point)))
