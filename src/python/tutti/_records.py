"""The plain data that a solver gives back."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Option:
    """What an option does, and what it may be, in words."""
    help: str
    default: str
    values: str


@dataclass(frozen=True)
class WorkerReport:
    """What one worker runs, and what it has done in all calls so far."""
    mode: str
    branching: str
    busy_seconds: float
    """Its thread's CPU time."""
    task_seconds: float
    wait_seconds: float
    """Wall time spent waiting for its peers, in a deterministic solver."""
    open_variables: int
    """Neither fixed nor eliminated."""
    clause_bytes: int
    counters: dict[str, int]


@dataclass(frozen=True)
class Progress:
    """How far a call has come, if its work has an end in sight."""
    work: str
    """`models`, `conquering` or `circuit`."""
    share: float
    """Of the search space that is done, from 0 to 1."""
    count: int
    """Of the models found, or the inputs of a circuit tried."""
    seconds_left: float | None


@dataclass(frozen=True)
class Report:
    """The outcome of the last call, and the state of the workers."""
    result: bool | None
    reason: str
    """Why the result is None."""
    winner: int | None
    """The worker that found the answer."""
    generations: int
    """Simplified formulas made so far."""
    wall_seconds: float
    """Since the solver was made."""
    cpu_seconds: float
    """Of the whole process."""
    peak_memory_mb: float
    """Of the whole process."""
    workers: list[WorkerReport]
    """Empty before the first call."""
    progress: Progress | None = None


@dataclass(frozen=True)
class ProofCheck:
    """The outcome of checking a DRAT or SR proof. It is true if the proof was verified."""
    verified: bool | None
    """None after `interrupt` or the option `time`, which says nothing about the proof."""
    reason: str
    """Why it was stopped, or the place and cause of the first bad step."""
    warnings: list[str]
    lemmas: int
    checked_lemmas: int
    """Those that the refutation needs."""
    core: list[int]
    """The clauses that the refutation needs, ascending, counted from 1 as they were added."""

    def __bool__(self) -> bool:
        return self.verified is True
