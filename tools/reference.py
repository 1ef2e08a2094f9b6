"""Writes docs/reference.md from the solver's own tables: reference.py TUTTI > docs/reference.md"""
import re
import subprocess
import sys
from pathlib import Path

COUNTERS = Path(__file__).resolve().parent.parent / "src" / "base" / "counters.hpp"
PAGE = """# Reference

`tools/reference.py` writes this page from the option and counter tables in `src/base`.
[Usage](usage.md) explains the input, the output and the rest of the JSON.

## Options

Defaults are in brackets. The library takes the same names, apart from those under Output, Proofs,
Replay, Checkpoints, Queries and Cubes.

```text
{help}
```

## Counters

Each worker has these in `--stats-json`, and `-v` prints their totals.

| name | meaning |
|---|---|
{counters}"""


def page(tutti: str) -> str:
    usage = subprocess.run([tutti, "--help-all"], capture_output=True, text=True,
                           check=True).stdout
    rows = re.findall(r'^ +X\((\w+), "(.*)"\)', COUNTERS.read_text(), re.MULTILINE)
    return PAGE.format(help="\n".join(line.rstrip() for line in usage.strip().splitlines()),
                       counters="".join(f"| `{name}` | {meaning} |\n" for name, meaning in rows))


if __name__ == "__main__":
    print(page(sys.argv[1]), end="")
