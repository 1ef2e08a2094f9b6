"""Runs under `ulimit -v` and peaks of memory, which a sanitized build cannot show."""
import json
import os
import resource
from collections.abc import Callable
from pathlib import Path

import pytest
from conftest import Tutti, room_for_threads


def limited(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)


def test_a_zstd_window_that_does_not_fit_is_no_damage(tutti):
    text = b"p cnf 1 1\n1 0\n"
    window_of_2_gb = b"\x28\xb5\x2f\xfd\x00\xa8"
    packed = window_of_2_gb + (len(text) << 3 | 1).to_bytes(3, "little") + text
    assert tutti("-q", "-j1", stdin=packed).returncode == 10
    run = tutti("-q", "-j1", stdin=packed, preexec_fn=limited(1000))
    assert (run.returncode, run.stdout) == (0, b"s UNKNOWN\n")
    assert b"out of memory" in run.stderr


@pytest.mark.parametrize("mode", ["--deterministic", "--no-deterministic"])
@pytest.mark.parametrize("threads", range(6))
def test_a_run_that_is_short_of_threads_answers_or_says_why_not(
        tutti: Tutti, random_cnf: Callable[..., Path], mode: str, threads: int) -> None:
    run = tutti("-q", "-j4", mode, random_cnf(200, 900), preexec_fn=room_for_threads(threads))
    if run.returncode == 20:
        assert run.stdout == b"s UNSATISFIABLE\n"
    else:
        assert (run.returncode, run.stdout) == (0, b"s UNKNOWN\n")
        assert b"out of memory" in run.stderr or b"thread" in run.stderr


def test_a_run_without_any_thread_names_the_cause(tutti: Tutti) -> None:
    run = tutti("-q", "-j1", stdin=b"p cnf 1 1\n1 0\n", preexec_fn=room_for_threads(0))
    assert (run.returncode, run.stdout) == (0, b"s UNKNOWN\n")
    assert b"cannot start a thread" in run.stderr


def peak_megabytes(tutti, tmp_path, *arguments):
    statistics = tmp_path / "statistics.json"
    assert tutti("-q", "--stats-json", statistics, *arguments).returncode == 20
    return json.loads(statistics.read_text())["peak_memory_mb"]


def test_far_too_many_workers_stay_under_the_cap(tutti, random_cnf, tmp_path):
    assert peak_megabytes(tutti, tmp_path, "-j1024", "--memory=100", random_cnf(200, 950)) < 100


def test_checking_a_deterministic_run_takes_memory_by_the_cores(tutti, random_cnf, tmp_path):
    def on_two_cores(*arguments):
        allowed = sorted(os.sched_getaffinity(0))[:2]
        return tutti(*arguments, preexec_fn=lambda: os.sched_setaffinity(0, allowed))
    run = "-j64", "--deterministic", random_cnf(200, 920)
    unchecked = peak_megabytes(on_two_cores, tmp_path, *run)
    assert peak_megabytes(on_two_cores, tmp_path, "--verify", *run) < 1.5 * unchecked
