# SPDX-License-Identifier: GPL-3.0-or-later
"""An installation in a private prefix, used with an empty home and no trace of the build tree."""
import gzip
import json
import re
import subprocess
import tempfile
from pathlib import Path

from .. import doctor
from .support import ROOT, TestCase


class PrivatePrefix(TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.home = Path(folder.name).resolve()
        cls.prefix = cls.home / "my prefix"
        subprocess.run(["cmake", "--install", doctor.SITE.parent, "--prefix", cls.prefix],
                       check=True, capture_output=True)

    def shell(self, script, status=0):
        environment = {"HOME": str(self.home), "PATH": f"{self.prefix}/bin:/usr/bin:/bin",
                       "PREFIX": str(self.prefix)}
        done = subprocess.run(["sh", "-ec", script], env=environment, cwd=self.home,
                              capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr * bool(status)

    def test_the_command_runs_as_it_is(self):
        result = json.loads(self.shell("gr_coop sim daf --snr 10 --json"))
        # Equation (38) of the D-AF paper gives 0.0399 at 10 dB.
        self.assertAlmostEqual(result["points"][0]["ber"], 0.04, delta=0.003)
        self.assertNotIn(str(ROOT), self.shell('find "$PREFIX" -name "*.so" -exec ldd {} +'))

    def test_the_schemes_come_with_their_studies_and_without_their_tests(self):
        [package] = self.prefix.glob("lib/*/*/gnuradio/coop")
        self.assertTrue((package / "daf/paper/fig3.yml").is_file())
        self.assertEqual([*package.rglob("qa*"), *package.rglob("*.i")], [])

    def test_the_doctors_cures_work(self):
        findings = json.JSONDecoder().raw_decode(self.shell("gr_coop doctor --json", 1))[0]
        cures = {f["check"]: f["cure"] for f in findings["findings"] if f["status"] == "problem"}
        self.assertLessEqual({"package", "block path", "virtual radio"}, set(cures))
        self.assertIn("BER: ", self.shell("\n".join([
            *cures.values(), "gr_coop doctor",
            'grcc -r "$PREFIX/share/gnuradio/examples/coop/daf/daf_headless.grc"'])))

    def test_the_doctor_speaks_when_the_package_cannot_load(self):
        [module] = self.prefix.glob("lib/*/*/gnuradio/coop/coop_python*.so")
        original = module.read_bytes()
        self.addCleanup(module.write_bytes, original)
        module.write_bytes(original.replace(b"__pybind11_internals_v", b"__pybind11_internals_x"))
        self.assertIn("problem pybind11", self.shell("gr_coop sim daf", 1))

    def test_the_c_example_builds_with_cmake_and_with_pkg_config(self):
        example = '"$PREFIX/share/gnuradio/examples/coop/c"'
        [library] = self.prefix.glob("lib*/**/libcoop.so")
        with_cmake = self.shell(f'cmake -S {example} -B c -DCMAKE_PREFIX_PATH="$PREFIX" >&2\n'
                                "cmake --build c >&2; c/daf_curve")
        with_pkg_config = self.shell(
            f"export PKG_CONFIG_PATH='{library.parent}/pkgconfig' "
            f"LD_LIBRARY_PATH='{library.parent}'\n"
            f'eval cc \'{example}\'/daf_curve.c "$(pkg-config --cflags --libs coop)"; ./a.out')
        self.assertEqual(with_cmake, with_pkg_config)
        # The exact rate of TVD in the default link, computed as in daf/qa_daf.py.
        self.assertAlmostEqual(float(re.findall(r"10 dB: (\S+),", with_cmake)[0]), 4.02e-2, 2)

    def test_own_links_in_python_companion_and_c_run_in_one_study(self):
        study = {"snr": 5, "min_errors": 0, "max_bits": 600000, "curves": [
            {"scheme": f"own/{name}"} for name in ("repetition.py", "stock_bpsk.grc", "b/egc.so")]}
        (self.home / "own.yml").write_text(json.dumps(study))
        curves = json.loads(self.shell(
            'cp -r "$PREFIX/share/gnuradio/examples/coop/own" .\n'
            'cmake -S own -B own/b -DCMAKE_PREFIX_PATH="$PREFIX" >&2; cmake --build own/b >&2\n'
            "gr_coop study own.yml --jobs 1 --json"))["curves"]
        repeated, stock, egc = (curve["points"][0] for curve in curves)
        # Closed forms at 5 dB: MRC of two half-power copies, BPSK in noise, and two-branch EGC.
        for point, exact in ((repeated, 0.03286), (stock, 0.005954), (egc, 0.01465)):
            self.assertAlmostEqual(point["ber"] / exact, 1, delta=3.5 / point["bit_errors"] ** 0.5)
            self.assertAlmostEqual(point["theory"] or exact, exact, 4)

    def test_the_tutorials_detector_lies_between_dml_and_coherent_af(self):
        section = (ROOT / "docs/tutorial.md").read_text().partition("Your own detector")[2]
        for name, language in (("feedback.py", "python"), ("compare.yml", "yaml")):
            listing = re.findall(f"```{language}\n(.*?)```", section, re.DOTALL)[0]
            shipped = self.prefix / "share/gnuradio/examples/coop/own" / name
            self.assertTrue(shipped.read_text().endswith(listing), name)
            (self.home / name).write_text(listing)
        curves = json.loads(self.shell("gr_coop study compare.yml --quick --jobs 1 --json"))
        mine, dml, af, direct = (curve["points"][0]["ber"] for curve in curves["curves"])
        self.assertTrue(af < direct < mine < 0.9 * dml, (af, direct, mine, dml))

    def test_the_manual_page_has_the_options(self):
        page = gzip.decompress((self.prefix / "share/man/man1/gr_coop.1.gz").read_bytes())
        self.assertIn(rb"\-\-max\-bits", page)
