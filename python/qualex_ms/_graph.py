"""A graph that is converted once."""

import inspect
import os
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from . import _inputs, _native, _weights
from ._results import GraphSize


class Graph:
    """A graph in the engine's form, for many calls. It never changes, and threads may share it.

    Args:
        graph: An undirected NetworkX or igraph graph, a symmetric NumPy or SciPy adjacency matrix, or a file's path.
        weights: Those of a call that gives none: the name of a vertex attribute, a mapping from vertex to weight, the
            weights in vertex order, or a file's path. Without it, they are all 1, or those in the graph's file.
        input_format: A file's format, where it can't be detected.
        columns: A table's columns for an edge's ends and perhaps its value, by title or by number from 1.
        threshold: In a file, a pair is an edge only if its value is above this.
        weight_attribute: The vertex attribute of a GraphML or GML file that holds the weights.
        default_weight: The weight of a file's vertices that labelled weights leave out.
    """

    def __init__(
        self,
        graph: Any,
        weights: _weights.Weights | None = None,
        *,
        input_format: str | None = None,
        columns: str | Sequence[str | int] | None = None,
        threshold: float | None = None,
        weight_attribute: str | None = None,
        default_weight: float | None = None,
    ) -> None:
        self._source: Any = graph if _inputs.has_attributes(graph) else None
        self._labels: Sequence[Any] | None = None
        """None if the engine has them."""
        if isinstance(graph, _inputs.PATH):
            if weights is not None and weight_attribute is not None:
                raise ValueError("give either weights or weight_attribute")
            reading = _inputs.Reading(
                input_format,
                columns.split(",") if isinstance(columns, str) else [str(column) for column in columns or ()],
                threshold,
                # Weights that are replaced need not be whole.
                weight_attribute if weights is None else "",
                _weights.text(default_weight, "default_weight"),
            )
            # Read together, the weights may name isolated vertices that an edge list can't.
            file = os.fsdecode(weights) if isinstance(weights, _inputs.PATH) else None
            self._native = _native.Graph.read(os.fsdecode(graph), file, reading)
            weights = weights if file is None else None
        elif any(each is not None for each in (input_format, columns, threshold, weight_attribute, default_weight)):
            raise TypeError(f"the options for reading need a path, not {type(graph).__name__}")
        elif isinstance(graph, Graph):
            self._source, self._labels, self._native = graph._source, graph._labels, graph._native.copy()
        else:
            self._native, self._labels = _inputs.convert(graph)
        vertices, edges = self._native.size()
        self._size = GraphSize(vertices=vertices, edges=edges)
        warn(self._native.warnings)
        self._native = self._weighted(weights)

    @property
    def vertices(self) -> list[Any]:
        """The vertices' labels, in the order that a sequence of weights follows."""
        return self._labels_of(range(self._size.vertices))

    def __repr__(self) -> str:
        return f"<qualex_ms.Graph: {self._size.vertices} vertices, {self._size.edges} edges>"

    def _labels_of(self, indices: Sequence[int]) -> list[Any]:
        labels = self._labels
        return self._native.labels(indices) if labels is None else [labels[index] for index in indices]

    @cached_property
    def _index(self) -> dict[Any, int | None]:
        """None for a label that several vertices have."""
        index: dict[Any, int | None] = {}
        for place, label in enumerate(self.vertices):
            index[label] = None if label in index else place
        return index

    def _indices(self, labels: Iterable[Any], what: str) -> list[int]:
        if isinstance(labels, _inputs.PATH) or not isinstance(labels, Iterable):
            raise TypeError(f"{what} must be a collection of vertices, not {type(labels).__name__}")
        indices = []
        for label in labels:
            if (index := self._index.get(label)) is None:
                fault = "several vertices" if label in self._index else "no vertex"
                raise ValueError(f"{what}: the graph has {fault} {label!r}")
            indices.append(index)
        return indices

    @cached_property
    def _texts(self) -> list[str] | None:
        """The labels as distinct texts, unless the engine has them."""
        if self._labels is None:
            return None
        texts = [str(label) for label in self._labels]
        counts = Counter(texts)
        # A list of weights needs no labels, so a repeated one is an error only in a file that names it.
        return [text if counts[text] == 1 else f"{text} (vertex {v})" for v, text in enumerate(texts)]

    def _with_names(self, native: _native.Graph) -> _native.Graph:
        """A copy that knows the labels as text, for a file to name them, or a message."""
        named = native.copy()
        if self._texts is not None:
            named.set_labels(self._texts)
        return named

    def _weighted(self, weights: _weights.Weights | None, *, named: bool = False) -> _native.Graph:
        native = self._named if named else self._native
        if weights is None:
            return native
        native = native.copy()
        if _weights.assign_array(native, weights):
            return native
        if isinstance(weights, str) and self._source is not None:
            _weights.assign(native, _inputs.attribute(self._source, weights, self._labels or ()))
        elif isinstance(weights, _inputs.PATH):
            _weights.read(native, os.fsdecode(weights), self._with_names(native))
        elif hasattr(weights, "keys"):
            # A pandas Series is no Mapping, but it has labels that must not be ignored.
            _weights.assign(native, _weights.by_label(weights, self.vertices))
        else:
            _weights.assign(native, weights)
        return native

    @cached_property
    def _named(self) -> _native.Graph:
        return self._with_names(self._native)


def warn(remarks: Iterable[str]) -> None:
    """Warns in the name of the line that called into this package."""
    for remark in remarks:
        frame, level = inspect.currentframe(), 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(remark, stacklevel=level)
