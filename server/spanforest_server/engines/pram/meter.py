"""Adds up the cost of runs, on whichever machines they are made."""

from collections.abc import Iterator
from contextlib import contextmanager

from .machine import Cost, Machine


class Meter:
    def __init__(self) -> None:
        self._cost = Cost()

    @contextmanager
    def run(self, machine: Machine, phase: str) -> Iterator[None]:
        """Steps that are in no phase of their own go under `phase`."""
        with machine.run() as cost, machine.phase(phase):
            yield
        self._cost.then(cost)

    def take(self) -> Cost:
        """That of the runs since the last call, one after another."""
        cost, self._cost = self._cost, Cost()
        return cost
