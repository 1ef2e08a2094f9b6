import json
import os
import time
from pathlib import Path

import pytest
from conftest import Tutti

BUSY = ("--period=20000", "--simplify-interval=500000", "--simplify-pace=5")


def outcome(tutti, cnf, *arguments, prove=True, **more):
    proof, stats = cnf.with_suffix(".drat"), cnf.with_suffix(".json")
    run = tutti("-q", cnf, *[proof] * prove, "--stats-json", stats, *arguments, **more)
    assert run.stderr == b""
    report = json.loads(stats.read_text())
    counters = [{name: value for name, value in worker.items()
                 if name != "cpu" and not name.endswith("_seconds")}
                for worker in report["workers"]]
    return run.stdout, report["winner"], counters, prove and proof.read_bytes()


@pytest.mark.parametrize("size, options", [
    ((170, 680), ["-j2"]), ((170, 800), ["-j3"]), ((170, 800), ["-j8"]),
    ((900, 4500), ["-j3", "--time=0.3"])])
def test_a_replay_repeats_a_free_running_run_on_one_core(tutti, random_cnf, size, options):
    cnf = random_cnf(*size)
    record = cnf.with_suffix(".rec")
    first = outcome(tutti, cnf, "--record", record, *BUSY, *options)
    one_core = {min(os.sched_getaffinity(0))}
    assert outcome(tutti, cnf, "--replay", record) == first
    assert outcome(tutti, cnf, "--replay", record,
                   preexec_fn=lambda: os.sched_setaffinity(0, one_core)) == first


@pytest.mark.parametrize("recorded, replayed, options", [
    (False, False, []), (True, False, []), (False, True, ["--no-structure"]),
    (False, True, ["--no-simplify", "--no-enumerate"])])
def test_a_replay_is_the_same_with_or_without_a_proof(tutti, random_cnf, recorded, replayed,
                                                      options):
    cnf = random_cnf(170, 800)
    record = cnf.with_suffix(".rec")
    first = outcome(tutti, cnf, "--record", record, "-j3", *BUSY, *options, prove=recorded)
    assert outcome(tutti, cnf, "--replay", record, prove=replayed)[:-1] == first[:-1]


@pytest.mark.parametrize("options", [[], ["--no-simplify"]])
def test_a_run_with_structure_gets_no_proof_from_its_replay(tutti, random_cnf, tmp_path, options):
    cnf, record, proof = random_cnf(100, 450), tmp_path / "record", tmp_path / "proof"
    tutti(cnf, "-j2", "--record", record, *options)
    proof.write_text("0\n")
    run = tutti("-q", "--replay", record, cnf, proof)
    assert (run.returncode, run.stdout, proof.read_text()) == (1, b"", "0\n")
    assert b"record it with a proof or with --no-structure" in run.stderr


def test_a_recording_that_does_not_match_is_refused(tutti, random_cnf, tmp_path):
    cnf, record = random_cnf(100, 450), tmp_path / "record"
    tutti(cnf, "-j2", "--record", record)
    whole = record.read_bytes()

    def complaint(data, *arguments):
        record.write_bytes(data)
        run = tutti("-q", "--replay", record, *arguments)
        assert (run.returncode, run.stdout) == (1, b"")
        return run.stderr

    assert b"another formula" in complaint(whole, random_cnf(101, 450, "other.cnf"))
    assert b"other options" in complaint(whole, cnf, "--seed=1")
    assert b"damaged" in complaint(whole + b"\0", cnf)
    assert b"damaged" in complaint(whole[:-20] + bytes([whole[-20] ^ 1]) + whole[-19:], cnf)
    assert b"Tutti '0.0.7'" in complaint(b"tutti-record 1\nversion 0.0.7\n", cnf)
    assert b"not a whole recording" in complaint(b"", cnf)


@pytest.mark.parametrize("threads, prove", [(1, False), (3, False), (3, True)])
def test_a_killed_run_replays_as_far_as_it_was_saved(tutti, random_cnf, threads, prove):
    cnf = random_cnf(900, 4500)
    record, first, second = (cnf.with_name(name) for name in ("record", "first", "second"))
    with tutti.start(cnf, *[first] * prove, "-j", threads, "--record", record, *BUSY) as process:
        while not record.exists() or record.stat().st_size < 400:
            assert process.poll() is None
            time.sleep(0.01)
        process.kill()
    run = tutti("-q", cnf, *[second] * prove, "--replay", record, "--stats-json", f"{cnf}.json")
    report = json.loads(Path(f"{cnf}.json").read_text())
    assert (run.returncode, run.stdout) == (0, b"s UNKNOWN\n")
    assert report["reason"].startswith("the recording ends here")
    assert report["reason"] in run.stderr.decode()
    assert sum(worker["conflicts"] for worker in report["workers"]) > 0
    if prove:
        length = min(first.stat().st_size, second.stat().st_size // 2)
        assert first.read_bytes()[:length] == second.read_bytes()[:length]


def test_a_cut_recording_gives_no_answer(tutti, random_cnf, tmp_path):
    cnf, record = random_cnf(170, 800), tmp_path / "record"
    assert tutti(cnf, "-j3", "--record", record, *BUSY).returncode == 20
    whole = record.read_bytes()
    header = whole.index(b"\n", whole.index(b"\nformula ") + 1) + 1
    for length in header, header + 3, (header + len(whole)) // 2, len(whole) - 1:
        record.write_bytes(whole[:length])
        run = tutti("-q", cnf, "--replay", record)
        assert (run.returncode, run.stdout) == (0, b"s UNKNOWN\n")
        assert b"the recording ends here" in run.stderr


@pytest.mark.parametrize("release", ["0.4.0", "0.5.0"])
def test_a_recording_of_an_earlier_format_names_its_release(tutti: Tutti, release: str) -> None:
    name = f"release-{release}.rec"
    run = tutti("-q", "--replay", name, "recorded.cnf", cwd=Path(__file__).parent / "data")
    version = tutti("--version").stdout.decode().split()[0]
    assert (run.returncode, run.stdout) == (1, b"")
    assert run.stderr.decode() == (f"{name}: Tutti '{release}' recorded this in format '1', "
                                   f"and only that version can replay it; this is {version}\n")


@pytest.mark.parametrize("release", ["0.6.0", "0.6.1"])
def test_a_recording_of_this_format_replays_or_names_its_release(tutti, release):
    run = tutti("-q", "--replay", f"release-{release}.rec", "recorded.cnf",
                cwd=Path(__file__).parent / "data")
    if tutti("--version").stdout.split()[0] == release.encode():
        assert (run.returncode, run.stdout, run.stderr) == (20, b"s UNSATISFIABLE\n", b"")
    else:
        assert run.returncode == 1 and f"Tutti '{release}'".encode() in run.stderr


def test_a_run_that_cannot_fit_says_so(tutti, random_cnf):
    run = tutti("-q", "--memory=5", random_cnf(900, 4500))
    assert (run.returncode, run.stdout) == (0, b"s UNKNOWN\n")
    assert b"memory limit" in run.stderr


@pytest.mark.parametrize("arguments, complaint", [
    (["other.cnf", "proof", "--replay=recorded"], b"another formula"),
    (["own.cnf", "proof", "--replay=recorded", "--seed=1"], b"other options"),
    (["own.cnf", "proof", "--record=record", "--deterministic"], b"repeats by itself"),
    (["own.cnf", "proof", "--record=record", "--assume=1"], b"without assumptions"),
    (["own.cnf", "proof", "--record=absent/record"], b"absent/record: cannot open"),
    (["own.cnf", "proof", "--record=."], b".: cannot open")])
def test_a_refused_run_leaves_earlier_streams_alone(tutti, random_cnf, tmp_path, arguments,
                                                    complaint):
    random_cnf(101, 450, "other.cnf")
    tutti(random_cnf(100, 450, "own.cnf"), "proof", "-j2", "--record=recorded", cwd=tmp_path)
    (tmp_path / "record").write_bytes((tmp_path / "recorded").read_bytes())
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    run = tutti("-q", "--stats-json=json", "--result=result", *arguments, cwd=tmp_path)
    assert (run.returncode, run.stdout) == (1, b"")
    assert complaint in run.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
