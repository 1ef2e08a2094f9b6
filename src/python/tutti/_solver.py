"""The class `tutti.Solver`."""
from __future__ import annotations

import copy
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from os import PathLike
from typing import SupportsIndex

from . import _native
from ._calls import Keywords, Literals, OptionValue, as_bound, solve_within, stopped
from ._errors import Error, UsageError
from ._records import ProofCheck, Report
from ._watch import OnProgress, Watch, report_of

Path = str | bytes | PathLike[str] | PathLike[bytes]


class Solver:
    """A parallel, incremental SAT solver.

    A literal is a variable from 1 to 2**31 - 1, or its negation. Variables need no declaration.
    Any other integer raises `UsageError`, and any other object `TypeError`. Neither changes the
    solver.

    Long calls release the GIL and end on Ctrl-C. A solver serves one caller at a time, but any
    thread may call `interrupt`, `report` and `statistics`. A call for which memory or threads do
    not suffice raises `MemoryError`.
    """

    def __init__(self, *, proof: Path | None = None, lrat: Path | None = None,
                 core: Path | None = None, checkpoint: Path | None = None, verbose: bool = False,
                 **options: OptionValue) -> None:
        """Takes any of `tutti.options()` as a keyword, such as `threads=4, deterministic=True`.

        None is the default. A value may also be a text as on the command line, such as `"8G"`.

        `proof` is a file for a DRAT proof. `lrat` is one for a checked and trimmed LRAT proof, and
        `core` for the clauses that it uses; these two come from the first call that refutes the
        formula without assumptions.

        The first `solve` saves to `checkpoint` now and then, and resumes from it if it is there.
        If it is `verbose`, `solve` and `models` print what they do.
        """
        self._native = _native.Solver()
        self._verbose = verbose
        if verbose:
            self._native.keep_log()
        self._options = Keywords(self._native)
        self._options.set(options)
        if checkpoint is not None:
            self._native.keep_checkpoint(checkpoint, proof)
        elif proof is not None:
            self._native.write_proof(proof)
        if lrat is not None:
            self._native.write_lrat(lrat)
        if core is not None:
            self._native.write_core(core)
        self._verifies = lrat is not None or core is not None

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> tuple[dict[str, str], bytes]:
        """What `save` writes, and the options. What a verifying solver has learnt stays behind,
        with its proof."""
        return self._options.given(), self._native.snapshot(self.option("verify") != "true")

    def __setstate__(self, state: tuple[dict[str, str], bytes]) -> None:
        options, snapshot = state
        Solver.__init__(self)
        self._options.set(options)
        self._native.restore(snapshot)

    def save(self, path: Path) -> None:
        """Writes the formula, the frozen variables and what has been learnt, between two calls."""
        self._native.save(path)

    def load(self, path: Path) -> None:
        """Takes in what `save` has written, before the first call.

        Raises `InputError` if the file is damaged, or the solver has other clauses.
        """
        self._native.load(path)

    def close(self) -> None:
        """Frees the solver's threads, memory and files. Any later use raises `UsageError`."""
        self._native.close()

    def set_options(self, **options: OptionValue) -> None:
        """Sets more options. The first call fixes all but `time`, `conflicts` and `ticks`."""
        self._options.set(options)

    def option(self, name: str) -> str:
        """The value of an option, as the command line would write it."""
        return self._options.get(name)

    def add_clause(self, clause: Literals) -> None:
        """Demands that at least one of the literals is true."""
        self._native.add_clause(clause)

    def add_clauses(self, clauses: Iterable[Literals] | Iterable[SupportsIndex]) -> None:
        """Adds all of the clauses, or none if one is bad.

        They may also be an array of integers, such as NumPy's, which is read without a Python
        loop. In two dimensions each row is a clause. In one, a 0 ends each clause, as in DIMACS.
        """
        self._native.add_clauses(clauses)

    def add_xor(self, literals: Literals) -> None:
        """Demands that an odd number of the literals is true."""
        self._native.add_xor(literals)

    def add_at_most(self, literals: Literals, bound: SupportsIndex) -> None:
        """Demands that at most `bound` of the literals are true. A repeated one counts as often."""
        self._native.add_at_most(literals, as_bound(bound))

    def add_at_least(self, literals: Literals, bound: SupportsIndex) -> None:
        """Demands that at least `bound` of the literals are true."""
        self._native.add_at_least(literals, as_bound(bound))

    def read(self, path: Path) -> None:
        """Adds the clauses of a DIMACS file, plain or compressed.

        Raises `InputError` if it is malformed, and `Stopped` after `interrupt` or the option
        `time`. Then nothing was added. Flaws that can be read past become warnings.
        """
        flaws = self._native.read(path)
        if flaws is None:
            raise stopped(self._native)
        for flaw in flaws:
            warnings.warn(flaw, stacklevel=2)

    @property
    def variables(self) -> int:
        """The largest variable that has been named."""
        return self._native.variables()

    @property
    def projection(self) -> list[int] | None:
        """The variables of the last file's `c ind` and `c p show` lines, if it has any."""
        return self._native.projection()

    def set_phases(self, literals: Literals) -> None:
        """Makes each literal the first value that the next call tries for its variable."""
        self._native.set_phases(literals)

    def freeze(self, variables: Literals) -> None:
        """Keeps variables from being eliminated, until they are melted as often.

        For `solve` that only saves time, since a variable that is named again is restored.
        """
        self._native.freeze(variables)

    def melt(self, variables: Literals) -> None:
        """Undoes one `freeze` of each variable."""
        numbers = _native.literals(variables)
        for done, number in enumerate(numbers):
            try:
                self._native.melt(number)
            except UsageError:
                self._native.freeze(numbers[:done])
                raise

    def solve(self, assumptions: Literals = (), *, constraint: Literals | None = None,
              time: float | str | None = None, conflicts: float | None = None,
              ticks: float | None = None, propagations: float | None = None,
              decisions: float | None = None, progress: OnProgress | None = None) -> bool | None:
        """Returns whether the formula is satisfiable, or None after a limit or `interrupt`.

        All arguments hold for this call only. The `assumptions` must all be true, and so must one
        literal of the `constraint`. `time` is in seconds, or a text such as "2h". `conflicts` and
        `ticks` limit each worker. `propagations` and `decisions` count the first worker's, and are
        only looked at every few milliseconds.

        `progress` is given a `Report` ten times a second, and at the end. If it raises an
        exception, the call is stopped and raises that.
        """
        if (time is conflicts is ticks is propagations is decisions is None
                and progress is None and not self._verbose):
            return self._native.solve(assumptions, constraint, None)
        watch = Watch(self._native, self._verbose, progress)
        with watch.over_call():
            result = solve_within(self._native, assumptions, constraint, {
                "time": time, "conflicts": conflicts, "ticks": ticks,
                "propagations": propagations, "decisions": decisions})
        watch.conclude({True: "satisfiable", False: "unsatisfiable", None: "stopped"}[result])
        return result

    def interrupt(self) -> None:
        """Makes the running call, or else the next one, end soon without an answer."""
        self._native.interrupt()

    def clear_interrupt(self) -> None:
        """Takes back an interrupt that no call has seen."""
        self._native.clear_interrupt()

    def model(self, variables: Literals | None = None) -> list[int]:
        """The true literal of each variable, so that `model()[v - 1]` is `v` or `-v`.

        If `variables` are given, of those only. There is a model from a satisfiable call until
        the formula changes.
        """
        return self._native.model(variables)

    def value(self, literal: SupportsIndex) -> bool:
        """Whether a literal is true in the model."""
        return self._native.value(literal)

    def core(self) -> list[int]:
        """Assumptions that the formula contradicts, in the order in which they were given.

        There is a core from an unsatisfiable call until the formula changes. It need not be
        minimal.
        """
        return self._native.core()

    def constraint_failed(self) -> bool:
        """Whether the constraint of an unsatisfiable call belongs to its core."""
        return self._native.constraint_failed()

    def models(self, project: Literals | None = None, assumptions: Literals = (), *,
               progress: OnProgress | None = None) -> Iterator[list[int]]:
        """Yields each model once, cut down to the variables in `project` if that is given.

        All workers look for them. No clause is added, so the solver can be used meanwhile and
        afterwards. If a limit or `interrupt` ends a call, the iterator raises `Stopped`.
        `progress` is as for `solve`.
        """
        assumed = _native.literals(assumptions)
        if project is None:
            project = range(1, max([self.variables, *(abs(each) for each in assumed)]) + 1)
        shown = list(dict.fromkeys(abs(each) for each in _native.literals(project)))
        models = self._enumerate(shown, assumed, Watch(self._native, self._verbose, progress))
        return self._verify_end(models, assumed) if self.option("verify") == "true" else models

    def _enumerate(self, shown: list[int], assumed: list[int], watch: Watch) -> Iterator[list[int]]:
        enumeration = _native.Enumeration(shown, assumed)
        patience = 0  # ticks; a caller who wants few models does not wait for many
        while not enumeration.complete():
            with watch.over_call():
                batch, was_stopped = self._native.next_models(enumeration, patience)
            error = stopped(self._native) if was_stopped else None
            edition = self._native.edition()
            for model in batch:
                if self._native.edition() == edition or self._still_holds(assumed + model):
                    yield model
            if error:
                raise error
            patience = min(2 * patience + 100_000, 50_000_000)
        watch.conclude("no more models")

    def _still_holds(self, literals: list[int]) -> bool:
        if (result := self._native.solve(literals, None, None)) is None:
            raise stopped(self._native)
        return result

    def _verify_end(self, models: Iterator[list[int]], assumed: list[int]) -> Iterator[list[int]]:
        """That there is no other model does not follow from the clauses alone, so a copy of the
        solver proves it."""
        negations = []
        for model in models:
            negations.append([-literal for literal in model])
            yield model
        with copy.copy(self) as twin:
            twin.add_clauses(negations)
            if twin._still_holds(assumed):
                raise Error("internal error: a model is missing from the list; please report this "
                            "with the formula")

    def propagate(self, assumptions: Literals = ()) -> list[int] | None:
        """Every literal that unit propagation makes true, or None if it meets a conflict.

        It sees the clauses as they were added, and nothing that the solver has learnt.
        """
        return self._native.propagate(assumptions)

    def consequences(self, assumptions: Literals) -> list[int] | None:
        """Like `propagate`, without the literals that need no assumption, or their cost."""
        return self._native.consequences(assumptions)

    def simplify(self) -> bool | None:
        """Simplifies without search. Returns False if that refutes the formula, and else None."""
        return self._native.simplify()

    def fixed(self, literal: SupportsIndex) -> bool | None:
        """The value that a literal has in every model, or None if no such value is known."""
        return self._native.fixed(literal)

    def clauses(self) -> list[list[int]]:
        """The clauses that simplification has left, the known units among them.

        They allow the frozen variables just the values that the formula does. Variables that the
        solver has added are numbered above `variables`, or if there is no room, with unused ones.
        """
        return self._native.clauses()

    def verify(self, proof: Path | None = None) -> ProofCheck:
        """Checks that a DRAT or SR proof from any solver refutes the clauses added so far.

        Without a file, gives the check that the last call made of its own proof. That needs the
        option `verify`, and an unsatisfiable call.
        """
        if proof is not None:
            return ProofCheck(**self._native.check_proof(proof))
        if not self._verifies and self.option("verify") != "true":
            raise UsageError("only a Solver(verify=True) checks its own proofs")
        if self.report().result is not False:
            raise UsageError("there is no proof: the last call must have been unsatisfiable")
        return ProofCheck(**self._native.latest_check())

    def write_expansion(self, path: Path) -> None:
        """Writes, as DIMACS, the clauses so far and those that stand for the other constraints.

        Proofs and cores of a formula with such constraints refer to this file.
        """
        self._native.write_expansion(path)

    def report(self) -> Report:
        """The outcome of the last call, why it was stopped, and what each worker has done."""
        return report_of(self._native)

    def statistics(self) -> Counter[str]:
        """The work counters, such as `conflicts`, summed over all workers and calls."""
        totals: Counter[str] = Counter()
        for worker in self.report().workers:
            totals.update(worker.counters)
        return totals
