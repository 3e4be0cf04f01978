"""What a run cost, in all and by phase."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(slots=True)
class Cost:
    depth: int = 0
    work: int = 0
    processors: int = 0
    phases: dict[str, "Cost"] = field(default_factory=dict)
    """A step belongs to the innermost phase round it, so depths and works add up to the whole."""

    def then(self, later: "Cost") -> None:
        """Add what ran after this."""
        self.depth += later.depth
        self.work += later.work
        self.processors = max(self.processors, later.processors)
        for name, part in later.phases.items():
            self.phases.setdefault(name, Cost()).then(part)


def side_by_side(branches: Sequence[Cost]) -> Cost:
    """Depth is that of the deepest branch, phase by phase. Work and processors add up."""
    deepest = max(branches, key=lambda branch: branch.depth)
    total = Cost(deepest.depth)
    for branch in branches:
        total.work += branch.work
        total.processors += branch.processors
        for name, part in branch.phases.items():
            phase = total.phases.setdefault(name, Cost())
            phase.depth += part.depth if branch is deepest else 0
            phase.work += part.work
            phase.processors += part.processors
    return total
