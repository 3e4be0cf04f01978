"""The concurrent processes. Each beat is a fork, in which each does O(1) ticks of its own work.

They share nothing but the Bs, and the machine checks that.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice, repeat

from ..machine import Array, Machine
from ..primitives.records import NONE
from ..primitives.ticks import Ticks
from .lists import Lists, SortedLists, truncate
from .phase import most_ticks, run_last_phase, run_phase
from .schedule import Phase, capacity, copies_read, phases


def run_processes(
    machine: Machine, lists: SortedLists, start: int, stop: int, chosen: Array
) -> None:
    """Given lists that take in B_1 to B_start, add B_(start+1) to B_stop to `chosen`, by arc."""
    copy, numbers = copies_read(start, stop), range(start + 1, stop + 1)
    copies = {(k, number) for (k, _), number in copy.items()}
    boards = {(k, number): machine.array(f"B_{k}", len(chosen)) for k, number in copies}
    with machine.phase("first lists"):
        processes = [
            _Process(
                machine,
                truncate(machine, lists, capacity(i, start)),
                inputs={k: boards[k, copy[k, i]] for k in range(start + 1, i)},
                outputs=[board for (k, _), board in boards.items() if k == i],
            )
            for i in numbers
        ]
    with machine.phase("supersteps"):
        running = [
            p.beats(phases(i, start), start) for i, p in zip(numbers, processes, strict=True)
        ]
        for beat in range(2 * (stop - start)):
            machine.fork([partial(next, beats, None) for beats in running[beat // 2 :]])
    with machine.phase("collect"):
        for process in processes:
            process.deliver([chosen])


class _Process:
    """A copy of a B is an array by arc, of 1 or 0."""

    def __init__(
        self, machine: Machine, lists: Lists, inputs: dict[int, Array], outputs: list[Array]
    ) -> None:
        self.machine, self.lists, self.inputs, self.outputs = machine, lists, inputs, outputs

    def beats(self, plan: list[Phase], start: int) -> Iterator[None]:
        """The whole process, from the end of superstep `start`. It yields when a beat is over."""
        if not plan:
            self.deliver(self.outputs)
            return
        yield from repeat(None, 2 * (plan[0].known - start))
        for phase in plan:
            arrived = self.machine.array("arrived", len(self.lists.arc))
            for numbers in phase.readings():
                self._read(numbers, arrived)
                yield
            ticks = most_ticks(self.lists, capacity(phase.process, phase.before))
            work, quota = self._compute(phase, arrived), ticks // phase.supersteps + 1
            for beats_left in reversed(range(phase.supersteps)):
                if len(list(islice(work, quota))) == quota and not beats_left:
                    raise RuntimeError(f"{phase} is late")
                yield

    def deliver(self, boards: list[Array]) -> None:
        """Each list now holds just the lightest external edge of its tree."""
        arc = self.lists.arc[self.machine.processors(len(self.lists.arc))]
        for board in boards:
            board.write(arc, 1, arc != NONE)
            board.write(arc ^ 1, 1, arc != NONE)

    def _read(self, numbers: range, arrived: Array) -> None:
        me = self.machine.processors(len(arrived))
        arc = self.lists.arc[me]
        for k in numbers:
            arrived.write(me, 1, self.inputs[k].read(arc, arc != NONE))

    def _compute(self, phase: Phase, arrived: Array) -> Ticks[None]:
        kept, keep = capacity(phase.process, phase.before), capacity(phase.process, phase.known)
        if keep > 1:
            merged = yield from run_phase(self.machine, self.lists, arrived, kept)
            self.lists = truncate(self.machine, merged, keep)
        else:
            yield from run_last_phase(self.machine, self.lists, arrived, kept)
            self.deliver(self.outputs)
