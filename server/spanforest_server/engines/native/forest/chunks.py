"""Chunks: stretches of a tour, each a ring of blocks that is read as a line from `first`.

The chunks of one tour form a ring, and share a `tree` label. A chunk sums up its tokens:

    size, vertices   how many tokens, and how many of them are vertices
    oldest           the longest-standing of those vertices, or NONE until someone asks
    signature        the XOR of the labels of its spare halves (those of non-forest edges)
    inverted         whether the COLOUR bit of every token is to be read the other way
    row              its row of `crossings`; NONE when it is a whole tour
    stale            whether an edge has left since the row was exact

A cell between two chunks that are not stale is exact. With chunks of at most K tokens and J rows,
every operation is O(K + J), and `carve` and `absorb` are linear in the smaller part.
"""

import cython
import numpy as np

from ..kit.arrays import grown, record, roomy, zeros
from .blocks import Blocks
from .crossings import Crossings
from .edge_table import EdgeTable

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch
    from .tokens import COLOUR, IN_FOREST, IS_VERTEX, end_of, number_of

_LOOKAHEAD = 16
_CHUNK = record(
    tree=np.int64,
    signature=np.uint64,
    next=np.int32,
    previous=np.int32,
    first=np.int32,
    size=np.int32,
    vertices=np.int32,
    oldest=np.int32,
    row=np.int32,
    inverted=np.int16,
    stale=np.int16,
)


class Chunks:
    def __init__(self, edges: EdgeTable) -> None:
        self.edges = edges
        self.blocks = Blocks(edges)
        self.crossings = Crossings()
        self.chunks = zeros(0, _CHUNK)
        self.spares = zeros(0, np.uint32)  # the result of `list_spares`
        self.facing = zeros(0, np.int32)
        self.births = zeros(0, np.int64)  # rising with each new vertex; not above 0 if absent
        self.trees = 0
        self.clear()

    def memory_bytes(self) -> int:
        own = self.used * _CHUNK.itemsize + len(self.spares) * 8 + len(self.births) * 8
        return own + self.blocks.memory_bytes() + self.crossings.memory_bytes()

    def has_room(self, chunks: int) -> bool:
        return chunks <= len(self.chunks)

    def reserve(self, chunks: int, size_limit: int) -> None:
        if not self.has_room(chunks):
            self.chunks = grown(self.chunks, self.used, roomy(chunks))
        if size_limit > len(self.spares):
            self.facing = zeros(roomy(size_limit), np.int32)
            self.spares = zeros(roomy(size_limit), np.uint32)

    def reserve_births(self, vertices: int) -> None:
        if vertices > len(self.births):
            self.births = grown(self.births, len(self.births), roomy(vertices))

    def clear(self) -> None:
        self.count = self.used = 0
        self.free = NONE
        self.blocks.clear()
        self.crossings.clear()

    def open(self) -> int:
        """A new chunk with no blocks, which is a tour of its own."""
        chunk = self.free
        if chunk == NONE:
            chunk = self.used
            self.used += 1
        else:
            self.free = self.chunks[chunk].next
        self.chunks[chunk].tree = self.new_tree()
        self.chunks[chunk].next = self.chunks[chunk].previous = chunk
        self.chunks[chunk].first = self.chunks[chunk].row = self.chunks[chunk].oldest = NONE
        self.chunks[chunk].size = self.chunks[chunk].vertices = 0
        self.chunks[chunk].signature = 0
        self.chunks[chunk].inverted = self.chunks[chunk].stale = False
        self.count += 1
        return chunk

    def close(self, chunk: int) -> None:
        """Free a chunk whose blocks are gone. A free chunk has no `first`."""
        self.drop_row(chunk)
        self.splice(self.chunks[chunk].previous, chunk)
        self.chunks[chunk].first = NONE
        self.chunks[chunk].next = self.free
        self.free = chunk
        self.count -= 1

    def new_tree(self) -> int:
        self.trees += 1
        return self.trees

    def splice(self, chunk: int, other: int) -> None:
        """Swap the successors of two chunks: one ring falls in two, or two become one."""
        after_chunk, after_other = self.chunks[chunk].next, self.chunks[other].next
        self.chunks[chunk].next, self.chunks[other].next = after_other, after_chunk
        self.chunks[after_other].previous, self.chunks[after_chunk].previous = chunk, other

    def last_block(self, chunk: int) -> int:
        return self.blocks.blocks[self.chunks[chunk].first].previous

    def of_half(self, edge: int, end: int) -> int:
        return self.blocks.chunk_of[self.edges.states[edge].block[end]]

    def mend(self, block: int) -> int:
        return self.blocks.mend(block, self.chunks[self.blocks.chunk_of[block]].first)

    def list_spares(self, chunk: int) -> int:
        """Put the chunk's spare halves in `spares`, start loading their edges, and count them."""
        count = vertices = size = 0
        block = first = self.chunks[chunk].first
        while True:
            following = self.blocks.blocks[block].next
            self.blocks.expect(following)
            self.blocks.chunk_of[block] = chunk
            size += self.blocks.blocks[block].size
            listed = count
            for offset in range(self.blocks.blocks[block].size):
                token = self.blocks.blocks[block].tokens[offset]
                self.spares[count] = token
                count += token & (IS_VERTEX | IN_FOREST) == 0
                vertices += token & IS_VERTEX != 0
            for position in range(listed, count):
                prefetch(self.edges.states[number_of(self.spares[position])])
            block = following
            if block == first:
                self.chunks[chunk].size = size
                self.chunks[chunk].vertices = vertices
                return count

    def take_stock(self, chunk: int) -> int:
        """Claim the ring at `first` and sum it up. Also does what `list_spares` does."""
        count = self.list_spares(chunk)
        signature = 0
        for position in range(count):
            signature ^= self.edges.states[number_of(self.spares[position])].label
        self.chunks[chunk].signature = signature
        return count

    def older(self, vertex: int, other: int) -> int:
        """Of two vertices, either of which may be NONE."""
        if vertex == NONE or other == NONE:
            return max(vertex, other)
        return vertex if self.births[vertex] < self.births[other] else other

    def find_oldest(self, chunk: int) -> int:
        if self.chunks[chunk].oldest == NONE and self.chunks[chunk].vertices:
            count = self.blocks.list_vertices(self.chunks[chunk].first, self.facing, 0)
            for position in range(count):
                prefetch(self.births[self.facing[position]])
            for position in range(count):
                self.chunks[chunk].oldest = self.older(
                    self.chunks[chunk].oldest, self.facing[position]
                )
        return self.chunks[chunk].oldest

    def enter(self, edge: int) -> None:
        """Enter a spare edge in the matrix, if it joins two rows."""
        row = self.chunks[self.of_half(edge, 0)].row
        column = self.chunks[self.of_half(edge, 1)].row
        if row != column:
            self.crossings.lower(row, column, self.edges.bound(edge))

    def face_spares(self, count: int) -> None:
        """Fill `facing` with the chunk at the far end of each listed spare."""
        for position in range(count):
            half = self.spares[position]
            far_block = self.edges.states[number_of(half)].block[1 - end_of(half)]
            self.facing[position] = self.blocks.chunk_of[far_block]

    def enter_spares(self, chunk: int, count: int) -> None:
        """Enter the listed and faced spares in the row of their chunk."""
        row, entering = self.chunks[chunk].row, 0
        for position in range(count):  # from here on, `facing` holds columns
            column = self.chunks[self.facing[position]].row
            self.spares[entering], self.facing[entering] = self.spares[position], column
            entering += column != row
        for position in range(-_LOOKAHEAD, entering):
            if position + _LOOKAHEAD < entering:
                self.crossings.expect(row, self.facing[position + _LOOKAHEAD])
            if position >= 0:
                edge = number_of(self.spares[position])
                self.crossings.lower(row, self.facing[position], self.edges.bound(edge))

    def ensure_row(self, chunk: int) -> None:
        if self.chunks[chunk].row == NONE:
            self.chunks[chunk].row = self.crossings.open(chunk)
            self.chunks[chunk].stale = False

    def drop_row(self, chunk: int) -> None:
        if self.chunks[chunk].row != NONE:
            self.crossings.close(self.chunks[chunk].row)
            self.chunks[chunk].row = NONE

    def carve(self, chunk: int, before: int, last: int) -> tuple[int, int]:
        """Move the blocks after `before`, up to `last`, to a new tour of one chunk with no row.

        Returns that chunk and the count of its spares, which are left listed.
        """
        piece = self.open()
        self.chunks[piece].first = self.blocks.blocks[before].next
        self.chunks[piece].inverted = self.chunks[chunk].inverted
        self.blocks.splice(before, last)
        if self.chunks[piece].first == self.chunks[chunk].first:
            self.chunks[chunk].first = self.blocks.blocks[before].next
        count = self.take_stock(piece)
        self.chunks[chunk].size -= self.chunks[piece].size
        self.chunks[chunk].vertices -= self.chunks[piece].vertices
        self.chunks[chunk].signature ^= self.chunks[piece].signature
        self.chunks[chunk].stale |= count > 0
        oldest = self.chunks[chunk].oldest
        if oldest != NONE and self.blocks.chunk_of[self.blocks.of_vertex[oldest]] == piece:
            self.chunks[piece].oldest, self.chunks[chunk].oldest = oldest, NONE
        return piece, count

    def split_after(self, block: int) -> int:
        """Make `block` the last of its chunk, and return that chunk."""
        chunk = self.blocks.chunk_of[block]
        first, last = self.chunks[chunk].first, self.last_block(chunk)
        if block == last:
            return chunk
        backward, forward = block, self.blocks.blocks[block].next
        while backward != first and forward != last:
            backward = self.blocks.blocks[backward].previous
            forward = self.blocks.blocks[forward].next
        self.ensure_row(chunk)
        if backward == first:  # the shorter part moves out
            piece, count = self.carve(chunk, last, block)
            self.splice(self.chunks[chunk].previous, piece)
        else:
            piece, count = self.carve(chunk, block, last)
            self.splice(chunk, piece)
        self.chunks[piece].tree = self.chunks[chunk].tree
        self.ensure_row(piece)
        self.face_spares(count)
        self.enter_spares(piece, count)
        return self.blocks.chunk_of[block]

    def absorb(self, after: int, last: int) -> None:
        """Move the whole chunk of `last` into the chunk of `after`, to follow that block.

        The moved blocks keep their cyclic order, and end with `last`.
        """
        chunk, other = self.blocks.chunk_of[after], self.blocks.chunk_of[last]
        row, other_row = self.chunks[chunk].row, self.chunks[other].row
        if self.chunks[chunk].oldest != NONE:
            self.chunks[chunk].oldest = self.older(
                self.chunks[chunk].oldest, self.find_oldest(other)
            )
        unentered = 0
        if row != NONE and other_row != NONE:
            self.crossings.merge(row, other_row)
            self.chunks[chunk].stale |= self.chunks[other].stale
        elif row != NONE:
            unentered = self.list_spares(other)
        block = last
        while self.blocks.chunk_of[block] == other:
            self.blocks.chunk_of[block] = chunk
            if self.chunks[chunk].inverted != self.chunks[other].inverted:
                for offset in range(self.blocks.blocks[block].size):
                    self.blocks.blocks[block].tokens[offset] ^= COLOUR
            block = self.blocks.blocks[block].next
        self.blocks.splice(after, last)
        self.chunks[chunk].size += self.chunks[other].size
        self.chunks[chunk].vertices += self.chunks[other].vertices
        self.chunks[chunk].signature ^= self.chunks[other].signature
        self.close(other)
        self.face_spares(unentered)
        self.enter_spares(chunk, unentered)
