"""Which vertices are active (section 2). Each call is O(1) steps of one processor."""

import numpy as np

from ..machine import Word
from ..primitives.records import NONE
from ..primitives.space import Space


class Vertices:
    """The first `active` begin active. The others wait on a stack, least on top."""

    def __init__(self, space: Space, vertices: int, active: int) -> None:
        self._vertices = vertices
        self._waiting, self._height = space.array("waiting", vertices), space.array("height", 1)
        self.is_active = space.array("is active", vertices)
        self._waiting.upload(np.arange(active, vertices)[::-1])
        self._height.upload([vertices - active])
        self.is_active.upload(np.arange(vertices) < active)

    def count(self) -> Word:
        return self._vertices - self._height[0]

    def activate(self) -> Word:
        top = self._height[0] - 1
        vertex = self._waiting.read(top, top >= 0, NONE)
        if vertex != NONE:
            self._height[0], self.is_active[vertex] = top, 1
        return vertex

    def deactivate(self, vertex: Word) -> None:
        top = self._height[0]
        self._waiting[top], self._height[0], self.is_active[vertex] = vertex, top + 1, 0
