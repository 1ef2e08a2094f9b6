import inspect
import threading

import pytest
from pysat.card import CardEnc, EncType
from pysat.examples.fm import FM
from pysat.examples.genhard import PHP
from pysat.examples.hitman import Hitman
from pysat.examples.lbx import LBX
from pysat.examples.lsu import LSU
from pysat.examples.mcsls import MCSls
from pysat.examples.musx import MUSX
from pysat.examples.optux import OptUx
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, CNFPlus, WCNFPlus
from pysat.solvers import Glucose4, NoSuchSolverError, Solver

import tutti
from tutti.pysat import Tutti, register

REFERENCE = "cadical300"
on_tutti = pytest.mark.parametrize("name, seed", [("tutti", 0), ("tutti", 1), ("tutti-3", 2)])


@pytest.fixture(autouse=True)
def registered():
    register()
    register("tutti-3", threads=3, solo_ticks=0)


@pytest.fixture
def problem(random_clauses, seed):
    def make(weighted=True):
        formula = WCNF()
        formula.extend(random_clauses(seed, 14, 25))
        soft = random_clauses(seed + 10, 14, 10, 1) + random_clauses(seed + 20, 14, 14, 2)
        for index, clause in enumerate(soft):
            formula.append(clause, weight=1 + index % 5 * weighted)
        return formula
    return make


@on_tutti
@pytest.mark.parametrize("maxsat, heuristics", [
    (RC2, {}), (RC2, {"adapt": True, "exhaust": True, "minz": True, "trim": 2, "incr": True}),
    (RC2Stratified, {"adapt": True, "minz": True})])
def test_rc2_finds_the_optimum(name, problem, maxsat, heuristics):
    with maxsat(problem(), solver=name, **heuristics) as ours, RC2(problem(), REFERENCE) as theirs:
        model = set(ours.compute())
        theirs.compute()
        formula = problem()
        paid = sum(w for c, w in zip(formula.soft, formula.wght) if not model & set(c))
        assert ours.cost == theirs.cost == paid > 0


@on_tutti
def test_the_other_maxsat_solvers_find_it_too(name, problem):
    reference = RC2(problem(weighted=False), REFERENCE)
    linear = LSU(problem(weighted=False), solver=name)
    fu_malik = FM(problem(weighted=False), solver=name, enc=EncType.seqcounter, verbose=0)
    assert reference.compute() and linear.solve() and fu_malik.compute()
    assert linear.cost == fu_malik.cost == reference.cost


@on_tutti
def test_musx_and_optux_find_minimal_cores(name, problem):
    formula = problem(weighted=False)

    def satisfiable(indices):
        clauses = formula.hard + [formula.soft[i - 1] for i in indices]
        return Solver(REFERENCE, clauses).solve()
    core = set(MUSX(problem(), solver=name, verbosity=0).compute())
    assert not satisfiable(core) and all(satisfiable(core - {i}) for i in core)
    ours, theirs = (OptUx(problem(weighted=False), solver=s).compute() for s in (name, REFERENCE))
    assert len(ours) == len(theirs) and not satisfiable(ours)


@on_tutti
@pytest.mark.parametrize("tool", [LBX, MCSls])
@pytest.mark.parametrize("use_cld", [False, True])
def test_all_correction_sets_are_found(name, problem, tool, use_cld):
    def correction_sets(solver):
        with tool(problem(), use_cld=use_cld, solver_name=solver) as enumerator:
            for found in enumerator.enumerate():
                enumerator.block(found)
                yield sorted(found)
    ours = sorted(correction_sets(name))
    assert ours == sorted(correction_sets(REFERENCE)) and len(ours) > 3


@on_tutti
@pytest.mark.parametrize("arguments", [{}, {"assumptions": [-3], "projection": [9, 2, 5, 11]}])
def test_all_models_are_found(name, seed, random_clauses, arguments):
    clauses = random_clauses(seed, 14, 35)
    with Solver(name, clauses) as ours, Solver(REFERENCE, clauses) as theirs:
        models = sorted(ours.enum_models(**arguments))
        assert models == sorted(theirs.enum_models(**arguments)) != []


def test_hitman_finds_the_minimal_hitting_sets():
    with Hitman([[1, 2, 3], [1, 4], [5, 4]], solver="tutti") as hitman:
        assert sorted(map(sorted, hitman.enumerate())) == [[1, 4], [1, 5], [2, 4], [3, 4]]


def test_it_has_the_methods_and_parameters_of_glucose():
    for name, method in inspect.getmembers(Glucose4, inspect.isfunction):
        if not name.startswith("_") and "activities" not in name:
            wanted = list(inspect.signature(method).parameters)
            assert list(inspect.signature(getattr(Tutti, name)).parameters)[:len(wanted)] == wanted


@pytest.mark.parametrize("kind", [Glucose4, Tutti])
def test_it_behaves_as_glucose_does(kind):
    with kind(CardEnc.atmost(range(1, 6), 1, encoding=EncType.pairwise), use_timer=True) as solver:
        assert solver.get_status() is solver.get_model() is solver.get_core() is None
        assert (solver.nof_vars(), solver.nof_clauses(), solver.get_proof()) == (5, 10, None)
        assert solver.add_clause([6], no_return=False) is True
        assert solver.propagate([1]) == (True, [1, -2, -3, -4, -5])
        assert solver.propagate([6]) == (True, [])
        assert solver.solve([1, 6, 2]) is False and sorted(solver.get_core()) == [1, 2]
        assert solver.get_model() is None
        assert solver.solve(iter([3])) is True and solver.get_core() is None
        solver.add_clause([-3])
        assert solver.get_model() == [-1, -2, 3, -4, -5, 6]
        assert solver.propagate([3]) == (False, [])
        assert solver.get_model() == [-1, -2, 3, -4, -5, 6]
        assert solver.append_formula([[1], [2]], no_return=False) is False
        assert solver.solve() is False and solver.get_core() is None
        assert 0 <= solver.time() <= solver.time_accum()
        assert set(solver.accum_stats()) == {"restarts", "conflicts", "decisions", "propagations"}


@pytest.mark.parametrize("budget, counter", [
    ("conf_budget", "conflicts"), ("prop_budget", "propagations"), ("dec_budget", "decisions")])
def test_a_budget_holds_for_each_limited_call_until_it_is_changed(budget, counter, random_clauses):
    solver = Solver("tutti", random_clauses(0, 170, 900))
    getattr(solver, budget)(5)
    for _ in range(3):
        before = solver.accum_stats()[counter]
        assert solver.solve_limited() is None and solver.get_status() is None
        assert solver.accum_stats()[counter] >= before + 5
    getattr(solver, budget)(-1)
    assert solver.solve_limited() is False


def test_solve_ignores_a_budget_and_leaves_it_in_force(random_clauses):
    solver = Solver("tutti", [[*clause, -guard] for guard in (201, 202)
                              for clause in random_clauses(guard, 120, 700)])
    solver.conf_budget(5)
    assert solver.solve([201]) is False and solver.solve_limited([202]) is None


def test_rc2_does_not_get_stuck_in_the_minimisation_of_a_core(endless):
    """The first attempt to drop a literal is easy, and the second means solving `endless`."""
    formula = WCNF()
    formula.extend([[*clause, -1004] for clause in endless])
    formula.extend([[-1001, 1004], [-1002, -1003, -1004]])
    formula.extend([[1001], [1002], [1003]], weights=[1, 2, 3])
    with RC2(formula, solver="tutti", minz=True) as maxsat:
        assert maxsat.oracle.solve(maxsat.sels) is False
        maxsat.get_core()
        assert sorted(maxsat.core) == [1001, 1002, 1003]


@pytest.mark.parametrize("seed", range(5))
def test_propagation_among_units_agrees_with_minisat(seed, random_clauses):
    ours, theirs = Solver("tutti"), Solver("m22")
    for clause, assumptions in zip(random_clauses(seed, 40, 90), random_clauses(seed + 9, 40, 90)):
        clause = clause[:1 if abs(clause[2]) < 5 else 2 + abs(clause[2]) % 2]
        consistent = theirs.add_clause(clause, no_return=False)
        assert ours.add_clause(clause, no_return=False) is consistent
        if not consistent:
            break
        (status, got), (wanted_status, wanted) = (s.propagate(assumptions) for s in (ours, theirs))
        assert status is wanted_status and sorted(got) == sorted(wanted if status else [])


def test_an_interrupt_ends_limited_calls_until_it_is_cleared(endless):
    solver = Solver("tutti", endless)
    threading.Timer(0.05, solver.interrupt).start()
    assert solver.solve_limited(expect_interrupt=True) is None
    assert solver.solve_limited([1, -1]) is None
    solver.interrupt()
    assert solver.solve([1, -1]) is False
    solver.clear_interrupt()
    assert solver.solve_limited([1, -1]) is False


def test_solve_raises_rather_than_return_none(endless):
    with pytest.raises(tutti.Stopped):
        Tutti(endless, conflicts=10).solve()


def test_the_proof_is_a_list_of_lines(tmp_path):
    with Solver("tutti", PHP(4), with_proof=True) as solver:
        assert solver.solve() is False
        lines = solver.get_proof()
    (tmp_path / "proof").write_text("\n".join(lines) + "\n")
    checker = tutti.Solver()
    checker.add_clauses(PHP(4))
    assert "0" in lines and checker.verify(tmp_path / "proof")


def test_xor_clauses_have_a_value():
    solver = Solver("tutti")
    solver.add_xor_clause([1, 2], value=False)
    solver.add_xor_clause([2, 3])
    solver.add_xor_clause([], value=False)
    assert sorted(solver.enum_models()) == [[-1, -2, 3], [1, 2, -3]]


def test_at_most_constraints_have_the_models_that_minicard_finds():
    formula = CNFPlus()
    formula.extend([[1, 2, 3], [-4, 5]])
    formula.append([[1, 2, -3, 4, 5], 2], is_atmost=True)
    with Solver("tutti", formula) as own, Solver("minicard", formula) as other:
        assert sorted(own.enum_models()) == sorted(other.enum_models()) != []


def test_rc2_solves_a_problem_with_at_most_constraints():
    problem = WCNFPlus()
    problem.append([list(range(1, 10)), 3], is_atmost=True)
    for variable in range(1, 10):
        problem.append([variable], weight=variable)
    with RC2(problem, solver="tutti") as maxsat:
        assert (maxsat.compute()[6:9], maxsat.cost) == ([7, 8, 9], 21)


def test_bad_input_is_refused_at_once_and_changes_nothing():
    solver = Solver("tutti", [[1]])
    with pytest.raises(ValueError, match="0 is not a literal"):
        solver.append_formula([[-1], [2, 0]])
    with pytest.raises(NotImplementedError, match="weighted"):
        solver.add_atmost([1, 2], 0, weights=[2, 1])
    assert solver.solve() and solver.get_model() == [1]


def test_options_come_from_the_call_the_registration_and_the_environment(monkeypatch):
    def threads(solver):
        return solver.solver._solver.option("threads")
    monkeypatch.delenv("TUTTI_OPTIONS", raising=False)
    assert threads(Solver("Tutti")) == "1"
    monkeypatch.setenv("TUTTI_OPTIONS", "--threads 2")
    solvers = [Solver("tutti"), Solver("tutti-3"), Solver("tutti-3", threads=4), Solver("tutti")]
    solvers[3].configure({"threads": 5})
    assert list(map(threads, solvers)) == ["2", "3", "4", "5"]
    solvers[3].configure({"threads": None})
    solvers[:3] = Solver("tutti", threads=None), Solver("tutti-3", threads=None), Solver("tutti")
    assert list(map(threads, solvers)) == ["2", "3", "2", "2"]


def test_registering_leaves_the_other_names_alone():
    assert isinstance(Solver("g4").solver, Glucose4) and Solver().solve()
    for arguments in ({"name": "g4"}, {"name": "other", "thraeds": 2}):
        with pytest.raises(tutti.UsageError):
            register(**arguments)
    with pytest.raises(NoSuchSolverError):
        Solver("other")
