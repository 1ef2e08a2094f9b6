"""The result of one run, and the file in which a race keeps them."""
import json
from dataclasses import asdict, dataclass
from pathlib import Path


class RaceError(Exception):
    """Something that makes the race's figures meaningless, so that it must stop."""


@dataclass(frozen=True)
class Record:
    solver: str
    command: str
    instance: str
    seed: int
    limit: float
    answer: str  # SAT, UNSAT or UNKNOWN
    seconds: float
    memory_mb: float
    # Only from a solver that writes Tutti's statistics to {stats}.
    ticks: int = 0
    waiting: float = 0.0  # the workers' mean share of the wall time
    in_ticks: bool = False  # `limit` and `cost` are billions of ticks, not seconds

    @property
    def solved(self) -> bool:
        return self.answer != "UNKNOWN"

    @property
    def cost(self) -> float:
        return max(self.ticks, 1) / 1e9 if self.in_ticks else self.seconds

    @property
    def par2(self) -> float:
        return self.cost if self.solved else 2 * self.limit


class Journal:
    """One line of JSON for each finished run, so that an interrupted race can resume."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.records: list[Record] = []
        text = path.read_text() if path.exists() else ""
        for number, line in enumerate(text.splitlines(), 1):
            try:
                self.records.append(Record(**json.loads(line)))
            except (ValueError, TypeError) as error:
                raise RaceError(f"{path}:{number}: not a record: {error}") from error

    def find(self, solver: str, instance: str, seed: int) -> Record | None:
        key = (solver, instance, seed)
        return next((r for r in self.records if (r.solver, r.instance, r.seed) == key), None)

    def add(self, record: Record) -> None:
        self.records.append(record)
        with self.path.open("a") as file:
            file.write(json.dumps(asdict(record)) + "\n")
