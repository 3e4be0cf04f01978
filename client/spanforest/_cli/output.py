"""Answers go to standard output, and remarks to standard error.

File names and ids are other people's text, so markup is off and control characters are spelled out.
"""

import sys

from rich.console import Console


class Failure(Exception):
    """A command cannot go on. Its message is all that the user sees."""


def console() -> Console:
    return Console(markup=False, emoji=False, highlight=False)


def note(message: str) -> None:
    """Write one line to standard error."""
    print(printable(message), file=sys.stderr)


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def yes_or_no(answer: bool) -> str:
    return "yes" if answer else "no"
