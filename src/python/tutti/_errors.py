"""The exceptions. The extension raises them by name."""


class Error(Exception):
    """The base of Tutti's own exceptions."""


class UsageError(Error, ValueError):
    """A wrong value, or a call in the wrong state. The solver is unchanged and stays usable."""


class InputError(Error):
    """A file that cannot be read or is malformed. None of its clauses were added."""


class OutputError(Error):
    """An output that could not be written, or that may not replace the file in its place."""


class Stopped(Error):
    """A limit or `interrupt` ended a call that has no result to say so with."""
