"""Cardinality constraints in files."""
import pytest


@pytest.mark.parametrize("text", [
    b"p knf 4 3\nk 2 1 2 3 0\nk 3 -1 -2 -3 -4 -4 0\nk 0 1 0\n",
    b"p cnf+ 4 3\n1 2 3 >= 2\n1 2 3 4 4 <= 2\n1 <= 7\n",
    b"\xef\xbb\xbfp cnf+ 4 3\r\n1 2 3\t>=\t2 c a comment\r\n 1 2 3 4 4 <=2\r\nK 1 1 2 3 0\r\n"])
def test_each_spelling_has_the_same_models(tutti, text):
    run = tutti("-q", "--models=0", stdin=text)
    assert sorted(run.stdout.splitlines()[1:]) == [
        b"v -1 2 3 -4 0", b"v 1 -2 3 -4 0", b"v 1 2 -3 -4 0"]


@pytest.mark.parametrize("line, fault", [
    (b"k 2 1 2 3\n", b"2:1: the cardinality constraint lacks its closing 0"),
    (b"k x 1 0\n", b"2:3: expected a bound, found 'x'"),
    (b"1 2 <=\n", b"2:7: expected a bound, found the end of the line"),
    (b"1 2 <= 1 3\n", b"2:10: expected the end of the line after the bound"),
    (b"1 2 < 2\n", b"2:5: expected a literal or 0"),
    (b"3\n1 2 <= 1\n", b"the clause before this cardinality constraint lacks its closing 0"),
    (b"w 2*1 3*2 <= 3\n", b"2:1: a weighted constraint")])
def test_a_faulty_line_is_named(tutti, line, fault):
    run = tutti(stdin=b"p cnf+ 3 1\n" + line)
    assert run.returncode == 1 and fault in run.stderr


@pytest.mark.parametrize("form", ["k 299999 {} 0", "{} >= 299999"])
def test_a_line_may_be_longer_than_a_block(tutti, form):
    line = form.format(" ".join(map(str, range(1, 300_001))))
    text = f"p knf 300000 3\n-1 0\n{line}\n-300000 0\n".encode()
    assert tutti("-q", "--no-simplify", stdin=text).returncode == 20


def test_a_proof_refers_to_the_expansion(tutti, tmp_path):
    text = b"p knf 12 2\nk 7 %s 0\n%s <= 6\n" % ((b"1 2 3 4 5 6 7 8 9 10 11 12",) * 2)
    assert tutti("--expansion=all.cnf", "-", "drat", stdin=text, cwd=tmp_path).returncode == 20
    assert tutti("--check", "drat", "all.cnf", cwd=tmp_path).returncode == 0
    assert tutti("--check", "drat", stdin=text, cwd=tmp_path).returncode == 0
