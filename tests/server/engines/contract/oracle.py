"""What the protos say of failures, components and changes, found by deleting and recomputing.

Each function takes a `Snapshot`, and gives a dict with the fields of the message of that name. An
edge of one snapshot is an edge of another only if it is the same object: one that is deleted and
inserted again is a new edge, even at its old weight.
"""

import math

from spanforest_server.engines.values import Edge
from tests.server.engines.contract.snapshot import Snapshot, exact_sum, search

EMPTY = Snapshot([], [])


def groups(graph, max_weight=math.inf):
    """The components as lists of vertices, in the order of `Components`."""
    if max_weight < math.inf:
        graph = Snapshot(graph.vertices, [e for e in graph.edges if e.weight <= max_weight])
    by_label = {}
    for vertex in graph.vertices:
        by_label.setdefault(graph.places[vertex][0], []).append(vertex)
    return sorted(by_label.values(), key=len, reverse=True)


def _as_components(found):
    return {
        "labels": [group[0] for group in found],
        "sizes": [len(group) for group in found],
        "members": [vertex for group in found for vertex in group],
    }


def components(graph, max_weight=math.inf, limit=None):
    return _as_components(groups(graph, max_weight)[:limit])


def members(graph, vertex, max_weight=math.inf):
    return next(group for group in groups(graph, max_weight) if vertex in group)


def path(graph, u, v):
    if graph.places[u][0] != graph.places[v][0]:
        return {"vertices": [], "edges": []}
    vertices, edges = [u], [graph.edges[index] for index in graph.forest_path(v, u)]
    for edge in edges:
        vertices.append(edge.v if edge.u == vertices[-1] else edge.u)
    return {"vertices": vertices, "edges": edges}


def bipartition(graph):
    side = {}
    for label, *_ in groups(graph):
        for vertex, (parent, _) in search(graph.forest_neighbours, label).items():
            side[vertex] = vertex != label and not side[parent]
    for edge in graph.edges:
        if side[edge.u] == side[edge.v]:
            back = path(graph, edge.v, edge.u)
            cycle = {"vertices": [edge.u, *back["vertices"]], "edges": [edge, *back["edges"]]}
            return {"bipartite": False, "vertices": None, "sides": None, "odd_cycle": cycle}
    sides = [side[vertex] for vertex in graph.vertices]
    return {"bipartite": True, "vertices": list(graph.vertices), "sides": sides, "odd_cycle": None}


def forest(graph):
    return [graph.edges[index] for index in sorted(graph.forest)]


def _forest_changes(before, after):
    """The edges that entered, and those that left."""
    old, new = ({id(edge): edge for edge in forest(graph)} for graph in (before, after))
    return [new[i] for i in new if i not in old], [old[i] for i in old if i not in new]


def _without(graph, edges=(), vertices=()):
    doomed, gone = set(map(id, edges)), set(vertices)
    return graph.altered(
        [vertex for vertex in graph.vertices if vertex not in gone],
        [e for e in graph.edges if not (id(e) in doomed or e.u in gone or e.v in gone)],
    )


def edge_replacements(graph, edges):
    cut_off, added_weight, replacements = [], [], []
    for edge in edges:
        rest = _without(graph, edges=[edge])
        entered, _ = _forest_changes(graph, rest)
        replacements += entered
        added_weight.append(entered[0].weight - edge.weight if entered else math.inf)
        cut_off.append(0 if entered else min(len(members(rest, end)) for end in edge[:2]))
    return {
        "edges": list(edges),
        "cut_off": cut_off,
        "added_weight": added_weight,
        "replacements": replacements,
    }


def vertex_replacements(graph, vertices):
    pieces, cut_off, weight_change, edge_counts, edges = [], [], [], [], []
    for vertex in vertices:
        rest, label = _without(graph, vertices=[vertex]), graph.places[vertex][0]
        entered, left = _forest_changes(graph, rest)
        sizes = [len(group) for group in groups(rest) if graph.places[group[0]][0] == label]
        pieces.append(len(sizes))
        cut_off.append(sum(sizes[1:]))
        weight_change.append(exact_sum([e.weight for e in entered] + [-e.weight for e in left]))
        edge_counts.append(len(entered))
        edges += sorted(entered, key=lambda edge: edge.weight)
    return {
        "vertices": list(vertices),
        "pieces": pieces,
        "cut_off": cut_off,
        "weight_change": weight_change,
        "edge_counts": edge_counts,
        "edges": edges,
    }


def name(edge):
    """In a window every key is 0, so this names all the edges between a pair."""
    return frozenset(edge[:2]), edge[3]


def what_if(graph, remove_edges, remove_vertices, add_edges, *, window):
    names = set(map(name, remove_edges))
    rest = _without(graph, [edge for edge in graph.edges if name(edge) in names], remove_vertices)
    added = [Edge(*row) for row in add_edges]
    vertices = dict.fromkeys([*rest.vertices, *(end for edge in added for end in edge[:2])])
    edges = rest.edges + added if window else _upsert(rest.edges, added)
    after = graph.altered(list(vertices), edges)
    entered, left = _forest_changes(graph, after)

    found, claimed, cut_off = groups(after), set(), []
    for group in found:
        origins = {graph.places[vertex][0] for vertex in group if vertex in graph.places}
        if origins & claimed:
            cut_off.append(group)
        claimed |= origins
    return {
        "msf_weight": exact_sum(edge.weight for edge in forest(after)),
        "components": len(found),
        "entered": [edge[:4] for edge in entered],
        "left": [edge[:4] for edge in left],
        "cut_off": _as_components(cut_off),
    }


def _upsert(edges, added):
    named = {name(edge): edge for edge in edges}
    for edge in added:
        if name(edge) not in named:
            named[name(edge)] = edge
        elif named[name(edge)].weight != edge.weight:
            named[name(edge)] = named.pop(name(edge))._replace(weight=edge.weight)
    return list(named.values())


def report(before, after):
    everyone = list(dict.fromkeys([*before.vertices, *after.vertices]))
    age = {vertex: rank for rank, vertex in enumerate(everyone)}
    old, new = (
        {group[0]: group for group in groups(Snapshot(everyone, graph.edges))}
        for graph in (before, after)
    )
    new_label = {vertex: label for label, group in new.items() for vertex in group}
    pairs = {(label, new_label[vertex]) for label, group in old.items() for vertex in group}
    pairs = [(a, b) for a, b in pairs if old[a] != new[b]]
    pairs.sort(key=lambda pair: (age[pair[0]], age[pair[1]]))
    entered, left = _forest_changes(before, after)
    return {
        "entered": entered,
        "left": left,
        "regrouping": {
            "old_labels": [a for a, _ in pairs],
            "old_sizes": [len(old[a]) for a, _ in pairs],
            "new_labels": [b for _, b in pairs],
            "new_sizes": [len(new[b]) for _, b in pairs],
        },
        "added_vertices": everyone[len(before.vertices) :],
        "removed_vertices": sorted(set(everyone) - set(after.vertices), key=age.get),
    }
