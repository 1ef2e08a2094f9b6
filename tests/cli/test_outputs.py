"""What an output may replace, and that it is whole or absent."""
import json
import os
import re
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import Tutti

UNSAT = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
WHOLE = ["--core", "--expansion", "--lrat", "--result", "--stats-json"]
# The input comes first, so that the file follows each of these.
ALL = [*WHOLE, "--record", "--binary", "--no-binary", "--lrat --no-binary", "--sr"]


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "f.cnf").write_text(UNSAT)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("option", ALL)
def test_only_force_replaces_a_text_or_a_bare_formula(tutti: Tutti, option: str) -> None:
    out = Path("out")
    for text in "add salt\n", "1 2 0\n-1 0\n", '{\n  "version": "1.0",\n  "name": "x"\n}\n':
        out.write_text(text)
        run = tutti("f.cnf", *option.split(), out)
        assert (run.returncode, out.read_text()) == (1, text)
        assert b"--force" in run.stderr
    assert tutti("--force", "f.cnf", *option.split(), out).returncode == 20
    assert out.read_bytes() != text.encode()
    assert tutti("--force", "f.cnf", *option.split(), "./f.cnf").returncode == 1
    assert Path("f.cnf").read_text() == UNSAT


@pytest.mark.parametrize("option", ALL)
def test_an_earlier_output_is_replaced_whole_or_cut(tutti: Tutti, random_cnf, option: str) -> None:
    assert tutti(random_cnf(170, 800), "-j1", *option.split(), "first").returncode == 20
    whole = Path("first").read_bytes()
    for earlier in whole, whole[:-len(whole) // 3], b"":
        Path("copy").write_bytes(earlier)
        assert tutti("f.cnf", *option.split(), "copy").returncode == 20


def test_an_output_of_another_kind_is_kept(tutti: Tutti) -> None:
    assert tutti("f.cnf", "proof", "--result=result", "--core=core").returncode == 20
    for words in "--result=proof", "result", "--expansion=core":
        assert tutti("f.cnf", words).returncode == 1
    assert sorted(os.listdir()) == ["core", "f.cnf", "proof", "result"]


def test_a_text_proof_that_reads_like_a_formula_is_known_by_its_mark(
        tutti: Tutti, random_cnf) -> None:
    try:
        os.setxattr("f.cnf", "user.test", b"")
    except OSError:
        pytest.skip("needs extended attributes")
    words = [random_cnf(900, 4500), "proof", "--no-binary", "--no-simplify", "--conflicts=3", "-j1"]
    assert [tutti(*words).returncode for _ in range(2)] == [0, 0]
    lemmas = Path("proof").read_text()
    assert lemmas and "d" not in lemmas
    Path("proof").write_text(lemmas + "1 2 0\n")
    assert tutti(*words).returncode == 1


@pytest.mark.parametrize("option", WHOLE)
def test_a_write_that_fails_leaves_nothing(tutti: Tutti, option: str) -> None:
    assert tutti("f.cnf", "-j1", option, "out").returncode == 20
    room = Path("out").stat().st_size * 9 // 10
    run = tutti("f.cnf", "-j1", option, "out",
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert (run.returncode, os.listdir()) == (1, ["f.cnf"])
    assert b"out: cannot write: File too large" in run.stderr


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_in_the_middle_of_a_result_leaves_nothing(tutti: Tutti, number: int) -> None:
    Path("f.cnf").write_text("p cnf 2000000000 0\n")
    with tutti.start("-q", "f.cnf", "--result=out") as process:
        written = re.compile(r"wchar: \d{7}")
        while not written.search(Path(f"/proc/{process.pid}/io").read_text()):
            assert process.poll() is None
        process.send_signal(number)
    assert (process.returncode, os.listdir()) == (-number, ["f.cnf"])


EARLIER = ["--lrat", "f.cnf", "lrat", "--core=core", "--result=result", "--stats-json=stats"]


@pytest.mark.parametrize("fault", ["", "--threads=many", "--branching=psychic", "--colour", "-j"])
def test_an_error_leaves_no_earlier_answer(tutti: Tutti, fault: str) -> None:
    assert tutti(*EARLIER, "--expansion=clauses").returncode == 20
    Path("f.cnf").write_text(UNSAT if fault else "p cnf 1 1\nx y\n")
    assert tutti(*EARLIER, "--expansion=clauses", *fault.split()).returncode == 1
    assert os.listdir() == ["f.cnf"]


@pytest.mark.parametrize("encoding", ["--binary", "--no-binary"])
def test_a_misspelt_check_costs_an_lrat_proof_but_no_drat(tutti: Tutti, encoding: str) -> None:
    assert tutti("f.cnf", "drat", encoding).returncode == 20
    assert tutti("f.cnf", "lrat", encoding, "--lrat").returncode == 20
    for proof in "drat", "lrat":
        assert tutti("f.cnf", "--chek", proof, "--lrat", "out").returncode == 1
    assert sorted(os.listdir()) == ["drat", "f.cnf"]


def test_earlier_answers_are_gone_before_the_run_can_be_killed(tutti: Tutti, random_cnf) -> None:
    assert tutti(*EARLIER).returncode == 20
    random_cnf(900, 4500, "f.cnf")
    with tutti.start(*EARLIER) as process:
        assert process.stdout.readline().startswith(b"c Tutti")
        process.kill()
    assert os.listdir() == ["f.cnf"]


def test_a_satisfiable_formula_leaves_no_core(tutti: Tutti) -> None:
    assert tutti(*EARLIER).returncode == 20
    Path("f.cnf").write_text("p cnf 1 1\n1 0\n")
    assert tutti(*EARLIER).returncode == 10
    assert sorted(os.listdir()) == ["f.cnf", "result", "stats"]
    assert Path("result").read_text() == "SAT\n1 0\n"


def test_a_link_and_the_permissions_stay(tutti: Tutti) -> None:
    Path("folder").mkdir()
    Path("link").symlink_to("folder/result")
    assert tutti("f.cnf", "--result=link").returncode == 20
    Path("folder/result").chmod(0o660)
    assert tutti("f.cnf", "--result=link").returncode == 20
    assert Path("link").is_symlink() and Path("link").stat().st_mode & 0o777 == 0o660
    assert (os.listdir("folder"), Path("link").read_text()) == (["result"], "UNSAT\n")


def test_a_descriptor_is_written_through(tutti: Tutti) -> None:
    assert tutti("-q", "f.cnf", "--result=/dev/stdout").stdout == b"UNSAT\ns UNSATISFIABLE\n"
    Path("log").write_text("notes\n")
    with open("log", "a") as log:
        subprocess.run([tutti.path, "-q", "f.cnf", "--result=/dev/stdout"], stdout=log)
        tutti("f.cnf", f"--result=/dev/fd/{log.fileno()}", pass_fds=[log.fileno()])
    assert Path("log").read_text() == "notes\nUNSAT\ns UNSATISFIABLE\nUNSAT\n"
    with open("stats", "w+") as stats:
        tutti("f.cnf", f"--stats-json=/dev/fd/{stats.fileno()}", pass_fds=[stats.fileno()])
        assert json.load(stats)["result"] == "UNSATISFIABLE"
