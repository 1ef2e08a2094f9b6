"""Small random formulas that reach every technique of the solver."""
import itertools
import random

from circuits import multiplier_miter
from rosters import roster
from shapes import SHAPES, Formula, with_knot


def literals(dice: random.Random, variables: int, count: int) -> list[int]:
    return [dice.randint(1, variables) * dice.choice((1, -1)) for _ in range(count)]


def function_of(dice: random.Random, inputs: list[int], output: int) -> Formula:
    """A gate with a random truth table, or a parity."""
    parity = dice.random() < 0.5
    rows = itertools.product((1, -1), repeat=len(inputs))
    return [[sign * lit for sign, lit in zip(row, inputs)]
            + [output if (row.count(1) % 2 if parity else dice.random() < 0.5) else -output]
            for row in rows]


def parities(dice: random.Random) -> Formula:
    """Noisy samples of hidden bits: chains of XORs, with clauses on the noise alone."""
    samples, bits = dice.randint(8, 30), dice.randint(4, 12)
    formula = [literals(dice, samples, 3) for _ in range(dice.randint(0, 3 * samples))]
    last = samples + bits
    for total in range(1, samples + 1):
        for bit in dice.sample(range(samples + 1, samples + bits + 1), dice.randint(1, bits)):
            last += 1
            formula += [[a * total, b * bit, -a * b * last] for a in (1, -1) for b in (1, -1)]
            total = last
        formula.append([total * dice.choice((1, -1))])
    return formula


def crowded_holes(dice: random.Random) -> Formula:
    """As many pigeons as places, or one more."""
    holes, capacity = dice.choice(((4, 1), (5, 1), (6, 1), (4, 2), (3, 3)))
    rows = [[1 + pigeon * holes + hole for hole in range(holes)]
            for pigeon in range(holes * capacity + dice.randint(0, 1))]
    return rows + [[-lit for lit in crowd] for column in zip(*rows)
                   for crowd in itertools.combinations(column, capacity + 1)]


def xor_clauses(lits: list[int]) -> Formula:
    """An odd number of the literals is true."""
    return [[sign * lit for sign, lit in zip(signs, lits)]
            for signs in itertools.product((1, -1), repeat=len(lits)) if signs.count(-1) % 2 == 0]


def linear_system(dice: random.Random) -> Formula:
    """About as many XORs as variables or half as many, with equivalences hidden among clauses."""
    variables = dice.randint(8, 30)
    formula = [literals(dice, variables, 3) for _ in range(dice.randint(0, 3 * variables))]
    for _ in range(int(variables * dice.choice((0.4, 0.6, 1)))):
        chosen = dice.sample(range(1, variables + 1), dice.randint(3, 6))
        formula += xor_clauses([dice.choice((1, -1)) * variable for variable in chosen])
    for _ in range(dice.randint(0, 3)):
        a, b, c = literals(dice, variables, 3)
        formula += [[*pair, either] for pair in xor_clauses([a, b]) for either in (c, -c)]
    return formula


def at_most(dice: random.Random, members: list[int], bound: int, formula: Formula) -> None:
    """Adds the binomial encoding, or a sequential counter on variables above the formula's."""
    if len(members) < 6 and dice.random() < 0.5:
        formula += [[-lit for lit in crowd] for crowd in itertools.combinations(members, bound + 1)]
        return
    base = max(abs(lit) for clause in formula for lit in clause)
    for index, member in enumerate(members):
        own = range(base + 1 + index * bound, base + 1 + (index + 1) * bound)
        formula.append([-member, own[0]])
        for reached in own if index > 0 else ():
            formula.append([bound - reached, reached])
            formula.append([-member, bound - reached] + [reached + 1] * (reached + 1 in own))


def sparse_holes(dice: random.Random) -> Formula:
    """Pigeons that about fill holes in mixed encodings, with stray exclusions."""
    bound, count = dice.choice((1, 1, 2)), dice.randint(3, 7)
    holes: Formula = [[] for _ in range(count)]
    formula: Formula = []
    last = 0
    for _ in range(count * bound + dice.randint(-1, 1)):
        formula.append(list(range(last + 1, last + 1 + dice.randint(2 * bound, 5))))
        last = formula[-1][-1]
        reach = dice.choice((count, count, (count + 1) // 2))
        for lit in formula[-1]:
            holes[dice.randrange(reach)].append(lit)
    for hole in holes:
        at_most(dice, hole, bound, formula)
    return formula + [literals(dice, last, dice.randint(2, 3)) for _ in range(dice.randint(0, 6))]


def two_sided(dice: random.Random) -> Formula:
    """At most half of each group is true, and in another grouping at most half is false."""
    half, groups = dice.randint(2, 3), dice.randint(2, 6)
    order = list(range(1, 1 + 2 * half * groups + dice.randint(0, 1)))
    cuts = [*range(0, 2 * half * groups, 2 * half), len(order)]
    formula: Formula = []
    for sign in 1, -1:
        dice.shuffle(order)
        formula += [[sign * lit for lit in crowd] for first, end in zip(cuts, cuts[1:])
                    for crowd in itertools.combinations(order[first:end], half + 1)]
    return formula


def partition(dice: random.Random) -> Formula:
    """Parts elements into sets of one size, which may or may not divide their number."""
    elements = range(dice.randint(5, 9))
    sets = [members for members in itertools.combinations(elements, dice.randint(2, 4))
            if dice.random() < 0.7]
    rows = [[1 + index for index, members in enumerate(sets) if element in members]
            for element in elements]
    return [[1, -1]] + [row for row in rows if row] + [
        [-a, -b] for row in rows for a, b in itertools.combinations(row, 2)]


def symmetric(dice: random.Random) -> Formula:
    """Random clauses, closed under the permutations of a table's rows and perhaps its columns."""
    rows, width = dice.randint(3, 5), dice.randint(2, 5)
    seeds = [literals(dice, rows * width, dice.randint(2, 4)) for _ in range(dice.randint(2, 10))]
    seeds += [list(range(1, width + 1))] * dice.randint(0, 1)
    closed = {tuple(sorted((order[(abs(lit) - 1) // width] * width + (abs(lit) + turn) % width + 1)
                           * (1 if lit > 0 else -1) for lit in clause))
              for turn in range(dice.choice((1, width))) for clause in seeds
              for order in itertools.permutations(range(rows))}
    return [list(clause) for clause in sorted(closed)]


def mixture(dice: random.Random) -> Formula:
    base = dice.randint(10, 140)
    formula = [literals(dice, base, dice.choice((2, 3, 3, 3, 3, 3, 3, 3, 4, 5)))
               for _ in range(int(base * dice.uniform(2.5, 4.2)))]
    variables = base
    for _ in range(dice.randint(0, 40)):
        inputs, seed = literals(dice, variables, dice.randint(1, 4)), dice.random()
        for _ in range(dice.randint(1, 2)):  # a second copy is food for congruence closure
            variables += 1
            formula += function_of(random.Random(seed), inputs, variables)
            formula.append([variables, *literals(dice, variables, 2)])
    if dice.random() < 0.3:  # pigeons that may or may not fit
        holes = dice.randint(3, 6)
        rows = [[variables + 1 + pigeon * holes + hole for hole in range(holes)]
                for pigeon in range(holes + dice.randint(0, 1))]
        formula += rows + [[-a, -b] for column in zip(*rows)
                           for a, b in itertools.combinations(column, 2) if dice.random() < 0.99]
    return formula


def padding(dice: random.Random, last: int) -> Formula:
    """Gates that constrain nothing, to reach the sizes at which simplification goes parallel."""
    formula: Formula = []
    for output in range(last + 1, last + int(2 ** dice.uniform(5, 12.5))):
        a, b = literals(dice, output - 1, 2)
        formula += [[-output, a], [-output, b], [output, -a, -b]]
    return formula


def extreme(dice: random.Random) -> Formula:
    """An extreme shape, with some clauses across it that may leave it no model."""
    shape = SHAPES[dice.choice(sorted(SHAPES))]
    formula = with_knot(list(shape(int(2 ** dice.uniform(4, 12)), dice)), dice)
    variables = max(abs(lit) for clause in formula for lit in clause)
    return formula + [literals(dice, variables, dice.randint(1, 3))
                      for _ in range(int(2 ** dice.uniform(0, 7)))]


def draw_formula(dice: random.Random) -> Formula:
    formula = dice.choice((mixture, mixture, mixture, parities, linear_system, crowded_holes,
                           sparse_holes, two_sided, partition, symmetric, extreme, extreme,
                           multiplier_miter, roster, roster))(dice)
    if dice.random() < 0.25:
        formula += padding(dice, max(abs(lit) for clause in formula for lit in clause))
    dice.shuffle(formula)
    return formula[dice.choice((0, 0, 1)):]  # without one clause, most have a model
