# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's curves, and our own files after a spreadsheet or an editor."""
import contextlib
import io
import random
import tempfile
from pathlib import Path

from ..cli.main import main
from ..errors import BadInput
from ..sim import Scenario, StopRule, load_result, run_study, simulate
from ..sim.reference import parse_references, read_references
from ..sim.study import read_study
from .support import TestCase

CURVE = ((0, 2.5, 10), (0.31, 0.052, 0.0031))


def curves(text):
    return {curve.label: (curve.snr_db, curve.rate)
            for curve in parse_references(text, Path("t.csv"), "t")}


class Case(TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.said = self.enterContext(contextlib.redirect_stderr(io.StringIO()))

    def file(self, name, text, encoding="utf-8"):
        (self.folder / name).write_bytes(text.encode(encoding))
        return self.folder / name


class Tables(Case):
    def test_any_way_of_saving_gives_the_same_curve(self):
        chance = random.Random(1)
        for _ in range(400):
            points = [(snr / 4, float(f"{10 ** -chance.uniform(0, 8):.2e}"))
                      for snr in sorted(chance.sample(range(-20, 90), chance.randrange(2, 9)))]
            separator, mark = chance.choice([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|.",
                                             (", ", "."), ("; ", ","), ('","', ",")])
            style = chance.choice(["{!r}", "{:.2E}", "{:.12f}"])
            rows = [[f"{snr:g}".replace(".", mark), style.format(rate).replace(".", mark)]
                    for snr, rate in points]
            chance.shuffle(rows)
            if header := chance.choice([None, ["SNR (dB)", "BER"], ["snr_db", "Prévu"]]):
                rows[:0] = [header] + [["dB", "-"]] * chance.randrange(2)
                rows = [row[::-1] for row in rows] if chance.random() < 0.3 else rows
            quote = '"' * ('"' in separator)
            lines = [quote + separator.join(row) + quote for row in rows]
            lines[:0] = chance.choice([[], ["Figure 3, read off page 12", ""], ["# by hand"]])
            text = chance.choice(["\n", "\r\n", "\r"]).join(lines + [""] * chance.randrange(3))
            encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252", "utf-32-le"])
            with self.subTest(text):
                (curve,) = read_references(self.file("t.csv", text, encoding), "t")
                self.assertEqual(list(zip(curve.snr_db, curve.rate)), points)

    def test_layouts_of_one_curve(self):
        for text in ("SNR;BER\n0 dB;31%\n2,5 dB;5,2×10^-2\n10 dB;3.1x10⁻³\n12;0\n14;n/a\n16;",
                     "sep=,\nSNR,BER (%)\n0,31\n2.5,5.2\n10,0.31\nTotal,36.51\nSource: a paper",
                     "SNR,0,2.5,10\nBER,0.31,0.052,0.0031",
                     ",snr,bits,ber,ber_low\n0,0,99,.31,.3\n1,2.5,99,.052,.05\n2,10,99,.0031,.003",
                     "| SNR | BER |\n|---|---|\n| 0 | .31 |\n| 2.5 | .052 |\n| 10 | .0031 |",
                     "# snr ber\n0 .31\n# 1 .2\n2.5 .052\n10 .0031",
                     "SNR,BER\n0,.31\n,\nSNR,BER\n2.5,.052\nsecond day\n10,.0031",
                     "SNR,Eb/N0,BER,FER is not known\n0,-3,.31\n2.5,-.5,.052\n10,7,.0031"):
            self.assertEqual(curves(text), {"t": CURVE}, text)
        self.assertEqual(curves("SNR,log10(BER)\n0,-1\n5,-3"), {"t": ((0, 5), (0.1, 0.001))})

    def test_layouts_of_several(self):
        for text in ("SNR,A,B\n0,.1,\n5,.01,.2\n9,,.02",
                     "A,,B,\nX,Y,X,Y\n0,.1,5,.2\n5,.01,,\n,,9,.02",
                     "x,A\n0,.1\n5,.01\n\nx,B\n5,.2\n9,.02",
                     "code,SNR,y\nA,0,.1\nB,5,.2\nA,5,.01\nB,9,.02"):
            self.assertEqual(curves(text), {"t A": ((0, 5), (.1, .01)), "t B": ((5, 9), (.2, .02))},
                             text)

    def test_refusals_name_the_cause(self):
        for text, cause in (("SNR,BER\n0,0,31\n5,0,05", "line 2.*commas"), ("words", "neither"),
                            ("0,0,31\n5,0,05", "line 1.*'31'"), ("SNR,BER\n0,-1\n1,-2", "log10"),
                            ("SNR,BER\n0,.1\n5,O.01", "line 3.*'O.01'"),
                            ("0,.1\n" * 300_000, "1 MiB"),
                            ("SNR (linear),BER\n1,.1", "linear"), ("BER,FER\n.1,.5", "named SNR"),
                            ("SNR,BER\nabout 0,.1\n5,.01", "line 2.*'about 0'"),
                            ("0" + ",.1" * 150, "100 curves")):
            with self.assertRaisesRegex(BadInput, cause):
                curves(text)

    def test_any_text_is_read_or_refused_in_a_line(self):
        chance = random.Random(1)
        parts = ["SNR", "BER", "x", "dB", "0", "0.1", "5", "1e999", "-", "%", "#", '"', "Total",
                 *",,,;\t \n\n\n"]
        for _ in range(2000):
            try:
                found = curves("".join(chance.choices(parts, k=chance.randrange(30))))
            except BadInput as error:
                self.assertEqual(len(str(error).splitlines()), 1)
                continue
            self.assertTrue(all(0 < rate <= 1.1 for _, rates in found.values() for rate in rates))


class BesideOurs(Case):
    def test_a_study_keeps_its_reference_and_plot_draws_it(self):
        self.file("fig 3.csv", "Eb/N0;BER;FER\n0;0,31;1\n2,5;0,052;1\n10;0,0031;0,5\n")
        study = self.file("s.yml", "scheme: DAF\nsnr: 0 10 dB\nmax_bits: 1k\ncurves:\n"
                                   "- label: ours\n- {file: fig 3.csv, label: Lou}\n")
        run_study(study, out=self.folder / "s.json", jobs=1)
        ours, theirs = load_result(self.folder / "s.json").lines().values()
        self.assertEqual((list(ours.x), theirs.label, tuple(theirs.x), tuple(theirs.y)),
                         ([0, 10], "Lou BER, against Eb/N0", *CURVE))
        picture, mine = self.folder / "both.svg", self.file("mine.txt", "0 .2\n9 .01")
        with contextlib.redirect_stdout(io.StringIO()):
            self.assertEqual(main(["plot", str(self.folder / "s.json"), f"{mine}",
                                   f"--out={picture}"]), 0)
            self.assertEqual(main(["plot", str(self.file("f.csv", "snr,fer\n0,1")),
                                   f"--out={picture}"]), 2)
        for label in ("s ours", "Lou BER", "mine"):
            self.assertIn(label, picture.read_text())
        self.assertIn("holds fer", self.said.getvalue())

    def test_the_snr_for_a_target_is_also_read_off_their_curves(self):
        table = self.file("lou.csv", "SNR,BER,FER\n20,1e-4,.1\n0,.3,1\n10,1e-2,.9\n10,9e-3,.9\n")
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            main(["plot", str(table), "--target-ber=1e-3,1e-6", f"--out={self.folder / 'p.svg'}"])
        self.assertEqual([line.split() for line in printed.getvalue().splitlines()[1:-1]],
                         [["lou", "BER", "0.001", "15.00"],
                          ["lou", "BER", "1e-06", "above", "20.00"]])

    def test_rows_of_units_and_totals_in_a_result_are_named_and_skipped(self):
        result = simulate(Scenario("daf"), [0, 5], StopRule(0, 1000), jobs=1)
        header, *rows = result.to_csv().splitlines()

        def row(**cells):
            return ",".join(cells.get(name, "") for name in header.split(","))

        edited = [header.replace("_", " ").title(), row(snr_db="dB", seconds="s"), *rows,
                  row(format="Total", bits="9"), row(format="2", bits="9")]
        self.assertEqual(load_result(self.file("r.csv", "\n".join(edited))), result)
        self.assertRegex(self.said.getvalue(), "(?s)line 2: .*units.*line 5: .*totals.*line 6")

    def test_commas_in_flow_style_are_explained(self):
        for line, cause in (("set: {variance: 1,1,1}", r"list in \[ \]"),
                            ("set: {phi: 0,5}", "decimals with a point"),
                            ("curves: [{label: DML, fast}]", "text in quotes"),
                            ("snr: [0,5, 1,5]", "comma"), ("snr: [0:2,5:10]", "comma")):
            with self.assertRaisesRegex(BadInput, f"line 2: .*{cause}"):
                read_study(self.file("s.yml", f"scheme: daf\n{line}"))
        for typed, snr in (("[0:1, 5:6]", (0, 1, 5, 6)), ("[0,5, 10,15]", (0, 5, 10, 15))):
            self.assertEqual(read_study(self.file("s.yml", f"scheme: daf\nsnr: {typed}"))
                             .jobs[0].snr_db, snr)

    def test_a_legacy_code_page_is_read_with_a_notice(self):
        study = read_study(self.file("s.yml", "scheme: daf\ntitle: Débit – 1/s",
                                     "cp1252"))
        self.assertEqual(study.view.title, "Débit – 1/s")
        self.assertRegex(self.said.getvalue(), "line 2: .*Windows-1252")
