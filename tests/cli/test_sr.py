"""--sr, and what the log says of a proof's format."""
import itertools
from pathlib import Path

import pytest

from conftest import Tutti


@pytest.fixture
def pigeons(tmp_path: Path) -> Path:
    rows = [range(1 + 4 * pigeon, 5 + 4 * pigeon) for pigeon in range(5)]
    clauses = [*rows,
               *((-a, -b) for hole in zip(*rows) for a, b in itertools.combinations(hole, 2))]
    path = tmp_path / "pigeons.cnf"
    path.write_text(f"p cnf 20 {len(clauses)}\n"
                    + "".join(" ".join(map(str, clause)) + " 0\n" for clause in clauses))
    return path


def test_the_log_says_what_a_format_turns_off(tutti: Tutti, pigeons: Path) -> None:
    def turned_off(*flags: object) -> set[bytes]:
        log = tutti(pigeons, *flags).stdout
        return {name for name in (b"symmetry", b"enumeration") if b"c " + name + b" is off" in log}

    proof = pigeons.with_name("proof")
    assert turned_off() == set()
    assert turned_off(proof) == {b"symmetry", b"enumeration"}
    assert turned_off(proof, "--sr") == {b"enumeration"}


@pytest.mark.parametrize("flag", ["--verify", "--lrat", "--core=core"])
def test_sr_is_refused_where_tutti_would_check_it(tutti: Tutti, pigeons: Path, flag: str) -> None:
    proof = pigeons.with_name("proof")
    proof.write_text("0\n")
    run = tutti("--sr", flag, pigeons, proof, cwd=pigeons.parent)
    assert run.returncode == 1
    assert b"checks only DRAT" in run.stderr
    assert proof.read_text() == "0\n"


def test_a_recording_remembers_the_format(tutti: Tutti, pigeons: Path) -> None:
    first, second, recording = (pigeons.with_name(name) for name in ("first", "second", "rec"))
    assert tutti("--sr", "-j2", f"--record={recording}", pigeons, first).returncode == 20
    assert tutti(f"--replay={recording}", pigeons, second).returncode == 20
    assert first.read_bytes() == second.read_bytes()
