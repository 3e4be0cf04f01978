"""Made-up inputs for the demo."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

RING = ("mule-a", "mule-b", "mule-c")
RING_MINUTE = 17

_MAP_KM = 2000
_LINKS_A_TOWN = 2
_TOWN_NAME_PARTS = (
    ("Al", "Bel", "Cor", "Dun", "El", "Fal", "Gar", "Hal", "Kel", "Mar", "Nor", "Tar"),
    ("", "a", "en", "er", "i", "in", "ow", "s"),
    ("bury", "by", "dale", "don", "ford", "gate", "ham", "ley", "ton", "wick"),
)
_BUYERS, _SHOPS, _PAYMENTS_A_SECOND = 20_000, 4_000, 12


class Links(NamedTuple):
    u: NDArray[np.str_]
    v: NDArray[np.str_]
    km: NDArray[np.float64]


class Payments(NamedTuple):
    payer: list[str]
    payee: list[str]
    time: list[float]


def backbone(random: np.random.Generator) -> Links:
    """Towns on a square map. Each links to its nearest older towns, so all are connected."""
    names = random.permutation(["".join(parts) for parts in itertools.product(*_TOWN_NAME_PARTS)])
    places = random.uniform(0, _MAP_KM, (len(names), 2))
    km = np.linalg.norm(places[:, None] - places[None, :], axis=2)
    u, v = np.transpose(
        [
            (town, older)
            for town in range(len(names))
            for older in np.argsort(km[town, :town])[:_LINKS_A_TOWN]
        ]
    )
    return Links(names[u], names[v], np.ceil(km[u, v]))


def payments(random: np.random.Generator, minutes: int, step: int) -> Iterator[Payments]:
    """Batches of `step` minutes. Buyers pay shops, but once, three accounts pay in a circle."""
    count = 60 * step * _PAYMENTS_A_SECOND
    for start in range(0, minutes, step):
        batch = Payments(
            payer=[f"buyer-{number}" for number in random.integers(_BUYERS, size=count)],
            payee=[f"shop-{number}" for number in random.integers(_SHOPS, size=count)],
            time=(60 * random.uniform(start, start + step, count)).tolist(),
        )
        if start <= RING_MINUTE < start + step:
            batch.payer.extend(RING)
            batch.payee.extend(RING[1:] + RING[:1])
            batch.time.extend([60.0 * RING_MINUTE] * len(RING))
        yield batch
