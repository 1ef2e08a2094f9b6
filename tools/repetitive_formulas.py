"""Copies of small blocks. Many of them use up budgets that a small formula never meets.

Every block has a model. A random part beside them decides the answer, and beside many it is too
hard for the opening search.
"""
import itertools
import random

from circuits import Circuit
from formulas import xor_clauses
from shapes import Formula, largest_variable, signed
from symmetric_formulas import choices, table


def pigeon_block(dice: random.Random) -> Formula:
    """The pigeons just fit, or have a hole to spare."""
    pigeons = dice.randint(3, 5)
    rows = table(1, pigeons, pigeons + dice.choice((0, 0, 0, 1)))
    return choices(rows, dice.random() < 0.3) + [
        [-a, -b] for hole in zip(*rows) for a, b in itertools.combinations(hole, 2)]


def colour_block(dice: random.Random) -> Formula:
    """A cycle, with three colours or four."""
    rows = table(1, dice.randint(4, 7), dice.randint(3, 4))
    return choices(rows, dice.random() < 0.5) + [
        [-a, -b] for row, other in zip(rows, rows[1:] + rows[:1]) for a, b in zip(row, other)]


def parity_block(dice: random.Random) -> Formula:
    """XOR constraints that all hold if every variable is false."""
    variables = range(1, dice.randint(6, 12))
    formula: Formula = []
    for _ in range(dice.randint(3, len(variables))):
        first, *others = dice.sample(variables, dice.randint(3, 4))
        formula += xor_clauses([-first, *others])
    return formula


def circuit_block(dice: random.Random) -> Formula:
    """Two small multipliers on the same inputs."""
    circuit, inputs = Circuit(dice, 5), [1, 2, 3, 4, 5]
    circuit.product(inputs[:2], inputs[2:])
    circuit.product(inputs[2:], inputs[:2])
    return circuit.formula


def repetitive(dice: random.Random, clauses: int, random_variables: int) -> Formula:
    kinds = pigeon_block, pigeon_block, colour_block, parity_block, circuit_block
    blocks = [dice.choice(kinds)(dice) for _ in range(dice.choice((1, 1, 2, 3)))]
    formula: Formula = []
    last = 0
    for block in blocks:
        width = largest_variable(block)
        for _ in range(1 + clauses // len(blocks) // len(block)):
            formula += [[lit + (last if lit > 0 else -last) for lit in clause] for clause in block]
            last += width
    rest = range(last + 1, last + 1 + random_variables)
    formula += [signed(dice, rest, 3) for _ in range(int(len(rest) * dice.uniform(4, 4.7)))]
    formula += [signed(dice, range(1, rest.stop), 3) for _ in range(dice.choice((0, 0, 5)))]
    if dice.random() < 0.3:
        dice.shuffle(formula)
    return formula


def draw_few_blocks(dice: random.Random) -> Formula:
    return repetitive(dice, int(2 ** dice.uniform(6, 10)), dice.randint(10, 80))


def draw_many_blocks(dice: random.Random) -> Formula:
    return repetitive(dice, int(2 ** dice.uniform(12, 15.5)), dice.randint(140, 190))
