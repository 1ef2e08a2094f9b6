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


@pytest.mark.parametrize("flag", ["--lrat", "--core=core"])
def test_sr_is_refused_where_drat_is_needed(tutti: Tutti, pigeons: Path, flag: str) -> None:
    proof = pigeons.with_name("proof")
    proof.write_text("0\n")
    run = tutti("--sr", flag, pigeons, proof, cwd=pigeons.parent)
    assert run.returncode == 1
    assert b"made from DRAT" in run.stderr
    assert proof.read_text() == "0\n"


def test_a_recording_remembers_the_format(tutti: Tutti, pigeons: Path) -> None:
    first, second, recording = (pigeons.with_name(name) for name in ("first", "second", "rec"))
    assert tutti("--sr", "-j2", f"--record={recording}", pigeons, first).returncode == 20
    assert tutti(f"--replay={recording}", pigeons, second).returncode == 20
    assert first.read_bytes() == second.read_bytes()


def test_check_knows_sr_and_verify_keeps_symmetry(tutti: Tutti, pigeons: Path) -> None:
    proof = pigeons.with_name("proof")
    assert tutti("--sr", "--no-counting", pigeons, proof).returncode == 20
    assert b"RAT or SR" in tutti("--check", proof, pigeons).stdout
    assert tutti("--sr", "--check=-", pigeons, stdin=proof.read_bytes()).returncode == 0
    log = tutti("--verify", "--no-counting", "-v", pigeons).stdout
    assert b"symmetry_units" in log and b"proof verified" in log


def test_a_drat_lemma_may_still_repeat_its_first_literal(tutti: Tutti, tmp_path: Path) -> None:
    (tmp_path / "proof").write_text("1 1 2 2 0\n1 0\n2 0\n0\n")
    formula = b"p cnf 3 8\n" + b"".join(
        b"%d %d %d 0\n" % signs for signs in itertools.product((1, -1), (2, -2), (3, -3)))
    assert tutti("--check", tmp_path / "proof", stdin=formula).returncode == 0
