"""Euler tours that carry every edge, in the forest or not, and the two-colouring of the forest.

A tour walks round one tree. At each vertex it passes the vertex's own token and a half of each
incident edge; at the half of a forest edge it crosses to the other end, to go on after the other
half. So the tour is the only adjacency structure, and a hub spreads over many chunks by itself.
Cutting and linking are one move: swap what follows the two halves of the edge.

    a ab [b bd bc c cb ba] ad ...      cut a-b:   a ab ad ...   and   b bd bc c cb ba

Each token has the colour of its vertex, and forest edges join unlike colours, so the graph is
bipartite when no spare edge joins like colours. `odd_edges` is the XOR of the secret labels of
those that do. Inverting a chunk changes it by the chunk's signature, since an edge with both halves
inside cancels. It is 0 for a bipartite graph, and for any other with probability 2^-64.

Within an update an edge may be loose: its halves are in place and marked IN_FOREST, but it joins
nothing. Callers leave no edge loose, and finish with `balancer.settle()`.

              attach                link
    absent   <------>   loose   <----------->   in the forest
              detach    |   ^        cut
               release  v   |  claim
                        spare

`cut` and `link` are O(K + J), and linear in the smaller side when that lies within one chunk.
"""

import cython

from ..kit.arrays import Array
from .balancer import Balancer
from .chunks import Chunks
from .edge_table import EdgeTable

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch
    from .tokens import (
        COLOUR,
        IN_FOREST,
        IS_VERTEX,
        end_of,
        half_token,
        number_of,
        vertex_token,
    )


class Tours:
    def __init__(self, edges: EdgeTable, chunk_size: int | None) -> None:
        self.edges = edges
        self.chunks = Chunks(edges)
        self.blocks = self.chunks.blocks
        self.balancer = Balancer(self.chunks, chunk_size)
        self.odd_edges = 0

    def tree_of(self, vertex: int) -> int:
        """A label that exactly the vertices of one tree share, until the next cut or link."""
        block = self.blocks.of_vertex[vertex]
        if block == NONE:
            return -1 - vertex
        return self.chunks.chunks[self.blocks.chunk_of[block]].tree

    def expect(self, vertex: int) -> None:
        """Start loading the vertex's block."""
        block = self.blocks.of_vertex[vertex]
        if block != NONE:
            prefetch(self.blocks.chunk_of[block])
            self.blocks.expect(block)

    def in_forest(self, edge: int) -> bool:
        block, offset = self.blocks.find(half_token(edge, 0))
        return self.blocks.blocks[block].tokens[offset] & IN_FOREST != 0

    def attach(self, edge: int) -> None:
        for end in range(2):
            vertex = self.edges.names[edge].ends[end]
            if self.blocks.of_vertex[vertex] == NONE:
                self._plant(vertex)
            block, offset = self.blocks.find(vertex_token(vertex))
            colour = self.blocks.blocks[block].tokens[offset] & COLOUR
            self._resize(self.blocks.chunk_of[block], 1)
            self.blocks.insert_after(block, offset, half_token(edge, end) | IN_FOREST | colour)

    def detach(self, edge: int) -> None:
        for end in range(2):
            block, offset = self.blocks.find(half_token(edge, end))
            self._resize(self.blocks.chunk_of[block], -1)
            self.blocks.remove(block, offset)
            self.chunks.mend(block)

    def release(self, edge: int) -> None:
        self._toggle_spare(edge)
        self.chunks.enter(edge)

    def claim(self, edge: int) -> None:
        self._toggle_spare(edge)
        chunk = self.chunks.of_half(edge, 0)
        self.chunks.chunks[chunk].stale |= chunk != self.chunks.of_half(edge, 1)

    def cut(self, edge: int) -> int:
        """Returns a chunk of the side that is cheaper to search."""
        chunk = self.chunks.of_half(edge, 0)
        if chunk == self.chunks.of_half(edge, 1):
            before, last = self._end_blocks_at(edge)
            if not self._comes_first(before, last):
                before, last = last, before
            side, _ = self.chunks.carve(chunk, before, last)
            self.balancer.touch(chunk)
            self.balancer.touch(side)
            self._mend_seams(edge)
            return side
        side, other = self._splice_chunks_at(edge)
        if self._is_shorter(other, side):
            side = other
        self._relabel(side, self.chunks.new_tree(), False)
        return side

    def link(self, edge: int) -> None:
        """The edge's ends are in different tours."""
        shorter, longer = self.chunks.of_half(edge, 0), self.chunks.of_half(edge, 1)
        if self._is_shorter(longer, shorter):
            shorter, longer = longer, shorter
        self._relabel(shorter, self.chunks.chunks[longer].tree, self._joins_like_colours(edge))
        if self.chunks.chunks[shorter].next != shorter:
            self._splice_chunks_at(edge)
            return
        after, last = self._end_blocks_at(edge)
        if self.blocks.chunk_of[last] != shorter:
            after, last = last, after
        old_start = self.chunks.chunks[shorter].first
        self.chunks.absorb(after, last)
        self.balancer.touch(longer)
        self.chunks.mend(old_start)
        self._mend_seams(edge)

    def list_incident(self, vertex: int, found: Array, count: int) -> int:
        """Append the vertex's edges to `found[:count]`, while they fit; return the new count.

        A self-loop is listed twice.
        """
        if self.blocks.of_vertex[vertex] == NONE:
            return count
        block, offset = self.blocks.find(vertex_token(vertex))
        while True:
            offset += 1
            while offset >= self.blocks.blocks[block].size:
                chunk = self.blocks.chunk_of[block]
                block, offset = self.blocks.blocks[block].next, 0
                if block == self.chunks.chunks[chunk].first:
                    block = self.chunks.chunks[self.chunks.chunks[chunk].next].first
            token = self.blocks.blocks[block].tokens[offset]
            if token & IS_VERTEX:
                return count
            if count < len(found):
                found[count] = number_of(token)
            count += 1
            if token & IN_FOREST:
                block, offset = self.blocks.find(half_token(number_of(token), 1 - end_of(token)))

    def _plant(self, vertex: int) -> None:
        chunk = self.chunks.open()
        block = self.blocks.append(self.blocks.open(chunk), vertex_token(vertex))
        self.chunks.chunks[chunk].first = block
        self.chunks.chunks[chunk].size = self.chunks.chunks[chunk].vertices = 1

    def _resize(self, chunk: int, change: int) -> None:
        self.chunks.chunks[chunk].size += change
        self.balancer.touch(chunk)

    def _colour_at(self, block: int, offset: int) -> int:
        inverted = self.chunks.chunks[self.blocks.chunk_of[block]].inverted
        return self.blocks.blocks[block].tokens[offset] & COLOUR ^ inverted

    def _joins_like_colours(self, edge: int) -> bool:
        block, offset = self.blocks.find(half_token(edge, 0))
        other_block, other_offset = self.blocks.find(half_token(edge, 1))
        return self._colour_at(block, offset) == self._colour_at(other_block, other_offset)

    def _toggle_spare(self, edge: int) -> None:
        label = self.edges.states[edge].label
        unlike = 0
        for end in range(2):
            block, offset = self.blocks.find(half_token(edge, end))
            self.blocks.blocks[block].tokens[offset] ^= IN_FOREST
            self.chunks.chunks[self.blocks.chunk_of[block]].signature ^= label
            unlike ^= self._colour_at(block, offset)
        if not unlike:
            self.odd_edges ^= label

    def _end_blocks_at(self, edge: int) -> tuple[int, int]:
        """Make each half the last token of its block, and return the two blocks."""
        for end in range(2):
            block, offset = self.blocks.find(half_token(edge, end))
            self.blocks.split_after(block, offset)
        return self.edges.states[edge].block[0], self.edges.states[edge].block[1]

    def _splice_chunks_at(self, edge: int) -> tuple[int, int]:
        """Make each half the last token of its chunk, swap what follows, and return the chunks."""
        block, offset = self.blocks.find(half_token(edge, 0))
        chunk = self.balancer.split_after(block, offset)
        block, offset = self.blocks.find(half_token(edge, 1))
        other = self.balancer.split_after(block, offset)
        self.chunks.splice(chunk, other)
        return chunk, other

    def _comes_first(self, block: int, other: int) -> bool:
        """The order of two blocks of one chunk, in time proportional to their distance."""
        first = self.chunks.chunks[self.blocks.chunk_of[block]].first
        ahead, other_ahead = block, other
        while True:
            ahead = self.blocks.blocks[ahead].next
            other_ahead = self.blocks.blocks[other_ahead].next
            if ahead == first or other_ahead == first:
                return other_ahead == first
            if ahead == other or other_ahead == block:
                return ahead == other

    def _is_shorter(self, chunk: int, other: int) -> bool:
        """Compare two tours by chunks, in time proportional to the shorter."""
        ahead, other_ahead = self.chunks.chunks[chunk].next, self.chunks.chunks[other].next
        while ahead != chunk and other_ahead != other:
            ahead, other_ahead = (
                self.chunks.chunks[ahead].next,
                self.chunks.chunks[other_ahead].next,
            )
        if ahead == chunk and other_ahead == other:
            return self.chunks.chunks[chunk].size < self.chunks.chunks[other].size
        return ahead == chunk

    def _relabel(self, start: int, tree: int, invert: bool) -> None:
        chunk = start
        while True:
            self.chunks.chunks[chunk].tree = tree
            if invert:
                self.chunks.chunks[chunk].inverted ^= 1
                self.odd_edges ^= self.chunks.chunks[chunk].signature
            chunk = self.chunks.chunks[chunk].next
            if chunk == start:
                return

    def _mend_seams(self, edge: int) -> None:
        """Mend the blocks on both sides of the breaks after the edge's halves."""
        for end in range(2):
            block = self.chunks.mend(self.edges.states[edge].block[end])
            self.chunks.mend(self.blocks.blocks[block].next)
