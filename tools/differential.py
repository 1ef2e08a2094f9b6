"""Fuzzes Tutti against a reference solver with random formulas, options and thread counts.

Half of the runs end the budgets of the techniques at random ticks, and some formulas are large
enough to use up the real ones. Each model is checked here. DRAT proofs are written if drat-trim is
on the PATH to check them, and SR proofs if dsr-trim is. Each run is repeated, from a recording if
it is free-running, and must come out the same. Half of the runs instead keep a checkpoint, and are
stopped by limits and signals until they answer. The first failure is shrunk and saved. A failure
that does not happen again is saved as it was.
"""
import argparse
import json
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from formulas import draw_formula
from repetitive_formulas import draw_few_blocks, draw_many_blocks
from shapes import Formula, to_dimacs
from symmetric_formulas import draw_symmetric_formula

TIME_LIMIT = 300
NO_ANSWER = "no answer within the time limit"
# With its reasoning starved and its lemmas dropped at once, a sound solver may search a small
# formula for minutes. So its workers share a limit, and the time limit is left to catch what hangs.
CONFLICT_LIMIT = 40_000
TICK_LIMIT = 600_000_000
UNDECIDED = "no answer within the limits on work"
MPIRUN = ["mpirun", "--mca", "orte_execute_quiet", "1", "--allow-run-as-root", "--oversubscribe",
          "--bind-to", "none", "--mca", "odls_base_sigkill_timeout", "0"]
CHOICES = {
    "threads": "1 2 3 4 8 16 33", "deterministic": "true false", "margin": "0 1 5",
    "period": "1000 20000", "chrono": "0 1 100", "reduce-interval": "5 50",
    "mode-interval": "5 100", "rephase-interval": "5 100", "vivify-interval": "10 200",
    "simplify-interval": "2000 100000", "simplify-pace": "0.5 30 1000",
    "simplify-effort": "0.01 1 100",
    "branching": "auto vsids,vmtf chb,lrb distance maple,bandit chaff,acids adaptive,cvsids",
    "phase": "auto target random boost+hess", "reduce": "tiers glucose berkmin activity",
    "minimize": "shrink recursive none", "lucky": "true false",
    "simplify": "true true true false",
    "structure": "true true false", "walk-share": "0 4", "path": "0 1,2,3 0,7",
    "path-stint": "1 20000 25000000", "scatter": "0 3 1000", "probation-volume": "1 20 10000",
    "opening-conflicts": "0 0 10 1000", "import-budget": "1 60",
    "sr": "true false", "binary": "true false", "counting": "true true false",
    "conquer": "false false true", "conquer-ticks": "3000 100000", "verify": "false false true",
    "one-shot-ticks": "0 100000000",
    "reduce-growth": "1 10", "starve": "true false", "seed": " ".join(map(str, range(100))),
}
# A large formula gets the usual search, since the extreme settings would take minutes on it.
LARGE_CHOICES = {
    **{name: CHOICES[name] for name in ("deterministic", "sr", "binary", "counting", "starve",
                                        "seed")},
    "threads": "1 1 2 4", "opening-conflicts": "0 1000", "simplify-effort": "0.1 1 1",
    "simplify-interval": "3000000 100000000",
}
WEIGHTS = {draw_formula: 12, draw_symmetric_formula: 4, draw_few_blocks: 3, draw_many_blocks: 1}
SHRINKING_SECONDS = 300


def checker_of(command: list[str]) -> str:
    return "dsr-trim" if "--sr=true" in command else "drat-trim"


def accepts(command: list[str], cnf: Path, proof: Path) -> bool:
    checker = checker_of(command)
    flags = ["-i"] if checker == "drat-trim" and "--binary=true" in command else []
    check = subprocess.run([checker, cnf, proof, *flags], capture_output=True)
    return b"s VERIFIED" in check.stdout


def trace_of(command: list[str], cnf: Path, proof: Path | None) -> tuple[object, ...]:
    """All that a repeated run must reproduce."""
    stats = cnf.with_name("stats")
    for output in stats, proof:  # so that no run is judged by what an earlier one wrote
        if output:
            output.unlink(missing_ok=True)
    run = subprocess.run([*command, f"--stats-json={stats}", cnf, *([proof] if proof else [])],
                         capture_output=True, text=True)
    if run.returncode not in (10, 20):
        return run.returncode, run.stderr
    counters = [{name: value for name, value in worker.items()
                 if name != "cpu" and not name.endswith("_seconds")}
                for worker in json.loads(stats.read_text())["workers"]]
    return run.stdout, proof and proof.read_bytes(), counters


def repeats(command: list[str], cnf: Path, proof: Path | None) -> bool:
    if "--deterministic=true" in command:
        return trace_of(command, cnf, proof) == trace_of(["taskset", "1", *command], cnf, proof)
    if command[0] == MPIRUN[0]:  # a cluster makes no recordings
        return True
    recording = cnf.with_name("recording")
    encoding = [flag for flag in command if flag.startswith(("--binary=", "--verify="))]
    return (trace_of([*command, f"--record={recording}"], cnf, proof)
            == trace_of([command[0], "-q", *encoding, f"--replay={recording}"], cnf, proof))


def stop_often(command: list[str], files: list[Path]) -> None:
    """Takes a run some way. A free-running one has other workers each time."""
    dice = random.Random(" ".join(command))
    for _ in range(dice.randint(1, 5)):
        changes = [f"--{name}={dice.choice(CHOICES[name].split())}"
                   for name in ("threads", "branching", "reduce", "simplify", "seed")]
        if "--deterministic=true" in command or command[0] == MPIRUN[0]:
            changes = []
        stop = dice.choice(("conflicts", "time", "SIGTERM", "SIGKILL"))
        if command[0] == MPIRUN[0] or not stop.startswith("SIG"):
            changes.append(f"--time={dice.random() / 10 + 0.001}" if stop == "time"
                           else f"--conflicts={dice.choice((0, 3, 30, 300))}")
        with subprocess.Popen([*command, *changes, *files], stdout=subprocess.DEVNULL) as run:
            if command[0] != MPIRUN[0] and stop.startswith("SIG"):
                time.sleep(dice.random() / 5)
                run.send_signal(getattr(signal, stop))
        if run.returncode not in (0, 10, 20, -signal.SIGTERM, -signal.SIGKILL):
            raise subprocess.CalledProcessError(run.returncode, run.args)


def keeps_checkpoint(command: list[str]) -> bool:
    return any(word.startswith("--checkpoint-interval") for word in command)


def fault_of(formula: Formula, command: list[str], reference: str, prove: bool) -> str | None:
    with tempfile.TemporaryDirectory() as scratch:
        cnf, proof = Path(scratch, "formula.cnf"), Path(scratch, "proof")
        cnf.write_text(to_dimacs(formula))
        unbroken = [*command, f"--checkpoint={scratch}/unbroken"]
        if keeps_checkpoint(command):
            command = [*command, f"--checkpoint={scratch}/checkpoint"]
            try:
                stop_often(command, [cnf, *([proof] * prove)])
            except subprocess.CalledProcessError as error:
                return str(error)
        end = time.monotonic() + TIME_LIMIT
        run = subprocess.run([*command, cnf, *([proof] * prove)], capture_output=True, text=True)
        if run.returncode == 0:
            return UNDECIDED if time.monotonic() < end else NO_ANSWER
        expected = subprocess.run([reference, cnf], capture_output=True).returncode
        if run.returncode != expected:
            return f"exit code {run.returncode}, where the reference has {expected}\n{run.stderr}"
        model = {int(word) for line in run.stdout.splitlines()[1:] for word in line.split()[1:]}
        if expected == 10 and not all(model.intersection(clause) for clause in formula):
            return "the model is wrong"
        if expected == 20 and prove and not accepts(command, cnf, proof):
            return f"{checker_of(command)} rejects the proof"
        if expected == 20 and prove and command[0] != MPIRUN[0] and subprocess.run(
                [command[0], "--check", proof, cnf], capture_output=True).returncode != 0:
            return "--check rejects the proof"
        if not keeps_checkpoint(command):
            if not repeats(command, cnf, proof if prove else None):
                return "the run does not repeat"
        elif "--deterministic=true" in command:
            resumed = run.stdout, proof.read_bytes() if prove else None
            trace = trace_of(unbroken, cnf, proof if prove else None)
            if trace[0] != 0 and trace[:2] != resumed:  # the limit is for each process
                return "the resumed run differs from an unbroken one"
    return None


def shrink(formula: Formula, command: list[str], reference: str, prove: bool) -> Formula:
    """Drops ever smaller runs of clauses, as long as the failure stays and there is time."""
    size, end = len(formula) // 2, time.monotonic() + SHRINKING_SECONDS
    while size > 0:
        for start in reversed(range(0, len(formula), size)):
            if time.monotonic() > end:
                return formula
            smaller = formula[:start] + formula[start + size:]
            if fault_of(smaller, command, reference, prove) not in (None, UNDECIDED):
                formula = smaller
        size //= 2
    return formula


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tutti", help="the binary, best one with assertions")
    parser.add_argument("--reference", default="cadical")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--mpi", action="store_true",
                        help="the binary is tutti-mpi: use 2 to 5 ranks")
    arguments = parser.parse_args()

    end, runs, undecided = time.monotonic() + arguments.seconds, 0, 0
    while time.monotonic() < end:
        dice = random.Random(f"{arguments.seed}-{runs}")
        draw = dice.choices(list(WEIGHTS), list(WEIGHTS.values()))[0]
        formula = draw(dice)
        choices = LARGE_CHOICES if draw is draw_many_blocks else CHOICES
        options = {name: dice.choice(values.split()) for name, values in choices.items()}
        if arguments.mpi:
            options |= {"threads": dice.choice("1124"), "epoch": dice.choice(("1", "3", "50"))}
        if dice.random() < 0.5:
            intervals = ("0.0001", "0.001", "0.02") if choices is CHOICES else ("0.05", "300")
            options["checkpoint-interval"] = dice.choice(intervals)
        if choices is CHOICES:
            options["conflicts"] = str(CONFLICT_LIMIT // int(options["threads"]))
        if choices is CHOICES and "checkpoint-interval" in options:  # a leg may have few conflicts
            options["ticks"] = str(TICK_LIMIT // int(options["threads"]))
        command = [arguments.tutti, "-q", f"--time={TIME_LIMIT}"]
        command += [f"--{name}={value}" for name, value in options.items()]
        if arguments.mpi:
            command = [*MPIRUN, "-np", str(dice.randint(2, 5)), *command]
        prove = dice.random() < 0.5 and shutil.which(checker_of(command)) is not None
        if prove and checker_of(command) == "dsr-trim":  # it can fail on reading a tautology
            formula = [clause for clause in formula if set(clause).isdisjoint(-x for x in clause)]
        fault = fault_of(formula, command, arguments.reference, prove)
        if fault == UNDECIDED:
            undecided += 1
        elif fault:
            handle, name = tempfile.mkstemp(".cnf", "failure-")
            if fault != NO_ANSWER:  # each step of shrinking would wait for the time limit
                formula = shrink(formula, command, arguments.reference, prove)
            with open(handle, "w") as file:
                file.write(to_dimacs(formula))
            sys.exit(f"run {runs + 1}: {fault}\n{' '.join(command)} {name}{' proof' * prove}")
        runs += 1
    if undecided > 2 + runs // 10:
        sys.exit(f"{undecided} of {runs} runs had {UNDECIDED}")
    print(f"{runs} runs, no failure; {undecided} had {UNDECIDED}")


if __name__ == "__main__":
    main()
