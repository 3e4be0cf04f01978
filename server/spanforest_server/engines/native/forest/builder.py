"""Builds the tours and the link-cut tree afresh from the edge table, in O(m log n)."""

import cython
import numpy as np

from ..kit.arrays import record, zeros
from .boruvka import Boruvka
from .path_maxima import PathMaxima
from .tours import Tours

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch
    from .tokens import IN_FOREST, end_of, half_token, number_of, vertex_token

_LOOKAHEAD = 16
_SPAN = record(start=np.int32, end=np.int32)


class Builder:
    """Room for one build, over vertices and edges numbered below these bounds."""

    def __init__(self, paths: PathMaxima, tours: Tours, vertex_bound: int, edge_bound: int) -> None:
        self.edges = tours.edges
        self.paths = paths
        self.tours = tours
        self.chunks = tours.chunks
        self.blocks = tours.blocks
        self.boruvka = Boruvka(self.edges, vertex_bound, edge_bound)
        self.halves = zeros(2 * edge_bound + 1, np.uint32)  # grouped by vertex
        self.unvisited = zeros(vertex_bound, _SPAN)  # each vertex's part of `halves`
        self.colours = zeros(vertex_bound, np.uint8)
        self.chunk = self.block = NONE  # where the next token goes

    def run(self) -> None:
        self.boruvka.run()
        self._group_halves()
        self.chunks.clear()
        for vertex in range(len(self.unvisited)):
            self.paths.isolate(vertex)
        for vertex in range(len(self.unvisited)):
            if self.unvisited[vertex].start < self.unvisited[vertex].end:
                self._walk(vertex)
        self._sum_up()

    def _group_halves(self) -> None:
        """A counting sort by vertex, in which each span grows from its end."""
        used = self.edges.used
        for edge in range(used):
            if self.edges.states[edge].arrival != NONE:
                for end in range(2):
                    self.unvisited[self.edges.names[edge].ends[end]].end += 1
        total = 0
        for vertex in range(len(self.unvisited)):
            total += self.unvisited[vertex].end
            self.unvisited[vertex].start = self.unvisited[vertex].end = total
        for edge in range(used):
            for end in range(2):
                far = self.edges.names[min(edge + 2 * _LOOKAHEAD, used - 1)].ends[end]
                near = self.edges.names[min(edge + _LOOKAHEAD, used - 1)].ends[end]
                prefetch(self.unvisited[far])
                prefetch(self.halves[max(self.unvisited[near].start - 1, 0)])
            if self.edges.states[edge].arrival != NONE:
                flags = IN_FOREST if self.boruvka.in_forest[edge] else 0
                for end in range(2):
                    vertex = self.edges.names[edge].ends[end]
                    self.unvisited[vertex].start -= 1
                    self.halves[self.unvisited[vertex].start] = half_token(edge, end) | flags

    def _walk(self, root: int) -> None:
        """Write the tour of the root's tree. The link-cut tree's parents serve as the stack."""
        self._start_chunk()
        vertex, colour = root, 0
        self._emit(vertex_token(root))
        while True:
            way_up = self.paths.nodes[vertex].edge
            if self.unvisited[vertex].start < self.unvisited[vertex].end:
                half = self.halves[self.unvisited[vertex].start]
                self.unvisited[vertex].start += 1
                edge = number_of(half)
                if edge != way_up:
                    self._emit(half | colour)
                    if half & IN_FOREST:
                        child = self.edges.names[edge].ends[1 - end_of(half)]
                        self.paths.hang(child, vertex, edge)
                        vertex, colour = child, colour ^ 1
                        self.colours[vertex] = colour
                        self._expect_halves(vertex)
                        self._emit(vertex_token(vertex) | colour)
            elif vertex == root:
                return
            else:
                end = self.edges.names[way_up].ends[1] == vertex
                self._emit(half_token(way_up, end) | IN_FOREST | colour)
                vertex, colour = self.paths.nodes[vertex].parent, colour ^ 1

    def _expect_halves(self, vertex: int) -> None:
        start = self.unvisited[vertex].start
        for position in range(start, min(self.unvisited[vertex].end, start + _LOOKAHEAD)):
            half = self.halves[position]
            prefetch(self.edges.states[number_of(half)])
            if half & IN_FOREST:
                prefetch(self.edges.names[number_of(half)])

    def _start_chunk(self) -> None:
        self.chunk = self.chunks.open()
        self.block = self.chunks.chunks[self.chunk].first = self.blocks.open(self.chunk)

    def _emit(self, token: int) -> None:
        if self.chunks.chunks[self.chunk].size == self.tours.balancer.merge_limit:
            full = self.chunk
            self._start_chunk()
            self.chunks.splice(full, self.chunk)
            self.chunks.chunks[self.chunk].tree = self.chunks.chunks[full].tree
            self.chunks.ensure_row(full)
            self.chunks.ensure_row(self.chunk)
        self.block = self.blocks.append(self.block, token)
        self.chunks.chunks[self.chunk].size += 1

    def _sum_up(self) -> None:
        for chunk in range(self.chunks.used):
            count = self.chunks.take_stock(chunk)
            self.chunks.face_spares(count)
            self.chunks.enter_spares(chunk, count)
        self.tours.odd_edges = 0
        for edge in range(self.edges.used):
            if self.edges.states[edge].arrival != NONE and not self.boruvka.in_forest[edge]:
                u, v = self.edges.names[edge].ends[0], self.edges.names[edge].ends[1]
                if self.colours[u] == self.colours[v]:
                    self.tours.odd_edges ^= self.edges.states[edge].label
