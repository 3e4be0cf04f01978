"""Which row of an edge list is its header, and which column holds what."""

import re
import reprlib
import statistics
from dataclasses import dataclass

from spanforest._readers import cells
from spanforest._readers.delimited import Row
from spanforest._readers.table import ColumnChoice, ReadError

# Matched against a header in lower case, without its spaces and punctuation.
_NOUN = "(node|vertex|id|nodeid)"
_NAMES = {
    "source": re.compile(rf"(source|src|from){_NOUN}?|u|{_NOUN}[1a]"),
    "target": re.compile(rf"(target|dst|dest|destination|to){_NOUN}?|v|{_NOUN}[2b]"),
    "weight": re.compile(r"weights?|w|cost|distance|dist|length"),
    "time": re.compile(r"time|timestamp|ts|date|datetime"),
}
_MOST_TITLE_ROWS = 10
_ROW_LABELS = ("", "id", "index", "key", "edgeid")
# From 1979 to 2103.
_EPOCH_RANGES = [(3e8 * unit, 4.2e9 * unit) for unit in (1, 1e3, 1e6, 1e9)]


@dataclass(frozen=True)
class Layout:
    """Columns by position from 0."""

    source: int
    target: int
    weight: int | None
    time: int | None


def is_header(row: Row, below: list[Row], choice: ColumnChoice) -> bool:
    if any(cells.is_number(cell) or cell.casefold() == "nan" for cell in row.cells):
        return False
    chosen = (choice.source, choice.target, choice.weight, choice.time)
    if any(_positions_named(name, row.cells) for name in chosen if name):
        return True
    # "u" and "v" may be vertices, but then they are likely to come up again.
    later = {cell for other in below if other.cells != row.cells for cell in other.cells if cell}
    if later.intersection(row.cells):
        return False
    return names_both_ends(row) or any(
        name and below and len(_numbers(position, below)) == len(below)
        for position, name in enumerate(row.cells)
    )


def require_no_title(sample: list[Row]) -> None:
    """Refuse rows above an evident header, which would be taken for the header or for edges."""
    for at, row in enumerate(sample[:_MOST_TITLE_ROWS]):
        if names_both_ends(row) and is_header(row, sample[at + 1 :], ColumnChoice()):
            # "u v" below the first row is more likely an edge.
            if at and max(map(len, row.cells)) > 1:
                problem = "it looks like the header; remove the lines above, or start them with #"
                raise ReadError(problem, row.line)
            return


def names_both_ends(row: Row) -> bool:
    return all(_positions_for(role, row.cells) for role in ("source", "target"))


class Columns:
    """Assigns roles to columns: by the user's choice, then by name, then by elimination."""

    def __init__(self, width: int, header: Row | None, sample: list[Row]) -> None:
        self._width = width
        self._names = header.cells[:width] if header else []
        self._sample = sample
        self._assigned: dict[str, int] = {}

    def assign(self, choice: ColumnChoice) -> Layout:
        self._take_chosen("source", choice.source)
        self._take_chosen("target", choice.target)
        self._take_chosen("weight", None if choice.unweighted else choice.weight)
        self._take_chosen("time", choice.time)
        self._take_named("source")
        self._take_named("target")
        if choice.weight is None:
            self._take_named("weight")
        if choice.needs_time:
            self._take_named("time")
            if "time" not in self._assigned:
                raise ReadError("a window needs times; pass --time with their column")
        self._infer_ends()
        if choice.weight is None and "weight" not in self._assigned:
            self._infer_weight()
        found = self._assigned
        return Layout(found["source"], found["target"], found.get("weight"), found.get("time"))

    def summary(self) -> str:
        parts = [
            f"{role} {self._label(self._assigned[role])}"
            for role in _NAMES
            if role in self._assigned
        ]
        if "weight" not in self._assigned:
            parts.append("every weight 1")
        if unused := self._free():
            parts.append(f"ignoring {self._labels(unused)}")
        return ", ".join(parts)

    def _take_chosen(self, role: str, column: str | None) -> None:
        if column is None:
            return
        matches = _positions_named(column, self._names)
        if len(matches) > 1:
            raise ReadError(f"several columns are named {column!r}; give --{role} a position")
        if not matches and cells.is_count(column) and 1 <= int(column) <= self._width:
            matches = [int(column) - 1]
        if not matches:
            there = self._labels(list(range(self._width)))
            raise ReadError(f"--{role} {column!r} is not a column; the file has {there}")
        for other, position in self._assigned.items():
            if position == matches[0] and {role, other} != {"weight", "time"}:
                raise ReadError(f"--{other} and --{role} name the same column")
        self._assigned[role] = matches[0]

    def _take_named(self, role: str) -> None:
        if role in self._assigned:
            return
        matches = [at for at in _positions_for(role, self._names) if at in self._free()]
        matches = [at for at in matches if _plain(self._names[at]) == role] or matches
        if len(matches) > 1:
            raise ReadError(f"{self._labels(matches)} could each be the {role}; pass --{role}")
        if matches:
            self._assigned[role] = matches[0]

    def _infer_ends(self) -> None:
        """Without a header the ends come first. With one, they must be all that is left."""
        roles = [role for role in ("source", "target") if role not in self._assigned]
        free = self._unexplained()
        if roles and (len(free) < len(roles) or (self._names and len(free) > len(roles))):
            there = self._labels(list(range(self._width)))
            if len(free) > len(roles) and "weight" not in self._assigned:
                roles.append("weight")
            options = ", ".join(f"--{role}" for role in roles)
            raise ReadError(f"cannot tell an edge's ends among {there}; pass {options}")
        self._assigned.update(zip(roles, free, strict=False))

    def _infer_weight(self) -> None:
        """A lone unnamed column is the weight, unless it holds times."""
        spare = self._unexplained()
        if self._names:
            spare = [
                at
                for at in spare
                if _is_numeric(at, self._sample) and _plain(self._names[at]) not in _ROW_LABELS
            ]
        if not spare:
            return
        if times := [at for at in spare if _looks_like_times(at, self._sample)]:
            weights = [at for at in spare if at not in times] or times
            raise ReadError(
                f"{self._label(times[0])} looks like times; pass --time {times[0] + 1} if so, "
                f"or name the weights with --weight {weights[0] + 1} or --weight none"
            )
        if self._names or len(spare) > 1:
            raise ReadError(
                f"{self._labels(spare)} may hold weights; "
                f"pass --weight with a column, such as --weight {spare[0] + 1}, or --weight none"
            )
        self._assigned["weight"] = spare[0]

    def _free(self) -> list[int]:
        return [at for at in range(self._width) if at not in self._assigned.values()]

    def _unexplained(self) -> list[int]:
        """The free columns, less those that the header calls weights or times."""
        explained = _positions_for("weight", self._names) + _positions_for("time", self._names)
        return [at for at in self._free() if at not in explained]

    def _label(self, position: int) -> str:
        name = self._names[position] if self._names else ""
        return reprlib.repr(name) if name else f"column {position + 1}"

    def _labels(self, positions: list[int]) -> str:
        if len(positions) > 8:
            return f"{len(positions)} columns"
        return ", ".join(map(self._label, positions))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def _positions_for(role: str, names: list[str]) -> list[int]:
    return [at for at, name in enumerate(names) if _NAMES[role].fullmatch(_plain(name))]


def _positions_named(wanted: str, names: list[str]) -> list[int]:
    exact = [at for at, name in enumerate(names) if name == wanted]
    return exact or [at for at, name in enumerate(names) if name.casefold() == wanted.casefold()]


def _numbers(position: int, rows: list[Row]) -> list[float]:
    column = (row.cells[position] for row in rows if position < len(row.cells))
    # A decimal comma is refused later, but marks a column of numbers all the same.
    spelled = (cell.replace(",", ".") for cell in column)
    return [float(cell) for cell in spelled if cells.is_number(cell)]


def _is_numeric(position: int, rows: list[Row]) -> bool:
    return 2 * len(_numbers(position, rows)) > len(rows)


def _looks_like_times(position: int, rows: list[Row]) -> bool:
    middle = statistics.median(_numbers(position, rows) or [0.0])
    return any(earliest <= middle <= latest for earliest, latest in _EPOCH_RANGES)
