"""Delimited text with an edge on each line, under optional comments, counts and a header."""

import itertools
import unicodedata
from array import array
from collections.abc import Iterable, Iterator

import numpy as np

from spanforest._readers import cells, counts
from spanforest._readers.delimited import COMMENT_MARKS, Row, Rows, usual_width
from spanforest._readers.layout import Columns, Layout, is_header, names_both_ends, require_no_title
from spanforest._readers.table import ColumnChoice, EdgeTable, ReadError
from spanforest._readers.text import Line


def read(lines: Iterator[Line], choice: ColumnChoice) -> EdgeTable:
    rows = Rows(lines)
    declared = counts.leading(rows.sample)
    sample = [row for row in rows.sample if not declared or row.line > declared[-1].line]
    if not sample:
        raise ReadError("it has counts, but no edges")
    require_no_title(sample)
    width = usual_width(sample)
    if width < 2:
        problem = "expected two vertices, parted by spaces, tabs, commas or semicolons"
        raise ReadError(problem, next(row.line for row in sample if not any(row.cells[1:])))
    _require_width(sample[0], width)

    header = None
    if is_header(sample[0], sample[1:], choice):
        header = sample.pop(0)
    elif len(rows.last_comment.cells) == width and names_both_ends(rows.last_comment):
        header = rows.last_comment
    if not sample:
        raise ReadError("it has a header, but no edges")
    columns = Columns(width, header, sample)
    layout = columns.assign(choice)

    body = itertools.dropwhile(lambda row: row.line < sample[0].line, rows)
    table = _collect(body, width, layout, header)
    _require_unambiguous_ids(table, rows.comments)
    heading = f"a header on line {header.line}" if header else "no header"
    table = table.noting(
        f"read as an edge list: {len(table):,} rows parted by {rows.separator_name}, {heading}"
        + (f", {rows.comments:,} comment lines" if rows.comments else ""),
        columns.summary(),
    )
    if declared:
        return counts.reconcile(table, declared)
    if header is None and choice.source is None and choice.target is None:
        return _with_first_row_checked(table, sample[0])
    return table


def _collect(rows: Iterable[Row], width: int, layout: Layout, header: Row | None) -> EdgeTable:
    position: dict[str, int] = {}
    u, v, weight, time = array("q"), array("q"), array("d"), array("d")
    for row in rows:
        line, values = row
        if len(values) != width:
            _require_width(row, width)
        source, target = values[layout.source], values[layout.target]
        if not (source and target):
            raise ReadError(f"the {'target' if source else 'source'} is empty", line)
        if header and values == header.cells:
            raise ReadError("it repeats the header, as joining files leaves", line)
        u.append(position.setdefault(source, len(position)))
        v.append(position.setdefault(target, len(position)))
        if layout.weight is not None:
            weight.append(cells.parse(cells.number, "weight", values[layout.weight], line))
        if layout.time is not None:
            time.append(cells.parse(cells.time, "time", values[layout.time], line))
    return EdgeTable(
        ids=list(position),
        u=np.asarray(u),
        v=np.asarray(v),
        weight=np.ones(len(u)) if layout.weight is None else np.asarray(weight),
        time=None if layout.time is None else np.asarray(time),
    )


def _require_width(row: Row, width: int) -> None:
    if len(row.cells) < width or any(row.cells[width:]):
        problem = f"expected {width} fields like the other rows, and found {len(row.cells)}"
        raise ReadError(f"{problem}; if it is not an edge, start it with #", row.line)


def _require_unambiguous_ids(table: EdgeTable, comments: int) -> None:
    names = set(table.ids)
    for name in map(str, table.ids):
        if comments and name.startswith(COMMENT_MARKS):
            raise ReadError(
                f"the id {name!r} starts like a comment, so comment lines may be edges; "
                "remove the comments, and put such ids in quotes"
            )
        if (twin := _usual_spelling(name)) != name and twin in names:
            raise ReadError(f"the ids {twin!a} and {name!a} may be one vertex; spell it one way")


def _usual_spelling(name: str) -> str:
    """Undo what programs do to ids unasked: turn 12 into 12.0, or store an accent apart."""
    whole = name.removesuffix(".0")
    return whole if whole.isdecimal() else unicodedata.normalize("NFC", name)


def _with_first_row_checked(table: EdgeTable, first: Row) -> EdgeTable:
    """With no header and no choice of ends, the first row may not be an edge at all."""
    if counts.could_be_counts(first, table):
        problem = "it may count the vertices and edges; if so start it with #, and if it is an edge"
        raise ReadError(f"{problem}, pass --source 1 --target 2", first.line)
    # Its ends are vertices 0 and 1, so these minima show whether either comes up again.
    stands_apart = len(table) > 1 and min(table.u[1:].min(), table.v[1:].min()) > 1
    if stands_apart and not any(map(cells.is_number, first.cells)):
        return table.noting(
            f"line {first.line} was read as an edge; if it is a header, name a column with --source"
        )
    return table
