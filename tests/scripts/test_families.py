"""The parts of benchmarks/generate that need no other tool, at tiny sizes."""
import hashlib
import inspect
import sys
from itertools import product
from pathlib import Path
from unittest import mock

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "benchmarks"))
from families import cryptography, planning, scheduling, synthesis  # noqa: E402
from families.formula import Formula, GenerationError, Instance  # noqa: E402
from families.gates import TRUE, Circuit, constant  # noqa: E402
from families.sets import Family, write_set  # noqa: E402

BOTH = [{"satisfiable": True}, {"satisfiable": False}] * 2
TINY = [
    Family("hash", cryptography.hash_preimage, {"rounds": 22, "unknown": 4}),
    Family("cipher", cryptography.stream_cipher, {"guessed": 120}, BOTH),
    Family("puzzle", planning.sliding_puzzle, {"side": 3, "moves": 10, "detours": 1}, BOTH),
    Family("paths", planning.path_finding, {"side": 5, "robots": 12, "steps": 5}),
    Family("shop", scheduling.job_shop, {"jobs": 5, "machines": 4, "deadline": 20}),
]


@pytest.fixture
def satisfiable(tutti):
    def solve(formula):
        run = tutti("-q", "-j1", stdin=formula.instance(None).dimacs.encode())
        return {10: True, 20: False}[run.returncode]
    return solve


def test_each_instance_has_the_result_that_the_index_gives(tutti, tmp_path):
    write_set(TINY, 1, tmp_path)
    rows = [line.split("\t") for line in (tmp_path / "index.tsv").read_text().splitlines()[1:]]
    assert len(rows) == 17
    for name, _, result, *_ in rows:
        code = tutti("-q", "-j1", tmp_path / f"{name}.cnf").returncode
        assert code == {"SAT": 10, "UNSAT": 20}[result], name


def test_a_seed_fixes_the_bytes_and_another_changes_every_instance(tmp_path):
    def generate(families, seed, folder):
        write_set(families, seed, tmp_path / folder)
        return [path.read_bytes() for path in sorted((tmp_path / folder).glob("*.cnf"))]

    first = generate(TINY, 1, "first")
    assert generate(TINY[::-1], 1, "again") == first
    assert not set(generate(TINY, 2, "other")) & set(first)


def test_redrawing_changes_only_that_instance(tmp_path):
    write_set(TINY[-1:], 1, tmp_path / "first")
    write_set(TINY[-1:], 1, tmp_path / "again", redrawn={"shop-1-2"})
    assert [path.name for path in (tmp_path / "first").glob("*.cnf")
            if path.read_text() != (tmp_path / "again" / path.name).read_text()] == ["shop-1-2.cnf"]


def test_the_long_form_of_each_family_is_one_instance_of_a_new_size():
    absent = {name: mock.MagicMock() for name in ("cnfgen", "pysat", "pysat.card", "z3")}
    with mock.patch.dict(sys.modules, absent):
        from families import catalogue
    for family in catalogue.TUNING + catalogue.HELD_OUT:
        long = catalogue.long_form(family)
        [member] = long.members
        parameters = {**long.common, **member}
        inspect.signature(long.make).bind("dice", **parameters)
        assert parameters not in [{**family.common, **short} for short in family.members]


def test_a_set_overwrites_nothing(tmp_path):
    (tmp_path / "hash-1-1.cnf").write_text("mine")
    with pytest.raises(GenerationError, match="is not empty"):
        write_set(TINY, 1, tmp_path)
    assert (tmp_path / "hash-1-1.cnf").read_text() == "mine"


def test_the_hash_of_80_rounds_is_sha1():
    words = [int.from_bytes(b"abc\x80", "big"), *[0] * 14, 24]
    bits = cryptography.sha1(Circuit(), [bit for word in words for bit in constant(word, 32)], 80)
    digest = [sum((bit == TRUE) << place for place, bit in enumerate(bits[first:first + 32]))
              for first in range(0, 160, 32)]
    assert "".join(f"{word:08x}" for word in digest) == hashlib.sha1(b"abc").hexdigest()


@pytest.mark.parametrize("deadline", [5, 6, 7, 8])
def test_a_shop_meets_no_deadline_below_its_optimum(satisfiable, deadline):
    # The second machine has 6 units of work, and none can reach it before time 1.
    routes = [[scheduling.Operation(0, first), scheduling.Operation(1, second)]
              for first, second in ((1, 4), (3, 2))]
    assert satisfiable(scheduling.encode_shop(routes, deadline)) == (deadline >= 7)


def test_at_most_one_allows_any_one_literal_and_no_two(satisfiable):
    for a, b in product((1, 4, 7), repeat=2):
        formula = Formula()
        formula.at_most_one(formula.fresh(7))
        formula.extend([[a], [b]])
        assert satisfiable(formula) == (a == b)


def test_a_binary_aiger_file_becomes_three_clauses_a_gate():
    # Gate 202 is 200 and not 2. The second difference, 197, takes two bytes.
    formula = synthesis.tseitin(b"aig 101 100 0 1 1\n203\n\x02\xc5\x01c\n")
    assert formula.lines == ["1 0", "-102 0", "-102 101 0", "-102 -2 0", "102 -101 2 0"]


def test_a_tools_comments_are_dropped_and_its_header_is_corrected():
    instance = Instance.from_tool("c today\np cnf 2 1\n1 -3 0\n\n", None)
    assert instance.dimacs == "p cnf 3 1\n1 -3 0\n"


def test_a_tool_that_writes_nothing_is_reported_with_its_words(tmp_path):
    with pytest.raises(GenerationError, match="echo failed:\nno such command"):
        synthesis.run(tmp_path, "out.aig", "echo", "no such command")
