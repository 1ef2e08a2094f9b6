"""Tutti as one of PySAT's solvers.

>>> import tutti.pysat
>>> from pysat.solvers import Solver
>>> tutti.pysat.register(threads=2)
>>> Solver(name="tutti", bootstrap_with=[[1, 2], [-1]]).solve()
True
"""
from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from functools import wraps
from time import process_time
from typing import IO, Any

from . import _native
from ._calls import Keywords, Literals, OptionValue, as_bound, solve_within, stopped
from ._errors import UsageError

__all__ = ["Tutti", "register"]


class Tutti:
    """Has the interface of PySAT's solver classes, such as `pysat.solvers.Glucose4`.

    Further keywords are options of `tutti.Solver`. They go before those in the environment
    variable `TUTTI_OPTIONS`. Unless one of the two says otherwise, there is one thread. A
    keyword that is None counts as not given.
    """

    def __init__(self, bootstrap_with: Iterable[Literals] | None = None, use_timer: bool = False,
                 incr: bool = False, with_proof: bool = False, warm_start: bool = False,
                 **options: OptionValue) -> None:
        self._open = False
        self.new(bootstrap_with, use_timer, incr, with_proof, warm_start, **options)

    def __enter__(self) -> Tutti:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def new(self, bootstrap_with: Iterable[Literals] | None = None, use_timer: bool = False,
            incr: bool = False, with_proof: bool = False, warm_start: bool = False,
            **options: OptionValue) -> None:
        """Starts afresh after `delete`. Tutti always does what `incr` and `warm_start` ask for."""
        if self._open:
            return
        self._solver = _native.Solver()
        self._solver.set_options("--threads 1")
        self._solver.set_options(os.environ.get("TUTTI_OPTIONS", ""))
        self._options = Keywords(self._solver)
        self._options.set(options)
        # PySAT's callers may read a model or a core after adding clauses, which would make the
        # solver forget it. So clauses wait here for the next call.
        self._waiting = _native.Buffer()
        self._answer: list[int] | None = None  # kept if they cannot wait
        self._budgets: dict[str, int] = {}
        self._interrupted = False
        self._proof: IO[str] | None = None
        self.status: bool | None = None
        self.use_timer = use_timer
        self.call_time = self.accu_time = 0.0
        if with_proof:
            self._proof = tempfile.NamedTemporaryFile("r", suffix=".drat")
            self._solver.set_option("binary", "false")
            self._solver.write_proof(self._proof.name)
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)
        self._open = True

    def delete(self) -> None:
        """Frees the solver."""
        self._solver.close()
        self._open, self._waiting, self.status = False, _native.Buffer(), None
        if self._proof:
            self._proof.close()
            self._proof = None

    def configure(self, parameters: Mapping[str, OptionValue]) -> None:
        """Sets options of `tutti.Solver`, before the first call."""
        self._options.set(parameters)

    def start_mode(self, warm: bool = False) -> None:
        """Does nothing: a call always starts from what the last one left."""

    def add_clause(self, clause: Literals, no_return: bool = True) -> bool | None:
        """Unless `no_return`, returns whether unit propagation still meets no conflict."""
        self._waiting.append(clause)
        return None if no_return else self.propagate()[0]

    def append_formula(self, formula: Iterable[Literals], no_return: bool = True) -> bool | None:
        """Adds a `CNF`, a `CNFPlus`, or anything that `tutti.Solver.add_clauses` takes."""
        atmosts = getattr(formula, "atmosts", None)
        self._waiting.extend(getattr(formula, "clauses") if atmosts else formula)
        for atmost in atmosts or ():
            self.add_atmost(*atmost)
        return None if no_return else self.propagate()[0]

    def add_xor_clause(self, lits: Literals, value: bool = True) -> None:
        """Demands that the XOR of the literals has the value."""
        literals = _native.literals(lits)
        if not value:
            if not literals:
                return
            literals[0] = -literals[0]
        self._catch_up()
        self._solver.add_xor(literals)

    def add_atmost(self, lits: Literals, k: int, weights: Iterable[int] = (),
                   no_return: bool = True) -> bool | None:
        """Demands that at most `k` of the literals are true. Weights other than 1 are refused."""
        if any(weight != 1 for weight in weights or ()):
            raise NotImplementedError("Tutti has no weighted constraints: encode it with pysat.pb")
        literals, bound = _native.literals(lits), as_bound(k)
        self._catch_up()
        self._solver.add_at_most(literals, bound)
        return None if no_return else self.propagate()[0]

    def supports_atmost(self) -> bool:
        """Returns True."""
        return True

    def activate_atmost(self) -> None:
        """Does nothing: they are always on."""

    def set_phases(self, literals: Literals = ()) -> None:
        """Sets the values to be tried first. The search may change them."""
        self._solver.set_phases(literals)

    def solve(self, assumptions: Literals = ()) -> bool:
        """Returns whether the formula is satisfiable. Budgets and `interrupt` do not apply."""
        if not isinstance(assumptions, list):
            assumptions = _native.literals(assumptions)
        # Callers take None for unsatisfiable, so it must never be returned.
        while (result := self._call(assumptions, None)) is None:
            if self._solver.report()["reason"] != "interrupted":
                raise stopped(self._solver)
        return result

    def solve_limited(self, assumptions: Literals = (),
                      expect_interrupt: bool = False) -> bool | None:
        """Like `solve`, but returns None when a budget is spent or after `interrupt`."""
        if self._interrupted:
            self._solver.interrupt()
        return self._call(assumptions, self._budgets)

    def _call(self, assumptions: Literals, budgets: dict[str, int] | None) -> bool | None:
        start = process_time() if self.use_timer else 0.0
        self.status = self._answer = None
        self._solver.add_buffered(self._waiting)
        if budgets:
            self.status = solve_within(self._solver, assumptions, None, budgets)
        else:
            self.status = self._solver.solve(assumptions, None, None)
        if self.use_timer:
            self.call_time = process_time() - start
            self.accu_time += self.call_time
        return self.status

    def conf_budget(self, budget: int = -1) -> None:
        """Limits the conflicts of each `solve_limited` from now on. 0 and -1 are no limit."""
        self._set_budget("conflicts", budget)

    def prop_budget(self, budget: int = -1) -> None:
        """The same for propagations, which are only looked at every few milliseconds."""
        self._set_budget("propagations", budget)

    def dec_budget(self, budget: int = -1) -> None:
        """The same for decisions, which are only looked at every few milliseconds."""
        self._set_budget("decisions", budget)

    def _set_budget(self, counter: str, budget: int) -> None:
        if budget > 0:
            self._budgets[counter] = budget
        else:
            self._budgets.pop(counter, None)

    def interrupt(self) -> None:
        """Ends each `solve_limited`, from now until `clear_interrupt`."""
        self._interrupted = True
        self._solver.interrupt()

    def clear_interrupt(self) -> None:
        """Lets `solve_limited` work again."""
        self._interrupted = False
        self._solver.clear_interrupt()

    def propagate(self, assumptions: Literals = (),
                  phase_saving: int = 0) -> tuple[bool, list[int]]:
        """Returns whether unit propagation meets no conflict, and the literals that it makes true,
        but for those that need no assumption. No phases are saved."""
        self._catch_up()
        implied = self._solver.consequences(assumptions)
        return (False, []) if implied is None else (True, implied)

    def _catch_up(self) -> None:
        if self.status is not None and self._answer is None:
            self._answer = self._solver.model(None) if self.status else self._solver.core()
        self._solver.add_buffered(self._waiting)

    def get_status(self) -> bool | None:
        """The result of the last call."""
        return self.status

    def get_model(self) -> list[int] | None:
        """The model of the last call, if it was satisfiable."""
        if not self.status:
            return None
        return self._solver.model(None) if self._answer is None else list(self._answer)

    def get_core(self) -> list[int] | None:
        """The assumptions that made the last call unsatisfiable, if any did."""
        if self.status is not False:
            return None
        return (self._solver.core() if self._answer is None else list(self._answer)) or None

    def get_proof(self) -> list[str] | None:
        """The lines of the DRAT proof so far, if the solver was made `with_proof`."""
        if not self._proof:
            return None
        self._proof.seek(0)
        return self._proof.read().splitlines()

    def enum_models(self, assumptions: Literals = (),
                    projection: Literals = ()) -> Iterator[list[int]]:
        """Yields each model, or its part in `projection`, and adds a clause that blocks it."""
        assumed, shown = _native.literals(assumptions), _native.literals(projection)
        if min(shown, default=1) < 0 or len(set(shown)) < len(shown):
            raise UsageError("a projection must consist of distinct variables")
        largest = max(shown, default=0)
        while self.solve(assumed):
            if largest > self._solver.variables():
                raise UsageError(f"variable {largest} of the projection is not in the formula")
            model = self._solver.model(shown or None)
            self._waiting.append([-literal for literal in model])
            yield model

    def time(self) -> float:
        """The process's CPU seconds during the last call, under `use_timer`."""
        return self.call_time

    def time_accum(self) -> float:
        """The same for all calls."""
        return self.accu_time

    def nof_vars(self) -> int:
        """The largest variable that has been named."""
        if self._waiting:
            self._catch_up()
        return self._solver.variables()

    def nof_clauses(self) -> int:
        """How many clauses have been added."""
        return self._solver.clauses_added() + len(self._waiting)

    def accum_stats(self) -> dict[str, int]:
        """Restarts, conflicts, decisions and propagations, of all workers and calls."""
        workers = self._solver.report()["workers"]
        return {name: sum(worker["counters"][name] for worker in workers)
                for name in ("restarts", "conflicts", "decisions", "propagations")}


_registered: dict[str, dict[str, OptionValue]] = {}


def register(name: str = "tutti", **options: OptionValue) -> None:
    """Makes `name` mean a `Tutti` with these options wherever PySAT takes a solver's name.

    It holds for this process, and may be called again to change the options or to add a name.
    """
    from pysat import solvers

    taken = (names for field, names in vars(solvers.SolverNames).items()
             if field != "tutti" and isinstance(names, tuple))
    if any(name.lower() in names for names in taken):
        raise UsageError(f"'{name}' is the name of one of PySAT's own solvers")
    Keywords(_native.Solver()).set(options)  # a bad option is reported here
    if not _registered:
        _extend(solvers.Solver)
    _registered[name.lower()] = options
    solvers.SolverNames.tutti = tuple(_registered)


def _extend(wrapper: Any) -> None:
    """PySAT has no registry: its class `Solver` picks from a fixed list in two methods."""
    original_new, original_configure = wrapper.new, wrapper.configure

    @wraps(original_new)
    def new(self: Any, name: str = "m22", bootstrap_with: Iterable[Literals] | None = None,
            use_timer: bool = False, **keywords: Any) -> None:
        if self.solver or name.lower() not in _registered:
            original_new(self, name, bootstrap_with, use_timer, **keywords)
            return
        for unused in ("native_card", "sync_with"):  # as PySAT does for solvers that lack them
            keywords.pop(unused, None)
        for keyword, value in _registered[name.lower()].items():
            if keywords.get(keyword) is None:
                keywords[keyword] = value
        self.solver = Tutti(bootstrap_with, use_timer, **keywords)

    @wraps(original_configure)
    def configure(self: Any, parameters: Mapping[str, OptionValue]) -> None:
        if isinstance(self.solver, Tutti):
            self.solver.configure(parameters)
        else:
            original_configure(self, parameters)

    wrapper.new, wrapper.configure = new, configure
