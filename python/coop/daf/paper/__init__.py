# SPDX-License-Identifier: GPL-3.0-or-later
"""Differential amplify-and-forward."""
from collections.abc import Iterable
from typing import Any

import numpy as np

from ... import core
from ...reproduce import (Chapter, Estimate, about, at_least, at_most, largest, smallest,
                          within_factor)
from ...sim import StudyResult

CITATION = ('Lou, Ma, Yu, Zhao and Xiang, "A Differential ML Combiner for Differential '
            'Amplify-and-Forward System in Time-Selective Fading Channels", IEEE Transactions on '
            "Vehicular Technology, 2016. Scenario I fades slowly, III fast, and II fast on the "
            "source's links only.")

DOPPLER = {"I": [0.001, 0.001, 0.001], "II": [0.02, 0.02, 0.001], "III": [0.05, 0.01, 0.04]}
# The variances, and the power split of Table I.
GAINS = {"equal gains": ([1, 1, 1], 0.64), "strong direct link": ([10, 1, 1], 0.65),
         "strong source-relay link": ([1, 10, 1], 0.57)}
FAST = ("II", "III")


def _link(scenario: str, snr_db: float, combiner: str = "dml") -> dict[str, Any]:
    return {"doppler": DOPPLER[scenario], "snr_db": snr_db, "combiner": combiner}


def _widest_factor(ratios: Iterable[Estimate]) -> Estimate:
    return largest(either for ratio in ratios for either in (ratio, 1 / ratio))


def _ratio(study: StudyResult, upper: str, lower: str, scenario: str, snr_db: float) -> Estimate:
    return study[upper, scenario].ber_at(snr_db) / study[lower, scenario].ber_at(snr_db)


def _power_split(chapter: Chapter) -> None:
    for name, (variance, printed) in GAINS.items():
        best = core.daf_best_phi({**_link("I", 25), "variance": variance})
        cost = (core.daf_ber({**_link("I", 25), "variance": variance, "phi": printed})
                / core.daf_ber({**_link("I", 25), "variance": variance, "phi": best}) - 1)
        chapter.claim("Table I", f"The source's best share of the power, {name}", best,
                      about(printed, 0.005),
                      comment=f"The printed value raises the BER by {cost:.3%}.")


def _weight_ratio(scenario: str, snr_db: float, combiner: str) -> float:
    weights = core.daf_combiner_weights(_link(scenario, snr_db, combiner))
    return weights.relay / weights.direct


def _weights(chapter: Chapter) -> None:
    snrs = np.arange(0, 41.0)
    with chapter.figure("fig2", "Fig. 2: the relay's weight over the direct weight.") as axes:
        for scenario in DOPPLER:
            axes.plot(snrs, [_weight_ratio(scenario, snr, "dml") for snr in snrs],
                      label=f"DML, {scenario}")
        axes.plot(snrs, [_weight_ratio("I", snr, "cdd") for snr in snrs], "k--", label="CDD")
        axes.set(xlabel="P/N0 (dB)", ylabel="weight ratio κ", title="Weights, equal gains")

    def excess(scenario: str, snr_db: float) -> float:
        return _weight_ratio(scenario, snr_db, "dml") / _weight_ratio(scenario, snr_db, "cdd")

    chapter.claim("Fig. 2", "DML weighs as CDD does in I: κ/κ0 at 30 dB", excess("I", 30),
                  within_factor(1, 1.1))
    chapter.claim("Fig. 2", "κ leaves κ0 by 25 dB in II and 30 dB in III: the smaller κ/κ0",
                  min(excess("II", 25), excess("III", 30)), at_least(1.2))
    chapter.claim("Fig. 2", "κ leaves κ0 earlier in II than in III: κ in II over κ in III, 25 dB",
                  excess("II", 25) / excess("III", 25), at_least(1))


def _theory(chapter: Chapter, figures: dict[str, StudyResult]) -> None:
    for place, study in figures.items():
        points = [study[combiner, scenario].at(snr) for combiner in ("DML", "CDD")
                  for scenario in FAST for snr in (0, 10, 20)]
        chapter.claim(place, "(38) fits DML and CDD: the widest factor to the simulation in II and "
                      "III at 0, 10 and 20 dB",
                      _widest_factor(p.rate() / p.theory for p in points if p.theory), at_most(1.2))
    ratios = [core.daf_ber(_link(scenario, snr, "tvd")) / core.daf_ber(_link(scenario, snr))
              for scenario in DOPPLER for snr in range(0, 41, 5)]
    chapter.claim("Fig. 3", "TVD performs as DML: the widest factor by (38), 0 to 40 dB",
                  _widest_factor(map(Estimate.of, ratios)), at_most(1.05))


def _combiners(chapter: Chapter, figures: dict[str, StudyResult]) -> None:
    equal = figures["Fig. 3"]
    chapter.claim("Fig. 3", "All combiners are alike at low SNR: the widest factor to DML at 5 dB",
                  _widest_factor(_ratio(equal, other, "DML", scenario, 5) for scenario in FAST
                                 for other in ("CDD", "SC", "TVD", "ML")), at_most(1.2))
    chapter.claim("Fig. 3", "DML matches ML in I: their ratio at 20 dB",
                  _ratio(equal, "DML", "ML", "I", 20), within_factor(1, 1.2))
    chapter.claim("Fig. 3", "There is no floor in I: the floor of DML by (49)",
                  core.daf_floor(_link("I", 0)), at_most(0),
                  comment="The floor is far below the range of the figure.")
    chapter.claim("Fig. 3", "ML is best in II and III: the smallest ratio of DML to ML at 40 dB",
                  smallest(_ratio(equal, "DML", "ML", scenario, 40) for scenario in FAST),
                  at_least(1))
    for place, study in figures.items():
        chapter.claim(place, "DML beats CDD and SC in II and III: the smallest ratio at 40 dB",
                      smallest(_ratio(study, other, "DML", scenario, 40) for scenario in FAST
                               for other in ("CDD", "SC")), at_least(1))
    chapter.claim("Section VI", "DML beats SC in general: SC over DML by (38) in I at 40 dB",
                  core.daf_ber(_link("I", 40, "sc")) / core.daf_ber(_link("I", 40)), at_least(1))
    chapter.not_implemented("Fig. 3", "ML is below the lower bound of reference [18] in III",
                            "The paper does not state that bound.")


def _floors(chapter: Chapter) -> None:
    study = chapter.study("floors")
    floors = {(gains, combiner): study[gains, f"combiner={combiner}"].ber_at(80)
              for gains in GAINS for combiner in ("dml", "cdd", "sc")}
    predicted = core.daf_floor(_link("III", 0))
    chapter.table("Error floors in scenario III, measured at 80 dB, in errors per 10000 bits. "
                  f"(49) gives {predicted * 1e4:.3g} for DML.", ("Gains", "DML", "CDD", "SC"),
                  ([gains, *(floors[gains, combiner] * 1e4 for combiner in ("dml", "cdd", "sc"))]
                   for gains in GAINS))
    chapter.claim("(49)", "DML's floor depends on the fading rates alone: the widest factor to "
                  "(49) over the three sets of gains, III",
                  _widest_factor(floors[gains, "dml"] / predicted for gains in GAINS), at_most(1.1))


def _against_best(chapter: Chapter) -> None:
    chapter.table("P/N0 in dB that each receiver needs.", ("Curve", "BER 1e-3", "BER 1e-4"),
                  ([curve.label, *curve.thresholds().values()] for curve in chapter.study("best")))
    chapter.study("best", "Beyond the paper: detection over a window removes the floor.")


def write(chapter: Chapter) -> None:
    _power_split(chapter)
    _weights(chapter)
    figures = {f"Fig. {number}": chapter.study(f"fig{number}", f"Fig. {number}: {caption}.")
               for number, caption in ((3, "five combiners in the three scenarios"),
                                       (4, "the source-relay link is 10 dB stronger"),
                                       (5, "the direct link is 10 dB stronger"))}
    two_relays = chapter.study("fig6", "Fig. 6: two relays share half of the power.")
    _theory(chapter, figures)
    _combiners(chapter, figures)
    chapter.claim("Fig. 5", "A strong direct link hurts CDD in fast fading: its BER over that "
                  "with equal gains, III, 40 dB",
                  figures["Fig. 5"]["CDD", "III"].ber_at(40)
                  / figures["Fig. 3"]["CDD", "III"].ber_at(40), at_least(1))
    chapter.claim("Fig. 6", "Two relays beat one: the smallest ratio of one to two at 20 dB",
                  smallest(figures["Fig. 3"][curve.label].ber_at(20) / curve.ber_at(20)
                           for curve in two_relays), at_least(1))
    _floors(chapter)
    _against_best(chapter)
