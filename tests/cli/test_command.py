import gzip
import json
import os
import signal
import subprocess
import threading

import pytest

UNSAT = b"p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"


def answers(run):
    return [line for line in run.stdout.splitlines() if line.startswith(b"s ")]


def test_the_output_is_that_of_the_competition(tutti):
    run = tutti(stdin=b"p cnf 3000 2\n1 0\n-2 0\n")
    lines = run.stdout.decode().splitlines()
    model = lines[lines.index("s SATISFIABLE") + 1:]
    assert run.returncode == 10
    assert all(line.startswith("c ") for line in lines[:-len(model) - 1])
    assert all(line.startswith("v ") and len(line) < 4096 for line in model)
    literals = [int(word) for line in model for word in line[2:].split(" ")]
    assert literals[:2] == [1, -2]
    assert [abs(literal) for literal in literals] == [*range(1, 3001), 0]


def test_quiet_and_no_model(tutti):
    assert tutti("-q", stdin=b"p cnf 0 0\n").stdout == b"s SATISFIABLE\nv 0\n"
    assert tutti("-qn", stdin=b"p cnf 1 0\n").stdout == b"s SATISFIABLE\n"
    run = tutti("-q", stdin=b"1 0 -1 0\n")
    assert (run.returncode, run.stdout) == (20, b"s UNSATISFIABLE\n")
    assert b"warning" in run.stderr


def test_a_malformed_file_gets_its_place_and_leaves_the_proof_alone(tutti, tmp_path):
    (tmp_path / "typo.cnf").write_text("p cnf 2 1\n1 2 O\n")
    (tmp_path / "old.drat").write_text("1 0\n0\n")
    run = tutti("typo.cnf", "old.drat", cwd=tmp_path)
    assert (run.returncode, answers(run)) == (1, [])
    assert run.stderr == b"typo.cnf:2:5: expected a literal or 0, found 'O'\n"
    assert (tmp_path / "old.drat").read_text() == "1 0\n0\n"


@pytest.mark.parametrize("arguments, message", [
    (["--branching", "psychic"], b"vsids, vmtf, chb"), (["--threads=-1"], b"from 0 to 1024"),
    (["--decay", "0.9,2"], b"'2'"), (["--colour"], b"--colour"), (["absent.cnf"], b"cannot open"),
    (["."], b"directory"), (["-", "/absent/proof"], b"cannot open"),
    (["-", "/dev/full"], b"No space"), (["--stats-json", "/dev/full"], b"No space")])
def test_a_wrong_call_is_an_error_and_no_answer(tutti, arguments, message):
    run = tutti(*arguments, stdin=UNSAT)
    assert (run.returncode, answers(run)) == (1, [])
    assert message in run.stderr


def test_no_output_overwrites_a_formula(tutti, tmp_path):
    contents = {"a.cnf": UNSAT, "b.cnf": UNSAT, "packed": gzip.compress(UNSAT), "bare": b"1 0\n"}
    for name, data in contents.items():
        (tmp_path / name).write_bytes(data)
    for arguments in (["a.cnf", "b.cnf"], ["a.cnf", "packed"], ["bare", "./bare"],
                      ["a.cnf", "--stats-json", "b.cnf"], ["a.cnf", "x", "--stats-json", "x"]):
        assert tutti(*arguments, cwd=tmp_path).returncode == 1
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == contents


def test_a_proof_can_go_to_a_pipe(tutti, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append((tmp_path / "pipe").read_text()))
    reader.start()
    assert tutti("-", tmp_path / "pipe", "--no-binary", stdin=UNSAT).returncode == 20
    reader.join()
    assert received[0].splitlines()[-1] == "0"


def test_an_answer_that_cannot_be_written_is_an_error(tutti):
    with open("/dev/full", "w") as full:
        run = subprocess.run([tutti.path], input=UNSAT, stdout=full, stderr=subprocess.PIPE)
    assert run.returncode == 1
    assert b"standard output" in run.stderr


def test_a_file_name_cannot_forge_an_answer_or_break_the_json(tutti, tmp_path):
    path = tmp_path / os.fsdecode(b'x"\\\xff\ns SATISFIABLE\n')
    path.write_bytes(UNSAT)
    run = tutti(path, "--stats-json", tmp_path / "stats")
    assert answers(run) == [b"s UNSATISFIABLE"]
    assert json.loads((tmp_path / "stats").read_text())["input"].endswith("s SATISFIABLE\n")


def test_the_json_says_what_was_run_on_which_formula(tutti, tmp_path):
    def document(text, *arguments):
        tutti("--stats-json=stats", *arguments, stdin=text, cwd=tmp_path,
              env={**os.environ, "TUTTI_OPTIONS": "--seed=3 -j4"})
        return json.loads((tmp_path / "stats").read_text())
    first = document(b"p cnf 2 2\n1 2 0\n-1 0\n", "-j1", "--no-sweep")
    assert first["command_line"][1:] == ["--stats-json=stats", "-j1", "--no-sweep"]
    assert first["options"] == {"threads": "1", "seed": "3", "sweep": "false"}
    assert tutti("--version").stdout.decode() == f"{first['version']} (commit {first['commit']})\n"
    assert document(b"c a\np cnf 2 2\n1  2 0 -1 0\n")["formula_hash"] == first["formula_hash"]
    assert document(b"p cnf 2 2\n1 2 0\n-2 0\n")["formula_hash"] != first["formula_hash"]


def test_the_help_is_short_and_the_long_one_has_the_rest(tutti):
    short, whole = (tutti(option).stdout.splitlines() for option in ("--help", "--help-all"))
    assert len(short) <= 48 and set(short) < set(whole)
    assert b"--reduce-interval" in b"".join(whole) and b"--threads" in b"".join(short)


def test_the_json_describes_each_worker_and_arguments_beat_the_environment(tutti, random_cnf):
    cnf = random_cnf(500, 2500)
    stats = cnf.with_suffix(".json")
    run = tutti(cnf, "-j3", "--decay", "0.8,0.9", "--pin=off", "--stats-json", stats,
                env={**os.environ, "TUTTI_OPTIONS": "--threads 2 --conflicts=50"})
    report = json.loads(stats.read_text())
    assert (run.returncode, answers(run)) == (0, [b"s UNKNOWN"])
    assert (report["result"], report["winner"]) == ("UNKNOWN", None)
    assert {"wall_seconds", "cpu_seconds", "peak_memory_mb", "generations"} <= set(report)
    assert [(w["decay"], w["conflicts"], w["cpu"]) for w in report["workers"]] == [
        (0.8, 50, None), (0.9, 50, None), (0.8, 50, None)]


def test_the_default_is_one_pinned_worker_for_each_allowed_core(tutti, tmp_path):
    cpu = max(os.sched_getaffinity(0))
    tutti("--stats-json", tmp_path / "stats", stdin=UNSAT,
          preexec_fn=lambda: os.sched_setaffinity(0, {cpu}))
    assert [w["cpu"] for w in json.loads((tmp_path / "stats").read_text())["workers"]] == [cpu]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGXCPU, signal.SIGHUP])
def test_a_signal_gives_unknown_with_statistics(tutti, random_cnf, number):
    with tutti.start(random_cnf(900, 4500), "-j2", "--deterministic") as process:
        while b"repeat this run" not in process.stdout.readline():
            assert process.poll() is None
        process.send_signal(number)
        output = process.stdout.read()
    assert process.returncode == 0
    assert output.endswith(f"c stopped: {number.name}\ns UNKNOWN\n".encode())
    assert b" conflicts, " in output


def test_a_hangup_that_was_ignored_stays_so(tutti, random_cnf):
    with subprocess.Popen(["nohup", tutti.path, random_cnf(900, 4500), "-j1"],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        while b"repeat this run" not in process.stdout.readline():
            assert process.poll() is None
        with open(f"/proc/{process.pid}/status") as status:
            ignored = next(int(line.split()[1], 16) for line in status if "SigIgn" in line)
        process.terminate()
        assert process.stdout.read().endswith(b"c stopped: SIGTERM\ns UNKNOWN\n")
    assert ignored >> (signal.SIGHUP - 1) & 1


def test_sigusr1_prints_the_statistics_and_goes_on(tutti, random_cnf):
    with tutti.start(random_cnf(900, 4500), "-j2", "--deterministic") as process:
        while b"repeat this run" not in process.stdout.readline():
            assert process.poll() is None
        process.send_signal(signal.SIGUSR1)
        while b" s wall, " not in process.stdout.readline():
            assert process.poll() is None
        assert process.poll() is None
        process.terminate()
        assert process.stdout.read().endswith(b"c stopped: SIGTERM\ns UNKNOWN\n")


def test_the_time_limit_ends_a_search_and_a_silent_pipe(tutti, random_cnf):
    assert tutti(random_cnf(900, 4500), "-qt", "0.1").stdout == b"s UNKNOWN\n"
    with tutti.start("-q", "--time", "0.1") as process:
        assert process.wait(timeout=60) == 0
        assert process.stdout.read() == b"s UNKNOWN\n"


@pytest.mark.parametrize("threads", [2, 3, 8])
@pytest.mark.parametrize("clauses", [680, 800])
def test_a_deterministic_run_ignores_cores_verbosity_and_compiler(
        tutti, other_build, random_cnf, tmp_path, threads, clauses):
    cnf = random_cnf(170, clauses)

    def outcome(solver, *arguments, **more):
        run = solver(cnf, tmp_path / "proof", "--stats-json", tmp_path / "stats", *arguments,
                     **more)
        workers = json.loads((tmp_path / "stats").read_text())["workers"]
        counters = [{name: value for name, value in worker.items()
                     if name != "cpu" and not name.endswith("_seconds")} for worker in workers]
        return run.stdout, (run.stdout.split(b"\ns ")[1], (tmp_path / "proof").read_bytes(),
                            counters)

    log, first = outcome(tutti, "--deterministic", "-j", threads, "--period=20000",
                         "--simplify-interval=500000", "--seed=5")
    repeat = log.split(b"repeat this run with ")[1].split(b"\n")[0].decode().split()
    one_core = {min(os.sched_getaffinity(0))}
    assert outcome(other_build, *repeat, "-v",
                   preexec_fn=lambda: os.sched_setaffinity(0, one_core))[1] == first
