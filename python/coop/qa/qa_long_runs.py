# SPDX-License-Identifier: GPL-3.0-or-later
"""Saving, resuming, signals, the schedule and MPI."""
import heapq
import json
import os
import random
import resource
import signal
import subprocess
import sys
import time
from unittest import mock

import numpy as np

from .. import BadInput, catalog, core
from ..sim import Scenario, StopRule, load_result, run_study, simulate
from ..sim.counter import Counter
from ..sim.engines import empty_batches
from ..sim.job import Job
from ..sim.schedule import Schedule
from ..sim.sweep import parse_sweep
from ..sim.worker import Counts, Layout
from .run_support import FolderTestCase, counts
from .support import ROOT, TestCase, wait_until

STUDY = {"scheme": "daf", "snr": "10:10:50", "min_errors": 3000, "min_ber": 2e-3, "refine": 2,
         "target_ber": 3e-3, "curves": [{"label": "a"}, {"label": "b", "set": {"relays": 2}}]}
ENDLESS = ["sim", "daf", "--snr", "10,40", "--min-errors", "1e5", "--max-bits", "1e14", "--json"]

# Shared memory between the ranks, and loopback to mpirun.
LOCAL_MPI = {
    "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_osc": "sm",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none", "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated", "OMPI_MCA_ras": "^slurm,gridengine",
    "PMIX_MCA_ptl_tcp_if_include": "lo", "HWLOC_COMPONENTS": "-gl",
    "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_hwloc_base_binding_policy": "none",
    # Open MPI 5 starts its ranks through PRRTE, which has names of its own. It refuses to be held
    # to loopback, but on one machine it has no other daemon to call.
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none", "PRTE_MCA_ras": "^slurm,gridengine"}
# mpirun still listens on every address, so it gets a network of its own where that is allowed.
# Root needs no user namespace for that, and in a chroot gets none.
OWN_NETWORK = ["unshare", "--net", *(["--map-root-user"] if os.geteuid() else []), "sh", "-c",
               'ip link set lo up && exec "$@"', "sh"]


def saved_bits(path):
    if not path.exists():
        return 0
    result = load_result(path)
    return sum(point.bits for point in result.points + result.unfinished)


class ProcessTestCase(FolderTestCase):
    def start(self, *command, **options):
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True,
                                   stderr=subprocess.PIPE, cwd=self.folder, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def wait_for(self, condition, process):
        wait_until(lambda: process.poll() is not None or condition())


class Resuming(ProcessTestCase):
    def test_every_scheme_resumes_to_more_bits(self):
        for scheme in catalog.schemes():
            for suffix in ("json", "csv"):
                scenario, snr = Scenario(scheme.name), parse_sweep(scheme.default_snr)[:1]
                out = self.folder / f"{scheme.name}.{suffix}"
                stop = StopRule(0, 2 * simulate(scenario, snr, StopRule(0, 1), out=out).bits[0])
                self.assertEqual(
                    counts(simulate(scenario, snr, stop, out=out, resume=True).document()),
                    counts(simulate(scenario, snr, stop).document()))

    def test_saved_counts_are_used_and_never_lost(self):
        out, daf = self.folder / "r.json", Scenario("daf")
        first = simulate(daf, [20, 10], StopRule(2000), out=out)
        self.assertEqual(simulate(daf, [20, 10], StopRule(10), out=out, resume=True), first)
        tighter = simulate(daf, [15, 20], StopRule(4000), out=out, resume=True)
        self.assertEqual(tighter.points[0], first.points[1])
        self.assertEqual(counts(tighter.document()["points"][1:]),
                         counts(simulate(daf, [15, 20], StopRule(4000)).document()["points"]))

    def test_a_study_may_grow_but_not_lose_curves(self):
        out = self.folder / "r.csv"
        first = run_study({**STUDY, "curves": [{"label": "old name"}]}, out=out)
        grown = run_study(STUDY, out=out, resume=True, jobs=3)
        self.assertEqual(grown["a"].points, first["old name"].points)
        self.assertEqual(counts(grown.document()), counts(run_study(STUDY, jobs=1).document()))
        with self.assertRaisesRegex(BadInput, "curve 'b'.*would lose"):
            run_study({**STUDY, "curves": [{"label": "a"}]}, out=out, resume=True)

    def test_an_existing_result_is_safe(self):
        out = self.file("r.json", "")
        short = ["sim", "daf", "--snr", "5", "--json", "--out", out]
        saved = self.run_here(*short)
        for more, cause in (([], "--overwrite"), (["--resume", "--seed", "2"], "seed=1, not 2"),
                            (["--resume", "--preset", "best"], "combiner=dml, not msdd-map"),
                            (["--resume", "--overwrite"], "not both"),
                            (["--overwrite", "--set", "phi=7"], "phi=7")):
            self.assertIn(cause, self.run_here(*short, *more, status=2))
        self.assertIn("gr_coop sim", self.run_here("study", self.file("s.yml", "scheme: daf"),
                                                   "--json", "--out", out, "--resume", status=2))
        self.assertEqual(out.read_text(), saved)
        self.run_here(*short, "--overwrite", "--seed", "2")
        self.assertEqual(load_result(out).seed, 2)

    def test_sigkill_at_random_moments_changes_no_count(self):
        out, rng = self.folder / "r.json", random.Random(1)
        # The last point has too few errors ever to end, so every kill finds the run going.
        command = ["sim", "daf", "--snr", "10:5:25,90", "--set", "doppler=0.001,0.001,0.001",
                   "--min-errors", "4000", "--json", "--jobs", "1"]
        resumed = [*command, "--out", out, "--resume"]
        # A pause after each task, so that the run costs little.
        slowed = ("import sys, time; from gnuradio.coop.cli.main import main\n"
                  "from gnuradio.coop.sim import runner, worker\n"
                  "runner.TASK_SECONDS, run = 0.002, worker.Worker.run\n"
                  "worker.Worker.run = lambda *given: time.sleep(0.02) or run(*given)\n"
                  "main(sys.argv[1:])")
        for is_last in (False, False, True):
            before = saved_bits(out)
            process = self.start(sys.executable, "-c", slowed, *resumed, "--max-bits", "1e14")
            self.wait_for(lambda: saved_bits(out) > before, process)
            if is_last:
                self.wait_for(lambda: 90 in [point.snr_db for point in load_result(out).unfinished],
                              process)
            time.sleep(rng.uniform(0, 0.8))
            process.kill()
            self.assertEqual(process.wait(), -signal.SIGKILL)
        self.assertTrue(load_result(out).unfinished)
        limit = ["--max-bits", saved_bits(out) + 10**6]
        self.assertEqual(counts(json.loads(self.run_here(*resumed, *limit))),
                         counts(json.loads(self.run_here(*command, *limit))))

    def test_ctrl_c_and_sigterm_save_a_point_half_way(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            out = self.folder / f"{number}.csv"
            process = self.start("gr_coop", *ENDLESS, "--jobs", "1", "--out", out,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            self.wait_for(lambda: saved_bits(out) > 4e6, process)
            process.send_signal(number)
            self.assertEqual(process.communicate()[1].splitlines()[-1], "gr_coop: interrupted")
            result = load_result(out)
            self.assertEqual((process.returncode, list(result.snr_db), result.unfinished[0].snr_db),
                             (1, [10], 40))

    def test_a_full_disk_leaves_the_last_good_file(self):
        out = self.folder / "r.json"
        before = simulate(Scenario("daf"), [0], out=out)
        limit = out.stat().st_size + 100
        process = self.start("gr_coop", *ENDLESS, "--out", out, "--resume", preexec_fn=lambda:
                             resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertRegex(process.communicate()[1].splitlines()[-1], "^gr_coop: .*r.json")
        self.assertEqual((process.returncode, load_result(out)), (1, before))
        self.assertEqual(list(self.folder.iterdir()), [out])


class Counting(TestCase):
    def test_each_stream_has_its_own_interval_and_resumes(self):
        rule = StopRule(0, 10**9).for_core(catalog.scheme("daf"))
        batches = empty_batches(200)
        batches[:, 1] = np.random.default_rng(1).poisson(3, 200)
        batches[::20, 2] = 500

        def count(stream_bits, rows, saved=None):
            counter = Counter(0, Layout(1, 1, stream_bits, None), rule, saved)
            counter.add(np.ascontiguousarray(rows))
            return counter.point(0)

        both = {"a": 1000, "b": 3000}
        whole = count(both, batches)
        self.assertEqual(count(both, batches[70:], count(both, batches[:70])), whole)
        alone = empty_batches(200)
        alone[:, 1] = batches[:, 2]
        self.assertEqual(whole.rate("b"), count({"b": 3000}, alone).rate())
        self.assertLess(whole.rate("a").high / whole.rate("a").low, 1.3)

    @staticmethod
    def virtual_time(workers, points, batch_seconds, stop):
        """Plays a run on a clock of its own. A link takes as long to build as 1 ms of batches."""
        job = Job(Scenario("daf"), tuple(range(points)), stop)
        schedule = Schedule([job], [None], "core", workers, 0.05)
        now, busy, last = 0.0, [], dict.fromkeys(range(workers))
        while not schedule.ended.is_set():
            for worker in set(last) - {worker for _, worker in busy}:
                if task := schedule.take(last[worker], wait=False):
                    builds = not last[worker] or last[worker].point != task.point
                    heapq.heappush(busy, (now + 1e-3 * builds + task.count * batch_seconds, worker))
                    last[worker] = task
            now, worker = heapq.heappop(busy)
            task, batches = last[worker], empty_batches(last[worker].count)
            batches[:, 1] = [core.batch_seed(int(task.snr_db), task.first + n) % 40
                             for n in range(task.count)]
            schedule.give(task, Counts(batches, task.count * batch_seconds) if task.count
                          else Layout(1, 1, {"data": 1000}, None))
        return max([now, *(end for end, _ in busy)])

    def test_the_schedule_keeps_workers_busy(self):
        for case in ((100, 1e-4, StopRule()), (1, 2.0, StopRule()), (7, 1.0, StopRule(0, 3000)),
                     (3, 1e-3, StopRule(10**5))):
            speed_up = self.virtual_time(1, *case) / self.virtual_time(2, *case)
            self.assertGreater(speed_up, 1.85, case)
        case = (9, 0.1, StopRule(10**4))
        self.assertGreater(self.virtual_time(1, *case) / self.virtual_time(64, *case), 50)


class Ranks(ProcessTestCase):
    def launch(self, *command, **more):
        trial = subprocess.run(["env", *OWN_NETWORK, "true"], capture_output=True)
        return self.start(*(OWN_NETWORK if trial.returncode == 0 else []), *command,
                          env={**os.environ, **LOCAL_MPI, **more}, stdin=subprocess.DEVNULL)

    def mpirun(self, *arguments):
        return self.launch("mpirun", "-n", "3", "gr_coop", *arguments, "--mpi")

    def test_three_ranks_are_stopped_and_resumed_with_the_same_counts(self):
        out = self.folder / "r.json"
        process = self.mpirun(*ENDLESS, "--out", out)
        self.wait_for(lambda: saved_bits(out) > 4e6, process)
        process.terminate()
        process.communicate(timeout=120)
        rule = ["--max-bits", saved_bits(out) + 3 * 10**7]
        process = self.mpirun(*ENDLESS, *rule, "--out", out, "--resume", "--jobs", "2")
        printed, errors = process.communicate(timeout=300)
        self.assertEqual(process.returncode, 0, errors)
        self.assertEqual(counts(json.loads(printed)),
                         counts(json.loads(self.run_here(*ENDLESS, *rule))))

    def test_the_other_ranks_do_work(self):
        script = ("import sys, time; from gnuradio.coop.cli.main import main\n"
                  "from gnuradio.coop.sim import runner\n"
                  "runner._work = lambda *_: None\n"
                  "sys.exit(main(sys.argv[1:]))")
        own = {"scheme": str(ROOT / "examples/own/repetition.py"), "snr": 10, "refine": 0}
        both = {**STUDY, "curves": [*STUDY["curves"], own]}
        study = self.file("s.yml", json.dumps(both))
        process = self.launch("mpirun", "-n", "3", sys.executable, "-c", script, "study", study,
                              "--mpi", "--json")
        self.assertEqual(counts(json.loads(process.communicate(timeout=300)[0])),
                         counts(run_study(both).document()))

    def test_bad_input_ends_every_rank_with_one_message(self):
        process = self.mpirun("sim", "daf", "--set", "phi=7", "--json")
        self.assertEqual(process.communicate(timeout=120)[1].count("phi=7"), 1)
        self.assertEqual(process.returncode, 2)

    def test_the_slurm_script_runs_a_study(self):
        study = self.file("my study.yml", "scheme: daf\nsnr: 5")
        process = self.launch("sh", ROOT / "examples/studies/slurm.sh", study, SLURM_NTASKS="2",
                              COOP_SIMD="generic")
        errors = process.communicate(timeout=300)[1]
        self.assertEqual(process.returncode, 0, errors)
        self.assertEqual(list(load_result(study.with_suffix(".json"))["paper"].snr_db), [5])

    def test_without_mpi4py_only_the_flag_fails(self):
        with mock.patch.dict(sys.modules, mpi4py=None):
            self.run_here("sim", "daf", "--snr", "0", "--json")
            self.assertIn("python3-mpi4py", self.run_here("sim", "daf", "--mpi", status=2))
