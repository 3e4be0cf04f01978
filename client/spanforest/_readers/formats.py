"""Which format a file is in.

Several formats would pass for an edge list and give wrong answers, so those without a reader are
recognised too, and refused by name.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeAlias

from spanforest._readers import dimacs, edge_list
from spanforest._readers.table import ColumnChoice, EdgeTable, ReadError
from spanforest._readers.text import Line

Reader: TypeAlias = Callable[[Iterator[Line], ColumnChoice], EdgeTable]

HEAD_LINES = 1000

_UNREAD_BY_OPENING = {
    "Matrix Market": r"%%?MatrixMarket",
    "KONECT bipartite": r"%\s*bip\b",
    "GraphML": r"(?=<).*<graphml\b",
    "GEXF": r"(?=<).*<gexf\b",
    "XML": r"<\?xml",
    "TNTP": r"<NUMBER OF ",
    "GML": r"((#|Creator\b|Version\b)[^\n]*\n\s*)*graph\s*\[",
    "DOT": r"(strict\s+)?(di)?graph\b[^\n]*\s*\{",
    "Pajek": r"(%[^\n]*\n\s*)*\*(vertices|network)\b",
    "JSON": r"\{\s*\"|\[\s*[\[{\"]",
    "Parquet": r"PAR1\x15",
    "ZIP or Excel": r"PK\x03\x04",
}
_UNREAD_BY_SUFFIX = {".mtx": "Matrix Market", ".graph": "METIS", ".metis": "METIS"}
_COMPRESSION_SUFFIX = re.compile(r"\.(gz|bz2|xz)$")


def reader_for(path: Path, head: list[Line]) -> Reader:
    """The reader for a file that opens with the lines `head`."""
    lines = [line.strip() for _, line in head if line.strip()]
    if dimacs.recognises(lines):
        return dimacs.read
    if name := _unread_format(path, lines):
        raise ReadError(f"{name} files are not read yet; convert it to an edge list or DIMACS")
    return edge_list.read


def _unread_format(path: Path, lines: list[str]) -> str | None:
    opening = "\n".join(lines)
    for name, pattern in _UNREAD_BY_OPENING.items():
        if re.match(pattern, opening, re.IGNORECASE | re.DOTALL):
            return name
    if _looks_like_metis(lines):
        return "METIS"
    return _UNREAD_BY_SUFFIX.get(Path(_COMPRESSION_SUFFIX.sub("", path.name.lower())).suffix)


def _looks_like_metis(lines: list[str]) -> bool:
    """A line of counts, then lists of neighbours, whose lengths vary as an edge list's do not."""
    rows = [line.split() for line in lines if not line.startswith("%")]
    return (
        len({len(row) for row in rows[1:]}) > 2
        and 2 <= len(rows[0]) <= 4
        and all(cell.isdecimal() for row in rows for cell in row)
    )
