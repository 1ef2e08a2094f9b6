import subprocess

import pytest


@pytest.fixture
def schedule(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benchmarks")
    from racing import schedule
    return schedule


@pytest.mark.parametrize("margin, seconds", [(0, 9), (1, 7), (9, 7)])
def test_the_critical_path_follows_the_margin_rule(schedule, margin, seconds):
    assert schedule.lay_out([[3, 1, 3], [1, 3, 1]], [], margin, False) == (seconds, 0)


def test_tasks_fill_the_time_that_a_worker_would_wait(schedule):
    steps = [schedule.Step(period, 1, [2]) for period in range(1, 5)]
    assert schedule.lay_out([[3] * 4, [1] * 4], [steps], 0, False) == (12, 8)


@pytest.mark.parametrize("slots, seconds", [(1, 9), (2, 5), (4, 3)])
def test_a_step_takes_no_more_cores_than_its_slots_and_follows_the_last(schedule, slots, seconds):
    steps = [schedule.Step(0, 1, [1]), schedule.Step(9, slots, [2] * 4)]
    assert schedule.lay_out([[]] * 4, [steps], 10, True) == (seconds, 9)


def test_repeats_keep_the_least_time_of_each_period_up_to_the_answer(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benchmarks")
    from racing.simulation import least_periods
    reports = [{"winner": 1, "workers": [{"period_seconds": times} for times in run]}
               for run in ([[1, 9, 5, 5], [4, 2]], [[2, 3, 1], [3, 8]])]
    assert least_periods(reports) == [[1, 3], [3, 2]]


def test_the_simulation_has_a_column_for_each_count(root, tutti, random_cnf, tmp_path):
    table = subprocess.run([root / "benchmarks/simulate", random_cnf(150, 700), "--workers=1,4",
                            "--seeds=2", "--repeats=2", "--command", tutti.path,
                            "--plot", tmp_path / "plot.svg"], capture_output=True, text=True).stdout
    assert "simulated speed-up" in (tmp_path / "plot.svg").read_text()
    assert table.startswith("| simulated | 1 | 4 |")
    assert "| speed-up, geometric mean | 1.0 |" in table


def test_a_simulation_resumes_without_the_solver(root, tutti, random_cnf, tmp_path):
    solver = tmp_path / "tutti"
    solver.symlink_to(tutti.path)
    command = [root / "benchmarks/simulate", random_cnf(150, 700), "--workers=1,4",
               "--command", solver, "--records", tmp_path / "records"]
    first = subprocess.run(command, capture_output=True, check=True).stdout
    solver.unlink()
    assert subprocess.run(command, capture_output=True, check=True).stdout == first


def test_the_speedup_has_a_column_for_each_power_of_two_and_a_plot(root, tutti, random_cnf,
                                                                   tmp_path):
    random_cnf(150, 700)
    table = subprocess.run([root / "benchmarks/speedup", tmp_path, "--threads=5", "--command",
                            tutti.path, "--out", tmp_path / "out"],
                           capture_output=True, text=True).stdout
    assert table.startswith("| speed-up by threads | 1 | 2 | 4 | 5 |")
    assert "| geometric mean | 1.00 |" in table
    assert "speed-up over one thread" in (tmp_path / "out/speedup.svg").read_text()
