"""A graph in plain Python, with the textbook algorithms that the oracles rest on."""

import math
from functools import cached_property


def exact_sum(weights):
    """Like `math.fsum`, which raises if even a partial sum overflows."""
    scale = 2**1074  # Makes every finite float an integer.
    total = sum(top * (scale // bottom) for top, bottom in map(float.as_integer_ratio, weights))
    try:
        return total / scale
    except OverflowError:
        return math.inf if total > 0 else -math.inf


class Snapshot:
    """A graph that never changes. An edge is known by its index, which is its order of arrival.

    Vertices are any ids, longest-standing first. Edges are named tuples that begin as `Edge` does.
    """

    def __init__(self, vertices, edges):
        self.vertices = vertices
        self.edges = edges

    def altered(self, vertices, edges):
        """What this graph would become."""
        return Snapshot(vertices, edges)

    def rank(self, index):
        return self.edges[index].weight, index

    @cached_property
    def lightest_first(self):
        return sorted(range(len(self.edges)), key=self.rank)

    @cached_property
    def forest(self):
        return self.kruskal(self.lightest_first)

    @cached_property
    def places(self):
        """For each vertex, the longest-standing of its component, and its distance from that."""
        neighbours = self.neighbours(range(len(self.edges)))
        places = {}
        for root in self.vertices:
            if root not in places:
                for vertex, (parent, _) in search(neighbours, root).items():
                    places[vertex] = root, 0 if vertex == root else places[parent][1] + 1
        return places

    @cached_property
    def forest_neighbours(self):
        return self.neighbours(self.forest)

    def neighbours(self, indices):
        neighbours = {vertex: [] for vertex in self.vertices}
        for index in indices:
            u, v = self.edges[index][:2]
            neighbours[u].append((v, index))
            neighbours[v].append((u, index))
        return neighbours

    def kruskal(self, indices):
        tree = {vertex: [vertex] for vertex in self.vertices}
        forest = set()
        for index in indices:
            u, v = self.edges[index][:2]
            small, large = tree[u], tree[v]
            if small is not large:
                forest.add(index)
                if len(small) > len(large):
                    small, large = large, small
                large += small
                for vertex in small:
                    tree[vertex] = large
        return forest

    def forest_path(self, u, v):
        """The edges from `v` to `u`: none if they are the same vertex, or apart."""
        reached = search(self.forest_neighbours, u)
        path = []
        while v != u and v in reached:
            v, index = reached[v]
            path.append(index)
        return path


def search(neighbours, root):
    """Map what `root` reaches, in breadth-first order, to the vertex and edge that led there."""
    reached = {root: (None, None)}
    queue = [root]
    for vertex in queue:
        for neighbour, index in neighbours[vertex]:
            if neighbour not in reached:
                reached[neighbour] = vertex, index
                queue.append(neighbour)
    return reached
