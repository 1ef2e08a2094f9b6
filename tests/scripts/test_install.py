import os
import re
import subprocess

import pytest


def output_of(*command, **more):
    run = subprocess.run(list(map(str, command)), capture_output=True, text=True, **more)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


@pytest.fixture
def prefix(root, tmp_path):
    output_of("cmake", "--install", root / "build", "--prefix", tmp_path / "prefix")
    return tmp_path / "prefix"


def test_the_examples_build_against_the_installed_tree(root, prefix, tmp_path):
    build = tmp_path / "examples"
    output_of("cmake", "-S", root / "docs/examples", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", build)
    assert output_of(build / "colouring") == "3 colours\n"
    assert output_of(build / "backbone") == "1\n-3\n"


def test_pkg_config_serves_a_c_program(root, prefix, tmp_path):
    folder = next(prefix.rglob("pkgconfig"))
    env = {**os.environ, "PKG_CONFIG_PATH": str(folder), "LD_LIBRARY_PATH": str(folder.parent),
           "TUTTI_OPTIONS": "-q -j 2"}
    flags = output_of("pkg-config", "--cflags", "--libs", "tutti", env=env).split()
    output_of("cc", root / "docs/examples/backbone.c", "-o", tmp_path / "backbone", *flags)
    assert output_of(tmp_path / "backbone", env=env) == "1\n-3\n"


def test_the_shared_library_exports_only_the_api(prefix):
    symbols = output_of("nm", "-DC", "--defined-only", next(prefix.rglob("libtutti.so")))
    assert "ipasir_solve" in symbols and "tutti::Solver::solve" in symbols
    assert not any(name in symbols for name in ("Worker::", "State::", "Team", " W std::"))


def test_the_debian_package_names_its_dependencies_and_solves(root, tmp_path):
    output_of("cpack", "--config", root / "build/CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("*.deb"))
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    assert "libhwloc" in depends and "libtbb" in depends
    output_of("dpkg-deb", "--extract", package, tmp_path / "root")
    run = subprocess.run([tmp_path / "root/usr/bin/tutti", "-q", root / "tools/example.cnf"])
    assert run.returncode == 10
    assert "CLI11" in (tmp_path / "root/usr/share/doc/tutti/NOTICE").read_text()


@pytest.mark.parametrize("version, found", [("0.5", False), ("0.6", True), ("0.7", False)])
def test_the_cmake_package_serves_only_its_own_minor_version(prefix, tmp_path, version, found):
    (tmp_path / "CMakeLists.txt").write_text("cmake_minimum_required(VERSION 3.22)\n"
                                             "project(user CXX)\n"
                                             f"find_package(tutti {version} REQUIRED)\n")
    run = subprocess.run(["cmake", "-S", tmp_path, "-B", tmp_path / "build",
                          f"-DCMAKE_PREFIX_PATH={prefix}"], capture_output=True)
    assert (run.returncode == 0) == found


def test_the_yosys_plugin_proves_and_refutes(root, prefix, tmp_path):
    library = next(prefix.rglob("libtutti.so")).parent
    output_of("yosys-config", "--build", tmp_path / "tutti.so", "-O0", "-g0",
              root / "tools/yosys/plugin.cpp", f"-I{prefix}/include", f"-L{library}",
              f"-Wl,-rpath,{library}", "-Wl,--no-as-needed", "-ltutti", cwd=tmp_path)
    (tmp_path / "m.v").write_text("""
        module gold(input [3:0] a, b, output [3:0] y); assign y = a + b; endmodule
        module gate(input [3:0] a, b, output [3:0] y); assign y = (a | b) + (a & b); endmodule""")
    script = ("read_verilog m.v; sat -set y 9 -set a 2 -show b gate; "
              "equiv_make gold gate both; equiv_simple both; equiv_status -assert both")
    command = ["yosys", "-m", tmp_path / "tutti.so", "-p", script]
    assert re.search(r"\\b +7 ", output_of(*command, cwd=tmp_path))
    stopped = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True,
                             env={**os.environ, "TUTTI_OPTIONS": "--no-such-option"})
    assert stopped.returncode != 0 and "Tutti has no answer" in stopped.stdout + stopped.stderr
