"""The interpreter ends while daemon threads are inside the extension."""
import subprocess
import sys

import pytest

PROGRAM = """
import itertools, pathlib, random, sys, threading, time, tutti

dice = random.Random(0)
hard = [[dice.choice((v, -v)) for v in dice.sample(range(1, 1001), 3)] for _ in range(5000)]
formula, proof = pathlib.Path("f.cnf"), pathlib.Path("f.drat")
formula.write_text("p cnf 1 2\\n1 0\\n-1 0\\n")
proof.write_text("0\\n")


class Slow:
    "Each method gives up the GIL, in Python code that the extension has called."
    def __index__(self): time.sleep(0.002); return 1
    def __fspath__(self): time.sleep(0.002); return "f.cnf"
    def __iter__(self): time.sleep(0.002); return iter([1])


def slowly(items):
    for item in items:
        time.sleep(0.002)
        yield item


def work(started):
    solver = tutti.Solver(threads={threads})
    {setup}
    for _ in itertools.count():
        {call}
        started.set()


class Lingering:
    "Keeps the interpreter ending for long enough that every thread asks for the GIL."
    def __del__(self, sleep=time.sleep): sleep(0.1)


sys.modules["lingering"] = Lingering()
for started in [threading.Event() for _ in range(3)]:
    threading.Thread(target=work, args=[started], daemon=True).start()
    started.wait()
"""


@pytest.mark.parametrize("threads, setup, call", [
    (1, "", "solver.solve([1])"),
    (2, "solver.add_clauses(hard)", "solver.solve(time=0.02)"),
    (1, "", "solver.simplify()"),
    (2, "", "solver.read('f.cnf')"),
    (2, "solver.read(formula)", "solver.verify('f.drat')"),
    (1, "", "solver.write_expansion('/dev/null')"),
    (1, "", "tutti.Solver(threads=1, proof='/dev/null')"),
    (1, "", "solver.add_clauses(slowly([[1], [2]]))"),
    (1, "", "solver.add_clause([Slow()])"),
    (1, "", "solver.add_clause(Slow())"),
    (1, "", "solver.read(Slow())")])
def test_python_exits_cleanly_whatever_daemon_threads_are_calling(threads, setup, call, tmp_path):
    program = PROGRAM.format(threads=threads, setup=setup, call=call)
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True,
                         text=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, "")
