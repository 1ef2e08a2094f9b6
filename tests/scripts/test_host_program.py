"""The shared library as a guest of a program that loads and unloads it."""
import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
from conftest import ROOT, Tutti, room_for_threads

# Without the counting argument the formula needs a search, in which every worker takes part.
OPTIONS = ["--threads 4 --no-structure " + more
           for more in ("--one-shot", "--solo-ticks 0", "--one-shot --pin on --deterministic")]
UNTOUCHED = "affinity kept\nlibrary gone\nthreads 1\n"


@pytest.fixture(scope="module")
def host(tmp_path_factory: pytest.TempPathFactory) -> Path:
    program = tmp_path_factory.mktemp("host") / "host"
    subprocess.run(["cc", ROOT / "tests/scripts/host.c", "-o", program, "-ldl"], check=True)
    return program


def output_of(host: Path, tutti: Tutti, options: str,
              prepare: Callable[[], None] | None = None) -> str:
    run = subprocess.run([host, Path(tutti.path).parent / "src/libtutti.so"], preexec_fn=prepare,
                         env={**os.environ, "TUTTI_OPTIONS": options}, capture_output=True,
                         text=True, timeout=120)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


@pytest.mark.parametrize("options", OPTIONS)
def test_nothing_is_left_after_unloading(host: Path, tutti: Tutti, options: str) -> None:
    assert output_of(host, tutti, options) == "answer 20\n" + UNTOUCHED


@pytest.mark.parametrize("options", OPTIONS)
def test_a_pinned_host_hears_nothing(host: Path, tutti: Tutti, options: str) -> None:
    one_core = {min(os.sched_getaffinity(0))}
    output = output_of(host, tutti, options, lambda: os.sched_setaffinity(0, one_core))
    assert output == "answer 20\n" + UNTOUCHED


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("threads", [0, 2])
def test_a_host_that_is_short_of_threads_lives_on(host: Path, tutti: Tutti, options: str,
                                                  threads: int) -> None:
    output = output_of(host, tutti, options, room_for_threads(threads))
    assert output in ("answer 20\n" + UNTOUCHED, "answer 0\n" + UNTOUCHED)


@pytest.mark.parametrize("options", ["-j1", "-j1 --one-shot", "-j2 --deterministic --one-shot"])
def test_a_call_stops_before_the_machine_is_full(tutti, tmp_path, options):
    program = tmp_path / "small_machine"
    subprocess.run(["cc", ROOT / "tests/scripts/small_machine.c", "-rdynamic", "-o", program,
                    "-ldl"], check=True)
    for megabytes, answer in (("80", "answer 0\n"), ("8000", "answer 10\n")):
        run = subprocess.run([program, Path(tutti.path).parent / "src/libtutti.so", megabytes],
                             env={**os.environ, "TUTTI_OPTIONS": options}, capture_output=True,
                             text=True, timeout=120)
        assert run.stdout == answer
