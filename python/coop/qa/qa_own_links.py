# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' own links. qa_install runs the examples from an installation."""
import hashlib
import json
import math
import os
import signal
import subprocess
import sys
from unittest import mock

import numpy as np

from .. import BadInput, catalog, core, doctor
from ..sim import Scenario, StopRule, load_result, run_study, simulate
from ..sim.engines import CoreEngine
from ..sim.own import flowgraph
from ..sim.own.code import Code
from ..sim.own.host import Server
from ..sim.worker import Task
from .run_support import FolderTestCase, counts
from .support import ROOT, wait_until

EXAMPLES = ROOT / "examples/own"
FLIPS = """\
import os, pathlib
PARAMETERS = {"N": 50, "mode": "Fair", "scale": 1.0}
def batch(rng, snr_db, N, mode, scale):
    assert mode in ("Fair", "Also fair")
    sent = rng.integers(0, 2, (N, 10))
    if snr_db == 20 and pathlib.Path(__file__).with_name("fault").exists():
        1 / 0
    return sent, sent ^ (rng.random(sent.shape) < scale * 10 ** (-snr_db / 10))
"""


class OwnTestCase(FolderTestCase):
    def setUp(self):
        super().setUp()
        self.enterContext(mock.patch.object(sys, "path", list(sys.path)))

    def hosted(self, path, count=2, snr_db=10, **settings):
        """The layout and some batches, as a host would give them, without starting one."""
        scenario = Scenario(path, settings=settings)
        server, answers = Server(scenario.code), []
        for batches in (0, count):
            answers.append(server.answer("run", (Task(0, scenario, snr_db, "", 0, batches),)))
            if isinstance(answers[-1], Exception):
                raise answers[-1]
        return answers[0], answers[1].batches

    def assert_faults(self, name, faults, **settings):
        for source, message in faults.items():
            with self.subTest(message=message), self.assertRaisesRegex(BadInput, message):
                self.hosted(self.file(name, source), **settings)


class BatchFunction(OwnTestCase):
    def test_counts_are_those_of_a_plain_loop_however_it_runs(self):
        link, out = self.file("Flips.py", FLIPS), self.folder / "out.csv"
        scope = {"__file__": str(link)}
        exec(FLIPS, scope)
        wrong = np.array([np.not_equal(*scope["batch"](
            np.random.default_rng(core.batch_seed(7, number)), 10, 50, "Fair", 1))
            for number in range(60)])
        run = ["sim", link, "--snr", 10, "--seed", 7, "--min-errors", 0, "--json", "--max-bits"]
        self.run_here(*run, 10000, "--jobs", 1, "--out", out)
        result = json.loads(self.run_here(*run, 30000, "--jobs", 2, "--out", out, "--resume"))
        self.assertEqual([result["points"][0][key] for key in ("bits", "bit_errors", "frames",
                                                               "frame_errors")],
                         [30000, wrong.sum(), 3000, wrong.any(axis=2).sum()])
        self.assertEqual(result["parameters"], {
            "n": 50, "mode": "Fair", "scale": 1.0,
            "code_sha256": hashlib.sha256(FLIPS.encode()).hexdigest()})

        study = self.file("study.yml", "scheme: Flips.py\nsnr: 10\nseed: 7\nmin_errors: 0\n"
                          "max_bits: 30000\nset: {N: 50}\nsweep: {mode: [Fair, Also fair]}\n")
        self.assertEqual([counts(curve.points[0].document()) for curve in run_study(study, jobs=1)],
                         counts(result["points"]) * 2)

        self.file("fault", "")
        kept = self.folder / "kept.json"
        self.assertIn("Flips.py, line 7: ZeroDivisionError: division by zero (at 20 dB)",
                      self.run_here("sim", link, "--snr", "10,20", "--jobs", 1, "--out", kept,
                                    "--plot", self.folder / "none.png", status=2))
        self.assertEqual(list(load_result(kept).snr_db), [10])

        link.write_text(FLIPS + "# edited\n")
        before = out.read_bytes()
        self.assertIn("other code", self.run_here(*run, 10**5, "--out", out, "--resume", status=2))
        self.assertEqual(out.read_bytes(), before)

        with mock.patch("subprocess.Popen", side_effect=AssertionError), \
                mock.patch.object(Code, "at", side_effect=AssertionError), \
                mock.patch("gnuradio.coop.sim.plot.write_figure",
                           lambda figure, target, suffix: target.touch()):
            self.run_here("plot", out, kept, "--out", self.folder / "both.png")

    def test_faults_name_their_line(self):
        start = "import numpy as np\ndef batch(rng, snr_db):\n    bits = rng.integers(0, 2, 200)\n"
        self.assert_faults("my.py", {
            start + "    return bits,, bits": r"my.py, line 4: SyntaxError",
            "\nimport not_installed": "my.py, line 2: ModuleNotFoundError",
            start + "    np.linalg.inv(bits)": "my.py, line 4: LinAlgError",
            start + "    raise SystemExit": "my.py, line 4: SystemExit",
            start + "    return bits, 1 - 2 * bits": "my.py, line 2: batch returned -1 in decided",
            start + "    return bits / 2, bits": "0.5 in sent",
            start + "    return bits, bits * np.nan": "nan in decided",
            start + "    return bits, bits + 0j": "complex128 as decided",
            start + "    return bits, bits[:, None]": r"\(200,\) and \(200, 1\)",
            start + "    return 0.01": "return sent, decided",
            start + "    return [bits[bits > 0]] * 2": "must have one size",
            start + "    return bits, np.random.default_rng().random(200) < 0.5": "two different",
            start + "    return [*np.random.default_rng(1).integers(0, 2, (2, 200))]": "fixed seed",
            start + "PARAMETERS = {'taps': 3}": r"line 2: .* batch\(rng, snr_db, taps=",
            start + "PARAMETERS = {'taps': None}": "default of taps",
            start + "PARAMETERS = {'seed': 1}": "another name",
            start + "    return bits, bits\ndef theory(snr_db): return 2": "line 5: theory must",
            "x = 1": "neither", "x = 1".encode("utf-16"): "save it as UTF-8"})

    def test_settings_take_the_types_of_the_defaults(self):
        link = self.file("my.py", """from pathlib import Path
PARAMETERS = {"n": 1, "gain_db": 1.0, "on": False, "taps": (1.0, 2), "file": Path("my.py")}
def batch(rng, snr_db, **given):
    assert given == dict(n=1000, gain_db=-3, on=True, taps=(0.5, 1), file=Path(__file__)), given
    return [0, 1], [1, 1]""")
        good = dict(n="1e3", gain_db="-3 dB", on="Yes", taps="0.5, 1")
        self.assertEqual(list(self.hosted(link, **good)[1][:, 1]), [1, 1])
        for bad, message in [({"n": 0.5}, "whole number"), ({"gain_db": "nan"}, "a number"),
                             ({"tap": 1}, "did you mean 'taps'"), ({"on": "2"}, "true or false")]:
            with self.assertRaisesRegex(BadInput, message):
                self.hosted(link, **good | bad)

    def test_the_examples_state_their_energy_for_a_fair_axis(self):
        link = self.file("my.py", FLIPS + "def eb_n0_db(snr_db, scale): return snr_db + scale")
        for path, settings, expected in ((link, {"scale": 3}, 13),
                                         (EXAMPLES / "repetition.py", {"bits": 100}, 10),
                                         (EXAMPLES / "stock_bpsk.grc", {"batch_bits": 2000}, 10)):
            self.assertEqual(self.hosted(path, 1, **settings)[0].budget.eb_n0_db, expected)

    def test_stages_and_global_generators_follow_the_batch(self):
        link = self.file("my.py", """import numpy as np
from gnuradio.coop import Stage
def batch(rng, snr_db):
    a, b = (Stage("noise_source").process(frames=4000)[0].real > 0 for _ in range(2))
    return (a, b) if snr_db else (a & False, np.random.rand(4000) < 0.5)""")
        for snr_db in (0, 1):
            errors = self.hosted(link, 30, snr_db)[1][:, 1]
            self.assertAlmostEqual(errors.mean(), 2000, delta=25)
            self.assertAlmostEqual(errors.std(), math.sqrt(1000), delta=15)

    def test_the_hash_covers_the_modules_beside_it(self):
        link = self.file("my.py", "def batch(rng, snr_db):\n    from parts.first import x")
        (self.folder / "parts").mkdir()
        self.file("parts/first.py", "from . import second")
        self.file("parts/second.py", "1")
        before = Code.at(link)
        self.file("unrelated.py", "")
        self.assertEqual(Code.at(link), before)
        graph = self.file("my.grc", "blocks:\n- parameters: {imports: import parts.second}")
        graph_before = Code.at(graph)
        self.file("parts/second.py", "2")
        self.assertNotEqual(Code.at(graph), graph_before)
        self.assertIn("changed during the run", str(Server(before).answer("describe", ())))

    def test_a_crash_names_its_line(self):
        link = self.file("my.py", "import ctypes\ndef batch(rng, snr_db):\n    ctypes.string_at(0)")
        with self.assertRaisesRegex(BadInput, "my.py, line 3: it crashed: Segmentation"):
            simulate(Scenario(link), [0], jobs=1)

    def test_an_interrupt_ends_an_endless_batch_and_prints_stay_out_of_json(self):
        link = self.file("my.py", """import os, pathlib, time
def batch(rng, snr_db):
    print("chatter")
    if snr_db:
        pathlib.Path("pid.new").write_text(str(os.getpid()))
        os.rename("pid.new", "pid")
        time.sleep(1000)
    return [0], [1]""")
        with subprocess.Popen(["gr_coop", "sim", link, "--snr", "0,1", "--jobs", "1", "--max-bits",
                               "3", "--json", "--out", "out.json"], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            try:
                wait_until((self.folder / "pid").exists)
                run.send_signal(signal.SIGTERM)
                out, err = run.communicate(timeout=120)
            finally:
                run.kill()
        self.assertEqual((run.returncode, out, "chatter" in err), (1, "", True))
        self.assertEqual(list(load_result(self.folder / "out.json").bit_errors), [3])
        self.assertRaises(ProcessLookupError, os.kill, int((self.folder / "pid").read_text()), 0)


class ReplacedStage(OwnTestCase):
    def test_a_combiner_from_its_formula_makes_our_very_errors(self):
        link = self.file("sc.py", """import numpy as np
SCHEME, REPLACES = "daf", "daf_destination"
def process(direct, *relayed, phi, snr_db, relays):
    power = 10 ** (snr_db / 10)
    x = (1 - phi) / relays * power / (phi * power + 1)
    terms = [(y[:, :-1].conj() * y[:, 1:]).real for y in (direct, *relayed)]
    return terms[0] + sum(terms[1:]) / (1 + x) < 0""")
        ours = CoreEngine(Scenario("daf", settings={"combiner": "cdd", "relays": 2}), 10).run(0, 5)
        layout, theirs = self.hosted(link, 5, relays=2)
        self.assertIsNone(layout.theory)
        self.assertGreater(ours[:, 1].std(), 30)
        np.testing.assert_allclose(theirs.astype(int), ours.astype(int), atol=1)

    def test_every_scheme_counts_as_before_with_a_stage_that_does_the_same(self):
        for scheme in catalog.schemes():
            with self.subTest(scheme=scheme.name):
                snr_db = Scenario(scheme.name).default_snr()[0]
                link = self.file("same.py", f"""SCHEME, REPLACES = {scheme.name!r}, "error_counter"
def process(sent, received):
    wrong = sent != received
    return wrong.mean(axis=1), wrong.sum(axis=1)""")
                np.testing.assert_array_equal(self.hosted(link, 1, snr_db)[1],
                                              CoreEngine(Scenario(scheme.name), snr_db).run(0, 1))

    def test_faults(self):
        start = 'SCHEME, REPLACES = "daf", "daf_destination"\n'
        self.assert_faults("my.py", {
            start: "no function named process",
            start + "def process(a): pass": r"line 2: .* process\(direct, relay\)",
            start + "def process(a, b): return a.real < 0": r"\(20, 1001\) as bits, not \(20, 1000",
            start + "def process(a, b): return (a.real < 0)[:, 1:].T": r"shape \(1000, 20\)",
            start + "def process(a, b): pass\nPARAMETERS = {'w': 1}": "does not take w",
            start.replace("destination", "relay") + "def process(a): return a + 1e999 * 0": "NaN",
            start.replace("destination", "x") + "process = id": "choose from .*daf_relay"})


class Flowgraph(OwnTestCase):
    SOURCE = (EXAMPLES / "stock_bpsk.grc").read_text()

    def line_of(self, block):
        return self.SOURCE.splitlines().index(f"- name: {block}") + 1

    def with_python_slicer(self, expression):
        code = ("import numpy as np\nfrom gnuradio import gr\nclass blk(gr.sync_block):\n"
                "  def __init__(self):\n"
                "    gr.sync_block.__init__(self, 's', [np.float32], [np.uint8])\n"
                f"  def work(self, ins, outs):\n    outs[0][:] = {expression}\n"
                "    return len(ins[0])\n")
        return self.SOURCE.replace(
            "digital_binary_slicer_fb\n  parameters:\n",
            f"epy_block\n  parameters:\n    _source_code: {json.dumps(code)}\n")

    def test_an_embedded_python_block_counts_like_the_stock_one(self):
        stock, embedded = (self.hosted(self.file("my.grc", source), 3, 0, batch_bits=5000)[1]
                           for source in (self.SOURCE, self.with_python_slicer("ins[0] >= 0")))
        self.assertGreater(len(set(stock[:, 1])), 1)
        np.testing.assert_array_equal(stock, embedded)

    def test_the_end_of_a_batch_brings_no_errors(self):
        # The stock adder keeps what does not fill a vector.
        layout, batches = self.hosted(self.file("my.grc", self.SOURCE), 3, 30, batch_bits=4999)
        self.assertEqual((layout.stream_bits, batches.sum()), ({"data": 4000}, 0))
        relayed = (ROOT / "examples/daf/daf_headless.grc").read_text().replace(
            "seed: '1'", "seed: seed").replace("\nblocks:\n", "\nblocks:\n- {name: seed, id: "
                                               "parameter, parameters: {type: intx}, states: {}}\n")
        self.assertEqual(self.hosted(self.file("my.grc", relayed), bit_count=3000)[0].frames, 3)
        self.assert_faults("my.grc", {relayed: "block source: .* not whole frames"}, bit_count=3500)

    def test_faults_name_their_block_and_line(self):
        def edited(old, new):
            self.assertIn(old, self.SOURCE)
            return self.SOURCE.replace(old, new)

        noise, slicer = self.line_of("noise"), self.line_of("slicer")
        self.enterContext(mock.patch.dict(sys.modules))
        sys.modules.pop("stock_bpsk_slicer", None)
        self.assert_faults("my.grc", {
            edited("seed: seed\n    type", "seed: '42'\n    type"): f"line {noise}: .*its seed",
            edited("snr_db / 10", "snr / 10"): f"line {noise}: block noise: .*snr",
            edited("snr_db / 10", "1 / (snr_db - 10)"): f"line {noise}: .*ZeroDivisionError",
            edited("digital_binary_slicer_fb", "lost_block"): f"line {slicer}: .*not installed",
            self.with_python_slicer("1 / 0"): f"line {slicer}: .*line 7 of its code: ZeroDivision",
            edited("snr_db", "level"): "Parameter block with the id snr_db",
            edited("no_gui", "qt_gui"): "No GUI",
            edited("num_items: batch_bits", "num_items: '10'"): "before it had a whole frame",
            "a: b: c": "line 1: this is not YAML", "": "not a flowgraph"})
        with mock.patch.object(flowgraph, "MAX_BATCH_BITS", 10**4):
            self.assert_faults("my.grc", {self.SOURCE: "put a Head block"}, batch_bits=10**15)


class CScheme(OwnTestCase):
    def built(self, name, old, new):
        source = (EXAMPLES / "egc.c").read_text()
        self.assertIn(old, source)
        subprocess.run(["cc", "-g", "-shared", "-fPIC", "-o", f"{name}.so",
                        self.file(f"{name}.c", source.replace(old, new)), f"-I{ROOT}/include",
                        f"-L{doctor.SITE.parent}/lib", "-lcoop", "-lm"],
                       check=True, cwd=self.folder)
        return self.folder / f"{name}.so"

    def test_the_headers_state_the_librarys_version(self):
        self.assertEqual(core.ABI_VERSION, core.version().rpartition(".")[0])

    def test_what_does_not_fit_is_refused(self):
        export = "COOP_EXPORT_SCHEME(scheme)"

        def redefined(name, value):
            return export, f"#undef {name}\n#define {name} {value}\n{export}"

        for index, (edit, message) in enumerate([
                (redefined("COOP_ABI_VERSION", '"0.1"'), "built for libcoop 0.1, .*rebuild"),
                (redefined("COOP_ABI_SIZE", 8), "other headers"),
                ((export, ""), "no COOP_EXPORT_SCHEME"), ((".wire = wire,", ""), "has no wire"),
                (("snr_db", "level"), "named snr_db")]):
            with self.subTest(message=message), self.assertRaisesRegex(BadInput, message):
                self.hosted(self.built(f"bad{index}", *edit))
        other_soname = self.built("old", export, export).read_bytes().replace(
            f"libcoop.so.{core.ABI_VERSION}".encode(), b"libcoop.so.".ljust(
                len(f"libcoop.so.{core.ABI_VERSION}"), b"9"))
        self.assert_faults("other.so", {other_soname: "not linked to this libcoop",
                                        b"text": "cannot be loaded"})

    def test_a_crash_names_its_line(self):
        output = "    uint8_t *bits = out[0];"
        line = (EXAMPLES / "egc.c").read_text().splitlines().index(output) + 3
        library = self.built("crash", output, "uint8_t *bits = NULL;")
        with self.assertRaisesRegex(BadInput, f"crash.c, line {line}: it crashed"):
            simulate(Scenario(library), [0], StopRule(), jobs=1)
