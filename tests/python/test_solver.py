import array
import ctypes
import gzip
import pickle
import re

import numpy
import pytest

import tutti


def solver_of(clauses, **options):
    solver = tutti.Solver(**{"threads": 1, **options})
    solver.add_clauses(clauses)
    return solver


@pytest.mark.parametrize("seed", range(30))
def test_answers_agree_with_the_truth_table(seed, random_clauses, all_models):
    clauses = random_clauses(seed, 8, 25)
    solver = solver_of(clauses, threads=1 + seed % 3, solo_ticks=0)
    solver.freeze([8])
    models = all_models(clauses, 8)
    for assumptions, constraint in zip(random_clauses(seed + 100, 8, 10, 2),
                                       random_clauses(seed + 200, 8, 10, 2)):
        wanted = [m for m in models if set(assumptions) <= set(m) and set(constraint) & set(m)]
        assert solver.solve(assumptions, constraint=constraint) is bool(wanted)
        if wanted:
            assert solver.model() in wanted
            assert all(solver.value(literal) for literal in solver.model())
        else:
            core = solver.core()
            assert core == [literal for literal in assumptions if literal in core]
            assert not any(set(core) <= set(m) for m in models
                           if not solver.constraint_failed() or set(constraint) & set(m))


@pytest.mark.parametrize("seed", range(12))
def test_each_projected_model_comes_once_and_the_formula_stays(seed, random_clauses, all_models):
    clauses = random_clauses(seed, 9, 20)
    solver = solver_of(clauses, threads=1 + seed % 2)
    solver.freeze([9])
    models = all_models(clauses, 9)
    shown = [7, 2, 4, 9][:seed % 5]
    wanted = {tuple(m[v - 1] for v in shown) for m in models if -1 in m}
    assert sorted(map(tuple, solver.models(project=shown, assumptions=[-1]))) == sorted(wanted)
    assert sorted(solver.models()) == sorted(models)


def test_enumerations_can_be_interleaved_and_cover_free_variables():
    solver = solver_of([[1, 2]])
    pairs = [(a, b) for a in solver.models([1, 2]) for b in solver.models([5, 5], a)]
    assert len(pairs) == 6 and {tuple(b) for _, b in pairs} == {(5,), (-5,)}


def test_an_enumeration_that_is_stopped_does_not_look_complete(endless):
    with pytest.raises(tutti.Stopped, match="limit"):
        list(solver_of(endless, conflicts=10).models())


ROWS = [[1, -2, 3], [-1, 2, 3], [-3, 2, 1]]
FLAT = [literal for row in ROWS for literal in (*row, 0)]


@pytest.mark.parametrize("source", [
    tuple(map(tuple, ROWS)), [set(row) for row in ROWS], map(iter, ROWS), list(numpy.array(ROWS)),
    *(numpy.array(ROWS, kind) for kind in ("i1", "i2", "i4", "i8", ">i4", object)),
    numpy.asfortranarray(ROWS), numpy.array(ROWS)[::-1, ::-1], numpy.array(FLAT),
    numpy.repeat(FLAT, 2)[::2], array.array("i", FLAT), (ctypes.c_int * 12)(*FLAT),
    (ctypes.c_int * 3 * 3)(*map(tuple, ROWS))])
def test_clauses_come_in_any_container(source, all_models):
    assert sorted(solver_of(source).models()) == sorted(all_models(ROWS, 3))


@pytest.mark.parametrize("kind", [order + code for order in "<>" for code in "bhilqBHILQ"])
def test_an_array_may_have_any_integer_type_and_layout(kind):
    large = min(numpy.iinfo(kind).max, 2**31 - 1) - 1
    literal = large if kind.isupper() else -large
    flat = numpy.array([literal, 0, 2, 0], kind)
    unaligned = numpy.zeros(4, [("padding", "i1"), ("literal", kind)])["literal"]
    unaligned[:] = flat
    for source in (flat, flat.repeat(3)[::3], flat[::-1].copy()[::-1], flat.reshape(2, 2)[:, :1],
                   unaligned):
        assert solver_of(source).propagate() == [literal, 2]


def test_a_generator_of_literals_may_add_clauses_itself():
    solver = tutti.Solver()

    def denied(variable):
        solver.add_clause([-variable])
        return variable
    solver.add_clause(denied(v) for v in (1, 2))
    assert solver.solve() is False


BAD_LITERALS = [(0, ValueError), (2**31, ValueError), (-2**31, ValueError), (2**70, ValueError),
                (numpy.int64(2**32 + 1), ValueError), (1.5, TypeError), (2.0, TypeError),
                (numpy.float32(2), TypeError), ("3", TypeError), (None, TypeError),
                (True, TypeError), ([4], TypeError)]


@pytest.mark.parametrize("bad, error", BAD_LITERALS)
def test_a_bad_literal_is_named_and_changes_nothing(bad, error):
    solver = solver_of([[1]])
    assert solver.solve()
    for call in (solver.add_clause, solver.add_xor, solver.solve, solver.propagate, solver.freeze,
                 solver.melt, solver.set_phases, solver.model, solver.models,
                 lambda literals: solver.solve(constraint=literals),
                 lambda literals: solver.solve(literals, constraint=[]),
                 lambda literals: solver.add_clauses([[-1], literals]),
                 lambda literals: solver.value(literals[1]),
                 lambda literals: solver.fixed(literals[1])):
        with pytest.raises(error, match=re.escape(f"{bad!r} is not a literal")):
            call([-9, bad])
    assert solver.variables == 1 and solver.model() == [1] and solver.solve()


@pytest.mark.parametrize("source, message", [
    (numpy.array([[-1, -1], [2, 0]]), "clause 1: 0 is not a literal"),
    (numpy.array([-1, 0, 2**31, 0]), "clause 1: 2147483648 is not a literal"),
    (numpy.array([-1, 0, 2**31, 0], ">i8"), "clause 1: 2147483648 is not a literal"),
    (numpy.array([[2**64 - 1]], "u8"), "18446744073709551615 is not a literal"),
    (numpy.array([-1, 0, 2]), "clause 1: .* 0 must end each clause"),
    (numpy.array([[-1.5]]), "-1.5.* is not a literal"),
    (numpy.array([[True]]), "True.* is not a literal"),
    (numpy.ma.array([[-1, 2]], mask=[[False, True]]), "masked|integer"),
    (numpy.ones((1, 1, 1), int), "1 or 2 dimensions, not 3"),
    ([[-1], 2], "clause 1: 2 is not an iterable of literals"),
    ([b"12"], "b'12' is not an iterable of literals"),
    ("f.cnf", "'f.cnf' is not an iterable of clauses")])
def test_a_bad_batch_says_where_and_adds_nothing(source, message):
    solver = solver_of([[1]])
    with pytest.raises((TypeError, ValueError), match=message):
        solver.add_clauses(source)
    assert list(solver.models()) == [[1]]


def test_the_largest_variable_and_the_empty_clause_work():
    solver = solver_of([[2**31 - 1]])
    assert solver.solve() and solver.model([1 - 2**31]) == [2**31 - 1]
    solver.add_clause([])
    assert solver.solve([1]) is False and solver.core() == []


def test_added_variables_take_unused_numbers_if_there_is_no_room_above():
    named = [1, 2, 4, 5, 2**31 - 1]
    solver = solver_of([])
    solver.add_xor(named)
    left = solver.clauses()
    assert {abs(literal) for clause in left for literal in clause} == {3, *named}
    assert sorted(solver_of(left).models(named)) == sorted(solver.models(named))


def test_xor_constraints_count_modulo_two():
    solver = tutti.Solver()
    solver.add_xor(range(1, 8))
    models = list(solver.models())
    assert len(models) == 64 and all(sum(lit > 0 for lit in m) % 2 == 1 for m in models)


def test_every_option_is_a_keyword():
    for keyword, option in tutti.options().items():
        assert tutti.Solver(**{keyword: option.default}).option(keyword) == option.default
    solver = tutti.Solver(deterministic=True, mode=["stable", "focused"], time=0.5, conflicts=None)
    assert [solver.option(name) for name in ("deterministic", "mode", "time", "conflicts")] == [
        "true", "stable,focused", "0.5", "none"]


@pytest.mark.parametrize("bad", [{"thraeds": 2}, {"threads": -1}, {"threads": 1.5}, {"mode": "x"}])
def test_a_bad_option_is_named_and_changes_nothing(bad):
    solver = tutti.Solver(seed=3)
    with pytest.raises(tutti.UsageError, match=next(iter(bad))):
        solver.set_options(seed=4, **bad)
    assert solver.option("seed") == "3"


def test_none_is_the_default_of_every_option():
    nothing = dict.fromkeys(tutti.options())
    plain, solver = tutti.Solver(), tutti.Solver(**nothing)
    for options in ({}, {"threads": 3, "pin": "on", "minimize": "none", "time": 5, "conflicts": 7}):
        solver.set_options(**options)
        solver.set_options(**nothing)
        assert list(map(solver.option, nothing)) == list(map(plain.option, nothing))


def test_none_does_not_override_a_preset():
    assert (tutti.Solver(preset="minisat", branching=None).option("branching")
            == tutti.Solver(preset="minisat").option("branching")
            != tutti.Solver().option("branching"))


@pytest.mark.parametrize("options, message", [
    ({"thread": 3}, "'thread'.*threads"), ({"thread": None}, "'thread'.*threads"),
    ({"solo_tick": 3}, "'solo_tick'.*solo_ticks"), ({"soloticks": 3}, "solo_ticks"),
    ({"solo_ticks": "a-b"}, "solo_ticks.*a-b")])
def test_an_error_spells_options_as_keywords_and_gives_the_nearest(options, message):
    with pytest.raises(tutti.UsageError, match=message):
        tutti.Solver(**options)


def test_limits_may_have_units_and_exponents(endless):
    solver = tutti.Solver(time="2h", memory="8G", conflicts=1e6, ticks=1e18)
    assert [solver.option(name) for name in ("time", "memory", "conflicts", "ticks")] == [
        "7200", "8192", "1000000", "1000000000000000000"]
    solver = solver_of(endless)
    assert solver.solve(time="2h", conflicts=1e2, decisions=1e9) is None
    assert solver.statistics()["conflicts"] == 100


def test_a_deterministic_solver_repeats_its_models_and_counters(random_clauses):
    def run():
        solver = solver_of(random_clauses(1, 200, 800), threads=4, deterministic=True, solo_ticks=0)
        return solver.solve(), solver.model(), solver.statistics()
    assert run() == run()


@pytest.mark.parametrize("limit", ["conflicts", "ticks", "propagations", "decisions"])
def test_a_limit_counts_from_the_start_of_its_call(limit, endless):
    solver = solver_of(endless)
    for calls in (1, 2):
        assert solver.solve(**{limit: 3000}) is None
        assert solver.statistics()[limit] >= calls * 3000
        assert limit[:-1] in solver.report().reason


def test_a_limit_ends_with_its_call(random_clauses):
    solver = solver_of(random_clauses(0, 150, 800))
    for limit in ({"conflicts": 1}, {"time": 0}, {"decisions": 1}):
        assert solver.solve(**limit) is None
    with pytest.raises(tutti.UsageError, match="ticks"):
        solver.solve(conflicts=1, ticks=-1)
    assert solver.solve() is False and solver.report().reason == ""


def test_simplification_keeps_what_the_frozen_variables_may_be(random_clauses):
    solver = solver_of([*random_clauses(3, 30, 60), [-1], [1, 2]])
    solver.freeze(range(1, 8))
    assert solver.simplify() is None
    assert (solver.fixed(1), solver.fixed(2), solver.fixed(99)) == (False, True, None)
    left = solver.clauses()
    assert len(left) < 62
    assert sorted(solver_of(left).models(range(1, 8))) == sorted(solver.models(range(1, 8)))


def test_melting_is_all_or_nothing():
    solver = tutti.Solver()
    solver.freeze([1])
    with pytest.raises(tutti.UsageError, match="2 is not frozen"):
        solver.melt([1, 2])
    solver.melt([1])


def test_propagation_and_phases():
    solver = solver_of([[-1, 2], [-2, 3], [4, 5, 6]])
    assert sorted(solver.propagate([1])) == [1, 2, 3] and solver.propagate([1, -3]) is None
    solver.set_phases([-4, 5, -6])
    assert solver.solve() and solver.model([4, 5, 6]) == [-4, 5, -6]


def test_consequences_leave_out_what_needs_no_assumption():
    solver = solver_of([[-1, 2], [-2, -4, 3], [-5, 4], [5]])
    assert solver.propagate([1]) == [5, 4, 1, 2, 3]
    assert solver.consequences([1, 4]) == [1, 2, 3] and solver.consequences([]) == []
    assert solver.consequences([1, -3]) is None


def test_a_file_is_read_with_its_projection_and_warnings(tmp_path):
    path = tmp_path / "f.cnf.gz"
    path.write_bytes(gzip.compress(b"p cnf 3 1\nc ind 2 0\n1 2 0\n1 2 3 0\n"))
    solver = tutti.Solver()
    with pytest.warns(UserWarning, match="header"):
        solver.read(path)
    assert solver.variables == 3 and sorted(solver.models(solver.projection)) == [[-2], [2]]


def test_a_bad_file_is_named_and_adds_nothing(tmp_path):
    (tmp_path / "bad.cnf").write_bytes(b"p cnf 1 2\n0\n\xff 0\n")
    solver = tutti.Solver()
    with pytest.raises(tutti.InputError, match="bad.cnf:3"):
        solver.read(tmp_path / "bad.cnf")
    with pytest.raises(tutti.InputError, match="absent"):
        solver.read(bytes(tmp_path) + b"/absent\xff")
    with pytest.raises(ValueError, match="null"):
        solver.read("bad\0.cnf")
    assert solver.solve()


def test_a_proof_is_written_and_checked(tmp_path, random_clauses):
    clauses = random_clauses(0, 60, 400)
    files = {name: tmp_path / name for name in ("proof", "lrat", "core")}
    with solver_of(clauses, threads=2, **files) as solver:
        assert solver.solve() is False
        check = solver.verify()
    assert check and solver_of(clauses[i - 1] for i in check.core).solve() is False
    assert solver_of(clauses).verify(files["proof"])
    rejected = solver_of(clauses[:100]).verify(files["proof"])
    assert not rejected and rejected.verified is False and rejected.reason
    core = tutti.Solver()
    core.read(files["core"])
    assert core.solve() is False and files["lrat"].stat().st_size > 0


def test_a_proof_of_xor_constraints_refutes_their_expansion(tmp_path):
    with tutti.Solver(threads=1, proof=tmp_path / "proof") as solver:
        solver.add_xor(range(1, 9))
        solver.add_xor([-1, *range(2, 9)])
        solver.write_expansion(tmp_path / "expansion.cnf")
        assert solver.solve() is False
    checker = tutti.Solver()
    checker.read(tmp_path / "expansion.cnf")
    assert checker.verify(tmp_path / "proof")


def test_verify_needs_the_option_and_a_refutation():
    for verify, assumptions, message in ((False, [-1], "verify=True"), (True, [], "unsatisfiable")):
        solver = solver_of([[1]], verify=verify)
        solver.solve(assumptions)
        with pytest.raises(tutti.UsageError, match=message):
            solver.verify()


def test_a_proof_does_not_overwrite_a_formula(tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text("p cnf 1 1\n1 0\n")
    with pytest.raises(tutti.OutputError):
        tutti.Solver(proof=path)
    assert path.read_text() == "p cnf 1 1\n1 0\n"


def test_stale_answers_and_closed_solvers_are_refused():
    with solver_of([[1]]) as solver:
        assert solver.solve()
        with pytest.raises(tutti.UsageError):
            solver.core()
        solver.add_clause([-1])
        with pytest.raises(tutti.UsageError, match="no model"):
            solver.model()
    solver.close()
    solver.interrupt()
    with pytest.raises(tutti.UsageError, match="closed"):
        solver.solve()


def test_reports_and_errors_can_be_pickled():
    solver = solver_of([[1]])
    solver.solve()
    assert pickle.loads(pickle.dumps(solver.report())).result is True
    assert isinstance(pickle.loads(pickle.dumps(tutti.UsageError("x"))), tutti.Error)


@pytest.mark.parametrize("verify", [False, True])
def test_a_pickled_solver_has_the_clauses_the_options_and_the_counters(verify):
    solver = tutti.Solver(threads=2, branching=["chb", "vmtf"], verify=verify)
    solver.add_clauses([[1, 2], [-1, 3], [-2, 3]])
    assert solver.solve([-3]) is False
    solver.add_xor([1, 2, 4])
    copy = pickle.loads(pickle.dumps(solver))
    assert (copy.option("threads"), copy.option("branching")) == ("2", "chb,vmtf")
    assert copy.statistics() == solver.statistics()
    copy.add_clause([-4])
    assert (copy.solve([1, 2]), copy.solve([1])) == (False, True)
    assert copy.model() == [1, -2, 3, -4]
    assert solver.solve([1, 2]) is True


def test_a_solver_is_saved_and_loaded_or_keeps_a_checkpoint(tmp_path):
    solver_of([[1, 2], [-1]]).save(tmp_path / "saved")
    loaded = tutti.Solver()
    loaded.load(tmp_path / "saved")
    assert loaded.solve() and loaded.model() == [-1, 2]
    with pytest.raises(tutti.InputError, match="another formula"):
        solver_of([[1]]).load(tmp_path / "saved")

    holes = range(9)
    clauses = [[1 + 9 * pigeon + hole for hole in holes] for pigeon in range(10)]
    clauses += [[-a[hole], -b[hole]] for a in clauses for b in clauses if a < b for hole in holes]
    for calls in 1, 2:
        with tutti.Solver(checkpoint=tmp_path / "run", threads=1, structure=False) as solver:
            solver.add_clauses(clauses)
            assert solver.solve(conflicts=100) is None
            assert solver.statistics()["conflicts"] == 100 * calls
