# SPDX-License-Identifier: GPL-3.0-or-later
"""Successive relaying with differential space-time shift keying."""
from dataclasses import dataclass
from typing import Optional

from ...reproduce import Chapter, Estimate, about, at_least, at_most, largest, smallest
from ...sim import Scenario, plot
from .. import charts
from ..design import TABLE_II, TABLE_III, Search
from .rates import SNRS, Rates, Runs, half_rate_snrs, mean_of

CITATION = ('Zhang, Chen and Hanzo, "Differential Space-Time Shift Keying-Aided Successive-'
            'Relaying-Assisted Decode-and-Forward Cooperative Multiuser CDMA", IEEE Transactions '
            "on Vehicular Technology, 2013. The paper gives no matrices, so ours are other sets "
            "with the determinants of its Table II. The relays lie in line, and the spreading "
            "codes are selected.")


@dataclass(frozen=True)
class System:
    psk: int
    antennas: int
    distance: float
    other_distances: tuple[float, ...]
    threshold_db: float
    figures: tuple[int, int, int, int]
    """Their numbers: rate by (Q, L), rate by distance, EXIT chart, error rates."""

    def rate(self, rates: Rates, users: int, dispersions: Optional[int] = None,
             distance: Optional[float] = None) -> Runs:
        chosen = TABLE_III.get(users, 1)
        return rates.system(self.psk, self.antennas, distance or self.distance, users,
                            dispersions or chosen)


DBPSK = System(2, 1, 0.51, (0.25, 0.4, 0.75), -0.8, (4, 5, 6, 7))
DQPSK = System(4, 2, 0.4, (0.2, 0.3, 0.5), -2.4, (9, 10, 11, 12))


def _design(chapter: Chapter) -> None:
    found = {}
    for users, count in TABLE_III.items():
        search = Search(users, starts=40 if chapter.quick else 1000)
        designs = [search.run(dispersions) for dispersions in search.choices()]
        found.update({(design.dispersions, design.psk): design.determinant for design in designs})
        chosen = search.choose(designs).dispersions
        chapter.claim("Table III", f"MMBCS chooses this Q for {users} users", chosen,
                      about(count, 0), comment="" if chosen == count else
                      "The paper's search stops short of what larger Q can reach.")
    chapter.table("Table II: the least |det(X - X')|. The paper calls it det R, which is its "
                  "square.", ("Q, L", "Paper, one antenna", "Paper, two antennas", "Our search"),
                  ([f"{q}, {psk}", one, two or "", found[q, psk]]
                   for (q, psk), (one, two) in TABLE_II.items()))
    chapter.claim("Table II", "Each determinant can be reached: the smallest ratio of ours to it",
                  min(found[size] / printed for size, row in TABLE_II.items()
                      for printed in row if printed), at_least(0.9999),
                  comment="The table has five decimals.")


def _compare(chapter: Chapter, number: int, subject: str,
             groups: dict[int, dict[str, Runs]]) -> None:
    """The first curve of each number of users is the one that the paper finds best."""
    with chapter.figure(f"fig{number}", f"Fig. {number}: achievable rate by {subject}.") as axes:
        for (users, curves), dashes in zip(groups.items(), ("--", "-")):
            for (label, runs), colour in zip(curves.items(), plot.COLOURS):
                axes.plot(SNRS, users * runs.mean(axis=0), dashes, color=colour, linewidth=1.1,
                          label=f"K = {users}, {label}")
        axes.set(xlabel="1/N0 (dB)", ylabel="bits per block", title=f"Rate by {subject}")
    for users, curves in groups.items():
        chosen, *others = map(half_rate_snrs, curves.values())
        chapter.claim(f"Fig. {number}", f"For {users} users, {next(iter(curves))} is first to "
                      "reach half rate: its smallest lead",
                      smallest(mean_of(other - chosen) for other in others), at_least(0), unit="dB")


def _rates(chapter: Chapter, system: System, rates: Rates) -> None:
    def sizes(users: int) -> list[int]:
        return sorted(Search(users).choices(), key=lambda count: count != TABLE_III[users])

    _compare(chapter, system.figures[0], "(Q, L)", {
        users: {f"({q}, {2 ** users // q})": system.rate(rates, users, dispersions=q)
                for q in sizes(users)} for users in (3, 4)})
    _compare(chapter, system.figures[1], "source-relay distance", {
        users: {f"distance {distance}": system.rate(rates, users, distance=distance)
                for distance in (system.distance, *system.other_distances)} for users in (3, 4)})


def _exit(chapter: Chapter, system: System) -> None:
    place, snr_db = f"Fig. {system.figures[2]}", system.threshold_db
    source = charts.Charts(Scenario("dstsk", settings={"psk": system.psk,
                                                       "antennas": system.antennas}),
                           1 if chapter.quick else 10)
    hops = {hop: source.curves(hop, snr_db) for hop in source.hops(snr_db)}
    with chapter.figure(f"fig{system.figures[2]}", f"{place}: EXIT chart, four users.") as axes:
        charts.draw_exit(axes, hops)
        axes.set_title(f"1/N0 = {snr_db} dB")
    chapter.claim(place, f"The tunnel is open at {snr_db} dB: its least height on either hop",
                  min(curves.opening for curves in hops.values()), at_least(0))
    chapter.claim(place, "Four outer iterations converge: the least information that they reach",
                  min(curves.trajectory[-1] for curves in hops.values()), at_least(0.99))


def _error_rates(chapter: Chapter, system: System, rates: Rates) -> None:
    number = system.figures[3]
    place = f"Fig. {number}"
    study = chapter.study(f"fig{number}", f"{place}: one line for each user.")
    chapter.claim(place, "Where the errors of four users vanish: 1/N0 for a BER of 1e-4",
                  study["K = 4"].snr_for(1e-4), about(system.threshold_db, 0.5), unit="dB",
                  comment="One wrong bit at a relay spoils a whole frame, so a few frames set "
                  "this figure.")
    lowest = [study[f"K = {users}"].points[0] for users in (2, 3, 4)]
    chapter.claim(place, "All users fare alike: the widest factor between two, at each curve's "
                  "first point", max(max(s.ber for s in point.streams.values())
                                     / min(s.ber for s in point.streams.values())
                                     for point in lowest), at_most(1.2))
    limits = {users: mean_of(half_rate_snrs(system.rate(rates, users))) for users in (1, 2, 3, 4)}
    cliffs = {users: study[f"K = {users}"].snr_for(1e-2) for users in limits}
    chapter.table(f"{place}: 1/N0 in dB at the capacity lines and at the cliffs.",
                  ("Users", "Half rate", "BER 1e-2"),
                  ([str(users), limits[users], cliffs[users]] for users in limits))
    if system is DBPSK:
        chapter.claim(place, "The cliffs are within 3 dB of capacity: the widest gap at 1e-2",
                      largest(cliffs[users] - limits[users] for users in limits), at_most(3),
                      unit="dB")
        for users, printed in ((3, -3.8), (4, -3.7)):
            chapter.claim("Fig. 4", f"{users} users reach half rate at this 1/N0", limits[users],
                          about(printed, 0.5), unit="dB")


def _baselines(chapter: Chapter) -> None:
    study = chapter.study("fig8", "Fig. 8: a shorter window, no relays, and one DPSK relay.")

    def cost(variant: str, users: int) -> Estimate:
        return (study[f"K = {users}, {variant}"].snr_for(1e-2)
                - study[f"K = {users}, window 4"].snr_for(1e-2))

    chapter.claim("Fig. 8", "Window 4 beats window 2: the smallest gain at 1e-2",
                  smallest(cost("window 2", users) for users in (2, 3, 4)), at_least(0), unit="dB")
    chapter.claim("Fig. 8", "Relaying is far better than direct DSTSK: the smallest gain at 1e-2",
                  smallest(cost("direct", users) for users in (2, 3, 4)), at_least(3), unit="dB")
    chapter.claim("Fig. 8", "The gain over one DPSK relay at 1e-2, four users",
                  cost("one DPSK relay", 4), about(3, 1), unit="dB",
                  comment="Our relay sends 16-DPSK, four bits per symbol. The paper does not say.")


def _complexity(chapter: Chapter) -> None:
    source = charts.Charts(Scenario("dstsk", settings={"hop": "second"}), 1 if chapter.quick else 4)
    efforts = [source.effort("second", 9.3, window) for window in range(2, 7)]
    with chapter.figure("nodes", "The sphere search's effort against the window.") as axes:
        charts.draw_effort(axes, efforts)
        axes.set_title("16 codewords at 9.3 dB, with a budget of 2000 nodes")
    chapter.claim("Section IV", "The search does not grow as the tree does: the share of the tree "
                  "that it expands at window 6", efforts[-1].mean / efforts[-1].exhaustive,
                  at_most(0.1))
    chapter.not_implemented("Tables I, IV", "Lower bounds on the operations per user",
                            "The paper does not give its way of counting. We count nodes instead.")


def write(chapter: Chapter) -> None:
    rates = Rates(4, 1) if chapter.quick else Rates(8, 6)
    _design(chapter)
    for system in (DBPSK, DQPSK):
        _rates(chapter, system, rates)
        _exit(chapter, system)
        _error_rates(chapter, system, rates)
        if system is DBPSK:
            _baselines(chapter)
    _complexity(chapter)
    chapter.table("1/N0 in dB that each preset needs.", ("Curve", "BER 1e-2"),
                  ([curve.label, *curve.thresholds().values()] for curve in chapter.study("best")))
    chapter.study("best", "Beyond the paper: a two-state outer code with a CRC, label-aware "
                  "matrices, a detector that tracks the fading, and more iterations.")
