"""What a caller sees of a call while it runs."""
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from . import _native
from ._records import Progress, Report, WorkerReport

OnProgress = Callable[[Report], object]


def report_of(solver: _native.Solver) -> Report:
    fields = solver.report()
    fields["workers"] = [WorkerReport(**worker) for worker in fields["workers"]]
    fields["progress"] = fields["progress"] and Progress(**fields["progress"])
    return Report(**fields)


def describe(report: Report) -> str:
    conflicts = sum(worker.counters["conflicts"] for worker in report.workers)
    text = f"{report.wall_seconds:.1f} s, {conflicts} conflicts"
    if progress := report.progress:
        text += f"; {progress.work}: {progress.share:.1%} done"
        if progress.seconds_left is not None:
            text += f", about {progress.seconds_left:.0f} s left"
    return text


class Watch:
    """Prints the log if it is `verbose`, and calls back, during calls and after each."""

    def __init__(self, solver: _native.Solver, verbose: bool, progress: OnProgress | None) -> None:
        self._solver, self._verbose, self._progress = solver, verbose, progress
        self._start = monotonic()
        self._next_row = 1.0

    @contextmanager
    def over_call(self) -> Iterator[None]:
        self._solver.watch(self._look if self._verbose or self._progress else None)
        try:
            yield
        finally:
            self._solver.watch(None)
        self._look()

    def conclude(self, outcome: str) -> None:
        if self._verbose:
            print(f"c {outcome} after {describe(report_of(self._solver))}", flush=True)

    def _look(self) -> None:
        lines = self._solver.take_log()
        if self._verbose and (elapsed := monotonic() - self._start) >= self._next_row:
            self._next_row = elapsed + min(max(elapsed / 4, 1), 60)
            lines.append(describe(report_of(self._solver)))
        for line in lines:
            print("c", line, flush=True)
        if self._progress:
            self._progress(report_of(self._solver))
