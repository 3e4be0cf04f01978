"""Random histories, each fixed by its kind, shape, scale and seed.

The seed first picks a temper for the whole history (its weights, its density, how often it reads),
since an even mix of everything never stays long in the states where faults hide. To look into a
failure, rebuild the history that it names and print `history.calls`:

    history = seeded_history("dynamic", "ring", "small", 3)
"""

import itertools
import math
import random
from functools import cache
from typing import NamedTuple

from tests.server.engines.contract.driver import Row, deletion
from tests.server.engines.contract.history import FOREST_READS, DynamicHistory, WindowHistory
from tests.server.engines.contract.inquiry import QUESTIONS
from tests.server.engines.contract.shapes import SHAPES
from tests.server.engines.contract.values import CLOCKS, EXTREME_KEYS, LARGEST, WEIGHTS


class Scale(NamedTuple):
    vertices: range
    numbers: int
    """Vertex numbers stay below this."""
    writes: int
    read_chances: tuple[float, ...]


SCALES = {
    "tiny": Scale(range(2, 9), numbers=32, writes=25, read_chances=(1, 1, 0.3, 0.05)),
    "small": Scale(range(9, 80), numbers=1024, writes=120, read_chances=(1, 0.3, 0.1, 0.02)),
    "medium": Scale(range(300, 2001), numbers=100_000, writes=400, read_chances=(0.04, 0.015)),
}


class Author:
    """Writes one history. A subclass gives `writes`, which yields after each write it records."""

    def __init__(self, label, shape, scale):
        self.rng = rng = random.Random(label)
        self.scale = scale
        self.n = rng.choice(scale.vertices)
        self.pairs = shape(rng, self.n)
        self.weights = rng.choice(WEIGHTS)
        numbers = rng.sample(range(rng.choice([self.n, scale.numbers])), self.n)
        self.history = self.HISTORY(label, rng, rng.choice([numbers, sorted(numbers)]))

    def compose(self):
        rng, history, length = self.rng, self.history, self.scale.writes
        chance = rng.choice(self.scale.read_chances)
        # Engines may build a structure at the first question that needs it.
        forest_start, bipartite_start = rng.choices(self.first_questions(length), k=2)
        start = dict.fromkeys(FOREST_READS, forest_start) | {"is_bipartite": bipartite_start}
        inquiry_chance, report_chance = (rng.choice([0, 0.05, 0.5]) * chance for _ in range(2))
        history.reporting = forest_start == 0 and report_chance > 0
        for done, _ in enumerate(itertools.islice(self.writes(), length), 1):
            if forest_start <= done:
                if done == length:
                    history.inquire(QUESTIONS, self.weight)
                elif rng.random() < inquiry_chance:
                    history.inquire(history.some(QUESTIONS, 2), self.weight)
                history.reporting = rng.random() < 2 * report_chance
            reads = [read for read in history.READS if start.get(read, 0) <= done]
            if done == length or rng.random() < chance / 2:
                history.read(reads)
            elif rng.random() < 2 * chance:
                history.read(history.some(reads, 3))
        return history

    def weight(self):
        return self.weights(self.rng)

    def stray_pair(self):
        """A pair that need not fit the shape. One in four is a self-loop."""
        u, v = self.rng.choices(range(self.n), k=2)
        return (u, u) if self.rng.random() < 0.25 else (u, v)


class DynamicAuthor(Author):
    HISTORY = DynamicHistory

    def __init__(self, label, shape, scale):
        super().__init__(label, shape, scale)
        keys = self.rng.choice([(0,), (0,), (0, 1), EXTREME_KEYS])
        copies = 1 if len(keys) == 1 else 2
        self.names = [(u, v, key) for u, v in self.pairs for key in self.history.some(keys, copies)]
        self.fill = self.rng.choice([0.4, 0.7, 0.7, 0.9, 1.0])
        self.burst = 2 + self.n // 100

    def first_questions(self, length):
        return 0, 0, 0, length // 2

    def writes(self):
        rng = self.rng
        moves = {
            self.single_rows: 10,
            self.cut_forest_edges: 6,
            self.visit_by_stray_edge: 4,
            self.small_batch: 4,
            self.batch_on_one_edge: 2,
            self.remove_vertices: 2,
            self.add_vertices: 1,
            self.large_batch: 4 / self.burst**2,
            self.remove_most_vertices: 1 / self.burst**2,
        }
        if rng.random() < 0.8:
            yield from self.load(self.names)
        while True:
            yield from rng.choices(list(moves), list(moves.values()))[0]()

    def insert(self, u, v, key):
        return Row(*self.history.either_way(u, v), self.weight(), key)

    def delete(self, u, v, key):
        return deletion(*self.history.either_way(u, v), key)

    def row(self, name):
        """Whatever the edge's state: so also a change of weight, or a delete of nothing."""
        return self.insert(*name) if self.rng.random() < self.fill else self.delete(*name)

    def rows(self, count):
        return [self.row(name) for name in self.rng.choices(self.names, k=count)]

    def load(self, names):
        yield self.history.apply([self.row(name) for name in self.history.some(names, len(names))])

    def single_rows(self):
        for row in self.rows(self.rng.randint(1, self.burst)):
            yield self.history.apply([row])

    def small_batch(self):
        yield self.history.apply(self.rows(self.rng.randint(0, 4 * self.burst)))

    def large_batch(self):
        yield self.history.apply(self.rows(self.rng.randint(1, 2 * len(self.names))))

    def batch_on_one_edge(self):
        name = self.rng.choice(self.names)
        moves = self.rng.choices([self.insert, self.delete], k=self.rng.randint(2, 5))
        yield self.history.apply([move(*name) for move in moves])

    def cut_forest_edges(self):
        """Forest edges leave, and then return with new weights."""
        history = self.history
        edges = history.forest_edges(self.rng.randint(1, 2 * self.burst))
        names = [(history.vertex[u], history.vertex[v], key) for u, v, _, key in edges]
        for move in (self.delete, self.insert):
            for name in names:
                yield history.apply([move(*name)])

    def visit_by_stray_edge(self):
        """An edge that may be odd is forced into the forest and out, and leaves from either."""
        u, v = self.stray_pair()
        for weight in self.history.some([-LARGEST, LARGEST, self.weight()], self.rng.randint(1, 3)):
            yield self.history.apply([Row(u, v, weight)])
            yield from self.rng.choice([self.single_rows, self.cut_forest_edges, tuple])()
        yield self.history.apply([deletion(v, u)])

    def add_vertices(self):
        yield self.history.apply([], isolated=self.history.some(range(self.n), self.burst))

    def remove_vertices(self, most=3):
        """Ends of edges, so that hubs go too. They come back under each other's numbers."""
        pairs = self.rng.choices(self.pairs, k=self.rng.randint(0, most))
        gone = dict.fromkeys(self.rng.choice(pair) for pair in pairs)
        yield self.history.remove(gone)
        if self.rng.random() < 0.8:
            yield from self.load(
                [name for name in self.names if name[0] in gone or name[1] in gone]
            )

    def remove_most_vertices(self):
        yield from self.remove_vertices(most=4 * self.n)


class WindowAuthor(Author):
    HISTORY = WindowHistory

    def __init__(self, label, shape, scale):
        super().__init__(label, shape, scale)
        rng = self.rng
        self.origin, self.tick = rng.choice(CLOCKS)
        self.rows_per_tick = rng.choice([1, 1, 3, 2 + self.n // 4])
        self.span = math.ceil(len(self.pairs) * rng.choice([0.3, 0.6, 1, 1, 1.5]))
        self.lateness = rng.choice([0, 0, 3, self.span])
        self.arrivals = 0
        # Taken in turn, the pairs of a ring or a path are all in the window at once.
        in_turn = itertools.cycle(rng.sample(self.pairs, len(self.pairs)))
        self.next_pair = rng.choice([lambda: next(in_turn), lambda: rng.choice(self.pairs)])

    def first_questions(self, length):
        return math.inf, length - 2, length // 2, length // 4, 0, 0, 0, 0

    def writes(self):
        rng, history = self.rng, self.history
        rare = 3 / self.scale.writes
        yield history.slide(self.rows(rng.choice([0, 1, self.span])), -math.inf)
        while True:
            if rng.random() < rare:  # A silence, which may empty the window.
                self.arrivals += rng.choice([self.span // 2, self.span, 3 * self.span])
                count = rng.choice([0, 0, 1])
            elif rng.random() < rare:
                count = rng.randint(self.span // 2, 2 * self.span)
            else:
                count = rng.choice([0, 1, 1, 1, 2, rng.randint(1, 3 + self.span // 30)])
            rows = self.rows(count)
            floor = self.stamp(self.arrivals - self.span)
            just_above = math.nextafter(floor, math.inf)
            yield history.slide(rows, rng.choice([floor, floor, floor, just_above, history.floor]))

    def stamp(self, arrival):
        return self.origin + arrival // self.rows_per_tick * self.tick

    def rows(self, count):
        rng, rows = self.rng, []
        for _ in range(count):
            # About every other window holds a stray edge, so bipartiteness comes and goes.
            pair = self.stray_pair() if rng.random() < 0.7 / self.span else self.next_pair()
            stamp = self.stamp(self.arrivals - rng.randint(0, self.lateness))
            rows.append((*self.history.either_way(*pair), self.weight(), stamp))
            self.arrivals += 1
        return rows


AUTHORS = {"dynamic": DynamicAuthor, "window": WindowAuthor}


@cache  # The twin is the slow part, and its answers serve every engine.
def seeded_history(kind, shape, scale, seed):
    label = f"{kind} {shape} {scale}, seed {seed}"
    return AUTHORS[kind](label, SHAPES[shape], SCALES[scale]).compose()
