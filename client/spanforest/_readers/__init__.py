"""Graph files, read into columns.

`text` turns a file into lines, `formats` recognises what they hold, and a module for each format
turns them into an `EdgeTable`. A reader never guesses where a guess could change the answers: it
raises `ReadError`, naming the line and the option that settles the matter.
"""

import itertools
from pathlib import Path

from spanforest._readers import formats, text
from spanforest._readers.repeats import Repeats, merge_repeats
from spanforest._readers.table import ColumnChoice, EdgeTable, ReadError

__all__ = ["ColumnChoice", "EdgeTable", "ReadError", "Repeats", "merge_repeats", "read_edges"]


def read_edges(path: Path, choice: ColumnChoice) -> EdgeTable:
    with text.open_lines(path) as lines:
        head = list(itertools.islice(lines, formats.HEAD_LINES))
        read = formats.reader_for(path, head)
        return read(itertools.chain(head, lines), choice)
