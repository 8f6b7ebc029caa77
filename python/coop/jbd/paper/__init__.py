# SPDX-License-Identifier: GPL-3.0-or-later
"""Asynchronous two-way OFDM relaying."""
from ... import core
from ...reproduce import Chapter, about, at_least, at_most, largest, within_factor
from .pairwise import System, pairwise_error_rate

CITATION = ('Salim and Duman, "Differential modulation for asynchronous two-way relay systems over '
            'frequency-selective fading channels", 2016.')

SYSTEMS = {"System I": System("real2", 2, 2), "System II": System("real4", 4, 2)}
CODEWORD_DISTANCE = 16


def _without_a_code(chapter: Chapter) -> None:
    study = chapter.study("fig3", "Fig. 3: JBD against its baselines.")
    chapter.claim("Fig. 3", "The genie-aided detector's loss to coherent detection at 1e-3",
                  study["genie"].snr_for(1e-3) - study["coherent"].snr_for(1e-3), about(3, 0.5),
                  unit="dB")
    for blocks in (15, 10):
        chapter.claim("Fig. 3", f"{blocks} blocks come close to the genie: BER ratio at 30 dB",
                      study[f"{blocks} blocks"].ber_at(30) / study["genie"].ber_at(30), at_most(2),
                      comment="The partner's signal disturbs (8), which leaves an error floor.")


def _with_a_code(chapter: Chapter) -> None:
    study = chapter.study("fig4", "Fig. 4: JBD-DSTC against its baselines.")
    chapter.claim("Fig. 4", "150 groups come close to the genie: BER ratio at 20 dB",
                  study["150 groups"].ber_at(20) / study["genie"].ber_at(20), at_most(2))
    chapter.claim("Fig. 4", "The loss of 150 groups to coherent detection at 1e-3",
                  study["150 groups"].snr_for(1e-3) - study["coherent"].snr_for(1e-3),
                  about(3, 1), unit="dB")


def _comparison(chapter: Chapter) -> None:
    study = chapter.study("fig5", "Fig. 5: both schemes, and one-way relaying.")
    readings = {"JBD-DSTC": ("at equal power", "The paper's reference vector is of PSK symbols."),
                "JBD-DSTC at half power": ("at half power", "A reference of norm 1 gives this.")}
    for label, (reading, comment) in readings.items():
        for rival, gain in (("JBD", 8.2), ("one-way QPSK", 11.3)):
            chapter.claim("Fig. 5", f"The gain of JBD-DSTC {reading} over {rival} at 1e-4",
                          study[rival].snr_for(1e-4) - study[label].snr_for(1e-4), about(gain, 1),
                          unit="dB", comment=comment)
        chapter.claim("Fig. 5", f"JBD wins below 17 dB: JBD-DSTC {reading} over JBD, 10 dB",
                      study[label].ber_at(10) / study["JBD"].ber_at(10), at_least(1))
    chapter.not_implemented("Fig. 5", "Gains of 1.7 and 1.5 dB over references [8] and [9]",
                            "The paper does not say how it extends them to OFDM.")


def _closed_form(chapter: Chapter) -> None:
    study = chapter.study("fig6", "Fig. 6: simulation and (15).")
    ratios = [curve.ber_at(snr) / core.jbd_ber_high_snr(
        {"psk": 2, "relays": curve.parameters["relays"], "snr_axis": "hop", "snr_db": snr})
        for curve in study.curves for snr in (15, 20, 25)]
    chapter.claim("Fig. 6", "(15) fits from 15 to 25 dB: the widest factor to the simulation",
                  largest(either for ratio in ratios for either in (ratio, 1 / ratio)),
                  within_factor(1, 1.5))


def _pairwise(chapter: Chapter) -> None:
    snrs, frames = (10, 15, 20, 25, 30), 100 if chapter.quick else 2000
    with chapter.figure("fig7", "Fig. 7: pairwise errors, and the bound (20).") as axes:
        for name, system in SYSTEMS.items():
            rates = {snr: pairwise_error_rate(system, snr, frames) for snr in snrs}
            bounds = {snr: core.jbd_pep_bound({**system.link(snr), "snr_axis": "hop"},
                                              CODEWORD_DISTANCE) for snr in snrs}
            seen = {snr: rate.value for snr, rate in rates.items() if rate.value > 0}
            line, = axes.semilogy(list(seen), list(seen.values()), "o-", label=name)
            axes.vlines(list(seen), [rates[snr].low for snr in seen],
                        [rates[snr].high for snr in seen], color=line.get_color(), linewidth=1)
            axes.semilogy(snrs, list(bounds.values()), "--", color=line.get_color(),
                          label=f"{name}, (20)")
            chapter.claim("Fig. 7", f"(20) bounds {name}: the largest ratio from 10 to 20 dB",
                          largest(rates[snr] / bounds[snr] for snr in snrs[:3]), at_most(1))
            chapter.claim("Fig. 7", f"Decades that {name} falls from 15 to 25 dB",
                          (rates[15] / rates[25]).log10(), about(system.relays, 0.25),
                          comment="The slope reaches the number of relays only in the limit.")
        axes.set_ylim(1e-7, 1)
        axes.set(xlabel="1/σ² (dB)", ylabel="pairwise error probability",
                 title="JBD-DSTC, BPSK, 400 blocks")


def write(chapter: Chapter) -> None:
    _without_a_code(chapter)
    _with_a_code(chapter)
    _comparison(chapter)
    _closed_form(chapter)
    _pairwise(chapter)
    chapter.study("best", "Beyond the paper: the robust weighted estimator and frame detection.")
