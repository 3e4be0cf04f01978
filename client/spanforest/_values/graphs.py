"""A graph's settings and size."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from spanforest._scalars import Duration, Integer

GraphKind: TypeAlias = Literal["dynamic", "window", "counted_window", "timed_window"]


@dataclass(frozen=True, slots=True)
class Window:
    """Makes a graph a stream, whose edges leave only by expiry.

    With no bound, the first write decides: the window is timed if that carries a time, and
    counted if not.

    Attributes:
        max_edges: Hold only this many of the latest arrivals.
        max_age: Hold the edges with `time > now - max_age`, where `now` is the latest time seen.
        max_jump: Refuse a time more than this far past `now`.
    """

    max_edges: Integer | None = None
    max_age: Duration | None = None
    max_jump: Duration | None = None


@dataclass(frozen=True, slots=True)
class GraphInfo:
    """A graph's settings, and its size after its last finished write.

    Attributes:
        kind: "window" is a window with no bound, before the write that decides its kind.
        id_type: `int` or `str`, or None until a write names a vertex.
        incarnation: Opaque. Differs between graphs that have had the same name.
    """

    name: str
    kind: GraphKind
    id_type: type[int] | type[str] | None
    window: Window | None
    engine: str
    capacity: int | None
    revision: int
    vertices: int
    edges: int
    incarnation: str


@dataclass(frozen=True, slots=True)
class Stats:
    """A graph's size at one revision, and the bytes that the server has set aside for it."""

    revision: int
    vertices: int
    edges: int
    components: int
    memory_bytes: int
