"""The global clock (section 3). It depends on nothing but the number of processes.

Process i delivers B_i at the end of superstep i. Each of its phases starts when half of the Bs that
it still lacks have come, and has half of the time that is left. For EREW a superstep is two
*beats*: a phase reads its Bs in the first half of its beats, four in each, and then computes.
"""

from collections import Counter
from dataclasses import dataclass

_READ_IN_A_BEAT = 4


@dataclass(frozen=True, slots=True)
class Phase:
    """Phase j of Process i."""

    process: int
    before: int
    """a_(j-1)"""
    known: int
    """a_j. The phase starts when this superstep ends."""

    @property
    def supersteps(self) -> int:
        return (self.process - self.known + 1) // 2

    def readings(self) -> list[range]:
        """For each beat of the first half, the numbers of the Bs that it reads."""
        arrived = range(self.before + 1, self.known + 1)
        return [
            arrived[beat * _READ_IN_A_BEAT :][:_READ_IN_A_BEAT] for beat in range(self.supersteps)
        ]


def capacity(process: int, known: int) -> int:
    """R3: how many arcs a list keeps, once B_1 to B_known are in it. By Lemma 4.1, enough."""
    return (1 << process - known) - 1


def phases(process: int, start: int) -> list[Phase]:
    """Those of a process whose first lists already take in B_1 to B_start."""
    found = []
    while start < process - 1:
        found.append(Phase(process, start, start + (process - start + 1) // 2))
        start = found[-1].known
    return found


def copies_read(start: int, stop: int) -> dict[tuple[int, int], int]:
    """By (k, i): which copy of B_k Process i reads, so that no copy has two readers in a beat.

    O(1) processes read one B in one beat, so O(1) copies do. The paper says four; it can be six.
    """
    readers: Counter[tuple[int, int]] = Counter()
    copy = {}
    for process in range(start + 1, stop + 1):
        for phase in phases(process, start):
            for beat, numbers in enumerate(phase.readings(), 2 * phase.known):
                for k in numbers:
                    copy[k, process] = readers[k, beat]
                    readers[k, beat] += 1
    return copy
