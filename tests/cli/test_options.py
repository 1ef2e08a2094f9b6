"""The grammar of the command line and of TUTTI_OPTIONS."""
import json
import os
from pathlib import Path

import pytest
from conftest import Tutti

SAT = b"p cnf 2 1\n1 2 0\n"


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    (tmp_path / "f.cnf").write_bytes(SAT)
    return tmp_path


@pytest.mark.parametrize("word, value", [
    ("false", False), ("0", False), ("OFF", False), ("no", False), ("disable", False),
    ("True", True), ("1", True), ("on", True), ("yes", True)])
def test_a_word_of_truth_after_a_switch_is_its_value(tutti: Tutti, folder: Path, word: str,
                                                     value: bool) -> None:
    for words, expected in [(["f.cnf", "--deterministic", word], value),
                            (["--deterministic", word, "f.cnf"], value),
                            (["f.cnf", "--no-deterministic", word], not value)]:
        assert tutti(*words, "--stats-json=stats", cwd=folder).returncode == 10
        assert json.loads((folder / "stats").read_text())["deterministic"] is expected
        assert sorted(os.listdir(folder)) == ["f.cnf", "stats"]


def test_the_commands_own_switches_take_values_too(tutti: Tutti, folder: Path) -> None:
    run = tutti("f.cnf", "--quiet", "false", "--no-model", "0", "--lrat", "off", cwd=folder)
    assert run.stdout.startswith(b"c Tutti") and b"\nv " in run.stdout
    assert os.listdir(folder) == ["f.cnf"]


@pytest.mark.parametrize("words", ["-q false", "-qn 0", "-v 2", "--eliminate n", "--sweep 2",
                                   "--probe disabled"])
def test_what_may_be_a_value_or_a_file_is_refused(tutti: Tutti, folder: Path, words: str) -> None:
    run = tutti("f.cnf", *words.split(), cwd=folder)
    assert (run.returncode, os.listdir(folder)) == (1, ["f.cnf"])
    assert b"may be a value or a file" in run.stderr


def test_a_file_may_follow_a_switch(tutti: Tutti, folder: Path) -> None:
    for name in "f", "17", "false":
        (folder / name).write_bytes(b"p cnf 1 2\n1 0\n-1 0\n")
    assert tutti("--deterministic", "f.cnf", cwd=folder).returncode == 10
    for words in ["f"], ["17"], ["./false"], ["--", "false"]:
        assert tutti("--deterministic", *words, cwd=folder).returncode == 20


def test_limits_take_units_and_exponents(tutti: Tutti, random_cnf) -> None:
    run = tutti(random_cnf(900, 4500), "-j1", "--time", "2h", "--memory", "8G", "--conflicts",
                "1e2", env={**os.environ, "TUTTI_OPTIONS": "--time 01:00:00"})
    assert b"c 100 conflicts" in run.stdout
    assert b"c models: 3\n" in tutti("--models", "1e3", stdin=SAT).stdout


@pytest.mark.parametrize("words, hint", [
    ("--no-elimnate", "--no-eliminate"), ("--thread=3", "--threads"), ("--modles 2", "--models"),
    ("--stats x", "--stats-json"), ("--branching vsdis", "vsids"), ("--restart lubi:5", "luby")])
def test_a_misspelling_gets_the_nearest_name(tutti: Tutti, words: str, hint: str) -> None:
    run = tutti(*words.split(), stdin=SAT)
    assert (run.returncode, run.stdout) == (1, b"")
    assert run.stderr.decode().endswith(f"did you mean '{hint}'?\n")


@pytest.mark.parametrize("defaults", ["--thread 2", "--threads", "stray", "--time soon"])
def test_a_fault_in_the_environment_is_named_as_such(tutti: Tutti, folder: Path,
                                                     defaults: str) -> None:
    run = tutti("f.cnf", cwd=folder, env={**os.environ, "TUTTI_OPTIONS": defaults})
    assert (run.returncode, run.stdout) == (1, b"")
    assert run.stderr.startswith(b"tutti: TUTTI_OPTIONS: ")
