import ast
import doctest
import importlib.metadata
import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tutti
import tutti.pysat

PACKAGE = Path(tutti.__file__).parent


def run(*command, **more):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300,
                          **more)


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def test_the_examples_in_the_manual_give_what_they_show(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(python_blocks(root / "docs/python.md"))
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.failed == 0 and outcome.attempted > 20


def test_the_example_in_the_readme_prints_what_it_says(root):
    [example] = python_blocks(root / "README.md")
    assert run(sys.executable, "-c", example).stdout == example.rpartition("# ")[2]


@pytest.mark.parametrize("module", [tutti, tutti.pysat])
def test_what_is_public_has_a_docstring_whose_examples_work(module):
    for name in module.__all__:
        thing = getattr(module, name)
        methods = [method for key, method in inspect.getmembers(thing, inspect.isfunction)
                   if not key.startswith("_")]
        assert all(each.__doc__ for each in [thing, *methods]), name
    outcome = doctest.testmod(module)
    assert outcome.failed == 0 < outcome.attempted


def test_the_stubs_are_installed_and_name_what_the_extension_has():
    def compare(stub, thing):
        nodes = [n for n in stub.body if isinstance(n, (ast.ClassDef, ast.FunctionDef))]
        assert ({node.name for node in nodes if not node.name.startswith("_")}
                == {name for name in dir(thing) if not name.startswith("_")})
        for node in nodes:
            if isinstance(node, ast.ClassDef):
                compare(node, getattr(thing, node.name))
    compare(ast.parse((PACKAGE / "_native.pyi").read_text()), tutti._native)
    assert (PACKAGE / "py.typed").exists()
    assert importlib.metadata.version("tutti-sat") == tutti.__version__


@pytest.mark.skipif("TUTTI_WHEEL" not in os.environ, reason="tools/wheel builds one")
def test_the_wheel_solves_in_an_empty_environment_with_its_own_libraries(root, tmp_path):
    assert run(sys.executable, "-m", "venv", "--without-pip", tmp_path).returncode == 0
    python = tmp_path / "bin/python"
    installed = run(sys.executable, "-m", "pip", "--python", python, "install", "--no-index",
                    os.environ["TUTTI_WHEEL"])
    assert installed.returncode == 0, installed.stderr
    program = "import tutti, tutti.pysat; print(tutti.Solver(threads=2).solve([1]))"
    assert run(python, "-c", program, cwd=tmp_path).stdout == "True\n"
    assert run(tmp_path / "bin/tutti", root / "tools/example.cnf").returncode == 10

    licences = next(tmp_path.rglob("tutti_sat-*.dist-info/licenses"))
    assert len(list(licences.glob("lib*"))) == len(list(tmp_path.rglob("tutti_sat.libs/*"))) > 0
    for notice in licences.glob("lib*"):
        for name in re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text()):
            assert (licences / name).exists()
    notice = next(licences.rglob("NOTICE")).read_text()
    assert all(name in notice for name in ("CLI11", "nlohmann", "nanobind", "robin-map", "oneTBB"))

    binaries = [*tmp_path.rglob("_native*.so"), *tmp_path.rglob("tutti_sat.scripts/tutti")]
    assert len(binaries) == 2
    for binary in binaries:
        outside = {name for name, path in re.findall(r"lib(\S+)\.so\S* => (\S+)",
                                                     run("ldd", binary).stdout)
                   if not path.startswith(str(tmp_path))}
        assert outside <= {"c", "m", "stdc++", "gcc_s", "z", "pthread", "dl"}  # as manylinux has


def test_a_build_without_the_libraries_names_them(root, tmp_path):
    configured = run("cmake", "-S", root, "-B", tmp_path, "-DSKBUILD=2",
                     "-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON",
                     env={**os.environ, "PKG_CONFIG_LIBDIR": str(tmp_path), "PKG_CONFIG_PATH": ""})
    assert configured.returncode != 0
    missing = "libtbb-dev libhwloc-dev libcli11-dev zlib1g-dev liblzma-dev libzstd-dev"
    assert "apt-get install " + missing in " ".join(configured.stderr.split())


def test_the_benchmark_compares_and_dumps_a_workload(root, tmp_path):
    def benchmark(*arguments):
        return run(root / "benchmarks/pysat", *arguments,
                   env={**os.environ, "PYTHON": sys.executable})
    assert "geometric mean" in benchmark("enumerate-q*").stdout
    assert "no workload matches 'nothing'" in benchmark("nothing").stderr
    dump = Path(benchmark("enumerate-queens", "--dump", tmp_path).stdout.strip()).read_text()
    assert dump.startswith("p inccnf\n") and dump.count("a 0\nc satisfiable\n") == 2680
