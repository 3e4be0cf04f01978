"""Lines to rows of cells: comments, separators and quotes."""

import csv
import itertools
import re
import statistics
from collections.abc import Iterator
from typing import NamedTuple

from spanforest._readers.table import ReadError
from spanforest._readers.text import Line, require_text

COMMENT_MARKS = ("#", "%")

_SAMPLE_LINES = 200
_SPACES = " "
# Rarest in ids and numbers first: a file with both semicolons and commas has decimal commas.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", _SPACES: "spaces"}
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_CELL = re.compile(r'"([^"]*)"|([^ \t]+)')
_TRAILING_COMMENT = re.compile(r"\s#(\s.*)?$")
# "1 2<tab>3" and "a b 0,5": spaces part the ends, whatever else the line holds.
_SPACED_ENDS = re.compile(r"\d+ +\d+\s+[-+.\deE]+|[^\s,;|]+ +[^\s,;|]+ +-?\d+,\d+")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Rows:
    """The rows of a delimited file, to be iterated once.

    Attributes:
        sample: The first rows, from which the file's layout is inferred. Never empty.
        last_comment: The cells of the last comment above the rows, which may be a header.
        comments: How many comment lines have been passed over.
    """

    def __init__(self, lines: Iterator[Line]) -> None:
        self.comments = 0
        self._opening_comment: Line = (0, "")
        self._lines = self._without_comments(lines)
        opening = list(itertools.islice(self._lines, _SAMPLE_LINES))
        if not opening:
            raise ReadError("it has only comments" if self.comments else "it is empty")
        self._separator = _separator([line for _, line in opening])
        self.sample = list(self._rows(iter(opening)))
        if not self.sample:
            raise ReadError("it has only separators")
        number, comment = self._opening_comment
        names = comment.lstrip("#% \t").replace('"', "")
        self.last_comment = Row(number, self._split(names, number))

    def __iter__(self) -> Iterator[Row]:
        return itertools.chain(self.sample, self._rows(self._lines))

    @property
    def separator_name(self) -> str:
        return _SEPARATORS[self._separator]

    def _without_comments(self, lines: Iterator[Line]) -> Iterator[Line]:
        above_rows = True
        for number, line in lines:
            if line.lstrip().startswith(COMMENT_MARKS):
                self.comments += 1
                if above_rows:
                    self._opening_comment = (number, line)
            elif line.strip():
                above_rows = False
                require_text(line, number)
                yield number, line

    def _rows(self, lines: Iterator[Line]) -> Iterator[Row]:
        for number, line in lines:
            if any(cells := self._split(line, number)):
                yield Row(number, cells)

    def _split(self, line: str, number: int) -> list[str]:
        if self._separator == _SPACES:
            if '"' in line:
                return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
            return (_TRAILING_COMMENT.sub("", line) if "#" in line else line).split()
        if '"' not in line:
            return [cell.strip() for cell in line.split(self._separator)]
        try:
            records = csv.reader(
                [line.rstrip(" ")], delimiter=self._separator, skipinitialspace=True, strict=True
            )
            return [cell.strip() for cell in next(records)]
        except csv.Error as error:
            problem = f"a quoted field does not end on this line, at a separator ({error})"
            raise ReadError(problem, number) from None


def usual_width(rows: list[Row]) -> int:
    """How many cells most rows have, less any last columns that are empty throughout."""
    width = statistics.mode(len(row.cells) for row in rows)
    while width and not any(any(row.cells[width - 1 : width]) for row in rows):
        width -= 1
    return width


def _separator(sample: list[str]) -> str:
    lines = [_QUOTED.sub("_", _TRAILING_COMMENT.sub("", line)).strip() for line in sample]
    # Count lines have no separator at all, and so no vote.
    lines = [line for line in lines if not line.isdecimal()]

    def most(matches: Iterator[object]) -> bool:
        return 2 * sum(map(bool, matches)) >= len(lines)

    if all(map(_SPACED_ENDS.fullmatch, lines[1:] or lines)):
        return _SPACES
    separator = next((mark for mark in _SEPARATORS if most(mark in line for line in lines)), None)
    if separator == "\t" and _is_ragged(lines, "\t") and not _is_ragged(lines, None):
        return _SPACES  # Tabs that merely align the columns.
    return separator or _SPACES


def _is_ragged(lines: list[str], separator: str | None) -> bool:
    return len({len(line.split(separator)) for line in lines}) > 1
