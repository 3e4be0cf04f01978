"""Families of graphs on vertices `0..n-1`, each as the pairs that a history may join.

A pair that is listed many times is chosen that much more often.
"""

import math


def scattered(rng, left, right, count):
    return [(rng.choice(left), rng.choice(right)) for _ in range(count)]


def sparse(rng, n):
    return scattered(rng, range(n), range(n), 2 * n)


def dense(rng, n):
    core = range(min(n, 8 + math.isqrt(8 * n)))
    return [(u, v) for u in core for v in core if u <= v]


def grid(rng, n):
    width = math.isqrt(n)
    across = [(v - 1, v) for v in range(n) if v % width]
    return across + [(v - width, v) for v in range(width, n)]


def path(rng, n):
    return [(v - 1, v) for v in range(1, n)]


def ring(rng, n):
    return [*path(rng, n), (n - 1, 0)]


def hubs(rng, n):
    """A few vertices hold most of the edge ends."""
    centres = range(rng.randint(1, min(3, n - 1)))
    spokes = [(centre, v) for centre in centres for v in range(len(centres), n)]
    return spokes + scattered(rng, range(n), range(n), n // 8)


def barbell(rng, n):
    """Cuts with two large sides, and few edges across."""
    left, right = range(n // 2), range(n // 2, n)
    bars = scattered(rng, left, right, 3) * (1 + n // 4)
    return scattered(rng, left, left, n) + scattered(rng, right, right, n) + bars


def islands(rng, n):
    """Many components of at most four vertices."""
    return [(u, v) for v in range(n) for u in range(v - v % 4, v)]


def two_sided(rng, n):
    """Bipartite, and well enough joined that a stray edge is odd half of the time."""
    return scattered(rng, range(0, n, 2), range(1, n, 2), 2 * n)


def nearly_two_sided(rng, n):
    """Bipartite but for two edges, which come and go often."""
    odd = scattered(rng, range(0, n, 2), range(0, n, 2), 2)
    return two_sided(rng, n) + odd * (1 + n // 8)


SHAPES = {
    shape.__name__: shape
    for shape in (
        sparse,
        dense,
        grid,
        path,
        ring,
        hubs,
        barbell,
        islands,
        two_sided,
        nearly_two_sided,
    )
}
