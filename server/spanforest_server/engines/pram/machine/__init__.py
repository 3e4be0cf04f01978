"""A PRAM that checks every access and counts every step.

    machine = Machine(Model.EREW)
    cells = machine.array("cells", 8)
    with machine.run() as cost:
        me = machine.processors(8)                # each one's number, as lanes
        cells[me] = me * me                       # one step of 8 processors
        left = cells.read(me - 1, where=me > 0)   # another
        if cells[3] > 4:                          # a step of one processor, which gives a word
            cells[me] = left + machine.share(me, cells[7])

The Python code is the program of the control processor. It has two kinds of register. A *word* is
its own, and may steer `if`, `while` and `range`. *Lanes* are one register of each processor in a
team; they have arithmetic, but no index, no truth value and no sum, so processors can learn of each
other only through memory. Plain ints are constants of the program, known to all.

Nothing is charged by formula. An access is a step, and so is each run of register operations past a
small constant. A step's work is the size of its team, idle members included. Registers die with
their run, so whatever lasts is in memory, and the host can fill or read memory only between runs.
"""

from .clock import Model, Violation
from .ledger import Cost
from .machine import Machine
from .memory import Array
from .registers import Lanes, Operand, Word, bit_length, maximum, minimum, select

__all__ = [
    "Array",
    "Cost",
    "Lanes",
    "Machine",
    "Model",
    "Operand",
    "Violation",
    "Word",
    "bit_length",
    "maximum",
    "minimum",
    "select",
]
