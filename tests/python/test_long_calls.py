"""Lists of models, progress, and structure in a call of the library."""
import itertools
import math

import pytest

import tutti


def choose(count, among, **options):
    solver = tutti.Solver(**options)
    solver.add_at_most(range(1, among + 1), count)
    solver.add_at_least(range(1, among + 1), count)
    return solver


@pytest.mark.parametrize("threads", [1, 3])
def test_each_model_comes_once_and_in_the_same_order_each_time(threads):
    first, second = (list(choose(5, 16, threads=threads, deterministic=True).models())
                     for _ in range(2))
    assert first == second and len(set(map(tuple, first))) == len(first) == math.comb(16, 5)
    assert all(sum(literal > 0 for literal in model) == 5 for model in first)


def test_the_progress_of_a_list_grows_to_the_whole():
    shares = []
    models = choose(6, 20, threads=2).models(
        progress=lambda report: report.progress and shares.append(report.progress.share))
    assert sum(1 for _ in models) == math.comb(20, 6)
    assert 0 < shares[len(shares) // 2] < shares[-1] == pytest.approx(1)


def test_an_exception_of_the_callback_stops_the_call(endless):
    def give_up(report):
        raise TimeoutError(report.wall_seconds)
    solver = tutti.Solver(threads=2)
    solver.add_clauses(endless)
    with pytest.raises(TimeoutError):
        solver.solve(progress=give_up)
    assert solver.solve([1, -1]) is False


def test_only_a_verbose_solver_prints(capsys):
    assert choose(2, 5).solve()
    assert capsys.readouterr().out == ""
    assert choose(2, 5, verbose=True).solve()
    assert "c satisfiable after" in capsys.readouterr().out


def test_counting_refutes_a_roster_under_an_assumption():
    solver = tutti.Solver(threads=1, one_shot_ticks=100_000, ticks=500_000_000)
    shifts = [range(1 + shift, 241, 12) for shift in range(12)]
    for first in range(1, 241, 12):
        solver.add_at_most(range(first, first + 12), 3)
    for people in shifts:
        solver.add_at_least(people, 5)
    solver.add_at_least(itertools.chain(shifts[0], [-241]), 6)
    assert solver.solve([241]) is False
    assert solver.solve() is True
