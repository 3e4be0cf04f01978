"""Which chunks the edges join: rows of CAdj (Lemma 3.1), and the replacement search (Lemma 3.3).

`chunk_id[end]` is the id of the chunk with that end's principal copy. It is not kept for short
lists, to which no edge of another list leads once an update is over. Each operation takes O(log n)
depth on O(J + K) processors.
"""

from ..machine import Lanes, Word, select
from ..primitives.records import INFINITY, NONE, Record, Table
from ..primitives.space import Columns, Space
from ..primitives.sums import least
from .tournaments import Tournaments
from .tours import Tours

_SEARCHING = -2


class Adjacency:
    def __init__(self, space: Space, edges: Columns, tours: Tours) -> None:
        self._machine, self._tours, self._lsds = space.machine, tours, tours.lsds
        self._tournaments = Tournaments(space, tours.lsds.ids, tours.most_edges)
        self.weight, self.arrival = edges.column("weight"), edges.column("arrival")
        self.chunk_id = edges.column("chunk id", NONE, width=2)

    def update(self, graph: Word) -> None:
        """Make CAdj anew for each touched chunk, which Invariant 1 holds for."""
        chunks = []
        for chunk in self._tours.take_touched():
            if self._lsds.is_short(chunk):
                self._lsds.drop_id(graph, chunk)
            else:
                chunks.append(chunk)
        if not chunks:
            return
        teams = []
        for chunk in chunks:
            self._lsds.give_id(graph, chunk)
            me, end = self._get_edges(chunk)
            self.chunk_id[end] = self._machine.share(me, self._lsds.id[chunk])
            teams.append((me, end))
        vectors = []
        for me, end in teams:
            far, key, lightest = self._lightest_to_each_chunk(me, end)
            vectors.append(Table(self._machine, "CAdj", self._lsds.ids, len(key), INFINITY))
            vectors[-1].write(far, key, lightest)
        self._lsds.update(graph, chunks, vectors)

    def replacement(self, graph: Word, end: Word, other_end: Word) -> Word:
        """The lightest edge between the tours of two ends, which were one tour; or NONE."""
        chunk, other_chunk = self._tours.chunk(end), self._tours.chunk(other_end)
        for side in (chunk, other_chunk):
            if self._lsds.is_short(side):
                return self._leaving_short_list(side)
        self.update(graph)
        tour, other_tour = self._lsds.root(chunk), self._lsds.root(other_chunk)
        nearest = self._lsds.nearest_chunk(graph, tour, other_tour)
        if nearest == NONE:
            return nearest
        # The tournaments leave one edge to each chunk, so no two processors read a cell of Memb.
        me, ends = self._get_edges(nearest)
        far, key, lightest = self._lightest_to_each_chunk(me, ends)
        memb = self._machine.share(me, self._lsds.row[tour])
        return self._lightest(me, ends, key, self._lsds.memb.read(memb + far, lightest))

    def _leaving_short_list(self, chunk: Word) -> Word:
        """Section 6: look at all of its edges."""
        me, end = self._get_edges(chunk)
        self.chunk_id[end] = _SEARCHING
        leaving = self.chunk_id[end ^ 1] != _SEARCHING
        self.chunk_id[end] = NONE
        return self._lightest(me, end, self._key(end, leaving), leaving)

    def _get_edges(self, chunk: Word) -> tuple[Lanes, Lanes]:
        return self._tours.copies.get_edges(self._tours.tree[chunk])

    def _key(self, end: Lanes, leaving: Lanes) -> Record:
        """An edge that leaves the chunk has one processor, so these reads are exclusive."""
        return self.weight.read(end >> 1, leaving), self.arrival.read(end >> 1, leaving)

    def _lightest_to_each_chunk(self, me: Lanes, end: Lanes) -> tuple[Lanes, Record, Lanes]:
        """For each edge: the id at its far end, its key, and if it is the lightest to go there."""
        far = self.chunk_id[end ^ 1]
        leaving = far != self.chunk_id[end]
        key = self._key(end, leaving)
        return far, key, self._tournaments.winners(me, far, key, leaving)

    def _lightest(self, me: Lanes, end: Lanes, key: Record, where: Lanes) -> Word:
        edge = least(self._machine, me, (*key, end >> 1), where)[-1]
        return select(edge == INFINITY, NONE, edge)
