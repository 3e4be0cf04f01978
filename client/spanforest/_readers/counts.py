"""The lines above an edge list that give its numbers of vertices and edges.

8           8 16         8
16          4 5 0.35     4 5 0.35
4 5 0.35
"""

import dataclasses
from typing import NamedTuple

import numpy as np

from spanforest._readers import cells
from spanforest._readers.delimited import Row, usual_width
from spanforest._readers.table import EdgeTable, ReadError


class Count(NamedTuple):
    line: int
    cell: str


def leading(sample: list[Row]) -> list[Count]:
    """The counts that the first rows hold: none, one, or the vertices and then the edges."""
    counts: list[Count] = []
    for at, row in enumerate(sample[:2]):
        below = sample[at + 1 :]
        too_short_for_an_edge = len(row.cells) == 1 or (
            not counts and len(row.cells) == 2 and below and usual_width(below) > 2
        )
        if not (too_short_for_an_edge and all(map(cells.is_count, row.cells))):
            break
        counts += (Count(row.line, cell) for cell in row.cells)
        if len(counts) == 2:
            break
    return counts


def reconcile(table: EdgeTable, counts: list[Count]) -> EdgeTable:
    """Check a table against its counts, and add the isolated vertices that they declare."""
    first, last = counts[0], counts[-1]
    if len(counts) == 2 and int(last.cell) != len(table):
        problem = f"it declares {int(last.cell):,} edges, but the file has {len(table):,}"
        raise ReadError(problem, last.line)
    vertices = cells.parse(cells.vertex_count, "vertex count", first.cell, first.line)
    if vertices == len(table.ids):
        return table
    if len(counts) == 1 and vertices == len(table):
        return table.noting(f"line {first.line} was taken to count the edges")
    numbers = _vertex_numbers(table)
    start = 0 if 0 in numbers else 1
    if len(numbers) != len(table.ids) or any(number >= start + vertices for number in numbers):
        problem = (
            f"it declares {vertices:,} vertices, but the edges name {len(table.ids):,}, "
            f"not all numbered from 0 or 1 up to that count"
        )
        raise ReadError(problem, first.line)
    position = np.array(numbers, np.int64) - start
    return dataclasses.replace(
        table, ids=range(start, start + vertices), u=position[table.u], v=position[table.v]
    ).noting(f"line {first.line} declares {vertices:,} vertices, some without edges")


def could_be_counts(first: Row, table: EdgeTable) -> bool:
    """Whether the row read as the first edge describes the other rows too well to be one."""
    if not all(map(cells.is_count, first.cells)):
        return False
    vertices, edges, *rest = map(int, first.cells)
    others = len(table) - 1
    describes_rows = (
        edges == others
        or (edges == vertices and rest == [others])  # The size line of a sparse matrix.
        or (vertices == others and 2 * edges == others * len(first.cells))  # Regular, in METIS.
    )
    if others < 2 or not describes_rows:
        return False
    numbers = _vertex_numbers(table)
    if len(numbers) != len(table.ids):
        return False
    return int(np.array(numbers)[[table.u[1:], table.v[1:]]].max()) <= vertices


def _vertex_numbers(table: EdgeTable) -> list[int]:
    """The ids that are plain whole numbers, as "7" is and "007" is not."""
    spelled = map(str, table.ids)
    return [int(name) for name in spelled if cells.is_count(name) and name == str(int(name))]
