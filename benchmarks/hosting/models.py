"""Constraint models, solved through CPMpy."""
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from random import Random
from typing import Any

import cpmpy
import tutti.pysat

from .hardware import Job


def latin_square(order: int, given: float) -> Any:
    """Completes a shuffled cyclic square."""
    dice = Random(0)
    rows, columns = dice.sample(range(order), order), dice.sample(range(order), order)
    cells = cpmpy.intvar(0, order - 1, shape=(order, order))
    return cpmpy.Model(
        [cpmpy.AllDifferent(line) for line in (*cells, *cells.T)],
        [cells[i, j] == (row + column) % order for i, row in enumerate(rows)
         for j, column in enumerate(columns) if dice.random() < given])


def colouring(vertices: int, edges: int, colours: int) -> Any:
    colour = cpmpy.intvar(1, colours, shape=vertices)
    pairs = Random(0).sample(list(combinations(range(vertices), 2)), edges)
    return cpmpy.Model([colour[a] != colour[b] for a, b in pairs])


def roster(nurses: int, days: int, needed: int, most: int) -> Any:
    """Three shifts a day. A nurse works at most one of them, and no morning after a night."""
    works = cpmpy.boolvar(shape=(nurses, days, 3))
    return cpmpy.Model(
        [works[:, day, shift].sum() >= needed for day in range(days) for shift in range(3)],
        [own.sum() <= most for own in works],
        [day.sum() <= 1 for own in works for day in own],
        [~own[day, 2] | ~own[day + 1, 0] for own in works for day in range(days - 1)])


def answer_of(model: Any, solver: str | None) -> str:
    if not model.solve(solver=solver):
        return "no solution"
    holds = all(rule.value() for rules in model.constraints for rule in rules)
    return "a solution" if holds else "a wrong solution"


def cpmpy_jobs() -> Iterator[Job]:
    tutti.pysat.register()
    for name, model in (("a Latin square of order 30", latin_square(30, 0.55)),
                        ("5 colours for 120 vertices", colouring(120, 900, 5)),
                        ("a roster with too few nurses", roster(40, 28, 9, 18))):
        yield name, partial(answer_of, model, None), partial(answer_of, model, "pysat:tutti")
