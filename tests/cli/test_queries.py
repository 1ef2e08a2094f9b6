import re
import signal

import pytest
from conftest import Tutti


def models(run):
    words = [int(word) for line in run.stdout.splitlines() if line.startswith(b"v ")
             for word in line.split()[1:]]
    ends = [index for index, word in enumerate(words) if word == 0]
    return [tuple(words[start + 1:end]) for start, end in zip([-1, *ends], ends)]


def test_all_92_ways_to_place_eight_queens_are_found(tutti, root):
    run = tutti(root / "tools/example.cnf", "--models", 0)
    assert (run.returncode, run.stdout.count(b"\ns ")) == (10, 1)
    assert len(models(run)) == len(set(models(run))) == 92
    assert len(models(tutti(root / "tools/example.cnf", "--models", 5))) == 5


def test_a_projection_tells_models_apart_by_its_variables(tutti):
    run = tutti("--models=0", "--project", "1-2", stdin=b"p cnf 4 2\n1 2 0\n3 4 0\n")
    assert sorted(models(run)) == [(-1, 2), (1, -2), (1, 2)]


@pytest.mark.parametrize("line", [b"c ind 1 2 0", b"c p show 2 0\nc p show 1 2 0"])
def test_the_files_projection_holds_for_models_unless_overridden(
        tutti: Tutti, line: bytes) -> None:
    formula = b"p cnf 4 1\n" + line + b"\n1 2 0\n"
    assert sorted(models(tutti("--models=0", stdin=formula))) == [(-1, 2), (1, -2), (1, 2)]
    assert sorted(models(tutti("--models=0", "--project=4", stdin=formula))) == [(-4,), (4,)]
    assert [len(model) for model in models(tutti(stdin=formula))] == [4]


def test_an_empty_projection_has_one_model(tutti: Tutti) -> None:
    assert models(tutti("--models=0", stdin=b"p cnf 2 1\nc p show 0\n1 2 0\n")) == [()]


def test_a_repeat_in_a_list_counts_once(tutti: Tutti) -> None:
    formula = b"p cnf 3 2\n3 0\n1 0\n"
    run = tutti("--models=0", "--project=3,3,2,1-3", stdin=formula)
    assert sorted(models(run)) == [(3, -2, 1), (3, 2, 1)]
    assert b"c failed assumptions: -3 0\n" in tutti("--assume=-3,-3", stdin=formula).stdout


def test_assumptions_hold_or_are_blamed(tutti):
    formula = b"p cnf 3 1\n1 2 0\n"
    assert models(tutti("--assume=-1,3", stdin=formula)) == [(-1, 2, 3)]
    run = tutti("--assume", "3,-1,-2", stdin=formula)
    assert run.returncode == 20
    assert b"c failed assumptions: -2 -1 0\n" in run.stdout
    for wrong in (["--assume=0"], ["--assume=1x"], ["--project=3-1"], ["--models=-1"]):
        assert tutti(*wrong, stdin=formula).returncode == 1


def test_an_incremental_file_is_answered_query_by_query(tutti):
    start = b"p inccnf\n1 2 0\na -1 -2 0\n-1 0\na -2 0\n"
    assert tutti(stdin=start).returncode == 20
    run = tutti(stdin=start + b"a 2 0\n-2 0\na 0\n")
    assert b"c query 2: UNSATISFIABLE\nc query 3: SATISFIABLE\n" in run.stdout
    assert (run.returncode, models(run)) == (10, [(-1, 2)])
    assert b"<stdin>:6:1: " in tutti(stdin=start + b"a 2").stderr


@pytest.mark.parametrize("count", [0, 10**12])
def test_a_list_of_models_that_is_cut_short_says_so(tutti: Tutti, count: int) -> None:
    with tutti.start("-q", "--models", count) as process:
        process.stdin.write(b"p cnf 60 0\n")
        process.stdin.close()
        assert process.stdout.readline() == b"s SATISFIABLE\n"
        process.send_signal(signal.SIGTERM)
        *lines, last = process.stdout.read().decode().splitlines()
    printed = sum(line.endswith(" 0") for line in lines)
    assert process.returncode == 0
    assert last == f"c the list of models is not complete; stopped after {printed}: SIGTERM"


def test_a_time_limit_leaves_a_list_of_models_incomplete(tutti: Tutti) -> None:
    run = tutti("-qn", "--models=0", "--time=0.05", stdin=b"p cnf 60 0\n")
    assert run.returncode == 0
    assert re.search(rb"\nc the list of models is not complete.*: time limit\n\Z", run.stdout)


@pytest.mark.parametrize("variables, words", [
    (3, "--models=2 --project=1-2147483647"), (3, "--project=2,1-2147483647"),
    (2147483647, "--models=2")])
def test_models_list_no_host_of_unused_variables(tutti: Tutti, variables: int, words: str) -> None:
    run = tutti("-q", *words.split(), stdin=b"p cnf %d 1\n1 2 3 0\n" % variables)
    assert (run.returncode, run.stdout) == (1, b"")
    assert b"the formula uses only 3" in run.stderr


def test_a_small_projection_of_a_huge_header_is_listed(tutti: Tutti) -> None:
    run = tutti("--models=0", "--project=1,2147483647", stdin=b"p cnf 2147483647 1\n1 0\n")
    assert sorted(models(run)) == [(1, -2147483647), (1, 2147483647)]
