"""Small rosters that about fit, with their counters encoded as the common libraries do."""
import itertools
import random

from shapes import Formula


class Encoder:
    def __init__(self, last: int) -> None:
        self.last = last
        self.formula: Formula = []

    def merge(self, a: list[int], b: list[int]) -> list[int]:
        """Unary addition."""
        sums = list(range(self.last + 1, self.last + 1 + len(a) + len(b)))
        self.last = sums[-1]
        for i, j in itertools.product(range(len(a) + 1), range(len(b) + 1)):
            if i + j > 0:
                self.formula.append([-lit for lit in a[:i][-1:] + b[:j][-1:]] + [sums[i + j - 1]])
        return sums

    def sequence(self, lits: list[int]) -> list[int]:
        return lits if len(lits) == 1 else self.merge(self.sequence(lits[:-1]), lits[-1:])

    def totalizer(self, lits: list[int]) -> list[int]:
        half = len(lits) // 2
        if not half:
            return lits
        return self.merge(self.totalizer(lits[:half]), self.totalizer(lits[half:]))

    def odd_even(self, a: list[int], b: list[int]) -> list[int]:
        if not a or not b or len(a + b) == 2:
            return self.merge(a, b) if a and b else a + b
        first, *odd = self.odd_even(a[::2], b[::2])
        even = self.odd_even(a[1::2], b[1::2])
        return [first, *(wire for place in range(max(len(odd), len(even)))
                         for wire in self.odd_even(even[place:place + 1], odd[place:place + 1]))]

    def network(self, lits: list[int]) -> list[int]:
        half = len(lits) // 2
        return self.odd_even(self.network(lits[:half]), self.network(lits[half:])) if half else lits

    def at_most(self, dice: random.Random, lits: list[int], bound: int) -> None:
        if bound < 0:
            self.formula.append([])
        elif bound < len(lits):
            count = dice.choice((self.sequence, self.totalizer, self.network))
            too_many = count(lits)[bound]
            self.formula.append([-too_many])


def roster(dice: random.Random) -> Formula:
    """A shift needs some people, who each have a limit, and one on some pairs of shifts."""
    people, shifts, most = dice.randint(3, 6), dice.randint(3, 7), dice.randint(1, 3)
    cells = [(person, shift) for person in range(people) for shift in range(shifts)
             if dice.random() < 0.9]
    encoder = Encoder(len(cells))
    total = people * most + dice.randint(-1, 1)
    for shift in range(shifts):
        absent = [-1 - index for index, cell in enumerate(cells) if cell[1] == shift]
        need = min(total // shifts + (shift < total % shifts), len(absent))
        encoder.at_most(dice, absent, len(absent) - need)
    for person in range(people):
        own = [1 + index for index, cell in enumerate(cells) if cell[0] == person]
        encoder.at_most(dice, own, most)
        first = dice.randint(0, 3)
        encoder.at_most(dice, own[first:first + dice.choice((0, 2, 3))], 1)
    damage = dice.choice((0, 0, 1, 3))
    return [[1, -1]] + dice.sample(encoder.formula, max(len(encoder.formula) - damage, 0))
