"""What both interfaces do with the extension's solver: set options, and limit a call."""
import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import SupportsIndex

from . import _native
from ._errors import Stopped, UsageError

Literals = Iterable[SupportsIndex]
OptionValue = bool | int | float | str | None | Sequence[bool | int | float | str]


def whole(value: object) -> object:
    """Python has no way to write the integer 1e6."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def as_bound(bound: SupportsIndex) -> int:
    """No constraint has so many literals that a bound beyond 64 bits would differ from this."""
    return min(max(operator.index(bound), -1), 1 << 62)


def option_text(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return ",".join(map(option_text, value))
    text = str(whole(value))
    return text.lower() if text in ("True", "False") else text


@contextmanager
def spelt_as_keywords(keyword: str) -> Iterator[str]:
    """Gives the library's name for an option, and turns the names in its errors into keywords."""
    name = keyword.replace("_", "-")
    try:
        yield name
    except UsageError as error:
        names = {name, *(row[0] for row in _native.options())}
        raise UsageError(re.sub(
            r"\w+(-\w+)+", lambda word: word[0].replace("-", "_") if word[0] in names else word[0],
            str(error))) from None


def set_all(solver: _native.Solver, texts: Mapping[str, str]) -> dict[str, str]:
    """Sets all of the options or none. Returns the values that they had."""
    before: dict[str, str] = {}
    try:
        for keyword, text in texts.items():
            with spelt_as_keywords(keyword) as name:
                old = solver.option(name)
                solver.set_option(name, text)
            before[name] = old
    except UsageError:
        for name, old in reversed(before.items()):
            solver.set_option(name, old)
        raise
    return before


class Keywords:
    """A solver's options, as keywords. None stands for the value that no keyword has changed."""

    def __init__(self, solver: _native.Solver) -> None:
        self._solver = solver
        self._defaults: dict[str, str] = {}  # of the options that have been set

    def get(self, keyword: str) -> str:
        with spelt_as_keywords(keyword) as name:
            return self._solver.option(name)

    def given(self) -> dict[str, str]:
        """The values of the options that have been set."""
        return {name: self._solver.option(name) for name in self._defaults}

    def set(self, options: Mapping[str, OptionValue]) -> None:
        texts = {}
        for keyword, value in options.items():
            if value is not None:
                texts[keyword] = option_text(value)
            elif (name := keyword.replace("_", "-")) in self._defaults:
                texts[keyword] = self._defaults[name]
            else:
                self.get(keyword)  # setting it, even to its default, would override a preset
        self._defaults = set_all(self._solver, texts) | self._defaults


def solve_within(solver: _native.Solver, assumptions: Literals, constraint: Literals | None,
                 limits: Mapping[str, float | str | None]) -> bool | None:
    """The limits that are not None hold for this call only."""
    texts, budgets = {}, []
    for name, limit in limits.items():
        if limit is None:
            continue
        if name == "time" and limit == 0:
            texts[name] = "1e-9"  # a caller whose time is used up does not mean "no limit"
        elif name not in ("propagations", "decisions"):
            texts[name] = option_text(limit)
        elif (isinstance(count := whole(limit), SupportsIndex)
              and 0 <= operator.index(count) < 1 << 63):
            budgets.append((name, operator.index(count)))
        else:
            raise UsageError(f"limit '{name}' takes a whole number from 0 up, not {limit!r}")
    before = set_all(solver, texts)
    try:
        return solver.solve(assumptions, constraint, budgets)
    finally:
        # A solver that has failed for good refuses this too, which must not hide the outcome.
        with suppress(UsageError):
            set_all(solver, before)


def stopped(solver: _native.Solver) -> Stopped:
    """For a call that has ended without an answer."""
    return Stopped(solver.report()["reason"])
