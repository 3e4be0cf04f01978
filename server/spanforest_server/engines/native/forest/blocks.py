"""Cyclic sequences of tokens, stored as rings of small arrays, with an index of where each is.

A block is two cache lines, so a scan reads memory in runs. A vertex's block is in `of_vertex`, and
an edge half's in the edge table; the offset is found by looking. Callers `mend` each block that
they shrink or give a new neighbour, so two neighbours hold at least half a block between them.
Every operation is O(1).
"""

import cython
import numpy as np

from ..kit.arrays import Array, ample, grown, record, roomy, zeros
from .edge_table import EdgeTable

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch
    from .tokens import IS_VERTEX, end_of, number_of, same_item

_CAPACITY = 29
_MERGE_LIMIT = 24  # below capacity, so that a split and a merge cannot chase each other
_BLOCK = record(next=np.int32, previous=np.int32, size=np.int32, tokens=(np.uint32, _CAPACITY))


def most_blocks(tokens: int, rings: int) -> int:
    return 2 * tokens // (_CAPACITY // 2) + rings


class Blocks:
    def __init__(self, edges: EdgeTable) -> None:
        self.edges = edges
        self.blocks = zeros(0, _BLOCK)
        self.chunk_of = zeros(0, np.int32)
        self.of_vertex = zeros(0, np.int32)  # NONE for a vertex with no edge
        self.clear()

    def memory_bytes(self) -> int:
        return self.used * (_BLOCK.itemsize + 4) + len(self.of_vertex) * 4

    def has_room(self, vertices: int, blocks: int) -> bool:
        return vertices <= len(self.of_vertex) and blocks <= len(self.blocks)

    def reserve(self, vertices: int, blocks: int) -> None:
        known = len(self.of_vertex)
        if vertices > known:
            of_vertex = grown(self.of_vertex, known, roomy(vertices))
            of_vertex[known:] = NONE
            self.of_vertex = of_vertex
        if blocks > len(self.blocks):
            self.chunk_of = grown(self.chunk_of, self.used, ample(blocks))
            self.blocks = grown(self.blocks, self.used, ample(blocks))

    def clear(self) -> None:
        self.count = self.used = 0
        self.free = NONE
        for vertex in range(len(self.of_vertex)):
            self.of_vertex[vertex] = NONE

    def open(self, chunk: int) -> int:
        """A new empty block, in a ring of its own."""
        block = self.free
        if block == NONE:
            block = self.used
            self.used += 1
        else:
            self.free = self.blocks[block].next
        self.blocks[block].next = self.blocks[block].previous = block
        self.blocks[block].size = 0
        self.chunk_of[block] = chunk
        self.count += 1
        return block

    def close(self, block: int) -> None:
        self.splice(self.blocks[block].previous, block)
        self.blocks[block].next = self.free
        self.free = block
        self.count -= 1

    def splice(self, block: int, other: int) -> None:
        """Swap the successors of two blocks: one ring falls in two, or two become one."""
        after_block, after_other = self.blocks[block].next, self.blocks[other].next
        self.blocks[block].next, self.blocks[other].next = after_other, after_block
        self.blocks[after_other].previous, self.blocks[after_block].previous = block, other

    def expect(self, block: int) -> None:
        """Start loading both cache lines of a block."""
        prefetch(self.blocks[block].next)
        prefetch(self.blocks[block].tokens[_CAPACITY - 1])

    def find(self, token: int) -> tuple[int, int]:
        """The block and offset of a token that is present."""
        if token & IS_VERTEX:
            block = self.of_vertex[number_of(token)]
        else:
            block = self.edges.states[number_of(token)].block[end_of(token)]
        offset = 0
        while not same_item(self.blocks[block].tokens[offset], token):
            offset += 1
        return block, offset

    def list_vertices(self, first: int, found: Array, count: int) -> int:
        """Append the vertices of this ring to `found[:count]`, and return the new count."""
        block = first
        while True:
            self.expect(self.blocks[block].next)
            for offset in range(self.blocks[block].size):
                if self.blocks[block].tokens[offset] & IS_VERTEX:
                    found[count] = number_of(self.blocks[block].tokens[offset])
                    count += 1
            block = self.blocks[block].next
            if block == first:
                return count

    def _put(self, block: int, offset: int, token: int) -> None:
        self.blocks[block].tokens[offset] = token
        self.blocks[block].size += 1
        if token & IS_VERTEX:
            self.of_vertex[number_of(token)] = block
        else:
            self.edges.states[number_of(token)].block[end_of(token)] = block

    def append(self, block: int, token: int) -> int:
        """Put a token after all those of `block`, and return the block that took it."""
        if self.blocks[block].size >= _MERGE_LIMIT:
            fresh = self.open(self.chunk_of[block])
            self.splice(block, fresh)
            block = fresh
        self._put(block, self.blocks[block].size, token)
        return block

    def insert_after(self, block: int, offset: int, token: int) -> None:
        if self.blocks[block].size == _CAPACITY:
            kept = _CAPACITY // 2
            self.split_after(block, kept - 1)
            if offset >= kept:
                block = self.blocks[block].next
                offset -= kept
        for position in range(self.blocks[block].size, offset + 1, -1):
            self.blocks[block].tokens[position] = self.blocks[block].tokens[position - 1]
        self._put(block, offset + 1, token)

    def remove(self, block: int, offset: int) -> None:
        self.blocks[block].size -= 1
        for position in range(offset, self.blocks[block].size):
            self.blocks[block].tokens[position] = self.blocks[block].tokens[position + 1]

    def split_after(self, block: int, offset: int) -> None:
        """Make the token at `offset` the last of its block."""
        moving = self.blocks[block].size - offset - 1
        if moving:
            tail = self.open(self.chunk_of[block])
            self.splice(block, tail)
            for position in range(moving):
                self._put(tail, position, self.blocks[block].tokens[offset + 1 + position])
            self.blocks[block].size = offset + 1

    def mend(self, block: int, first: int) -> int:
        """Merge `block` with small neighbours, and return the block that has its tokens.

        The ring is read as a line that starts at `first`, which stays.
        """
        while block != first:
            previous = self.blocks[block].previous
            if not self._take_next(previous, first):
                break
            block = previous
        while self._take_next(block, first):
            pass
        return block

    def _take_next(self, block: int, first: int) -> bool:
        following = self.blocks[block].next
        size = self.blocks[block].size
        if following == first or size + self.blocks[following].size > _MERGE_LIMIT:
            return False
        for position in range(self.blocks[following].size):
            self._put(block, size + position, self.blocks[following].tokens[position])
        self.close(following)
        return True
