"""Keeps chunks at a size that makes both scanning one and searching the matrix cheap.

After `settle`, no chunk has more than `size_limit` tokens, two neighbours have more than
`merge_limit` between them, a tour of one chunk has no row, and a lone vertex has no tour. With N
tokens and a limit of K = N^(2/3), up to a constant, that leaves J = O(N^(1/3)) rows, so J² = O(K).
"""

import math

import cython
import numpy as np

from .blocks import most_blocks
from .chunks import Chunks

if not cython.compiled:
    from ..kit.intrinsics import NONE
    from .tokens import number_of

_LEAST_SIZE_LIMIT = 256
# Measured. Spare tokens cost the most to scan, so more of them call for smaller chunks.
_SIZE_DIVISOR = 2.0
_SIZE_DIVISOR_FOR_SPARES = 6.0
_STEP_ALLOWANCE = 24  # more blocks, chunks or rows than one insert or delete can open


class Balancer:
    def __init__(self, chunks: Chunks, size_limit: int | None) -> None:
        self.chunks = chunks
        self.blocks = chunks.blocks
        self.fixed = size_limit is not None
        self.size_limit = size_limit or _LEAST_SIZE_LIMIT
        self.merge_limit = self.size_limit * 3 // 4
        self.touched_chunks = np.zeros(2 * _STEP_ALLOWANCE, np.int32)
        self.touched_count = 0

    def fit(self, vertices: int, tokens: int) -> None:
        """Raise the limits to suit a graph of this many tokens. Chunks adapt when touched."""
        size_limit = self.size_limit
        if not self.fixed:
            spare_share = max(tokens - 3.0 * vertices, 0.0) / (tokens + 1)
            divisor = _SIZE_DIVISOR + _SIZE_DIVISOR_FOR_SPARES * spare_share
            size_limit = max(size_limit, int(math.cbrt(tokens) ** 2 / divisor))
        # Before it is settled, a chunk may have absorbed another.
        self.chunks.reserve(0, 2 * size_limit + _STEP_ALLOWANCE)
        self.size_limit = size_limit
        self.merge_limit = size_limit * 3 // 4

    def _needs(self, vertices: int, tokens: int, steps: int) -> tuple[int, int, int]:
        """The most blocks, chunks and rows during `steps` updates of a graph within this size."""
        opened = steps * _STEP_ALLOWANCE
        rows = self.chunks.crossings.count + min(
            opened, 2 * tokens // self.merge_limit + _STEP_ALLOWANCE
        )
        chunks = min(self.chunks.count + opened, min(vertices, tokens // 3) + rows)
        blocks = min(self.blocks.count + opened, most_blocks(tokens, chunks) + _STEP_ALLOWANCE)
        return blocks, chunks, rows

    def has_room(self, vertices: int, tokens: int, steps: int) -> bool:
        blocks, chunks, rows = self._needs(vertices, tokens, steps)
        return (
            self.blocks.has_room(vertices, blocks)
            and self.chunks.has_room(chunks)
            and self.chunks.crossings.has_room(rows)
        )

    def reserve(self, vertices: int, tokens: int, steps: int) -> None:
        self.fit(vertices, tokens)
        blocks, chunks, rows = self._needs(vertices, tokens, steps)
        self.blocks.reserve(vertices, blocks)
        self.chunks.reserve(chunks, 0)
        self.chunks.crossings.reserve(rows)

    def touch(self, chunk: int) -> None:
        """Note that this chunk's size or neighbours have changed."""
        self.touched_chunks[self.touched_count] = chunk
        self.touched_count += 1

    def settle(self) -> None:
        """Restore the invariants. No spare edge may join two tours."""
        while self.touched_count:
            self.touched_count -= 1
            chunk = self.touched_chunks[self.touched_count]
            if self.chunks.chunks[chunk].first == NONE:
                continue
            if self.chunks.chunks[chunk].size > self.size_limit:
                self._halve(chunk)
                continue
            while self._fits_with_next(chunk):
                chunk = self._merge_with_next(chunk)
            while self._fits_with_next(self.chunks.chunks[chunk].previous):
                chunk = self._merge_with_next(self.chunks.chunks[chunk].previous)
            if self.chunks.chunks[chunk].next == chunk:
                self.chunks.drop_row(chunk)
                if self.chunks.chunks[chunk].size == 1:
                    self._dissolve(chunk)

    def split_after(self, block: int, offset: int) -> int:
        """Make this token the last of its chunk, touch both parts, and return the earlier one."""
        self.blocks.split_after(block, offset)
        chunk = self.chunks.split_after(block)
        following = self.chunks.chunks[chunk].next
        self.chunks.mend(block)
        self.chunks.mend(self.chunks.chunks[following].first)
        self.touch(chunk)
        self.touch(following)
        return chunk

    def _halve(self, chunk: int) -> None:
        block = self.chunks.chunks[chunk].first
        wanted = self.chunks.chunks[chunk].size >> 1
        while self.blocks.blocks[block].size < wanted:
            wanted -= self.blocks.blocks[block].size
            block = self.blocks.blocks[block].next
        self.split_after(block, wanted - 1)

    def _fits_with_next(self, chunk: int) -> bool:
        following = self.chunks.chunks[chunk].next
        together = self.chunks.chunks[chunk].size + self.chunks.chunks[following].size
        return following != chunk and together <= self.merge_limit

    def _merge_with_next(self, chunk: int) -> int:
        """Move the smaller of the two into the larger, and return that one."""
        following = self.chunks.chunks[chunk].next
        first, seam = self.chunks.chunks[chunk].first, self.chunks.last_block(chunk)
        last = self.chunks.last_block(following)
        if self.chunks.chunks[chunk].size >= self.chunks.chunks[following].size:
            self.chunks.absorb(seam, last)
        else:
            self.chunks.absorb(last, seam)
            chunk = following
            self.chunks.chunks[chunk].first = first
        self.chunks.mend(seam)
        return chunk

    def _dissolve(self, chunk: int) -> None:
        block = self.chunks.mend(self.chunks.chunks[chunk].first)
        self.blocks.of_vertex[number_of(self.blocks.blocks[block].tokens[0])] = NONE
        self.blocks.close(block)
        self.chunks.close(chunk)
