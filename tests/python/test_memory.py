"""A call that lacks memory or a thread raises, since None would be read as "unsatisfiable"."""
import subprocess
import sys

import pytest

import tutti
from tutti.pysat import Tutti

PROGRAM = """
import pathlib, resource, tutti, tutti.pysat

{setup}
size = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + ({spare} << 20), resource.RLIM_INFINITY))
try:
    print("returned", {call})
except MemoryError as error:
    print("MemoryError", error)
"""
CHAIN = "([v, v + 1, v + 2] for v in range(1, 200_000))"


def with_little_memory(setup, call, spare, folder):
    program = PROGRAM.format(setup=setup, call=call, spare=spare)
    run = subprocess.run([sys.executable, "-c", program], cwd=folder, capture_output=True,
                         text=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


@pytest.mark.parametrize("call", [
    "solver.solve()", "solver.solve(conflicts=10)", "solver.simplify()", "next(solver.models([1]))",
    "solver.fixed(1)", "solver.propagate([1])"])
def test_memory_runs_out_without_any_limit(call, tmp_path):
    setup = f"solver = tutti.Solver(threads=1); solver.add_clauses({CHAIN})"
    assert with_little_memory(setup, call, 8, tmp_path).startswith("MemoryError")


@pytest.mark.parametrize("call", ["solver.solve()", "solver.solve_limited()"])
def test_memory_runs_out_under_pysat(call, tmp_path):
    setup = f"solver = tutti.pysat.Tutti({CHAIN}); solver.nof_vars()"
    assert with_little_memory(setup, call, 8, tmp_path) == "MemoryError out of memory\n"


def test_memory_runs_out_in_the_check_of_a_proof(tmp_path):
    (tmp_path / "proof").write_text("0\n")
    # The first check leaves the stack of its thread for the second.
    setup = ("solver = tutti.Solver(threads=1); solver.verify('proof'); "
             f"solver.add_clauses({CHAIN})")
    assert (with_little_memory(setup, "solver.verify('proof')", 4, tmp_path)
            == "MemoryError out of memory\n")


@pytest.mark.parametrize("call", ["solver.solve()", "solver.read('/dev/null')"])
def test_a_thread_is_refused(call, tmp_path):
    setup = "solver = tutti.Solver(threads=4, solo_ticks=0); solver.add_clause([1, 2])"
    assert with_little_memory(setup, call, 1, tmp_path).startswith(
        "MemoryError the system has no thread")


@pytest.mark.parametrize("call", [
    tutti.Solver.solve, tutti.Solver.simplify, tutti.Solver.clauses, lambda s: s.fixed(1),
    lambda s: list(s.models()), lambda _: Tutti([[1]], memory=1).solve_limited()])
def test_no_worker_fits_under_the_option(call):
    solver = tutti.Solver(threads=1, memory=1)
    solver.add_clause([1, 2])
    with pytest.raises(MemoryError, match="memory limit"):
        call(solver)
