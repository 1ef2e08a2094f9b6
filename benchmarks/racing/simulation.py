"""Estimates the wall time of deterministic runs on a machine with a core for each worker.

Such a run does the same work on any number of cores. So it is run here, and each worker's CPU time
in each period is laid out again under the margin rule. Memory bandwidth and shared caches are
ignored, and what comes before the search takes as long as on this machine.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

from .summary import markdown


@dataclass(frozen=True)
class Estimate:
    seconds: float
    waiting: float  # the workers' mean share of those seconds
    real_seconds: float
    real_waiting: float
    unsatisfiable: bool


def critical_path(periods: Sequence[Sequence[float]], margin: int) -> tuple[float, float]:
    """Returns the wall seconds, and the mean seconds that a worker waits.

    A worker seals period p and then waits until every peer has sealed period p - margin.
    """
    clocks = [0.0] * len(periods)
    all_sealed: list[float] = []
    waited = 0.0
    for period in range(max(map(len, periods))):
        ready = all_sealed[period - 1 - margin] if period > margin else 0.0
        for worker, times in enumerate(periods):
            if period < len(times):
                waited += max(ready - clocks[worker], 0)
                clocks[worker] = max(ready, clocks[worker]) + times[period]
        all_sealed.append(max(clocks))
    return max(clocks), waited / len(periods)


def statistics_of(command: Sequence[str]) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "stats")
        run = subprocess.run([*command, "-qn", f"--stats-json={path}"], capture_output=True,
                             text=True)
        if run.returncode not in (0, 10, 20):
            sys.exit(f"simulate: {run.stderr.strip()}")
        return json.loads(path.read_text())


def estimate(command: Sequence[str], workers: int, margin: int) -> Estimate:
    command = [*command, "--deterministic", f"--threads={workers}", f"--margin={margin}"]
    report = statistics_of([*command, "--period-times"])
    if report["winner"] is None:
        sys.exit(f"simulate: no answer from {' '.join(command)}")
    periods = [worker.get("period_seconds", []) for worker in report["workers"]]
    last = len(periods[report["winner"]])
    search, waited = critical_path([times[:last] for times in periods], margin)
    # One worker is enough to time parsing and the first round, but two use two cores for it.
    opening = [word for word in command if not word.startswith("--threads=")]
    before = statistics_of([*opening, f"--threads={min(workers, 2)}", "--conflicts=0"])
    seconds = before["wall_seconds"] + search
    real = report["wall_seconds"]
    real_waited = fmean(worker["wait_seconds"] for worker in report["workers"])
    return Estimate(seconds, waited / seconds, real, real_waited / real,
                    report["result"] == "UNSATISFIABLE")


def tables(results: dict[str, dict[int, Estimate]], counts: Sequence[int]) -> str:
    rows = [["simulated", *map(str, counts)]]
    rows += [[name, *(f"{row[n].seconds:.2f}" for n in counts)] for name, row in results.items()]
    runs = list(results.values())
    # A satisfiable instance may have been chosen for one worker's bad luck, and flatter the rest.
    refuted = [row for row in runs if row[counts[0]].unsatisfiable]
    for label, group in (("speed-up, geometric mean", runs), ("the same, unsatisfiable", refuted)):
        if group:
            rows.append([label, *(
                f"{geometric_mean(row[counts[0]].seconds / row[n].seconds for row in group):.1f}"
                for n in counts)])
    rows.append(["waiting", *(f"{fmean(row[n].waiting for row in runs):.1%}" for n in counts)])
    rows.append(["real time here over simulated", *(
        f"{geometric_mean(row[n].real_seconds / row[n].seconds for row in runs):.2f}"
        for n in counts)])
    rows.append(["real waiting here", *(
        f"{fmean(row[n].real_waiting for row in runs):.1%}" for n in counts)])
    return markdown(rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/simulate", description=__doc__)
    parser.add_argument("instances", type=Path, nargs="+")
    parser.add_argument("--command", default="build/tutti", help="Tutti and options [build/tutti]")
    parser.add_argument("--workers", type=lambda text: [int(n) for n in text.split(",")],
                        default=[1, 2, 4, 8, 16, 32, 64], help="a comma list [1,2,4,...,64]")
    parser.add_argument("--margin", type=int, default=30, help="[30]")
    arguments = parser.parse_args()
    results: dict[str, dict[int, Estimate]] = {}
    for cnf in arguments.instances:
        command = [*arguments.command.split(), str(cnf)]
        results[cnf.stem] = {n: estimate(command, n, arguments.margin) for n in arguments.workers}
        print(f"{cnf.stem}: done", file=sys.stderr)
    print(tables(results, arguments.workers), end="")


if __name__ == "__main__":
    main()
