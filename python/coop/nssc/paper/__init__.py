# SPDX-License-Identifier: GPL-3.0-or-later
"""Switching superposition relaying."""
import numpy as np

from ... import core
from ...reproduce import Chapter, Estimate, about, at_least, at_most, largest, smallest
from ...sim import StudyResult

CITATION = ('Jin and Kim, "A New Switching Superposition Strategy in Decode-Forward Relay System", '
            "IEEE Transactions on Vehicular Technology, 2018. We read its symbol error rate as the "
            "mean bit error rate of the two layers. A strong SR link has 10 times the gain.")

GAINS = ("equal gains", "strong SR")
DELTAS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1)
FLOOR_DB = 50


def _saving(study: StudyResult, old: str, new: str, gains: str) -> Estimate:
    return study[old, gains].snr_for(1e-3) - study[new, gains].snr_for(1e-3)


def _distances(chapter: Chapter) -> None:
    ratios_db = np.arange(-20, 20.5, 0.5)
    shares = 1 / (1 + 10 ** (ratios_db / 10))
    distance = {mapping: np.array([
        core.nssc_squared_distances({"mapping": mapping}, share, 0, 1 - share).multiple_access
        for share in shares]) for mapping in ("conventional", "spsc", "nssc")}
    with chapter.figure("distances", "(6) when the gains of SD and RD add up to 1.") as axes:
        for (mapping, values), style in zip(distance.items(), ("-", "--", "-")):
            axes.plot(ratios_db, values, style, label=mapping)
        axes.set(xlabel="gain of RD over SD (dB)", ylabel="squared minimum distance", ylim=(0, 2.2),
                 title="Equivalent distance at the destination")
    chapter.claim("Section III", "NSSC has a larger distance (6) than SPSC: the smallest ratio",
                  float(min(distance["nssc"] / distance["spsc"])), at_least(1.01))
    chapter.claim("Section III", "SPSC has a larger distance (6) than the conventional mapping: "
                  "the largest ratio", float(max(distance["spsc"] / distance["conventional"])),
                  at_least(1.01),
                  comment="At this power split both are limited by (7). SPSC gains because fewer "
                  "pairs are that close.")


def _near_ml(chapter: Chapter) -> None:
    study = chapter.study("fig2", "Fig. 2: the three mappings with near-ML.")
    for rival, printed in (("conventional", (0.65, 2)), ("SPSC", (0.45, 1.2))):
        for gains, value in zip(GAINS, printed):
            chapter.claim("Fig. 2", f"NSSC's gain over {rival} at 1e-3, {gains}",
                          _saving(study, rival, "NSSC", gains), about(value, 0.2), unit="dB")


def _by_delta(study: StudyResult, snr_db: int, gains: str) -> dict[float, Estimate]:
    return {delta: study[gains, f"delta={delta}"].ber_at(snr_db) for delta in DELTAS}


def _delta(chapter: Chapter) -> None:
    nssc = chapter.study("fig3a", "Fig. 3(a): NSSC against delta.")
    spsc = chapter.study("fig3b", "Fig. 3(b): SPSC against delta.")
    sweeps = [_by_delta(nssc, snr_db, gains) for snr_db in (10, 15, 20) for gains in GAINS]
    chapter.claim("Fig. 3(a)", "0.2 is NSSC's best delta: the largest ratio of its BER to that of "
                  "another", largest(rates[0.2] / rates[delta] for rates in sweeps
                                     for delta in DELTAS if delta != 0.2), at_most(1.05))
    sweeps = [_by_delta(spsc, 20, gains) for gains in GAINS]
    chapter.claim("Fig. 3(b)", "SPSC prefers delta from 0.3 to 1: its best BER there over its best "
                  "below, at 20 dB",
                  largest(smallest(rates[delta] for delta in DELTAS if delta >= 0.3)
                          / smallest(rates[delta] for delta in DELTAS if delta < 0.3)
                          for rates in sweeps), at_most(1))


def _linear(chapter: Chapter) -> None:
    study = chapter.study("fig4", "Fig. 4: the three mappings with linear decoders.")
    savings = [_saving(study, "conventional CMRC", "NSSC LCSIC", gains) for gains in GAINS]
    for gains, saving in zip(GAINS, savings):
        chapter.claim("Fig. 4", f"NSSC beats the conventional mapping at 1e-3, {gains}", saving,
                      at_least(0), unit="dB")
    chapter.claim("Fig. 4", "That gain grows with a strong SR link", savings[1] - savings[0],
                  at_least(0.5), unit="dB")
    chapter.claim("Fig. 4", "LCSIC does not suit SPSC: its smaller loss to the conventional "
                  "mapping", smallest(_saving(study, "SPSC LCSIC", "conventional CMRC", gains)
                                      for gains in GAINS), at_least(1), unit="dB")


def _error_by_link(chapter: Chapter) -> None:
    study = chapter.study("fig5", "Fig. 5: estimation error on each link, and on all.")

    def floor(decoder: str, link: str) -> Estimate:
        return study[decoder, f"on {link}"].ber_at(FLOOR_DB)

    chapter.claim("Fig. 5", "Estimation error gives floors: the largest fall from 40 to 50 dB, "
                  "which is 100-fold without it",
                  largest(curve.ber_at(40) / curve.ber_at(FLOOR_DB) for curve in study), at_most(2))
    chapter.claim("Fig. 5", "The floor rises in the order RD, SR, SD: the smallest step",
                  smallest(floor(decoder, worse) / floor(decoder, better)
                           for decoder in ("near-ML", "LCSIC")
                           for better, worse in (("RD", "SR"), ("SR", "SD"))), at_least(1))
    for link in ("RD", "SD", "all"):
        chapter.claim("Fig. 5", f"LCSIC beats near-ML with error on {link}: near-ML's BER over "
                      "LCSIC's at 50 dB", floor("near-ML", link) / floor("LCSIC", link),
                      at_least(1))


def _error_by_mapping(chapter: Chapter) -> None:
    study = chapter.study("fig6", "Fig. 6: the three mappings with estimation error.")
    for ours, rivals in (("NSSC near-ML", ("conventional near-ML", "SPSC near-ML")),
                         ("NSSC LCSIC", ("conventional CMRC", "SPSC LCSIC"))):
        for rival in rivals:
            chapter.claim("Fig. 6", f"{ours} beats {rival}: the smaller ratio at 20 and 50 dB",
                          smallest(study[rival].ber_at(snr_db) / study[ours].ber_at(snr_db)
                                   for snr_db in (20, FLOOR_DB)), at_least(1))


def _extensions(chapter: Chapter) -> None:
    study = chapter.study("extensions", "The two extensions that the paper names, with near-ML.")
    for place, name in (("Footnote 1", "QPSK"), ("Section VI", "Alamouti")):
        chapter.claim(place, f"NSSC extends to {name}: its gain over the conventional mapping at "
                      "1e-3", study[name, "mapping=conventional"].snr_for(1e-3)
                      - study[name, "mapping=nssc"].snr_for(1e-3), at_least(0), unit="dB")


def write(chapter: Chapter) -> None:
    _distances(chapter)
    _near_ml(chapter)
    _delta(chapter)
    _linear(chapter)
    _error_by_link(chapter)
    _error_by_mapping(chapter)
    _extensions(chapter)
    chapter.table("1/σ² in dB that each decoder needs.", ("Curve", "BER 1e-3"),
                  ([curve.label, curve.snr_for(1e-3)] for curve in chapter.study("best")))
    chapter.study("best", "Beyond the paper: allowing for estimation error lowers the floor.")
