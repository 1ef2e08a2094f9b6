"""Proofs about circuits, by ABC and by Yosys, set up as docs/tools.md says."""
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

from families.miters import datapath
from families.model_checking import pipeline_design, queue_design
from families.synthesis import synthesise

Run = Callable[[], str]  # gives the answer
Job = tuple[str, Run, Run]  # a name, the tool's default, and Tutti

PLUGIN = Path(__file__).parents[2] / "tools/yosys/plugin.cpp"


def output_of(folder: Path, *command: str, path: str = os.environ["PATH"]) -> str:
    return subprocess.run(command, cwd=folder, env={**os.environ, "PATH": path}, check=True,
                          stdout=subprocess.PIPE, text=True).stdout


def answer_of(pattern: str, run: Run) -> str:
    output = run()
    answers = re.findall(pattern, output)
    if not answers:
        sys.exit(f"no answer in:\n{output[-1000:]}")
    return str(answers[-1])


def abc_jobs(folder: Path, tutti: str) -> Iterator[Job]:
    dice = Random(0)
    (folder / "kissat").symlink_to(tutti)
    for name, verilog, script in (
            ("a datapath equals its mapping", datapath(dice, 16, 8, 4),
             "dc2; if -K 6; strash; write_aiger new.aig; miter -n top.aig new.aig"),
            ("6 cycles of a pipeline", pipeline_design(dice, 32, 4), "frames -i -F 6"),
            ("10 cycles of queues", queue_design(dice, 16, 3, 8), "frames -i -F 10")):
        synthesised = synthesise(verilog, f"{script}; orpos; write_cnf out.cnf", "out.cnf")
        (folder / "miter.cnf").write_bytes(synthesised)
        run = partial(output_of, folder, "berkeley-abc", "-c", "&kissat miter.cnf")
        answer = partial(answer_of, r"\b(?:UN)?SATISFIABLE")
        yield (name, partial(answer, run),
               partial(answer, partial(run, path=f"{folder}:{os.environ['PATH']}")))


def yosys_jobs(folder: Path) -> Iterator[Job]:
    dice = Random(0)
    flags = output_of(folder, "pkg-config", "--cflags", "--libs", "tutti").split()
    output_of(folder, "yosys-config", "--build", "tutti.so", str(PLUGIN), "-Wl,--no-as-needed",
              *flags)
    prepare = "read_verilog -sv top.v; prep -flatten -top top; memory_map; opt -keepdc"
    for name, verilog, script in (
            ("`equiv_simple` after `synth`", datapath(dice, 10, 8, 2),
             "design -save before; synth; design -copy-from before -as gold top; "
             "equiv_make gold top both; equiv_simple both; equiv_status both"),
            ("`sat`, 6 cycles of a pipeline", pipeline_design(dice, 8, 4),
             "sat -seq 6 -set-init-zero -prove differ 0"),
            ("`sat -tempinduct`, 10 cycles of queues", queue_design(dice, 8, 3, 8),
             "sat -tempinduct-baseonly -maxsteps 10 -set-init-zero -prove wrong 0")):
        (folder / "top.v").write_text(verilog)
        run = partial(output_of, folder, "yosys", "-p", f"{prepare}; {script}")
        answer = partial(answer_of, r"SUCCESS|FAIL|\d+ are unproven")
        yield name, partial(answer, run), partial(answer, partial(run, "-m", "./tutti.so"))
