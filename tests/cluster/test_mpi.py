"""tutti-mpi under a real mpirun, with all its ranks on this machine."""
import json
import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from conftest import Tutti

Generator = Callable[..., Path]
ENDLESS = (900, 4500)  # a random formula that no test solves


class Mpi:
    def __init__(self, path: str) -> None:
        self.path = path

    def command(self, ranks: int, *arguments: object, launch: tuple[str, ...] = ()) -> list[str]:
        binding = () if "--bind-to" in launch else ("--bind-to", "none")
        return ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", str(ranks), *binding,
                "--mca", "odls_base_sigkill_timeout", "0", "--mca", "btl_tcp_if_include", "lo",
                *launch, self.path, *map(str, arguments)]

    def __call__(self, ranks: int, *arguments: object,
                 stdin: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run(self.command(ranks, *arguments), input=stdin, capture_output=True,
                              text=True, timeout=120)


@pytest.fixture
def mpi(tutti: Tutti) -> Mpi:
    return Mpi(f"{tutti.path}-mpi")


def is_running(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Job:
    """A run that has reached its search, and the process of each rank."""

    def __init__(self, command: list[str]) -> None:
        self.launcher = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                         stderr=subprocess.PIPE, text=True)
        assert self.launcher.stdout
        assert any("seconds" in line for line in self.launcher.stdout)
        self.ranks = {}
        for children in Path(f"/proc/{self.launcher.pid}/task").glob("*/children"):
            for pid in children.read_text().split():
                rank = re.search(rb"PMIX_RANK=(\d+)", Path(f"/proc/{pid}/environ").read_bytes())
                assert rank
                self.ranks[int(rank[1])] = int(pid)

    def finish(self) -> tuple[int, str, str]:
        output, errors = self.launcher.communicate(timeout=60)
        while any(map(is_running, self.ranks.values())):  # mpirun does not wait for those it kills
            time.sleep(0.05)
        return self.launcher.returncode, output, errors


@pytest.fixture
def job(mpi: Mpi, random_cnf: Generator) -> Iterator[Job]:
    started = Job(mpi.command(3, "-j1", "--time=100", random_cnf(*ENDLESS)))
    yield started
    for pid in filter(is_running, started.ranks.values()):
        os.kill(pid, signal.SIGKILL)
    started.launcher.kill()


def test_without_a_launcher_it_is_tutti(mpi: Mpi, tutti: Tutti, random_cnf: Generator) -> None:
    arguments = ("-q", "-j2", "--deterministic", random_cnf(150, 600))
    run = Tutti(mpi.path)(*arguments)
    assert (run.returncode, run.stdout, run.stderr) == (10, tutti(*arguments).stdout, b"")


def test_it_warns_if_slurm_has_started_tasks_that_mpi_does_not_know(mpi: Mpi) -> None:
    run = Tutti(mpi.path)(stdin=b"p cnf 0 0\n", env={**os.environ, "SLURM_STEP_NUM_TASKS": "4"})
    assert run.returncode == 10
    assert b"srun has started 4 tasks" in run.stderr


def test_only_tutti_mpi_links_mpi(mpi: Mpi, tutti: Tutti) -> None:
    assert b"libmpi" in subprocess.check_output(["ldd", mpi.path])
    assert b"libmpi" not in subprocess.check_output(["ldd", tutti.path])


def test_one_rank_reads_and_prints_and_all_report(mpi: Mpi, random_cnf: Generator,
                                                  tmp_path: Path) -> None:
    formula, stats = random_cnf(250, 1020), tmp_path / "stats.json"
    run = mpi(3, "-j2", "--opening-conflicts=0", "--stats-json", stats, stdin=formula.read_text())
    lines = run.stdout.splitlines()
    assert run.returncode == 10
    assert all(line[:2] in ("c ", "s ", "v ") for line in lines)
    assert [line for line in lines if line[0] == "s"] == ["s SATISFIABLE"]
    assert lines.count("c 3 ranks, 6 workers") == 1
    model = {word for line in lines if line[0] == "v" for word in line.split()} - {"0"}
    assert all(model & set(clause.split()) for clause in formula.read_text().splitlines()[1:])
    assert len(json.loads(stats.read_text())["workers"]) == 6


def test_a_deterministic_run_repeats_on_any_cores_and_transport(
        mpi: Mpi, tutti: Tutti, random_cnf: Generator, tmp_path: Path) -> None:
    formula = random_cnf(210, 1000)
    one_core = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    runs = []
    for before, transport in (([], "self,vader"), (one_core, "self,tcp")):
        proof, stats = tmp_path / f"{transport}.drat", tmp_path / "stats.json"
        command = mpi.command(4, "-j2", "--deterministic", "--epoch=10", "--simplify-pace=20",
                              "--simplify-interval=1000000", "--stats-json", stats, formula, proof,
                              launch=("--mca", "btl", transport))
        assert subprocess.run(before + command, capture_output=True, timeout=120).returncode == 20
        workers = json.loads(stats.read_text())["workers"]
        runs.append((proof.read_bytes(), [worker["ticks"] for worker in workers]))
    assert runs[0] == runs[1]
    assert all(worker["imported"] > 0 for worker in workers) and workers[-1]["adoptions"] > 0
    assert tutti("--check", proof, formula).returncode == 0


def test_a_free_running_proof_is_verified_and_written_as_lrat(mpi: Mpi, random_cnf: Generator,
                                                              tmp_path: Path) -> None:
    proof = tmp_path / "proof.lrat"
    run = mpi(3, "--lrat", "--no-binary", "--epoch=10", random_cnf(210, 1000), proof)
    assert run.returncode == 20
    assert proof.read_text().splitlines()[-1].split()[1] == "0"


@pytest.mark.parametrize("limit, reason", [
    ("--time=0.5", "time limit"), ("--conflicts=3000", "conflict or tick limit"),
    ("--memory=5", "memory limit")])
def test_a_limit_ends_all_ranks(mpi: Mpi, random_cnf: Generator, limit: str, reason: str) -> None:
    run = mpi(3, limit, random_cnf(*ENDLESS))
    assert run.returncode == 0
    # The memory plan may refuse before a rank has looked at its memory.
    detail = ": 0 of 1 workers fit" if reason == "memory limit" else ""
    assert run.stdout.endswith((f"{reason}\ns UNKNOWN\n", f"{reason}{detail}\ns UNKNOWN\n"))


@pytest.mark.parametrize("rank, reason", [
    (0, "SIGTERM"), (2, "rank 2: SIGTERM"), (0, "SIGHUP"), (2, "rank 2: SIGHUP")])
def test_a_signal_to_one_rank_ends_all(job: Job, rank: int, reason: str) -> None:
    os.kill(job.ranks[rank], signal.Signals[reason.split()[-1]])
    code, output, _ = job.finish()
    assert code == 0
    assert output.endswith(f"c stopped: {reason}\ns UNKNOWN\n")


def test_a_killed_rank_ends_the_run_with_an_error(job: Job) -> None:
    os.kill(job.ranks[1], signal.SIGKILL)
    code, output, _ = job.finish()
    assert code not in (0, 10, 20)
    assert "SATISFIABLE" not in output


@pytest.mark.parametrize("rank", [0, 2])
def test_a_rank_that_falls_silent_is_named(job: Job, rank: int) -> None:
    os.kill(job.ranks[rank], signal.SIGSTOP)
    code, output, errors = job.finish()
    assert code == 1
    # Open MPI 5 wakes a stopped rank before it ends it, and rank 0 then tells what it has heard.
    assert errors.count(f"tutti: rank {rank} is lost") in ((1, 2) if rank == 0 else (1,))
    assert "\ns " not in output


def test_ranks_of_different_versions_refuse_to_start(mpi: Mpi, tutti: Tutti, random_cnf: Generator,
                                                     tmp_path: Path) -> None:
    version = tutti("--version").stdout.split()[0]
    other = tmp_path / "other-version"
    other.write_bytes(Path(mpi.path).read_bytes().replace(version, b"9" + version[1:]))
    other.chmod(0o755)
    run = subprocess.run([*mpi.command(2, random_cnf(20, 40)), ":", "-np", "1", other],
                         capture_output=True, text=True, timeout=120)
    assert run.returncode == 1
    assert "rank 2 is Tutti 9" in run.stderr
    assert "\ns " not in run.stdout


@pytest.mark.parametrize("arguments, complaint", [
    (["absent.cnf"], "absent.cnf: cannot open"), (["--epoch=0"], "'epoch' takes"),
    (["--record=run.rec"], "neither recorded nor replayed")])
def test_an_error_is_told_once(mpi: Mpi, arguments: list[str], complaint: str) -> None:
    run = mpi(3, *arguments)
    assert run.returncode == 1
    assert run.stderr.count(complaint) == 1


def test_queries_run_on_rank_zero(mpi: Mpi) -> None:
    run = mpi(2, "--models=0", stdin="p cnf 2 1\n1 2 0\n")
    assert run.returncode == 10
    assert "on rank 0 alone" in run.stdout and "c models: 3" in run.stdout


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two processors")
def test_it_says_when_the_launcher_leaves_a_rank_one_core(mpi: Mpi, random_cnf: Generator) -> None:
    run = subprocess.run(mpi.command(2, random_cnf(20, 40), launch=("--bind-to", "hwthread")),
                         capture_output=True, text=True, timeout=120)
    assert "bound 2 of the ranks to a single core" in run.stdout


def test_tools_run_starts_ranks(root: Path) -> None:
    run = subprocess.run([root / "tools/run", "--ranks", "3", "-j", "1"], input="", text=True,
                         capture_output=True)
    assert run.returncode == 10
    assert "example.cnf" in run.stdout and "c 3 ranks, 3 workers" in run.stdout


def test_cubes_are_dealt_across_the_ranks(mpi: Mpi, tutti: Tutti, random_cnf: Generator) -> None:
    formula = random_cnf(200, 920)
    cubes, proof, statistics = (formula.with_name(name) for name in ("cubes", "proof", "json"))
    assert tutti("--split=60", "--cubes", cubes, formula).returncode == 0
    words = "-j2", "--deterministic", "--period=5000", "--epoch=3", f"--stats-json={statistics}"
    assert "s UNSATISFIABLE" in mpi(3, *words, cubes, proof).stdout
    document, first = json.loads(statistics.read_text()), proof.read_bytes()
    assert document["covered"]
    assert [worker["closed_leaves"] > 0 for worker in document["workers"]] == [True] * 6
    assert tutti("--check", proof, formula).returncode == 0
    mpi(3, *words, cubes, proof)
    assert proof.read_bytes() == first
