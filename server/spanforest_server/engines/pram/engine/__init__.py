"""The engine that serves a graph on the machine. Every answer comes from counted steps.

dynamic         the engine contract, over any `DynamicStructure`
  roster        the host's part: names, and the order of arrival
  upkeep        the machine's part: the structure, the forest's size and its exact weight
    cover       bipartiteness
insights        questions that static CREW programs answer, on a `survey` of the graph:
                `components`, `proofs`, `replacements`, `changes`, `trial`, `certificate`
static          a chosen static algorithm, on the edges of any graph
"""

from ..kopelowitz import DynamicMsf
from ..machine import Model
from .dynamic import PramDynamic
from .static import StaticResult, run_static

__all__ = ["PramDynamic", "StaticResult", "erew", "run_static"]


def erew(capacity: int) -> PramDynamic:
    """On Kopelowitz, Porat and Rosenmutter's structure."""
    return PramDynamic(capacity, model=Model.EREW, new_structure=DynamicMsf)
