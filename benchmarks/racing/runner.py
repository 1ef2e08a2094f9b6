"""Runs one solver on one instance, and judges how it ended."""
import json
import math
import os
import select
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

from . import model
from .records import RaceError, Record

ANSWERS = {10: "SAT", 20: "UNSAT"}


@dataclass(frozen=True)
class Solver:
    name: str
    command: str

    def argv(self, fields: dict[str, object]) -> list[str]:
        words = shlex.split(self.command if "{cnf}" in self.command else self.command + " {cnf}")
        for key, value in fields.items():
            words = [word.replace("{" + key + "}", str(value)) for word in words]
        return words


def run_limited(argv: list[str], limit: float, output: Path) -> tuple[int | None, float, float]:
    """Returns the exit code, or None at the limit, the wall seconds and the peak megabytes."""
    with output.open("wb") as sink:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(argv, stdin=subprocess.DEVNULL, stdout=sink,
                                       stderr=subprocess.STDOUT, start_new_session=True)
        except OSError as error:
            raise RaceError(f"cannot run {argv[0]}: {error.strerror}") from error
    handle = os.pidfd_open(process.pid)
    try:
        ended = bool(select.select([handle], [], [], None if limit == math.inf else limit)[0])
        seconds = time.perf_counter() - start
    finally:
        os.close(handle)
        os.killpg(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode if ended else None, min(seconds, limit), usage.ru_maxrss / 1024


def check_model(cnf: Path, output: Path) -> str:
    # In a process of its own: a child's peak memory starts from that of its parent.
    checker = [sys.executable, model.__file__, str(cnf), str(output)]
    return subprocess.run(checker, capture_output=True, text=True).stderr.strip()


def with_statistics(record: Record, path: Path) -> Record:
    if not record.solved or not path.exists():
        return record
    statistics = json.loads(path.read_text())
    workers = statistics["workers"]
    waited = sum(worker["wait_seconds"] for worker in workers)
    ticks = sum(worker["ticks"] for worker in workers)
    if len(workers) > 1:  # the services have had clocks of their own
        ticks += sum(worker["round_ticks"] + worker["enumeration_ticks"] + worker["walk_ticks"]
                     - worker["simplify_ticks"] for worker in workers)
    return replace(record, ticks=ticks,
                   waiting=waited / len(workers) / statistics["wall_seconds"])


def run(solver: Solver, cnf: Path, seed: int, limit: float, in_ticks: bool) -> Record:
    with tempfile.TemporaryDirectory() as scratch:
        output, result, stats = (Path(scratch, name) for name in ("output", "result", "stats"))
        argv = solver.argv({"cnf": cnf, "seed": seed, "result": result, "stats": stats})
        if in_ticks:
            argv += [f"--ticks={round(limit * 1e9)}", f"--seed={seed}", f"--stats-json={stats}"]
        code, seconds, memory = run_limited(argv, math.inf if in_ticks else limit, output)
        if code not in (*ANSWERS, 0 if in_ticks else None):
            last_words = output.read_bytes()[-500:].decode(errors="replace")
            raise RaceError(f"{solver.name} ended on {cnf.name} with exit code {code} and no "
                            f"answer:\n{last_words}")
        answer = ANSWERS.get(code or 0, "UNKNOWN")
        if answer == "SAT" and (fault := check_model(cnf, result if result.exists() else output)):
            raise RaceError(f"{solver.name} gave a wrong model for {cnf.name}: {fault}")
        record = Record(solver.name, solver.command, cnf.name, seed, limit, answer, seconds, memory,
                        in_ticks=in_ticks)
        return with_statistics(record, stats)
