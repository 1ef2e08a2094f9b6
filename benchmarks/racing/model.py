"""Checks a solver's model against a CNF file, with no code in common with any solver."""
import bz2
import gzip
import lzma
import sys
from collections.abc import Iterator
from pathlib import Path


def lines_of(path: Path) -> Iterator[bytes]:
    if path.suffix == ".gz":
        yield from gzip.open(path)
    elif path.suffix == ".xz":
        yield from lzma.open(path)
    elif path.suffix == ".bz2":
        yield from bz2.open(path)
    else:
        yield from path.open("rb")


def read_model(output: Path) -> set[bytes]:
    """The literals of `v` lines, or of MiniSat's result file."""
    lines = output.read_bytes().splitlines()
    if lines[:1] != [b"SAT"]:
        lines = [line[1:] for line in lines if line.startswith(b"v")]
    return {word for line in lines for word in line.split()} - {b"0", b"SAT"}


def find_fault(cnf: Path, output: Path) -> str | None:
    model = read_model(output)
    for literal in model:
        if b"-" + literal in model:
            return f"variable {literal.decode()} has both values"
    satisfied = False
    for number, line in enumerate(lines_of(cnf), 1):
        words = line.split()
        if words == [b"%"]:
            break
        if not words or words[0][:1] in (b"c", b"p"):
            continue
        for word in words:
            if word == b"0" and not satisfied:
                return f"the clause that ends on line {number} is not satisfied"
            satisfied = word != b"0" and (satisfied or word in model)
    return None


if __name__ == "__main__":
    sys.exit(find_fault(Path(sys.argv[1]), Path(sys.argv[2])))
