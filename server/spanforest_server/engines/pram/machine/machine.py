"""Runs, phases, teams and branches."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from operator import index

from .clock import Clock, Model
from .ledger import Cost, side_by_side
from .memory import Array, broadcast
from .registers import Lanes, Operand, Register, Word, team, word


class Machine:
    """In the arbitrary model, `seed` picks the winners of writes."""

    def __init__(self, model: Model, seed: int = 0) -> None:
        self.model = model
        self._clock = Clock(model, seed)
        self._cost = Cost()  # of the present branch so far

    def array(self, name: str, size: Operand, fill: int = 0) -> Array:
        """New cells, at any time. They last for as long as the array is referred to."""
        if isinstance(fill, Register):
            raise self._clock.violation(f"the fill of {name} is not a constant")
        return Array(self._clock, name, index(size), fill)

    @contextmanager
    def run(self) -> Iterator[Cost]:
        """One operation. The cost is filled in when it ends."""
        clock = self._clock
        if clock.running:
            raise clock.violation("a run began inside another")
        clock.run_start = clock.branch_start = clock.mark()
        clock.running, clock.earlier_depth, self._cost = True, 0, Cost()
        cost = self._cost
        try:
            yield cost
        finally:
            cost.then(clock.take())
            clock.running = False

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        self._settle()
        outer, self._clock.phase = self._clock.phase, name
        try:
            yield
        finally:
            self._settle()
            self._clock.phase = outer

    def given(self, value: int) -> Word:
        """A word of the operation's input, which only the control processor knows."""
        return self.array("input", 1, value)[0]

    def processors(self, count: Operand) -> Lanes:
        """The numbers of a new team. If its size is a word, each member has to be told it."""
        me = team(self._clock, max(index(count), 0))
        if isinstance(count, Register):
            self.share(me, count)
        return me

    def share(self, me: Lanes, value: Operand) -> Lanes:
        """Give a word to all of the team whose numbers are `me`: by doubling, if reads exclude."""
        if not (isinstance(value, Register) and self.model is Model.EREW):
            return me * 0 + value
        return broadcast(self._clock, me, value)

    def fork(self, branches: Sequence[Callable[[], object]]) -> None:
        """Run these side by side. Each has its own control processor, which knows the same words.

        They hand results back through memory.
        """
        if not branches:
            return
        clock = self._clock
        self.processors(word(clock, len(branches)))
        self._settle()
        before, depth, outer_start = self._cost, clock.earlier_depth, clock.branch_start
        costs, first = [], clock.mark()
        clock.forks += 1
        try:
            for branch in branches:
                clock.branch_start, clock.earlier_depth = clock.mark(), depth
                clock.set_rivals(first, clock.branch_start)
                self._cost = Cost()
                branch()
                self._settle()
                costs.append(self._cost)
        finally:
            clock.forks -= 1
            clock.branch_start, self._cost = outer_start, before
        together = side_by_side(costs)
        before.then(together)
        clock.earlier_depth = depth + together.depth

    def _settle(self) -> None:
        self._cost.then(self._clock.take())
