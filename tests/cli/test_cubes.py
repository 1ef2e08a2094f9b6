"""`p inccnf` files, --split, --conquer, and what a run says of its progress."""
import itertools
import json
import os
import pty
import re
import subprocess

import pytest


def with_cubes(cnf, cubes):
    clauses = cnf.read_text().split("\n", 1)[1]
    path = cnf.with_suffix(".icnf")
    path.write_text("p inccnf\n" + clauses
                    + "".join(f"a {' '.join(map(str, cube))} 0\n" for cube in cubes))
    return path


def signs(depth):
    return list(itertools.product(*((v, -v) for v in range(1, depth + 1))))


def cubes_in(path):
    return [tuple(map(int, line.split()[1:-1])) for line in path.read_text().splitlines()
            if line.startswith("a ")]


@pytest.fixture
def refutable(random_cnf):
    return random_cnf(150, 720)


def test_covering_cubes_give_one_proof_of_the_formula(tutti, refutable, tmp_path):
    cubes = with_cubes(refutable, signs(6))
    run = tutti("-j2", "--verify", "--stats-json=json", cubes, "drat", cwd=tmp_path)
    assert run.returncode == 20 and run.stdout.count(b"proof verified") == 1
    document = json.loads((tmp_path / "json").read_text())
    assert (document["cubes"], document["open_cubes"], document["covered"]) == (64, 0, True)
    assert tutti("--check", "drat", refutable, cwd=tmp_path).returncode == 0
    assert tutti("--lrat", "--core=core", cubes, "lrat", cwd=tmp_path).returncode == 20
    assert (tmp_path / "lrat").stat().st_size > 0
    assert tutti("core", cwd=tmp_path).returncode == 20


@pytest.mark.parametrize("depth, options, branching", [
    (7, [], {"vsids"}), (0, ["--conquer"], {"vsids"}), (2, [], {"distance", "vsids", "chb"}),
    (7, ["--preset=unsat"], {"distance", "vsids", "chb"}), (7, ["--branching=lrb"], {"lrb"})])
def test_many_cubes_take_the_place_of_the_portfolio(tutti, refutable, tmp_path, depth, options,
                                                    branching):
    path = with_cubes(refutable, signs(depth)) if depth else refutable
    assert tutti("-j3", "--stats-json=json", *options, path, cwd=tmp_path).returncode == 20
    workers = json.loads((tmp_path / "json").read_text())["workers"]
    assert {worker["branching"] for worker in workers} == branching


def test_cubes_that_do_not_cover_say_so_even_when_quiet(tutti, tmp_path):
    run = tutti("-q", "--verify", "--stats-json=json", "--core=core", cwd=tmp_path,
                stdin=b"p inccnf\n1 0\n2 3 0\na -1 2 0\na -1 -2 0\n")
    assert run.returncode == 20
    assert run.stdout == (b"c the cubes do not cover the formula: they are refuted, but it has a "
                          b"model outside them\ns UNSATISFIABLE\n")
    assert json.loads((tmp_path / "json").read_text())["covered"] is False
    assert not (tmp_path / "core").exists()


def test_a_split_is_solved_in_slices_or_whole(tutti, random_cnf, tmp_path):
    formula, cubes = random_cnf(200, 920), tmp_path / "cubes.icnf"
    assert tutti("--split=40", "--cubes", cubes, formula).returncode == 0
    assert len(cubes_in(cubes)) == 40
    part = tutti("--cube-range=39-50", cubes)
    assert part.returncode == 20 and b"do not cover" in part.stdout
    assert re.findall(rb"c query (\d+)", part.stdout) == [b"39", b"40"]
    assert b"cubes do not" not in tutti(cubes).stdout
    assert b"there are only 40 cubes" in tutti("--cube-range=41", cubes).stderr


def test_the_cubes_that_a_limit_leaves_open_are_written_with_the_constraints(tutti, random_cnf):
    path = with_cubes(random_cnf(900, 4500), [(1, -1), (2,), (3, 4), (5, -5)])
    path.write_text(path.read_text().replace("inccnf\n", "inccnf\nx 7 8 0\nk 2 7 8 9 0\n"))
    rest = path.with_name("rest.icnf")
    run = tutti("-q", "--cube-conflicts=50", "--cubes", rest, path)
    assert (run.returncode, run.stdout) == (0, b"c cubes left open: 2 of 4\ns UNKNOWN\n")
    assert cubes_in(rest) == [(2,), (3, 4)]
    assert "\nx 7 8 0\nk 2 7 8 9 0\n" in rest.read_text()
    assert tutti("--time=0.3", "--cubes", rest, path).returncode == 0
    assert {(2,), (3, 4)} <= set(cubes_in(rest))


@pytest.mark.parametrize("words, text, cause", [
    ("--split=4", b"p cnf 1 0\n", b"needs a file for the cubes"),
    ("--cube-range=2-1", b"p cnf 1 0\n", b"a range from 1 up"),
    ("--cube-range=1-2", b"p cnf 1 0\n", b"need a 'p inccnf' file"),
    ("--split=4 --cubes=c", b"p inccnf\na 1 0\n", b"do not apply to incremental CNF"),
    ("--cube-range=1", b"p inccnf\na 1 0\n1 0\na 2 0\n", b"all its clauses before"),
    ("--record=r", b"p inccnf\na 1 0\na 2 0\n", b"can be recorded")])
def test_options_that_do_not_fit_the_file_are_refused(tutti, tmp_path, words, text, cause):
    run = tutti(*words.split(), stdin=text, cwd=tmp_path)
    assert run.returncode == 1 and cause in run.stderr


def test_conquering_repeats_on_any_build(tutti, other_build, refutable, tmp_path):
    words = "--conquer", "--conquer-ticks=1e5", "--opening-conflicts=0", "-j3", "--deterministic"
    assert tutti(*words, refutable, tmp_path / "a").returncode == 20
    assert other_build(*words, refutable, tmp_path / "b").returncode == 20
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert tutti("--check", tmp_path / "a", refutable).returncode == 0


def test_a_list_of_models_has_a_proof_and_says_whether_it_is_complete(tutti, root, tmp_path):
    def listed(count):
        tutti(root / "tools/example.cnf", "drat", "--expansion=all.cnf", "--stats-json=json", "-j2",
              f"--models={count}", cwd=tmp_path)
        document = json.loads((tmp_path / "json").read_text())
        checked = tutti("--check", "drat", "all.cnf", cwd=tmp_path).returncode == 0
        return document["models"], document["complete"], checked

    assert listed(0) == (92, True, True)
    assert listed(50) == (50, False, False)


def test_progress_is_a_line_in_a_log_and_a_bar_on_a_terminal(tutti, random_cnf):
    formula = random_cnf(60, 100)
    with tutti.start("-n", "--models=0", formula) as process:
        line = next(line for line in process.stdout if b"% done" in line)
        process.terminate()
    assert re.match(rb"c models: [\d.]+% done, \d+ found, about .* left\n", line)

    screen, terminal = pty.openpty()
    with subprocess.Popen([tutti.path, "-n", "--models=0", formula], stdout=subprocess.DEVNULL,
                          stderr=terminal) as process:
        shown = os.read(screen, 100)
        process.terminate()
    os.close(terminal)
    os.close(screen)
    assert re.match(rb"\r\[[#.]+\] models: ", shown)


@pytest.mark.parametrize("count", range(1, 40, 3))
def test_a_list_ends_at_its_count_also_just_as_the_other_workers_join(tutti, count):
    run = tutti("-q", "-j2", "--deterministic", "--period=20000", "--solo-ticks=3000",
                f"--models={count}", stdin=b"p cnf 10 1\n1 2 3 4 5 6 7 8 9 10 0\n")
    assert (run.returncode, run.stdout.count(b" 0\n")) == (10, count)
