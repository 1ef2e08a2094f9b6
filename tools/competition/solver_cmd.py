"""Tells the SAT Competition's harness how to run Tutti, and how to read its answer."""
import os
from pathlib import Path

from common.solver_io import SolverInput, SolverResultCode

TUTTI = "/tutti/build/tutti"  # where the Dockerfile builds it
INTERFACE = "eth0"  # between the nodes, as in the harness's example of a distributed solver


def program_for(s_input: SolverInput) -> list[str]:
    """On the distributed track, one rank on each node. Rank 0 is here, where the formula is."""
    nodes = list(dict.fromkeys([s_input.node_ip, *(s_input.worker_node_ips or [])]))
    if len(nodes) == 1:
        return [TUTTI]
    hostfile = s_input.run_dir / "hostfile.txt"
    hostfile.write_text("".join(f"{node} slots=1\n" for node in nodes))
    # The exit code of an answer is not 0, after which mpirun would otherwise wait for two seconds.
    return ["mpirun", "--allow-run-as-root", "--hostfile", str(hostfile), "-np", str(len(nodes)),
            "--bind-to", "none", "--mca", "odls_base_sigkill_timeout", "0",
            "--mca", "btl_tcp_if_include", INTERFACE, f"{TUTTI}-mpi"]


def get_run_command(s_input: SolverInput) -> list[str]:
    # The job's own options come last, and so win. An empty one would be taken for a file name.
    options = [option for option in s_input.solver_argument_list if option.strip()]
    return [*program_for(s_input), "--preset=competition", "--strict",
            f"--threads={len(os.sched_getaffinity(0))}", f"--time={s_input.timeout_seconds}",
            *options, str(s_input.formula_file)]


def get_solver_result(stdout_path: Path) -> SolverResultCode:
    """Reads no further than the `s` line, since the model after it can take gigabytes."""
    if not stdout_path.exists():
        return SolverResultCode.INDETERMINATE
    out_of_memory = False
    with stdout_path.open("rb") as output:
        for line in output:
            if line == b"s SATISFIABLE\n":
                return SolverResultCode.SAT
            if line == b"s UNSATISFIABLE\n":
                return SolverResultCode.UNSAT
            # The harness counts a run that memory ended among those without a result.
            out_of_memory |= line.startswith(b"c stopped: ") and b"memory" in line
            if line == b"s UNKNOWN\n" and not out_of_memory:
                return SolverResultCode.UNKNOWN
    return SolverResultCode.INDETERMINATE


def get_cleanup_command() -> list[str]:
    """The harness runs this on every node after a distributed job. pkill's 1 means none left."""
    return ["sh", "-c", "pkill -KILL -x 'tutti-mpi|orted|prted|mpirun|prterun'; test $? -le 1"]
