"""Threads, signals and forks. A call that fails to end makes a test hang, so none needs a clock."""
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

import tutti


def await_search(solver):
    before = solver.statistics()["conflicts"]
    while solver.statistics()["conflicts"] == before:
        time.sleep(0.005)


def once_searching(solver, action):
    thread = threading.Thread(target=lambda: (await_search(solver), action()), daemon=True)
    thread.start()
    return thread


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.fixture(autouse=True)
def handle_ctrl_c():
    """A shell makes its background jobs ignore the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_other_threads_run_during_a_call_and_may_only_interrupt_it(endless):
    solver = tutti.Solver(threads=2)
    solver.add_clauses(endless)
    with ThreadPoolExecutor() as pool:
        call = pool.submit(solver.solve)
        await_search(solver)
        try:
            for misuse in (solver.solve, solver.close, solver.model, lambda: solver.add_clause([])):
                with pytest.raises(tutti.UsageError, match="middle of a call"):
                    misuse()
        finally:
            solver.interrupt()
    assert call.result() is None and solver.report().reason == "interrupted"


def test_an_interrupt_waits_for_the_next_call_unless_it_is_cleared():
    solver = tutti.Solver()
    solver.interrupt()
    assert [solver.solve(), solver.solve()] == [None, True]
    solver.interrupt()
    solver.clear_interrupt()
    assert solver.solve()


@pytest.mark.parametrize("options, padding", [
    ({"threads": 1}, 0), ({"threads": 3}, 0), ({"threads": 3, "deterministic": True}, 0),
    ({"threads": 2, "simplify": False}, 300_000)])
def test_ctrl_c_ends_a_call_and_the_solver_goes_on(options, padding, endless):
    solver = tutti.Solver(**options)
    solver.add_clauses(endless)
    solver.add_clauses([v, v + 1, v + 2] for v in range(2000, 2000 + padding))
    with pytest.raises(KeyboardInterrupt):
        once_searching(solver, press_ctrl_c)
        solver.solve()
    assert solver.solve([1, -1]) is False


def test_a_signal_handler_that_returns_does_not_end_the_call(endless):
    solver = tutti.Solver(threads=1)
    solver.add_clauses(endless)
    went_on = threading.Event()
    signal.signal(signal.SIGINT, lambda *_: once_searching(
        solver, lambda: (went_on.set(), solver.interrupt())))
    once_searching(solver, press_ctrl_c)
    assert solver.solve() is None and went_on.is_set()


def test_ctrl_c_ends_the_reading_of_a_silent_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    solver = tutti.Solver()
    writers = []
    opener = threading.Thread(
        target=lambda: (writers.append(open(tmp_path / "pipe", "w")), press_ctrl_c()))
    with pytest.raises(KeyboardInterrupt):
        opener.start()
        solver.read(tmp_path / "pipe")
    writers[0].close()
    assert solver.solve()


def test_a_solver_works_on_both_sides_of_a_fork(random_clauses):
    solver = tutti.Solver(threads=3, solo_ticks=0)
    solver.add_clauses(random_clauses(0, 150, 800))
    assert solver.solve(conflicts=20) is None

    def child():
        result = solver.solve()
        solver.close()
        sys.exit(20 if result is False else 1)
    process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
    process.start()
    assert solver.solve() is False
    process.join(60)
    assert process.exitcode == 20


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_solvers_work_in_a_process_pool(method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert list(pool.map(count_models, [2, 3, 4])) == [3, 7, 15]
        with pytest.raises(tutti.UsageError, match="is not a literal"):
            pool.submit(count_models, 2**31).result()


def count_models(variables):
    with tutti.Solver(threads=2, solo_ticks=0) as solver:
        solver.add_clause(range(variables, 0, -1))
        return len(list(solver.models()))


def test_python_can_exit_while_a_daemon_thread_solves(endless):
    program = f"""if True:
        import threading, tutti
        solver = tutti.Solver(threads=2)
        solver.add_clauses({endless})
        threading.Thread(target=solver.solve, daemon=True).start()
        while not solver.statistics()["conflicts"]:
            pass"""
    run = subprocess.run([sys.executable], input=program, text=True, capture_output=True,
                         timeout=60)
    assert (run.returncode, run.stderr) == (0, "")


@pytest.mark.parametrize("threads", [0, 2])
def test_a_small_solver_does_not_read_up_on_the_machine_again(threads):
    def reads():
        return int(Path("/proc/self/io").read_text().split("syscr:")[1].split()[0])
    before = reads()
    for _ in range(300):
        assert tutti.Solver(threads=threads).solve([1])
    assert reads() - before < 300 * 5
