"""The command line, and the table."""
import argparse
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from .hardware import Job, Run, abc_jobs, yosys_jobs
from .models import cpmpy_jobs


def timed(run: Run) -> tuple[str, float]:
    start = time.perf_counter()
    return run(), time.perf_counter() - start


def compare(tool: str, jobs: Iterator[Job]) -> None:
    for name, default, with_tutti in jobs:
        expected, seconds = timed(default)
        row = [seconds]
        for threads in (1, 2):
            os.environ["TUTTI_OPTIONS"] = f"--threads={threads}"
            answer, seconds = timed(with_tutti)
            if answer != expected:
                sys.exit(f"{tool}, {name}: '{answer}' with Tutti, and '{expected}' without")
            row.append(seconds)
        print("", tool, name, expected, *(f"{each:.1f}" for each in row), "", sep=" | ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="benchmarks/hosts", description="Prints the seconds that tools take with their "
        "default solver, and with one and two threads of Tutti, which must be installed. "
        "ABC's default is the kissat on the path.")
    parser.add_argument("--only", choices=("ABC", "Yosys", "CPMpy"))
    only = parser.parse_args().only
    tutti = shutil.which("tutti") or parser.error("tutti is not on the path")
    with tempfile.TemporaryDirectory() as scratch:
        for tool, jobs in (("ABC", abc_jobs(Path(scratch), tutti)),
                           ("Yosys", yosys_jobs(Path(scratch))), ("CPMpy", cpmpy_jobs())):
            if only in (None, tool):
                compare(tool, jobs)


main()
