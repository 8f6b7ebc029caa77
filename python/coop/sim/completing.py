# SPDX-License-Identifier: GPL-3.0-or-later
"""Results of the first release have only bit error rates. Their counts and parameters give more."""
import dataclasses

from .. import catalog, core
from ..errors import BadInput
from .counter import Counter
from .curve import Curve
from .result import Point
from .scenario import StopRule
from .worker import Layout


def _completed_point(point: Point, result: Curve, scheme: catalog.SchemeInfo) -> Point:
    if point.fer is not None:
        return point
    # A file that the result names may be gone, and sets no size or energy.
    settings = {name: value for name, value in result.parameters.items()
                if name in scheme.parameters and scheme.parameters[name].kind != "text"}
    try:
        link = core.link_create_with(core.scheme_find(scheme.name), "paper", settings, point.snr_db)
        counter = Counter(point.snr_db, Layout.of(link), StopRule().for_core(scheme), point)
    except BadInput:  # it was edited, and whoever needs a missing metric says so
        return point
    return counter.unchanged(point)


def completed(result: Curve) -> Curve:
    """With every metric that needs no new counts. It looks at built-in schemes only."""
    for scheme in catalog.schemes():
        if scheme.name == result.scheme:
            return dataclasses.replace(result, points=[_completed_point(point, result, scheme)
                                                       for point in result.points])
    return result
