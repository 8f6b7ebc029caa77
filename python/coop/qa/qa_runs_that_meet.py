# SPDX-License-Identifier: GPL-3.0-or-later
"""Two runs on one file, and ranks that do not know of each other."""
import contextlib
import io
import os
import subprocess
import tempfile
from pathlib import Path
from unittest import mock

from ..cli.main import main
from ..sim import load_result
from .support import TestCase, wait_until


def sim(*options):
    with contextlib.redirect_stdout(io.StringIO()), \
            contextlib.redirect_stderr(io.StringIO()) as said:
        status = main(["sim", "daf", "--snr=5", "--max-bits=1k", "--jobs=1", "--json", *options])
    return status, said.getvalue()


class RunsThatMeet(TestCase):
    def test_a_second_run_is_refused_until_the_first_is_killed(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        out, link = folder / "r.json", folder / "link.json"
        link.symlink_to(out)
        with subprocess.Popen(["gr_coop", "sim", "daf", "--snr=5", "--min-errors=0", "--jobs=1",
                               "--max-bits=1T", "--json", f"--out={out}"]) as first:
            try:
                wait_until(out.exists)
                for options in ([f"--out={out}", "--resume"], [f"--out={link}", "--overwrite"]):
                    status, said = sim(*options)
                    self.assertEqual(status, 2)
                    self.assertIn("another run is writing", said)
                self.assertEqual(sim(f"--out={folder / 'r.csv'}")[0], 0)
            finally:
                first.kill()
        self.assertEqual(sim(f"--out={out}", f"--out={link}", "--resume")[0], 0)
        self.assertEqual(len(load_result(out).points), 1)
        self.assertEqual(list(folder.glob(".*.lock")), [])

    def test_ranks_without_mpi_are_told(self):
        for variables, told in (({"OMPI_COMM_WORLD_SIZE": "4"}, True), ({"PMI_SIZE": "2"}, True),
                                ({"SLURM_STEP_NUM_TASKS": "8"}, True),
                                ({"SLURM_STEP_NUM_TASKS": "1", "SLURM_NTASKS": "8"}, False)):
            with mock.patch.dict(os.environ, variables):
                status, said = sim()
            self.assertEqual((status, "--mpi" in said), (0, told), variables)
