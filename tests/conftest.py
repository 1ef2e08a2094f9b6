import os
import random
import resource
import signal
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Tutti:
    def __init__(self, path):
        self.path = str(ROOT / path)

    def __call__(self, *arguments, stdin=b"", **more):
        command = [self.path, *map(str, arguments)]
        return subprocess.run(command, input=stdin, capture_output=True, timeout=120, **more)

    def start(self, *arguments):
        return subprocess.Popen([self.path, *map(str, arguments)], stdin=subprocess.PIPE,
                                stdout=subprocess.PIPE,
                                preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))


def room_for_threads(count: int) -> Callable[[], None]:
    """Limits for a new process in which only so many more stacks fit, of a gigabyte each."""
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_STACK, (1 << 30,) * 2)
        resource.setrlimit(resource.RLIMIT_AS, ((count << 30) + (900 << 20),) * 2)
    return limit


def pytest_configure(config):
    config.addinivalue_line("markers", "two_builds: compares with the build in TUTTI_OTHER")


def pytest_itemcollected(item):
    if "other_build" in item.fixturenames:
        item.add_marker("two_builds")


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def tutti():
    return Tutti(os.environ.get("TUTTI", "build/tutti"))


@pytest.fixture
def other_build(tutti):
    """Built by another compiler or for another processor, if the caller has such a build."""
    return Tutti(os.environ.get("TUTTI_OTHER", tutti.path))


@pytest.fixture
def random_cnf(tmp_path):
    def write(variables, clauses, name="random.cnf"):
        dice = random.Random(variables)
        lines = [f"p cnf {variables} {clauses}"]
        for _ in range(clauses):
            chosen = dice.sample(range(1, variables + 1), 3)
            lines.append(" ".join(str(v * dice.choice((1, -1))) for v in chosen) + " 0")
        path = tmp_path / name
        path.write_text("\n".join(lines) + "\n")
        return path
    return write
