"""Counts steps, and knows which past steps run side by side with the present one.

The host runs branches one after another, and numbers all steps in that order. The steps of the
earlier branches of a fork are then a range of serial numbers, and there is one such range of
*rivals* for each fork that the present step is inside.
"""

import enum

import numpy as np

from .ledger import Cost

_OPERATIONS_IN_A_STEP = 32
_DEEPEST_FORK = 32


class Model(enum.Enum):
    EREW = "EREW"
    CREW = "CREW"
    COMMON_CRCW = "common CRCW"
    ARBITRARY_CRCW = "arbitrary CRCW"


class Violation(Exception):
    """The program did what the model forbids."""


class Clock:
    def __init__(self, model: Model, seed: int) -> None:
        self.model = model
        self.exclusive_read = model is Model.EREW
        self.exclusive_write = model in (Model.EREW, Model.CREW)
        self.common_write = model is Model.COMMON_CRCW
        self.random = np.random.default_rng(seed % 2**64)
        self.running = False
        self.phase = ""
        self.serial = self.run_start = self.branch_start = self.earlier_depth = 0
        self.depth = self.work = self.peak = self.widest = self.operations = 0
        self.rivals = np.zeros((_DEEPEST_FORK, 2), np.int64)
        self.forks = 0

    def step(self, processors: int) -> int:
        if not self.running:
            raise Violation("a step was taken outside `Machine.run`")
        self.serial += 1
        self.depth += 1
        self.work += max(processors, self.widest)
        self.peak = max(self.peak, processors, self.widest)
        self.operations = self.widest = 0
        return 0

    def compute(self, processors: int) -> int:
        """Note a register operation. They ride on the next step, up to a constant number."""
        self.widest = max(self.widest, processors)
        self.operations += 1
        return self.step(0) if self.operations == _OPERATIONS_IN_A_STEP else 0

    def take(self) -> Cost:
        """The steps since the last call, all of one phase. Leftover operations make one more."""
        if self.widest > 1:
            self.step(0)
        cost = Cost(self.depth, self.work, self.peak)
        if self.depth:
            cost.phases[self.phase] = Cost(self.depth, self.work, self.peak)
        self.earlier_depth += self.depth
        self.depth = self.work = self.peak = 0
        return cost

    def mark(self) -> int:
        """A serial number that is above all so far, and no more than any to come."""
        self.serial += 1
        return self.serial

    def set_rivals(self, start: int, stop: int) -> None:
        """Those of the innermost fork."""
        if self.forks > _DEEPEST_FORK:
            raise Violation(f"forks are nested more than {_DEEPEST_FORK} deep")
        self.rivals[self.forks - 1, 0], self.rivals[self.forks - 1, 1] = start, stop

    def is_rival(self, serial: int) -> bool:
        for fork in range(self.forks):
            if self.rivals[fork, 0] <= serial < self.rivals[fork, 1]:
                return True
        return False

    def violation(self, problem: str) -> Violation:
        phase = f", in phase {self.phase!r}" if self.phase else ""
        step = self.earlier_depth + self.depth
        return Violation(f"{self.model.value}, step {step}{phase}: {problem}")
