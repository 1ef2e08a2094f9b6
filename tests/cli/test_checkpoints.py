"""--checkpoint, --simplified and --extend."""
import codecs
import json
import random
import re
import resource
import shutil
import signal
import time
from pathlib import Path

import pytest

DATA = Path(__file__).parent / "data"
ENDLESS = (900, 4500)
OFTEN = ("--checkpoint-interval=4ms", "--period=20000", "--simplify-interval=3000000")


@pytest.fixture
def checkpoint(tmp_path):
    return tmp_path / "run"


def wait_for(process, words):
    assert any(words in line for line in process.stdout)


def clauses_of(cnf):
    lines = [line.split() for line in cnf.read_text().splitlines() if line[0] not in "cp"]
    return [set(map(int, line[:-1])) for line in lines]


def satisfies(output, cnf):
    model = {int(word) for line in output.splitlines() if line[:1] == b"v"
             for word in line.split()[1:]}
    return all(clause & model for clause in clauses_of(cnf))


@pytest.mark.parametrize("size, threads", [((170, 800), 1), ((170, 800), 3), ((200, 840), 2)])
def test_a_killed_run_ends_as_an_unbroken_one_of_any_build(tutti, other_build, random_cnf,
                                                           tmp_path, size, threads):
    cnf, dice = random_cnf(*size), random.Random(threads)

    def arguments(name):
        return (f"-j{threads}", "--deterministic", *OFTEN, f"--checkpoint={tmp_path / name}", cnf,
                tmp_path / f"{name}.drat")

    unbroken = other_build("-q", *arguments("unbroken"))
    for build in (other_build, tutti, other_build):
        with build.start(*arguments("killed")) as process:
            any(b"saved" in line for line in process.stdout)
            time.sleep(dice.random() / 200)
            process.kill()
    resumed = tutti("-q", *arguments("killed"))
    assert unbroken.returncode in (10, 20)
    assert (resumed.returncode, resumed.stdout) == (unbroken.returncode, unbroken.stdout)
    assert (tmp_path / "killed.drat").read_bytes() == (tmp_path / "unbroken.drat").read_bytes()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP", "SIGXCPU"])
def test_a_signal_saves_and_the_counters_go_on(tutti, random_cnf, checkpoint, tmp_path, name):
    cnf, stats = random_cnf(*ENDLESS), tmp_path / "stats"
    with tutti.start("-j2", "--checkpoint", checkpoint, cnf) as process:
        wait_for(process, b"checkpoint 1 saved")
        time.sleep(0.3)
        process.send_signal(getattr(signal, name))
        output = process.stdout.read()
    assert process.returncode == 0 and b"checkpoint 2 saved" in output
    conflicts = int(re.search(rb"c (\d+) conflicts", output)[1])

    run = tutti("-j3", "--conflicts=5", "--checkpoint", checkpoint, "--stats-json", stats, cnf)
    assert f"after {conflicts} conflicts of 2 workers".encode() in run.stdout
    workers = json.loads(stats.read_text())["workers"]
    assert sum(worker["conflicts"] for worker in workers) == conflicts + 15
    assert sorted(path.name for path in tmp_path.iterdir()) == ["random.cnf", "run", "stats"]


def test_a_checkpoint_that_cannot_serve_is_refused_and_left(tutti, random_cnf, checkpoint,
                                                            tmp_path):
    cnf, proof, other = random_cnf(*ENDLESS), tmp_path / "proof", tmp_path / "other"
    common = ("-j1", "--conflicts=300", "--checkpoint", checkpoint)
    assert tutti(*common, cnf, proof).returncode == 0

    def expect(cause, *arguments):
        before = checkpoint.read_bytes(), proof.read_bytes()
        run = tutti("-q", *common, *arguments)
        assert (run.returncode, run.stdout) == (1, b"") and cause in run.stderr, run.stderr
        assert (checkpoint.read_bytes(), proof.read_bytes()) == before

    expect(b"of another formula", random_cnf(901, 4500, "another.cnf"), proof)
    expect(b"serves no assumptions", cnf, proof, "--assume=1")
    expect(b"has a proof", cnf)
    expect(b"as binary DRAT, not as text DRAT", cnf, proof, "--no-binary")
    expect(b"does not have them", cnf, other)
    expect(b"must be a plain file", cnf, "/dev/null")
    expect(b"does not go together", cnf, "--models=2")
    with tutti.start("-j1", "--deterministic", "--checkpoint", checkpoint, cnf, proof) as holder:
        wait_for(holder, b"resumed")
        holder.send_signal(signal.SIGSTOP)
        time.sleep(0.1)
        try:
            expect(b"in use by another run", cnf, proof)
        finally:
            holder.kill()
    proof.write_bytes(proof.read_bytes()[:2000])
    expect(b"does not have them", cnf, proof)

    assert tutti(*common, cnf, "--force").returncode == 0
    expect(b"made without a proof", cnf, proof)
    expect(b"made without a proof", cnf, "--verify")
    checkpoint.write_bytes(checkpoint.read_bytes()[:-1])
    expect(b"damaged or cut short", cnf)
    checkpoint.write_text("notes\n")
    expect(b"does not look like an earlier checkpoint", cnf)
    expect(b"not a checkpoint", cnf, "--force")


def test_the_spelling_of_the_file_does_not_matter(tutti, random_cnf, checkpoint):
    cnf = random_cnf(*ENDLESS)
    tutti("--conflicts=9", "--checkpoint", checkpoint, cnf)
    text = b"c moved\r\n" + cnf.read_bytes().replace(b"\n", b" \r\n")
    assert b"resumed" in tutti("--conflicts=9", "--checkpoint", checkpoint, stdin=text).stdout


def test_a_save_that_fails_warns_and_keeps_the_old_one(tutti, random_cnf, checkpoint):
    cnf = random_cnf(170, 800)
    tutti("-j1", "--conflicts=10", "--checkpoint", checkpoint, cnf)
    before = checkpoint.read_bytes()
    run = tutti("-q", "-j1", *OFTEN, "--checkpoint", checkpoint, cnf,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert run.returncode == 20 and b"was not saved" in run.stderr
    assert checkpoint.read_bytes() == before


@pytest.mark.parametrize("options", [["--verify"], ["--lrat", "out"], ["--verify", "out"]])
def test_the_proof_is_checked_across_resumptions(tutti, random_cnf, tmp_path, options):
    cnf = random_cnf(170, 800)
    for stops in range(100):
        run = tutti(cnf, *options, f"-j{1 + stops % 3}", "--conflicts=700", *OFTEN,
                    "--checkpoint=run", cwd=tmp_path)
        if run.returncode != 0:
            break
    assert stops > 0 and run.returncode == 20 and b"proof verified" in run.stdout
    assert (tmp_path / "out").exists() == ("out" in options)


@pytest.mark.parametrize("mode", ["--deterministic", "--no-deterministic"])
def test_another_tools_model_of_the_simplified_formula_extends(tutti, random_cnf, checkpoint,
                                                               tmp_path, mode):
    cnf, simplified, model = random_cnf(200, 700), tmp_path / "s.cnf", tmp_path / "model"
    run = tutti("-j2", mode, "--no-lucky", "--conflicts=0", "--checkpoint", checkpoint,
                "--simplified", simplified, cnf)
    assert run.returncode == 0 and int(simplified.read_text().split("p cnf")[1].split()[0]) < 200
    answer = tutti("--strict", simplified, "--result", tmp_path / "result").stdout
    wide = codecs.BOM_UTF16_LE + answer.decode().replace("\n", "\r\n").encode("utf-16-le")
    for text in answer, (tmp_path / "result").read_bytes(), wide:
        model.write_bytes(text)
        run = tutti("--checkpoint", checkpoint, "--extend", model, cnf)
        assert run.returncode == 10 and satisfies(run.stdout, cnf)

    for text, cause in [("s UNSATISFIABLE", b"model:1: expected the literals"),
                        ("c\n999 0", b"model:2: the simplified formula"),
                        ("1 -1 0", b"both values"), ("v 0", b"falsifies clause")]:
        model.write_text(text)
        run = tutti("-q", "--checkpoint", checkpoint, "--extend", model, cnf)
        assert (run.returncode, run.stdout) == (1, b"") and cause in run.stderr


def test_the_simplified_form_of_a_refuted_formula_is_refuted(tutti, tmp_path):
    simplified = tmp_path / "s.cnf"
    assert tutti("--simplified", simplified, stdin=b"p cnf 1 2\n1 0\n-1 0\n").returncode == 20
    assert tutti(simplified).returncode == 20


def test_a_verified_run_resumes_with_another_query_and_other_options(tutti, random_cnf, checkpoint):
    words = "--verify", "--checkpoint", checkpoint, random_cnf(170, 800)
    assert tutti(*words, "--conflicts=20", "--assume=1").returncode == 0
    assert tutti(*words, "--conflicts=20").returncode == 0
    refused = tutti(*words, checkpoint.with_suffix(".proof"))
    assert b"as binary SR, not as binary DRAT" in refused.stderr
    run = tutti(*words, "--no-symmetry")
    assert run.returncode == 20 and b"resumed" in run.stdout and b"proof verified" in run.stdout


def test_a_stored_checkpoint_of_each_release_resumes_with_its_proof(tutti, tmp_path):
    stored = sorted(DATA.glob("*.checkpoint"))
    assert stored
    for path in stored:
        shutil.copy(path, tmp_path / "run")
        shutil.copy(path.with_suffix(".drat"), tmp_path / "proof")
        run = tutti("--verify", "--checkpoint=run", DATA / "resumed.cnf", "proof", cwd=tmp_path)
        assert run.returncode == 20 and b"resumed from run" in run.stdout
