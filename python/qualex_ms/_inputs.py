"""The caller's graph in the engine's form. A library is used only if the caller has imported it."""

import os
import sys
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ._native import Graph

PATH = (str, bytes, os.PathLike)


@dataclass(frozen=True)
class Reading:
    """How to read a file, in the form that the native part takes."""

    input_format: str | None
    columns: list[str]
    threshold: float | None
    weight_attribute: str | None
    default_weight: str | None


def convert(graph: Any) -> tuple[Graph, Sequence[Any]]:
    """A graph that is in memory, and its vertices' labels."""
    if _is(graph, "networkx", "Graph"):
        _refuse_directed(graph, "to_undirected")
        index = {label: place for place, label in enumerate(graph)}
        return Graph.from_edges(len(index), _pack(_networkx_ends(graph, index))), list(index)
    if _is(graph, "igraph", "Graph"):
        _refuse_directed(graph, "as_undirected")
        labels = graph.vs["name"] if "name" in graph.vertex_attributes() else range(graph.vcount())
        return Graph.from_edges(graph.vcount(), _pack(list(chain.from_iterable(graph.get_edgelist())))), labels
    if _is(graph, "numpy", "ndarray") or "scipy.sparse" in sys.modules and _is_sparse(graph):
        return _from_matrix(graph), range(graph.shape[0])
    kinds = "a NetworkX or igraph graph, a NumPy or SciPy adjacency matrix, or a path"
    raise TypeError(f"graph must be {kinds}, not {type(graph).__name__}")


def has_attributes(graph: Any) -> bool:
    return _is(graph, "networkx", "Graph") or _is(graph, "igraph", "Graph")


def attribute(graph: Any, name: str, labels: Sequence[Any]) -> list[Any]:
    """The values of a vertex attribute, in the order of the `labels` that `convert` gave."""
    if _is(graph, "networkx", "Graph"):
        found = dict(graph.nodes(data=name))
        values = [found.get(label) for label in labels]
    else:
        values = graph.vs[name] if name in graph.vertex_attributes() else [None] * len(labels)
        if len(values) != len(labels) or isinstance(labels, list) and graph.vs["name"] != labels:
            raise ValueError("the igraph graph's vertices have changed since it was converted")
    for label, value in zip(labels, values, strict=True):
        if value is None:
            raise ValueError(f"vertex {label!r} has no attribute {name!r}")
    return values


def _is(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_sparse(value: object) -> bool:
    return bool(sys.modules["scipy.sparse"].issparse(value))


def _networkx_ends(graph: Any, index: dict[Any, int]) -> list[int]:
    """The two ends of each edge. `graph.edges()` takes half as long again."""
    ends = []
    for label, neighbors in graph.adjacency():
        u = index[label]
        for neighbor in neighbors:
            if (v := index[neighbor]) >= u:
                ends.append(u)
                ends.append(v)
    return ends


def _pack(ends: list[int]) -> bytes:
    return array("I", ends).tobytes()


def _refuse_directed(graph: Any, remedy: str) -> None:
    if graph.is_directed():
        raise ValueError(f"the graph is directed: pass graph.{remedy}()")


def _from_matrix(matrix: Any) -> Graph:
    """Each entry that isn't zero is an edge."""
    numpy = sys.modules["numpy"]
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")
    dense = isinstance(matrix, numpy.ndarray)
    # SciPy may tidy a matrix in place, and this one is the caller's.
    matrix = matrix if dense else matrix.tocsr(copy=True)
    if matrix.dtype.kind == "f" and numpy.isnan(matrix if dense else matrix.data).any():
        raise ValueError("the adjacency matrix holds NaN")
    pattern = matrix != 0
    for row, column in zip(*(pattern > pattern.T).nonzero(), strict=True):
        raise ValueError(f"the adjacency matrix is not symmetric: it has ({row}, {column}) without ({column}, {row})")
    upper = numpy.triu(numpy.ma.filled(pattern, False)) if dense else sys.modules["scipy.sparse"].triu(pattern)
    ends = numpy.stack(upper.nonzero(), axis=1).astype(numpy.uint32)
    return Graph.from_edges(matrix.shape[0], ends.tobytes())
