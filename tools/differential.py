"""Fuzzes Tutti against a reference solver with random formulas, options and thread counts.

Each model is checked here, and each proof by drat-trim if that is on the PATH. The first failure is
shrunk and saved. A free-running failure that does not repeat is saved as it was.
"""
import argparse
import itertools
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

Formula = list[list[int]]

NO_ANSWER = "no answer within the time limit"
CHOICES = {
    "threads": "1 2 3 4 8", "deterministic": "true false", "margin": "0 1 5",
    "period": "1000 20000", "chrono": "0 1 100", "reduce-interval": "5 50",
    "mode-interval": "5 100", "rephase-interval": "5 100", "vivify-interval": "10 200",
    "simplify-interval": "2000 100000", "simplify-effort": "0.01 1 100",
    "branching": "auto vsids,vmtf chb,lrb distance maple,bandit chaff,acids adaptive,cvsids",
    "phase": "auto target random boost+hess", "reduce": "tiers glucose berkmin activity",
    "minimize": "shrink recursive none", "lucky": "true false",
    "structure": "true true false", "walk-share": "0 4", "path": "0 1,2,3 0,7",
}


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


def draw_formula(dice: random.Random) -> Formula:
    formula = dice.choice((mixture, mixture, parities, crowded_holes, symmetric))(dice)
    if dice.random() < 0.25:
        formula += padding(dice, max(abs(lit) for clause in formula for lit in clause))
    dice.shuffle(formula)
    return formula[dice.choice((0, 0, 1)):]  # without one clause, most have a model


def write(formula: Formula, path: Path) -> None:
    variables = max((abs(lit) for clause in formula for lit in clause), default=0)
    lines = "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in formula)
    path.write_text(f"p cnf {variables} {len(formula)}\n{lines}")


def fault_of(formula: Formula, command: list[str], reference: str, prove: bool) -> str | None:
    with tempfile.TemporaryDirectory() as scratch:
        cnf, proof = Path(scratch, "formula.cnf"), Path(scratch, "proof")
        write(formula, cnf)
        run = subprocess.run([*command, cnf, *([proof] * prove)], capture_output=True, text=True)
        expected = subprocess.run([reference, cnf], capture_output=True).returncode
        if run.returncode == 0:
            return NO_ANSWER
        if run.returncode != expected:
            return f"exit code {run.returncode}, where the reference has {expected}\n{run.stderr}"
        model = {int(word) for line in run.stdout.splitlines()[1:] for word in line.split()[1:]}
        if expected == 10 and not all(model.intersection(clause) for clause in formula):
            return "the model is wrong"
        if expected == 20 and prove:
            check = subprocess.run(["drat-trim", cnf, proof], capture_output=True)
            if b"s VERIFIED" not in check.stdout:
                return "drat-trim rejects the proof"
    return None


def shrink(formula: Formula, command: list[str], reference: str, prove: bool) -> Formula:
    """Drops ever smaller runs of clauses, as long as the failure stays."""
    size = len(formula) // 2
    while size > 0:
        for start in reversed(range(0, len(formula), size)):
            smaller = formula[:start] + formula[start + size:]
            if fault_of(smaller, command, reference, prove):
                formula = smaller
        size //= 2
    return formula


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tutti", help="the binary, best one with assertions")
    parser.add_argument("--reference", default="cadical")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()

    end, runs = time.monotonic() + arguments.seconds, 0
    while time.monotonic() < end:
        dice = random.Random(f"{arguments.seed}-{runs}")
        formula = draw_formula(dice)
        command = [arguments.tutti, "-q", "--no-binary", "--time=60"]
        command += [f"--{name}={dice.choice(values.split())}" for name, values in CHOICES.items()]
        prove = dice.random() < 0.5 and shutil.which("drat-trim") is not None
        if fault := fault_of(formula, command, arguments.reference, prove):
            handle, name = tempfile.mkstemp(".cnf", "failure-")
            if fault != NO_ANSWER:  # each step of shrinking would wait for the time limit
                formula = shrink(formula, command, arguments.reference, prove)
            with open(handle):
                write(formula, Path(name))
            sys.exit(f"{fault}\n{' '.join(command)} {name}{' proof' * prove}")
        runs += 1
    print(f"{runs} runs, no failure")


if __name__ == "__main__":
    main()
