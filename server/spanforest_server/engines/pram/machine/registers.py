"""Registers: a word of the control processor, or the lanes of a team. They hold 64-bit integers.

Comparisons give 0 or 1, `~` is logical not, and dividing by anything but a positive number gives 0.
"""

from operator import index
from typing import Any, TypeAlias

import cython

from .clock import Clock

if not cython.compiled:
    from .words import (
        ADD,
        AND,
        AT_MOST,
        BITS,
        DIVIDE,
        EQUAL,
        LEAST,
        LEFT,
        LESS,
        MODULO,
        MOST,
        MULTIPLY,
        OR,
        RIGHT,
        SUBTRACT,
        UNEQUAL,
        XOR,
        allocate,
        operate,
        release,
    )


class Register:
    """`team` is 0 for a word. `team` and `born` are serial numbers."""

    if not cython.compiled:
        clock: Clock
        lanes: Any
        value: int
        width: int
        team: int
        born: int

    def __init__(self) -> None:
        raise TypeError("registers come from a machine")

    def __dealloc__(self) -> None:
        release(self.lanes)

    def __repr__(self) -> str:
        return f"<lanes of {self.width} processors>" if self.team else f"<word {self.value}>"

    @property
    def size(self) -> int:
        """How many processors there are in the team, which all of them know."""
        return self.width

    def at(self, lane: int) -> int:
        return self.lanes[lane] if self.team else self.value

    def put(self, lane: int, value: int) -> int:
        if self.team:
            self.lanes[lane] = value
        else:
            self.value = value
        return 0

    def require_live(self) -> int:
        if self.born < self.clock.run_start or not self.clock.running:
            raise self.clock.violation("a register outlived its run; keep state in memory")
        if self.team and self.team < self.clock.branch_start:
            raise self.clock.violation("a team is used in a branch that it does not belong to")
        if self.clock.forks and self.clock.is_rival(self.born):
            raise self.clock.violation("a register is used beside the branch that it belongs to")
        return 0

    def operand(self, value: Any) -> "Register":
        """`value` as something that this register's processors may all use."""
        if not isinstance(value, Register):
            return word(self.clock, value if type(value) is int else index(value))
        operand = value
        operand.require_live()
        if operand.clock is not self.clock or operand.team not in (0, self.team):
            raise self.clock.violation("lanes reach another processor only through memory")
        if operand.team == 0 and self.width > 1 and self.clock.exclusive_read:
            problem = f"{self.width} processors read one word at once; broadcast it with `share`"
            raise self.clock.violation(problem)
        return operand

    def __index__(self) -> int:
        if self.team:
            raise self.clock.violation("lanes cannot steer the program; use `select` or `where=`")
        return self.value

    def __bool__(self) -> bool:
        return self.__index__() != 0 if self.team else self.value != 0

    def __neg__(self) -> "Register":
        return combine(SUBTRACT, 0, self)

    def __invert__(self) -> "Register":
        return combine(EQUAL, self, 0)

    def __add__(self, other: "Operand") -> "Register":
        return combine(ADD, self, other)

    def __radd__(self, other: int) -> "Register":
        return combine(ADD, other, self)

    def __sub__(self, other: "Operand") -> "Register":
        return combine(SUBTRACT, self, other)

    def __rsub__(self, other: int) -> "Register":
        return combine(SUBTRACT, other, self)

    def __mul__(self, other: "Operand") -> "Register":
        return combine(MULTIPLY, self, other)

    def __rmul__(self, other: int) -> "Register":
        return combine(MULTIPLY, other, self)

    def __floordiv__(self, other: "Operand") -> "Register":
        return combine(DIVIDE, self, other)

    def __rfloordiv__(self, other: int) -> "Register":
        return combine(DIVIDE, other, self)

    def __mod__(self, other: "Operand") -> "Register":
        return combine(MODULO, self, other)

    def __rmod__(self, other: int) -> "Register":
        return combine(MODULO, other, self)

    def __and__(self, other: "Operand") -> "Register":
        return combine(AND, self, other)

    def __rand__(self, other: int) -> "Register":
        return combine(AND, other, self)

    def __or__(self, other: "Operand") -> "Register":
        return combine(OR, self, other)

    def __ror__(self, other: int) -> "Register":
        return combine(OR, other, self)

    def __xor__(self, other: "Operand") -> "Register":
        return combine(XOR, self, other)

    def __rxor__(self, other: int) -> "Register":
        return combine(XOR, other, self)

    def __lshift__(self, other: "Operand") -> "Register":
        return combine(LEFT, self, other)

    def __rlshift__(self, other: int) -> "Register":
        return combine(LEFT, other, self)

    def __rshift__(self, other: "Operand") -> "Register":
        return combine(RIGHT, self, other)

    def __rrshift__(self, other: int) -> "Register":
        return combine(RIGHT, other, self)

    def __eq__(self, other: "Operand") -> "Register":  # type: ignore[override]
        return combine(EQUAL, self, other)

    def __ne__(self, other: "Operand") -> "Register":  # type: ignore[override]
        return combine(UNEQUAL, self, other)

    def __lt__(self, other: "Operand") -> "Register":
        return combine(LESS, self, other)

    def __le__(self, other: "Operand") -> "Register":
        return combine(AT_MOST, self, other)

    def __gt__(self, other: "Operand") -> "Register":
        return combine(LESS, other, self)

    def __ge__(self, other: "Operand") -> "Register":
        return combine(AT_MOST, other, self)


Word: TypeAlias = Register
Lanes: TypeAlias = Register
Operand: TypeAlias = Register | int


def word(clock: Clock, value: int) -> Register:
    register = Register.__new__(Register)
    register.clock, register.born = clock, clock.serial
    register.value, register.width = value, 1
    return register


def like(model: Register) -> Register:
    """A new register of the same processors, not yet filled."""
    register = word(model.clock, 0)
    if model.team:
        register.lanes = allocate(model.width + 1)
        if not register.lanes:
            raise MemoryError
        register.team, register.width = model.team, model.width
    return register


def team(clock: Clock, count: int) -> Register:
    """The numbers of `count` new processors."""
    ids = word(clock, 0)
    ids.team, ids.width = clock.mark(), count
    ids = like(ids)
    for lane in range(count):
        ids.lanes[lane] = lane
    return ids


def widest(a: Any, b: Any) -> Any:
    """Of two operands, one that is lanes if either is, or else one that is a register."""
    if not isinstance(a, Register):
        return b
    return b if isinstance(b, Register) and cython.cast(Register, b).team else a


def combine(operator: int, a: Any, b: Any) -> Register:
    shape = widest(a, b)
    first, second, result = shape.operand(a), shape.operand(b), like(shape)
    shape.clock.compute(shape.width)
    for lane in range(shape.width):
        result.put(lane, operate(operator, first.at(lane), second.at(lane)))
    return result


def select(condition: Register, if_true: Operand, if_false: Operand) -> Register:
    """For each processor, one of two values."""
    shape = widest(widest(condition, if_true), if_false)
    test, result = shape.operand(condition), like(shape)
    first, second = shape.operand(if_true), shape.operand(if_false)
    shape.clock.compute(shape.width)
    for lane in range(shape.width):
        result.put(lane, first.at(lane) if test.at(lane) else second.at(lane))
    return result


def minimum(a: Register, b: Operand) -> Register:
    return combine(LEAST, a, b)


def maximum(a: Register, b: Operand) -> Register:
    return combine(MOST, a, b)


def bit_length(a: Register) -> Register:
    """0 for a number that is not above 0."""
    return combine(BITS, a, 0)
