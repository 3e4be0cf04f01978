"""An engine's arrays and results as plain lists and dicts, and back."""

from dataclasses import fields, is_dataclass

import numpy as np

from spanforest_server.engines.insights import Components, Path, Regrouping
from spanforest_server.engines.values import EdgeColumns

_FIELDS = {
    np.int32: "labels members vertices old_labels new_labels added_vertices removed_vertices",
    np.int64: "sizes cut_off pieces edge_counts old_sizes new_sizes",
    np.float64: "added_weight weight_change",
    np.bool_: "sides",
}
DTYPES = {name: dtype for dtype, names in _FIELDS.items() for name in names.split()}
"""By the name of a result's field. Any other column is of edges."""

NESTED = {"odd_cycle": Path, "regrouping": Regrouping, "cut_off": Components}


def columns(rows, *dtypes):
    return [np.array([row[i] for row in rows], dtype) for i, dtype in enumerate(dtypes)]


def table(*arrays):
    return zip(*(array.tolist() for array in arrays), strict=True)


def listed(array, dtype):
    assert (array.dtype, array.ndim) == (dtype, 1), f"{array!r} is no column of {dtype.__name__}"
    return array.tolist()


def edge_columns(rows, *, stamped=False):
    stamp = [np.float64] if stamped else []
    return EdgeColumns(*columns(rows, np.int32, np.int32, np.float64, np.int64, *stamp))


def edge_rows(edges, read=listed):
    """Tuples `(u, v, weight, key)`, with the stamp as a fifth field if there is one."""
    parts = [
        read(edges.u, np.int32),
        read(edges.v, np.int32),
        read(edges.weight, np.float64),
        read(edges.key, np.int64),
    ]
    if edges.stamp is not None:
        parts.append(read(edges.stamp, np.float64))
    return list(zip(*parts, strict=True))


def plain(result, name=None):
    """A result in the form that `oracle` gives."""
    if isinstance(result, EdgeColumns):
        return edge_rows(result)
    if isinstance(result, np.ndarray):
        return listed(result, DTYPES[name])
    if is_dataclass(result):
        return {each.name: plain(getattr(result, each.name), each.name) for each in fields(result)}
    return result


def typed(result_class, answer, *, stamped):
    """The inverse of `plain`."""

    def field(name, value):
        if isinstance(value, dict):
            return typed(NESTED[name], value, stamped=stamped)
        if not isinstance(value, list):
            return value
        if name in DTYPES:
            return np.array(value, DTYPES[name])
        return edge_columns(value, stamped=stamped)

    return result_class(**{name: field(name, value) for name, value in answer.items()})
