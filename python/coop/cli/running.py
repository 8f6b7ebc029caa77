# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands that simulate share: options, MPI, signals and the display."""
import argparse
import contextlib
import os
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Optional, TextIO

from .. import files
from ..errors import BadInput, notify
from ..sim import plot, table
from ..sim.cluster import Cluster
from ..sim.engines import ENGINES
from ..sim.runner import Runner, check_jobs
from ..sim.saving import Output
from ..sim.schedule import Schedule
from .arguments import add_json_option, whole_number

# Of Open MPI, MPICH and Intel MPI, MVAPICH, and Slurm's step and job. The first that is set counts.
_RANK_COUNTS = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS",
                "SLURM_NTASKS")


def add_running_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--resume", action="store_true",
                        help="continue from --out, also to a tighter stopping rule")
    parser.add_argument("--overwrite", action="store_true", help="replace an existing --out")
    parser.add_argument("--jobs", type=whole_number, metavar="N",
                        help="threads; default: all cores, or 1 per rank with --mpi")
    parser.add_argument("--mpi", action="store_true", help="share the work among mpirun's ranks")
    parser.add_argument("--engine", choices=list(ENGINES), default="core",
                        help="flowgraph runs the real blocks, with the same counts")
    add_json_option(parser)


def add_file_options(parser: argparse.ArgumentParser, default_plot: str) -> None:
    parser.add_argument("--out", type=Path, action="append", default=[], metavar="FILE",
                        help="save as .json, .csv or .mat while running; can be repeated")
    parser.add_argument("--plot", type=Path, action="append", default=[], metavar="FILE",
                        help=f".png, .pdf, .svg or .tex (default: {default_plot}; none with "
                             "--json)")


def output_of(arguments: argparse.Namespace) -> Output:
    return Output(arguments.out, arguments.resume, arguments.overwrite)


def keep_inputs(inputs: list[Path], outputs: list[Path]) -> None:
    for path in filter(Path.is_file, outputs):
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise BadInput(f"cannot write {str(path)!r}: it is also an input")


def writable_default(name: str) -> Path:
    """In the current folder if it takes files, and in a temporary one if not."""
    try:
        files.check_output("", Path(name))
        return Path(name)
    except BadInput:
        return Path(tempfile.mkdtemp(prefix="gr-coop-")) / name


def plot_paths(arguments: argparse.Namespace, default: str) -> list[Path]:
    for path in arguments.plot:
        files.check_output("--plot", path, plot.CHART_SUFFIXES)
    return arguments.plot or ([] if arguments.json else [writable_default(default)])


def text_stream(arguments: argparse.Namespace) -> TextIO:
    return sys.stderr if arguments.json else sys.stdout


class _Display:
    """A progress bar on a terminal, and each curve's table as its lines come."""

    def __init__(self, tables: Optional[TextIO]) -> None:
        self._tables = tables
        self._bar: Any = None
        self._curve = self._printed = 0

    def _new_lines(self, schedule: Schedule) -> Iterator[str]:
        while self._curve < len(schedule.jobs):
            role = schedule.jobs[self._curve].role
            points, complete = schedule.points_in_order(self._curve)
            if points and not self._printed:
                if role.label:
                    yield ("\n" if self._curve else "") + role.label
                yield table.heading(points[0])
            yield from map(table.line, points[self._printed:])
            self._printed = len(points)
            if not complete:
                return
            self._curve, self._printed = self._curve + 1, 0

    def _show_progress(self, schedule: Schedule) -> None:
        from tqdm import tqdm

        if self._bar is None:
            self._bar = tqdm(total=1, leave=False, bar_format="{percentage:3.0f}%|{bar}| {desc}")
        self._bar.n, point = schedule.progress()
        self._bar.set_description_str(f"{point.snr_db:g} dB: {point.bit_errors} errors in "
                                      f"{point.bits:.1e} bits" if point else "")

    def watch(self, schedule: Schedule) -> None:
        if self._tables and (lines := list(self._new_lines(schedule))):
            if self._bar is not None:
                self._bar.clear()
            print("\n".join(lines), file=self._tables, flush=True)
        if schedule.ended.is_set():
            self.close()
        elif sys.stderr.isatty():
            self._show_progress(schedule)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


@contextlib.contextmanager
def _terminate_like_interrupt() -> Iterator[None]:
    """Batch systems and mpirun send SIGTERM before they kill, which leaves time to save."""
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _notice_lone_rank(mpi: bool) -> None:
    """Only a notice: a job may give each of its ranks another seed on purpose."""
    name = next((name for name in _RANK_COUNTS if name in os.environ), "")
    ranks = os.environ.get(name, "1")
    if ranks.isdecimal() and ranks != "1":
        notify(f"this job has {ranks} ranks ({name}), but " + (
            "MPI sees only this one: start --mpi by the mpirun or srun that mpi4py was built for"
            if mpi else "without --mpi each does all the work by itself: add --mpi to share it"))


def with_runner(arguments: argparse.Namespace,
                command: Callable[[argparse.Namespace, Runner], None], tables: bool = True) -> int:
    """Calls `command`, except on MPI ranks above 0, which only work for it."""
    jobs, cluster = arguments.jobs, None
    if arguments.mpi:
        jobs = 1 if jobs is None else jobs
        check_jobs(jobs)
        cluster = Cluster(jobs)
        if not cluster.leads:
            cluster.serve()
            return 0
    if not cluster or not cluster.workers:
        _notice_lone_rank(arguments.mpi)
    display = _Display(text_stream(arguments) if tables else None)
    try:
        with _terminate_like_interrupt():
            command(arguments, Runner(arguments.engine, jobs, cluster, display.watch))
    except KeyboardInterrupt:
        # It may have come between two halves of an exchange, and a worker would wait for ever.
        if cluster and cluster.workers:
            print("gr_coop: interrupted", file=sys.stderr, flush=True)
            cluster.abort()
        raise
    finally:
        display.close()
        if cluster:
            cluster.dismiss()
    return 0
