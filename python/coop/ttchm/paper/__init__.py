# SPDX-License-Identifier: GPL-3.0-or-later
"""Turbo trellis-coded hierarchical modulation."""
import math
from collections.abc import Sequence

import numpy as np

from ... import core
from ...reproduce import Chapter, Estimate, about, at_least, at_most, smallest, within_factor
from ...sim import Scenario, StudyResult
from ..design import Needs, allocate, best_of, capacity_needs, draw_surface, paper_needs, threshold

CITATION = ('Sun, Ng and Hanzo, "Turbo Trellis-Coded Hierarchical Modulation Assisted '
            'Decode-and-Forward Cooperation". The paper names neither its code nor its labels; '
            "these are 8 states, 13/06 with natural mapping, and shifted labels.")

RATIOS = (0.75, 1, 1.5, 2, 3, 4)
RELIABLE = 1e-6


def _capacities(chapter: Chapter) -> None:
    snrs = np.arange(-5, 20.1, 0.5)
    needs = paper_needs(1.5)
    design = allocate(needs)
    with chapter.figure("fig4", "Fig. 4: capacities at R = 1.5. The relay's path gain makes L1 "
                        "and L2 reach one bit together.") as axes:
        for label, rate, gain_db, style in (
                ("4QAM", core.TTCHM_RATE_4QAM, 0, "-"),
                ("L1 by (27)", core.TTCHM_RATE_PAPER_L1, 0, "-"),
                ("L2 by (32)", core.TTCHM_RATE_PAPER_L2, 0, "-"),
                ("L2 with the path gain", core.TTCHM_RATE_PAPER_L2, needs.l2_db - needs.l1_db, ":"),
                ("I(L1; Y)", core.TTCHM_RATE_L1, 0, "--")):
            axes.plot(snrs, [core.ttchm_capacity({"ratio": 1.5, "snr_db": snr + gain_db}, rate)
                             for snr in snrs], style, label=label)
        axes.set(xlabel="SNR (dB)", ylabel="bits per symbol")
    for name, measured, printed in (("4QAM", needs.qam4_db, 1.81),
                                    ("L1 by (27)", needs.l1_db, 2.46),
                                    ("L2 by (32)", needs.l2_db, 11.41)):
        chapter.claim("Fig. 4", f"The SNR for one bit per symbol, {name}", measured,
                      about(printed, 0.03), unit="dB")
    chapter.claim("Fig. 4", "L1 can be received at 2.46 dB with R = 1.5: I(L1; Y) in bits",
                  core.ttchm_capacity({"ratio": 1.5, "snr_db": 2.46}, core.TTCHM_RATE_L1),
                  at_least(1), comment="(27) leaves out the interference of L2.")
    chapter.claim("Fig. 6", "The mean SNR by (27) and (32) at R = 1.5", design.mean_db,
                  about(0.77, 0.03), unit="dB")
    chapter.claim("Fig. 6", "The relay's position there", design.distance, about(0.36, 0.005))


def _surface(chapter: Chapter, name: str, caption: str, needs: Sequence[Needs]) -> None:
    with chapter.figure(name, caption) as axes:
        draw_surface(axes, needs, [allocate(one) for one in needs])


def _capacity_designs(chapter: Chapter) -> dict[str, list[Needs]]:
    ratios = np.arange(0.75, 5.01, 0.25).tolist()
    paper = [paper_needs(ratio) for ratio in ratios]
    exact = Scenario("ttchm", settings={"l1_metric": "exact"})
    true = [capacity_needs(ratio, exact) for ratio in ratios]
    _surface(chapter, "fig5", "Fig. 5: the mean transmit SNR by (27) and (32).", paper)
    chapter.claim("Fig. 6", "The best ratio by (27) and (32), in steps of 0.25",
                  best_of(map(allocate, paper)).ratio, about(1.5, 0.25))
    chapter.claim("Fig. 6", "The protocol's limit, from the true mutual informations",
                  best_of(map(allocate, true)).mean_db, about(0.77, 0.1), unit="dB")
    chapter.claim("Fig. 6", "The lowest SNR at which L2 carries one bit, by (32)",
                  min(threshold(core.TTCHM_RATE_PAPER_L2, ratio) for ratio in ratios),
                  about(11.41, 0.1), unit="dB", comment="11.41 dB is the value at R = 1.5.")
    return {"(27) and (32)": paper, "mutual information": true}


def _valleys(chapter: Chapter, families: dict[str, list[Needs]]) -> None:
    names = {"ratio": "HM ratio R", "distance": "relay position",
             "mean_db": "mean transmit SNR (dB)"}
    for part, x, y in (("a", "ratio", "mean_db"), ("b", "distance", "mean_db"),
                       ("c", "ratio", "distance")):
        with chapter.figure(f"fig6{part}", f"Figs. 6({part}) and 9({part}): along the valley "
                            "of each surface.") as axes:
            for label, needs in families.items():
                designs = [vars(allocate(one)) for one in needs]
                axes.plot([one[x] for one in designs], [one[y] for one in designs], ".-",
                          label=label)
            axes.set(xlabel=names[x], ylabel=names[y])
    with chapter.figure("fig6d", "Figs. 6(d) and 9(d): what L1 (solid) and L2 (dashed) "
                        "need.") as axes:
        for label, needs in families.items():
            ratios = [one.ratio for one in needs]
            line, = axes.plot(ratios, [one.l1_db for one in needs], ".-", label=label)
            axes.plot(ratios, [one.l2_db for one in needs], ".--", color=line.get_color())
        axes.set(xlabel="HM ratio R", ylabel="received SNR (dB)")


def _needed(links: StudyResult, ratio: float, ber: float) -> list[Estimate]:
    return [links[label].snr_for(ber)
            for label in (f"L1, ratio={ratio:g}", f"L2, ratio={ratio:g}", "4QAM")]


def _mean_db(links: StudyResult, ratio: float, ber: float) -> Estimate:
    """The mean rises with each threshold, so their ends give its ends."""
    ends = zip(*(snr.numbers() for snr in _needed(links, ratio, ber)))
    return Estimate(*(allocate(Needs(ratio, l1, l2, qam4)).mean_db
                      if math.isfinite(l1 + l2 + qam4) else l1 + l2 + qam4
                      for l1, l2, qam4 in ends))


def _links(chapter: Chapter) -> dict[str, list[Needs]]:
    links = chapter.study("fig7", "Fig. 7: each layer alone, at its received SNR.")
    ber = 1e-4 if chapter.quick else RELIABLE
    found = [Needs(ratio, l1.value, l2.value, qam4.value) for ratio in RATIOS
             for l1, l2, qam4 in [_needed(links, ratio, ber)]]
    needs = [one for one in found if one.feasible]
    _surface(chapter, "fig8", f"Fig. 8: the mean transmit SNR for {ber:g} on each link.", needs)
    chapter.table(f"SNRs in dB for {ber:g} on each link.", ("R", "L1", "L2", "4QAM", "Mean"),
                  ([ratio, *_needed(links, ratio, ber), _mean_db(links, ratio, ber)]
                   for ratio in RATIOS))
    l1, l2, qam4 = _needed(links, 3, RELIABLE)
    mean = _mean_db(links, 3, RELIABLE)
    for place, statement, measured, printed in (
            ("(41)", "A single 4QAM link reaches 1e-6", qam4, 4.23),
            ("Fig. 7", "L1 reaches 1e-6 at R = 3", l1, 4.98),
            ("Fig. 9", "The mean SNR for 1e-6 on each link at R = 3", mean, 3.62),
            ("Fig. 9", "Its gain over the single link", qam4 - mean, 0.61),
            ("Fig. 9", "The lowest SNR at which L2 reaches 1e-6, so that no relay is needed",
             smallest(_needed(links, ratio, RELIABLE)[1] for ratio in RATIOS), 12.85)):
        chapter.claim(place, statement, measured, about(printed, 0.3), unit="dB")
    chapter.claim("Fig. 9", "The relay's position at R = 3, by (36)",
                  Estimate(*(10 ** (gap / 20) for gap in (l1 - l2).numbers())), about(0.26, 0.015))
    chapter.claim("Fig. 9", "R = 3 is best: what it needs above the lowest mean, at 1e-4",
                  _mean_db(links, 3, 1e-4) - smallest(_mean_db(links, r, 1e-4) for r in RATIOS),
                  at_most(0.15), unit="dB")
    return {f"simulated, {ber:g}": needs}


def _decoders(chapter: Chapter) -> None:
    study = chapter.study("decoders", "Sections III-C and V: decoders on the single link.")
    for statement, worse, better, allowed in (
            ("Approximate log-MAP is as good as MAP: its loss", "approx-log-map", "paper", 0.1),
            ("Little is gained past four iterations: the gain of eight", "paper", "8 iterations",
             0.2),
            ("Little is gained past 12000 symbols: the gain of 48000", "paper", "48000 bits", 0.2)):
        chapter.claim("Section V", f"{statement} at 1e-3",
                      study[worse].snr_for(1e-3) - study[better].snr_for(1e-3), at_most(allowed),
                      unit="dB")


def _comparisons(chapter: Chapter) -> None:
    study = chapter.study("fig10", "Fig. 10: the system against uncoded 16QAM without a relay.")
    for layer in ("l1", "l2"):
        chapter.claim("Fig. 10", f"The error rate of {layer.upper()} at 3.62 dB, end to end",
                      study["TTCHM"].ber_at(3.62, layer), within_factor(RELIABLE, 3))
    uncoded = Scenario("ttchm", settings={"code": "none", "hop": "l1", "ratio": 1})
    chapter.claim("Fig. 10", "Uncoded L1 needs more than 60 dB: its error rate there, in theory",
                  core.link_theory(uncoded.link(60)), at_least(RELIABLE))
    ldpc = chapter.study("ldpc", "Fig. 10: gr-fec's LDPC decoder in place of TTCM, both with "
                         "frames of 902 bits.", engine="flowgraph")
    chapter.claim("Fig. 10", "LDPC with 20 iterations is slightly worse: its loss at 1e-2",
                  ldpc["LDPC"].snr_for(1e-2) - ldpc["TTCM"].snr_for(1e-2), at_least(0), unit="dB",
                  comment="With frames of 902 bits, not 12000.")
    chapter.not_implemented("Fig. 10", "The scheme of reference [16] needs 14.89 dB",
                            "Its rate-3/4 code and constellation are not given.")


def write(chapter: Chapter) -> None:
    _capacities(chapter)
    _valleys(chapter, {**_capacity_designs(chapter), **_links(chapter)})
    _decoders(chapter)
    _comparisons(chapter)
    chapter.study("best", "Beyond the paper: a better interleaver and geometry, more iterations, "
                  "and receivers that cancel L1 and keep what the direct link says of L2.")
