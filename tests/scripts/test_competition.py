"""The shim, called as the competition's harness calls it, and what the image is built from."""
import enum
import importlib.util
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType, SimpleNamespace

import pytest
from conftest import Tutti

Code = enum.Enum("Code", "SAT UNSAT UNKNOWN INDETERMINATE")
Generator = Callable[..., Path]


@dataclass
class Job:
    """The fields of the harness's `SolverInput` that the shim reads."""
    formula_file: Path
    run_dir: Path
    solver_argument_list: list[str]
    timeout_seconds: int
    node_ip: str = "127.0.0.1"
    worker_node_ips: list[str] = field(default_factory=list)


@pytest.fixture
def shim(root: Path, monkeypatch: pytest.MonkeyPatch) -> ModuleType:
    monkeypatch.setitem(sys.modules, "common.solver_io",
                        SimpleNamespace(SolverInput=Job, SolverResultCode=Code))
    spec = importlib.util.spec_from_file_location("solver_cmd",
                                                  root / "tools/competition/solver_cmd.py")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def compete(shim: ModuleType, tutti: Tutti, tmp_path: Path) -> Callable[..., Code]:
    def run(formula: Path, *options: str, seconds: int = 60) -> Code:
        command = shim.get_run_command(Job(formula, tmp_path, list(options), seconds))
        with (tmp_path / "stdout.txt").open("w") as output:
            subprocess.run(command, executable=tutti.path, stdout=output, timeout=120,
                           start_new_session=True)
        return shim.get_solver_result(tmp_path / "stdout.txt")
    return run


def test_each_outcome_has_its_code(compete: Callable[..., Code], random_cnf: Generator) -> None:
    assert compete(random_cnf(20, 40)) == Code.SAT
    assert compete(random_cnf(20, 200)) == Code.UNSAT
    assert compete(random_cnf(900, 4500), seconds=1) == Code.UNKNOWN
    assert compete(random_cnf(900, 4500), "--memory=5") == Code.INDETERMINATE


@pytest.mark.parametrize("text", ["Some prose.\n", "p 2 1\n1 2 0\n", "p cnf 2 1\n1 7 0\n"])
def test_a_malformed_formula_gets_no_answer(compete: Callable[..., Code], tmp_path: Path,
                                            text: str) -> None:
    (tmp_path / "bad.cnf").write_text(text)
    assert compete(tmp_path / "bad.cnf") == Code.INDETERMINATE


def test_every_hardware_thread_works_unless_the_job_says_otherwise(
        compete: Callable[..., Code], random_cnf: Generator, tmp_path: Path,
        monkeypatch: pytest.MonkeyPatch) -> None:
    def workers(*options: str) -> int:
        stats = tmp_path / "stats.json"
        assert compete(random_cnf(20, 200), "--stats-json", str(stats), *options) == Code.UNSAT
        return len(json.loads(stats.read_text())["workers"])

    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(64)))
    assert workers() == 64
    assert workers("", "-j", "3", " ") == 3


def test_only_a_whole_s_line_is_an_answer(shim: ModuleType, compete: Callable[..., Code],
                                          random_cnf: Generator, tmp_path: Path) -> None:
    assert compete(random_cnf(20, 200, "s SATISFIABLE")) == Code.UNSAT
    assert shim.get_solver_result(tmp_path / "absent") == Code.INDETERMINATE


def script(path: Path, body: str) -> Path:
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_a_distributed_job_has_a_rank_on_each_node(
        shim: ModuleType, tutti: Tutti, random_cnf: Generator, tmp_path: Path,
        monkeypatch: pytest.MonkeyPatch) -> None:
    """The nodes are addresses of this machine, and a script stands in for ssh."""
    ssh = script(tmp_path / "login", f"""echo "$1" >> {tmp_path}/logins
export TMPDIR="$(mktemp -d -p {tmp_path})"
shift
exec sh -c "$*" """)
    settings = {"plm_rsh_agent": str(ssh), "plm_rsh_no_tree_spawn": "1", "btl": "self,tcp",
                "oob_tcp_if_include": "lo"}
    for name, value in settings.items():
        monkeypatch.setenv(f"OMPI_MCA_{name}", value)
    monkeypatch.setattr(shim, "TUTTI", tutti.path)
    monkeypatch.setattr(shim, "INTERFACE", "lo")
    job = Job(random_cnf(200, 950), tmp_path, ["-j", "1"], 60, "127.0.0.1",
              ["127.0.0.2", "127.0.0.1", "127.0.0.3"])
    with (tmp_path / "stdout.txt").open("w") as output:
        subprocess.run(shim.get_run_command(job), stdout=output, timeout=120)
    assert shim.get_solver_result(tmp_path / "stdout.txt") == Code.UNSAT
    assert "c 3 ranks, 3 workers" in (tmp_path / "stdout.txt").read_text()
    assert sorted((tmp_path / "logins").read_text().split()) == ["127.0.0.2", "127.0.0.3"]


@pytest.mark.parametrize("pkill_code, succeeds", [(0, True), (1, True), (3, False)])
def test_the_cleanup_command_succeeds_whether_or_not_a_rank_is_left(
        shim: ModuleType, tmp_path: Path, pkill_code: int, succeeds: bool) -> None:
    """A stand-in for pkill keeps the test from ending anybody's run."""
    script(tmp_path / "pkill", f'echo "$@"; exit {pkill_code}')
    (tmp_path / "sh").symlink_to("/bin/sh")
    run = subprocess.run(shim.get_cleanup_command(), env={"PATH": str(tmp_path)},
                         capture_output=True, text=True)
    assert (run.returncode == 0) == succeeds
    assert "tutti-mpi" in run.stdout


def test_the_image_gets_the_shim_and_all_that_the_build_needs(root: Path, shim: ModuleType,
                                                              tmp_path: Path) -> None:
    for line in (root / "tools/competition/Dockerfile").read_text().splitlines():
        if line.startswith("COPY "):
            *sources, target = line.split()[1:]
            folder = tmp_path / target.lstrip("/")
            folder.mkdir(parents=True, exist_ok=True)
            for source in (root / name for name in sources):
                if source.is_dir():
                    shutil.copytree(source, folder, dirs_exist_ok=True)
                else:
                    shutil.copy(source, folder)
    assert (tmp_path / "opt/amazon/scripting/harness/entrypoints/solver_cmd.py").exists()
    build = (tmp_path / shim.TUTTI.lstrip("/")).parent
    assert subprocess.run(["cmake", "-S", build.parent, "-B", build]).returncode == 0
