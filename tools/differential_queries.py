"""Fuzzes Tutti's cubes, lists of models and constraints, with random options and thread counts.

Models are counted by brute force, and cubes are solved one by one with a reference solver. Some
cubes are dropped, and Tutti must then not claim that they cover a satisfiable formula. Proofs are
checked if drat-trim is on the PATH. A deterministic run is made twice. The first failure is saved.
"""
import argparse
import functools
import itertools
import json
import operator
import random
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from differential import CHOICES, MPIRUN, TICK_LIMIT, TIME_LIMIT, accepts, stop_often
from formulas import draw_formula, literals, xor_clauses
from shapes import Formula, largest_variable, to_dimacs


class Fault(Exception):
    pass


class Undecided(Exception):
    pass


def require(holds: object, fault: str) -> None:
    if not holds:
        raise Fault(fault)


def lines_of(lists: Formula, mark: str = "") -> str:
    return "".join(mark + " ".join(map(str, [*each, 0])) + "\n" for each in lists)


@dataclass
class Answer:
    code: int
    models: Formula
    statistics: dict[str, Any]


@dataclass
class Trial:
    """One formula, and the options that it is given to Tutti with."""
    dice: random.Random
    command: list[str]
    reference: str
    folder: Path
    prove: bool

    @property
    def proof(self) -> Path:
        return self.folder / "proof"

    def run(self, text: str, *words: str, may_stop: bool = False) -> Answer:
        (self.folder / "input").write_text(text)
        self.command += words
        files = [self.folder / "input", *[self.proof] * self.prove]
        command = list(self.command)
        if may_stop and self.dice.random() < 0.4:
            command += [f"--checkpoint={self.folder}/checkpoint",
                        f"--checkpoint-interval={self.dice.choice((0.0001, 0.001, 0.02))}"]
            self.command = list(command)
            stop_often(command, files)
        first = self.run_once(command, files)
        if "--deterministic=true" in command:
            written = self.prove and self.proof.read_bytes()
            (self.folder / "checkpoint").unlink(missing_ok=True)
            again = self.run_once(["taskset", "1", *command], files)
            require((again.code, again.models) == (first.code, first.models)
                    and written == (self.prove and self.proof.read_bytes()), "it does not repeat")
        return first

    def run_once(self, command: list[str], files: list[Path]) -> Answer:
        statistics = self.folder / "statistics"
        run = subprocess.run([*command, f"--stats-json={statistics}", *files], capture_output=True,
                             text=True)
        require(run.returncode in (0, 10, 20), f"exit code {run.returncode}\n{run.stderr}")
        document = json.loads(statistics.read_text())
        require(document["reason"] != "time limit", "no answer within the time limit")
        if document["reason"] == "conflict or tick limit":
            raise Undecided
        words = [int(word) for line in run.stdout.splitlines() if line.startswith("v ")
                 for word in line.split()[1:]]
        ends = [-1, *(place for place, word in enumerate(words) if word == 0)]
        return Answer(run.returncode, [words[a + 1:b] for a, b in zip(ends, ends[1:])], document)

    def has_model(self, formula: Formula) -> bool:
        return subprocess.run([self.reference], input=to_dimacs(formula), text=True,
                              capture_output=True).returncode == 10

    def check_proof(self, formula: Path) -> None:
        require(not self.prove or accepts(self.command, formula, self.proof),
                "drat-trim rejects the proof")


def tree_of_cubes(dice: random.Random, variables: int) -> Formula:
    cubes: Formula = [[]]
    for _ in range(dice.choice((1, 3, 10, 40))):
        place, [lit] = dice.randrange(len(cubes)), literals(dice, variables, 1)
        cubes[place:place + 1] = [[*cubes[place], lit], [*cubes[place], -lit]]
    return cubes


def try_cubes(trial: Trial) -> None:
    dice, formula = trial.dice, draw_formula(trial.dice)
    whole = tree_of_cubes(dice, largest_variable(formula) + 1)
    dice.shuffle(whole)
    satisfiable = [trial.has_model(formula + [[lit] for lit in cube]) for cube in whole]
    keep = dice.choice((1, 1, 0.8, 0))
    kept = [(cube, has_model) for cube, has_model in zip(whole, satisfiable)
            if dice.random() < keep or (keep == 0 and not has_model)]
    if not kept:
        return
    cubes, expected = [cube for cube, _ in kept], [has_model for _, has_model in kept]
    limit = [f"--cube-conflicts={dice.choice((1, 20))}"] * (dice.random() < 0.25)
    rest = trial.folder / "rest"
    answer = trial.run("p inccnf\n" + lines_of(formula) + lines_of(cubes, "a "), *limit,
                       f"--cubes={rest}", may_stop=True)
    left = [list(map(int, line.split()[1:-1])) for line in rest.read_text().splitlines()
            if line.startswith("a ")]
    first = answer.statistics["satisfiable_cube"]
    for number, (cube, has_model) in enumerate(kept, 1):
        require(not has_model or number == first or cube in left, f"cube {number} has a model")
    require(limit or first == (expected.index(True) + 1 if any(expected) else None),
            "the answer is not that of the first satisfiable cube")
    require(answer.code == (10 if first else 0 if left else 20), "the exit code is wrong")
    if first:
        model = set(answer.models[0])
        require(model.issuperset(cubes[first - 1]) and all(map(model.intersection, formula)),
                "the model is wrong")
    if answer.statistics["covered"]:
        require(not any(satisfiable), "the cubes are said to cover a formula that has a model")
        (trial.folder / "formula").write_text(
            to_dimacs(formula + [[top := largest_variable(formula + cubes), -top]]))
        trial.check_proof(trial.folder / "formula")
    else:
        require(answer.code != 20 or len(cubes) < len(whole), "whole cubes are denied")


@functools.cache
def truth_tables(variables: int) -> list[int]:
    """Bit a of entry v is the value of variable v + 1 in assignment a."""
    return [int(("1" * (1 << v) + "0" * (1 << v)) * (1 << variables - v - 1), 2)
            for v in range(variables)]


def all_models(formula: Formula, variables: int, shown: list[int]) -> list[list[int]]:
    tables, everything = truth_tables(variables), (1 << (1 << variables)) - 1
    good = everything
    for clause in formula:
        good &= functools.reduce(operator.or_, (tables[abs(lit) - 1] ^ everything * (lit < 0)
                                                for lit in clause), 0)
    mask = sum(1 << v - 1 for v in shown)
    parts = {a & mask for a, bit in enumerate(reversed(f"{good:b}")) if bit == "1"}
    return sorted([v if part >> v - 1 & 1 else -v for v in shown] for part in parts)


def draw_constraints(dice: random.Random, variables: int) -> tuple[str, Formula]:
    """XORs and cardinality constraints as lines, and as clauses without further variables."""
    text, clauses = "", []
    for _ in range(dice.choice((0, 0, variables // 3, variables - 1))):
        lits = literals(dice, variables, dice.randint(1, 7))
        text += lines_of([lits], "x")
        clauses += xor_clauses(lits)
    for _ in range(dice.choice((0, 0, 2, 5))):
        lits = literals(dice, variables, dice.randint(1, 9))
        lits += lits[:1] * dice.choice((0, 0, 0, 3))
        bound = dice.randint(len(lits) // 3, len(lits))
        negated = " ".join(str(-lit) for lit in lits)
        text += dice.choice((f"{' '.join(map(str, lits))} <= {bound}\n",
                             f"{negated} >= {len(lits) - bound}\n",
                             f"k {len(lits) - bound} {negated} 0\n"))
        clauses += [[-lit for lit in crowd] for crowd in itertools.combinations(lits, bound + 1)]
    return text, clauses


def try_models(trial: Trial) -> None:
    dice, variables = trial.dice, trial.dice.randint(3, 18)
    formula = [literals(dice, variables, dice.choice((2, 3, 3, 3, 4)))
               for _ in range(int(variables * dice.choice((0, 1.5, 2, 3))))]
    text, implied = draw_constraints(dice, variables)
    text = lines_of(formula) + text
    text = f"p cnf {variables} {text.count(chr(10))}\n{text}"
    assumed = literals(dice, variables, dice.choice((0, 0, 2)))
    shown = dice.sample(range(1, variables + 1), min(dice.randint(1, 2 * variables), variables, 13))
    expected = all_models(formula + implied + [[lit] for lit in assumed], variables, shown)
    count = dice.choice((None, 0, 0, 0, 7))
    expansion = trial.folder / "expansion"
    words = [f"--project={','.join(map(str, shown))}", *[f"--expansion={expansion}"] * trial.prove]
    words += [f"--assume={','.join(map(str, assumed))}"] * bool(assumed)
    answer = trial.run(text, *words, *[f"--models={count}"] * (count is not None),
                       may_stop=count is None)
    require(answer.code == (10 if expected else 20), "the answer is wrong")
    found = sorted(answer.models)
    wanted = min(1 if count is None else count or len(expected), len(expected))
    distinct = {tuple(model) for model in found}
    require(len(distinct) == len(found) == wanted
            and distinct <= {tuple(model) for model in expected}, "the models are wrong")
    complete = answer.statistics.get("complete")
    require(complete or count != 0, "the list is not complete")
    require(not complete or found == expected, "the list is said to be complete")
    if complete or (not expected and not assumed):
        trial.check_proof(expansion)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tutti", help="the binary, best one with assertions")
    parser.add_argument("--reference", default="cadical")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--mpi", action="store_true",
                        help="the binary is tutti-mpi: use 2 to 5 ranks, and only cubes")
    arguments = parser.parse_args()

    end, runs, undecided = time.monotonic() + arguments.seconds, 0, 0
    while time.monotonic() < end:
        dice = random.Random(f"{arguments.seed}-{runs}")
        options = {name: dice.choice(values.split()) for name, values in CHOICES.items()}
        options |= {"sr": "false", "solo-ticks": dice.choice(("0", "3000"))}
        launcher = [*MPIRUN, "-np", str(dice.randint(2, 5))] if arguments.mpi else []
        if arguments.mpi:
            options |= {"threads": dice.choice("1124"), "epoch": dice.choice(("1", "3", "50"))}
        options["ticks"] = str(TICK_LIMIT // int(options["threads"]))
        command = [*launcher, arguments.tutti, "-q", f"--time={TIME_LIMIT}",
                   *(f"--{name}={value}" for name, value in options.items())]
        trial = Trial(dice, command, arguments.reference, Path(tempfile.mkdtemp(prefix="failure-")),
                      dice.random() < 0.5 and shutil.which("drat-trim") is not None)
        runs += 1
        try:
            (try_cubes if arguments.mpi or dice.random() < 0.5 else try_models)(trial)
        except Undecided:
            undecided += 1
        except (Fault, subprocess.CalledProcessError) as fault:
            sys.exit(f"run {runs}: {fault}\n{' '.join(trial.command)} {trial.folder}/input"
                     + f" {trial.proof}" * trial.prove)
        shutil.rmtree(trial.folder)
    if undecided > 2 + runs // 10:
        sys.exit(f"{undecided} of {runs} runs had no answer within the limits on work")
    print(f"{runs} runs, no failure; {undecided} had no answer within the limits on work")


if __name__ == "__main__":
    main()
