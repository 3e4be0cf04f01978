"""Paths, sides and odd cycles, read off the rooted forest on CREW in O(log n) depth."""

from ...insights import Bipartition, Path
from ..machine import Word, select
from ..primitives.records import INFINITY, NONE
from ..primitives.sums import least, total
from .survey import SurveyedForest, listed


def path(survey: SurveyedForest, u: int, v: int) -> Path:
    walk = _Walk(survey)
    with survey.run("path"):
        walk.follow(survey.given(u), survey.given(v), first=0)
    return walk.download()


def bipartition(survey: SurveyedForest) -> Bipartition:
    """A vertex's side is the parity of its level. An edge within one side closes an odd cycle."""
    machine, graph, cycle = survey.machine, survey.graph, _Walk(survey)
    side = machine.array("side", graph.vertices)
    with survey.run("bipartition"):
        vertex = machine.processors(graph.vertices)
        side[vertex] = survey.rooted.level[vertex] & 1
        if graph.edges:
            edge = machine.processors(graph.edges)
            (odd,) = least(machine, edge, (edge,), side[graph.u[edge]] == side[graph.v[edge]])
            if odd != INFINITY:
                cycle.vertices[0], cycle.edges[0] = graph.u[odd], odd
                cycle.follow(graph.v[odd], graph.u[odd], first=1)
    odd_cycle = cycle.download()
    if len(odd_cycle.vertices):
        return Bipartition(False, odd_cycle=odd_cycle)
    return Bipartition(True, survey.vertices, side.download() == 1)


class _Walk:
    def __init__(self, survey: SurveyedForest) -> None:
        self._survey = survey
        self.vertices = survey.machine.array("walk.vertices", survey.graph.vertices + 1, NONE)
        self.edges = survey.machine.array("walk.edges", survey.graph.vertices, NONE)

    def follow(self, u: Word, v: Word, first: int) -> None:
        """Write the forest path, if there is one, from cell `first` on."""
        machine, trees = self._survey.machine, self._survey.rooted
        if trees.root[u] != trees.root[v]:
            return
        me = machine.processors(len(trees.root))
        start, size, level = trees.preorder[me], trees.size[me], trees.level[me]
        over_u, over_v = (
            (start <= end) & (end < start + size) for end in (trees.preorder[u], trees.preorder[v])
        )
        apex = total(machine, me, over_u & over_v) - 1  # the level of the lowest common ancestor
        place = first + trees.level[u] - select(over_u, level, 2 * apex - level)
        self.vertices.write(place, me, (over_u | over_v) & (level >= apex))
        self.edges.write(place - over_v, trees.parent_edge[me], over_u != over_v)

    def download(self) -> Path:
        survey = self._survey
        return Path(survey.vertices[listed(self.vertices)], survey.edges.rows(listed(self.edges)))
