"""Estimates the wall time of deterministic runs on a machine with a core for each worker.

Such a run does the same work on any number of cores. So it is run here, and the CPU time of each
worker's periods and of each task is laid out again by Tutti's rules. Memory bandwidth and shared
caches are ignored, and reading the file takes as long as on this machine.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

from .curves import curves_of, draw
from .schedule import Step, lay_out
from .summary import markdown


@dataclass(frozen=True)
class Estimate:
    seconds: float
    waiting: float  # the share of those seconds in which a core is idle, on average
    tasks: float  # and in which it runs tasks
    real_seconds: float
    real_waiting: float
    unsatisfiable: bool


def statistics_of(command: Sequence[str]) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "stats")
        run = subprocess.run([*command, "-qn", f"--stats-json={path}"], capture_output=True,
                             text=True)
        if run.returncode not in (0, 10, 20):
            sys.exit(f"simulate: {run.stderr.strip()}")
        return json.loads(path.read_text())


def least_periods(reports: Sequence[Any]) -> list[list[float]]:
    """Each worker's CPU time in each period up to the answer: the least that any run needed.

    The runs did the same work, so what one took beyond that is the machine's noise.
    """
    runs = [[worker.get("period_seconds", []) for worker in run["workers"]] for run in reports]
    last = len(runs[0][reports[0]["winner"]])
    return [[min(times) for times in zip(*worker)][:last] for worker in zip(*runs)]


def least_steps(reports: Sequence[Any]) -> dict[int, list[list[Step]]]:
    """The same for the tasks of each service, by the period in which its run begins."""
    runs: dict[int, list[list[Step]]] = {0: []}
    for services in zip(*(report.get("services", []) for report in reports)):
        runs.setdefault(services[0]["first_period"], []).append([
            Step(same[0][0], same[0][1], [min(times) for times in zip(*(s[2] for s in same))])
            for same in zip(*(service["steps"] for service in services))])
    return runs


def simulate(reports: Sequence[Any], margin: int) -> tuple[float, float, float]:
    """Returns the wall seconds, and the mean seconds that a core spends on search and on tasks."""
    periods = least_periods(reports)
    runs = least_steps(reports)
    starts = sorted(runs)
    seconds = tasks = 0.0
    for start, end in zip(starts, [*starts[1:], None]):
        own = [[time for time in worker[start:end] if time > 0] for worker in periods]
        # A lone worker's search has no services, and is not set off from the first round.
        wall, in_tasks = lay_out(own, runs[start], margin,
                                 until_services_end=end is not None or len(periods) == 1)
        seconds += wall
        tasks += in_tasks
    return seconds, fmean(map(sum, periods)), tasks / len(periods)


def estimate(command: Sequence[str], workers: int, margin: int, repeats: int) -> Estimate:
    command = [*command, "--deterministic", f"--threads={workers}", f"--margin={margin}"]
    reports = [statistics_of([*command, "--period-times"]) for _ in range(repeats)]
    report = reports[0]
    if report["winner"] is None:
        sys.exit(f"simulate: no answer from {' '.join(command)}")
    solving, search, tasks = simulate(reports, margin)
    # One worker is enough to time the reading, but two use two cores for it.
    opening = [word for word in command if not word.startswith("--threads=")]
    before = statistics_of([*opening, f"--threads={min(workers, 2)}", "--ticks=0"])
    seconds = before["wall_seconds"] + solving
    real = report["wall_seconds"]
    real_waited = fmean(worker["wait_seconds"] for worker in report["workers"])
    return Estimate(seconds, (solving - search - tasks) / seconds, tasks / seconds, real,
                    real_waited / real, report["result"] == "UNSATISFIABLE")


def remembered(records: Path | None, key: str, compute: Callable[[], Estimate]) -> Estimate:
    """Computes an estimate only if the file has none for the key, and then adds it there."""
    if records is None:
        return compute()
    for line in records.read_text().splitlines(keepends=True) if records.exists() else []:
        if line.endswith("}\n") and (record := json.loads(line)).pop("key") == key:
            return Estimate(**record)
    result = compute()
    with records.open("a") as file:
        file.write(json.dumps({"key": key, **asdict(result)}) + "\n")
    return result


def tables(results: dict[str, list[dict[int, Estimate]]], counts: Sequence[int]) -> str:
    """`results` has, for each instance and seed, an estimate for each number of workers."""
    rows = [["simulated", *map(str, counts)]]
    rows += [[name, *(f"{geometric_mean(row[n].seconds for row in seeds):.2f}" for n in counts)]
             for name, seeds in results.items()]
    runs = [row for seeds in results.values() for row in seeds]
    # A satisfiable instance may have been chosen for one worker's bad luck, and flatter the rest.
    refuted = [row for row in runs if row[counts[0]].unsatisfiable]
    for label, group in (("speed-up, geometric mean", runs), ("the same, unsatisfiable", refuted)):
        if group:
            rows.append([label, *(
                f"{geometric_mean(row[counts[0]].seconds / row[n].seconds for row in group):.1f}"
                for n in counts)])
    rows.append(["idle", *(f"{fmean(row[n].waiting for row in runs):.1%}" for n in counts)])
    rows.append(["tasks", *(f"{fmean(row[n].tasks for row in runs):.1%}" for n in counts)])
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
    parser.add_argument("--margin", type=int, default=10, help="[10]")
    parser.add_argument("--seeds", type=int, help="use the seeds below this [the command's own]")
    parser.add_argument("--repeats", type=int, default=1,
                        help="time each period this often, and take the least [1]")
    parser.add_argument("--records", type=Path,
                        help="keep each estimate in this file, and resume from it")
    parser.add_argument("--plot", type=Path, help="draw the speed-ups in this SVG file")
    arguments = parser.parse_args()
    if arguments.repeats < 1 or (arguments.seeds is not None and arguments.seeds < 1):
        parser.error("--seeds and --repeats must be at least 1")
    results: dict[str, list[dict[int, Estimate]]] = {}
    for seed in [[f"--seed={number}"] for number in range(arguments.seeds or 0)] or [[]]:
        for cnf in arguments.instances:
            command = [*arguments.command.split(), *seed, str(cnf)]
            row = {}
            for n in arguments.workers:
                plan = command, n, arguments.margin, arguments.repeats
                row[n] = remembered(arguments.records, repr(plan), partial(estimate, *plan))
            results.setdefault(cnf.stem, []).append(row)
            print(cnf.stem, *seed, *(f"{n}: {run.seconds:.2f} s, {run.waiting:.1%} idle;"
                                     for n, run in row.items()), file=sys.stderr)
    print(tables(results, arguments.workers), end="")
    if arguments.plot:
        times = {name: [geometric_mean(row[n].seconds for row in seeds) for n in arguments.workers]
                 for name, seeds in results.items()}
        draw(curves_of(times), arguments.workers, arguments.plot, "simulated speed-up")


if __name__ == "__main__":
    main()
