"""The command line."""
import argparse
import sys
from pathlib import Path

from .catalogue import HELD_OUT, REDRAWN, TUNING, long_form
from .formula import GenerationError
from .sets import write_set


def main() -> None:
    names = [family.name for family in TUNING + HELD_OUT]
    parser = argparse.ArgumentParser(
        prog="benchmarks/generate", epilog=f"The families are {', '.join(names)}.",
        description="Generates application-like instances, and an index.tsv of their families and "
        "results for benchmarks/race. The same seed and tools give the same bytes.")
    parser.add_argument("folder", type=Path, help="a new or empty folder")
    parser.add_argument("--seed", type=int, required=True,
                        help="1 for the tuning set; 2, with --held-out, for the test set")
    parser.add_argument("--long", action="store_true",
                        help="one instance of each family, for a minute of Kissat and not seconds")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--held-out", action="store_true",
                        help=f"add the last {len(HELD_OUT)} families, on which nothing is tuned")
    choice.add_argument("--family", action="append", choices=names, metavar="NAME",
                        help="only this family; may be repeated")
    arguments = parser.parse_args()
    families = TUNING + HELD_OUT if arguments.held_out else TUNING
    if arguments.family:
        families = [family for family in TUNING + HELD_OUT if family.name in arguments.family]
    if arguments.long:
        families = [long_form(family) for family in families]
    try:
        write_set(families, arguments.seed, arguments.folder, () if arguments.long else REDRAWN)
    except (GenerationError, OSError) as error:
        sys.exit(f"generate: {error}")


if __name__ == "__main__":
    main()
