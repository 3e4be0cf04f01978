"""The DIMACS formats for shortest paths, flows and colouring.

c a comment
p sp 3 2        the problem; vertices 1 to 3, isolated or not; 2 edges
a 1 2 7         an edge and its weight, which is optional; "e" may stand for "a"
a 2 3 4
"""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from spanforest._readers import cells
from spanforest._readers.table import ColumnChoice, EdgeTable, ReadError
from spanforest._readers.text import Line

_PROBLEMS = ("sp", "max", "edge", "edges", "col")
_COMMENT = re.compile(r"c(\W|$)|[#%]")
_PROBLEM_LINE = re.compile(r"p\s+[a-z]{2,}\s+\d+\s+\d+$")
_EDGE_LINE = re.compile(r"a\s+\d+\s+\d+\s+\S+$|e\s+\d+\s+\d+$")


def recognises(lines: list[str]) -> bool:
    """Whether these opening lines are DIMACS, even with the problem line lost."""
    content = [line for line in lines if not _COMMENT.match(line)]
    return bool(content) and (
        _PROBLEM_LINE.match(content[0]) is not None or all(map(_EDGE_LINE.match, content))
    )


def read(lines: Iterator[Line], choice: ColumnChoice) -> EdgeTable:
    if choice not in (ColumnChoice(), ColumnChoice(weight="none")):
        raise ReadError("a DIMACS file has no times, and no column to choose but --weight none")
    records = _records(lines)
    problem_line, fields = next(records)
    vertices, edges = _problem(fields, problem_line)

    u, v, weight = array("q"), array("q"), array("d")
    width = 0
    for line, fields in records:
        if fields[0] == "n":  # A source, a sink or a vertex's weight.
            continue
        if fields[0] not in ("a", "e") or len(fields) not in (3, 4):
            raise ReadError("expected a DIMACS edge, 'a U V WEIGHT' or 'e U V'", line)
        width = width or len(fields)
        if len(fields) != width:
            raise ReadError("some edges have a weight and others have none", line)
        u.append(_position(fields[1], vertices, line))
        v.append(_position(fields[2], vertices, line))
        if width == 4 and not choice.unweighted:
            weight.append(cells.parse(cells.number, "weight", fields[3], line))

    # Colouring instances differ on whether an edge listed both ways counts once or twice.
    if len(u) != edges and not (width == 3 and len(u) in (edges / 2, edges * 2)):
        raise ReadError(f"it declares {edges:,} edges, but the file has {len(u):,}", problem_line)
    note = f"read as DIMACS: {vertices:,} vertices, {len(u):,} edge lines"
    return EdgeTable(
        ids=range(1, vertices + 1),
        u=np.asarray(u),
        v=np.asarray(v),
        weight=np.asarray(weight) if weight else np.ones(len(u)),
        time=None,
        notes=(note if weight else f"{note}, every weight 1",),
    )


def _records(lines: Iterator[Line]) -> Iterator[tuple[int, list[str]]]:
    for number, line in lines:
        if (fields := line.split()) and not _COMMENT.match(fields[0]):
            yield number, fields


def _problem(fields: list[str], line: int) -> tuple[int, int]:
    """The declared numbers of vertices and edges."""
    if fields[0] != "p":
        raise ReadError("it looks like a DIMACS edge, but no 'p' line comes before it", line)
    _, problem, vertices, edges = fields
    if problem not in _PROBLEMS:
        raise ReadError(f"DIMACS {problem!r} files are not read yet", line)
    return (
        cells.parse(cells.vertex_count, "vertex count", vertices, line),
        cells.parse(cells.count, "edge count", edges, line),
    )


def _position(cell: str, vertices: int, line: int) -> int:
    vertex = cells.parse(cells.count, "vertex", cell, line)
    if not 1 <= vertex <= vertices:
        raise ReadError(f"vertex {vertex} is outside the declared 1 to {vertices}", line)
    return vertex - 1
