import subprocess

import pytest


@pytest.mark.parametrize("margin, seconds, waited", [(0, 9, 2), (1, 7, 0), (9, 7, 0)])
def test_the_critical_path_follows_the_margin_rule(root, monkeypatch, margin, seconds, waited):
    monkeypatch.syspath_prepend(root / "benchmarks")
    from racing.simulation import critical_path
    assert critical_path([[3, 1, 3], [1, 3, 1]], margin) == (seconds, waited)


def test_repeats_keep_the_least_time_of_each_period_up_to_the_answer(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "benchmarks")
    from racing.simulation import least_periods
    reports = [{"winner": 1, "workers": [{"period_seconds": times} for times in run]}
               for run in ([[1, 9, 5, 5], [4, 2]], [[2, 3, 1], [3, 8]])]
    assert least_periods(reports) == [[1, 3], [3, 2]]


def test_the_simulation_has_a_column_for_each_count(root, tutti, random_cnf):
    table = subprocess.run([root / "benchmarks/simulate", random_cnf(150, 700), "--workers=1,4",
                            "--seeds=2", "--repeats=2", "--command", tutti.path],
                           capture_output=True, text=True).stdout
    assert table.startswith("| simulated | 1 | 4 |")
    assert "| speed-up, geometric mean | 1.0 |" in table
