"""The weights, keys and stamps that histories draw on."""

import math
import sys

LARGEST = sys.float_info.max
SMALLEST = math.ulp(0.0)

TIES = (-1.0, -0.0, 0.0, 1.0, 2.0)
CANCELLING = (1e16, -1e16, 2.0**53, 1.0, -1.0, 0.1, 2.0**-53, 1 + 2.0**-52, 1e-16)
HUGE = (LARGEST, -LARGEST, 1e308, -1e308, math.ulp(LARGEST) / 2, 1.0, -SMALLEST)
TINY = (SMALLEST, -SMALLEST, 3 * SMALLEST, sys.float_info.min, -sys.float_info.min, 0.0, -0.0)
AWKWARD = TIES + CANCELLING + HUGE + TINY

WEIGHTS = (
    lambda rng: 1.0,
    lambda rng: rng.choice(TIES),
    lambda rng: float(rng.randrange(20)),
    lambda rng: rng.uniform(-1, 1),
    lambda rng: 1 + rng.randrange(64) * 2.0**-52,  # Equal, if ever narrowed to float32.
    lambda rng: math.ldexp(rng.uniform(-1, 1), rng.randint(-1074, 1023)),
    lambda rng: rng.choice(CANCELLING),
    lambda rng: rng.choice(HUGE),
    lambda rng: rng.choice(TINY),
    lambda rng: rng.choice(AWKWARD),
)
"""Ways to draw a weight. A history keeps to one, or the huge would drown the rest in every sum."""

EXTREME_KEYS = (0, -1, 2**32, 2**63 - 1, -(2**63))

CLOCKS = (
    (0.0, 1.0),
    (-20.0, 0.5),
    (1.7e9, 1e-3),
    (0.0, SMALLEST),
    (-1e308, 1e300),
    (2.0**53, 1.0),  # Rounds neighbouring ticks to one stamp.
)
"""The first stamp, and the length of a tick."""
