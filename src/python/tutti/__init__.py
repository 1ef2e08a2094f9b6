"""Tutti, a parallel and incremental SAT solver.

>>> import tutti
>>> with tutti.Solver(threads=4, deterministic=True) as solver:
...     solver.add_clauses([[1, 2], [-1, 3], [-2]])
...     print(solver.solve(), solver.model())
True [1, -2, 3]

`tutti.pysat` offers the same solver to programs that are written for PySAT.
"""
from . import _native
from ._errors import Error, InputError, OutputError, Stopped, UsageError
from ._records import Option, Progress, ProofCheck, Report, WorkerReport
from ._solver import Solver

__all__ = ["Error", "InputError", "Option", "OutputError", "Progress", "ProofCheck", "Report",
           "Solver", "Stopped", "UsageError", "WorkerReport", "memory_in_use_mb", "options"]
__version__ = _native.version()

# Tracebacks should show the names that a program can catch.
for _error in (Error, InputError, OutputError, Stopped, UsageError):
    _error.__module__ = __name__


def options() -> dict[str, Option]:
    """Describes each option that `Solver` takes, by its keyword."""
    return {name.replace("-", "_"): Option(*rest) for name, *rest in _native.options()}


def memory_in_use_mb() -> float:
    """What this process holds in memory now."""
    return _native.memory_in_use_mb()
