"""A graph in the engine's form."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _sources
from ._errors import InputError, warn
from ._names import Indices, Names, Numbered, indices_from, names_of
from ._options import Path, is_path, path_text, values_of

# The keywords of Graph that a call hands on with a graph that is not one yet.
READING_OPTIONS = ("weights", "nodes", "format", "columns", "labels",
                   "bipartite")
_APPLY_TO = {"nodes": ("array",), "format": ("array", "file"),
             "columns": ("file",), "labels": ("file",), "bipartite": ("file",)}


def _weight_draw(weights: object) -> tuple[int, int, int] | None:
    if not isinstance(weights, str) or not weights.startswith("random:"):
        return None
    found = re.fullmatch(r"random:(\d+)\.\.(\d+)(?:,seed=(\d{1,19}))?",
                         weights)
    if not found or not int(found[1]) <= int(found[2]) < 2**53:
        raise InputError("weights must be random:A..B[,seed=S], with whole "
                         f"numbers A <= B < 2^53, not {weights!r}")
    return int(found[1]), int(found[2]), int(found[3] or 1)


class Graph:
    """An immutable copy of a graph, for any number of runs and threads.

    Directions, loops and repeated edges are dropped.

    Args:
        source: A NetworkX or igraph graph, a SciPy sparse matrix, an m x 2 or
            2 x m array of edges, a path, or a generator such as "grid:9x9".
        weights: "auto", the name of an attribute or a column,
            "random:A..B[,seed=S]", or for an array one number per edge.
        nodes: How many nodes an array has, if the last are isolated.
        format: A file's format. For an array, "edgelist" (m x 2) or
            "edge-index" (2 x m).
        columns, labels, bipartite: How to read a file, as on the command line.
        name: What records call a graph that is no file or generator.
    """

    __module__ = "lockstep"
    _native: _core.Graph
    _names: Names
    _weights: str | None  # What records call them.

    def __init__(self, source: Any, *, weights: Any = None,
                 nodes: int | None = None, format: str | None = None,
                 columns: str | None = None, labels: str | None = None,
                 bipartite: bool = False, name: str | None = None,
                 threads: int | None = None,
                 max_memory: int | str | None = None) -> None:
        kind = ("file" if is_path(source) else "lockstep"
                if isinstance(source, Graph) else _sources.kind_of(source))
        reading: dict[str, Any] = {
            "format": format, "columns": columns, "labels": labels,
            "bipartite": bipartite or None}
        for keyword, value in {"nodes": nodes, **reading}.items():
            if value is not None and kind not in _APPLY_TO[keyword]:
                raise TypeError(f"{keyword} is only for a graph from "
                                + " or ".join(_APPLY_TO[keyword]))
        limits = values_of({"threads": threads, "max_memory": max_memory})
        self._weights = (weights if isinstance(weights, str)
                         else None if weights is None else "<array>")
        if kind == "lockstep":
            if weights is not None or name is not None:
                raise TypeError("a Graph keeps the weights and the name that "
                                "it was made with")
            vars(self).update(vars(source))
        elif kind == "file":
            if name is not None:
                raise TypeError("a file or a generator is its own name")
            self._native = _core.load(
                path_text("the graph", source),
                {**limits, **values_of({**reading, "weights": weights})})
            self._names = names_of(self._native)
            self._weights = None if weights is None else str(weights)
            warn(self._native.warnings())
        else:
            started = time.perf_counter()
            origin = _sources.Origin(path_text("name", name or f"<{kind}>"),
                                     kind, limits)
            draw = _weight_draw(weights)
            given = None if draw else weights
            self._native, self._names = (
                _sources.from_array(origin, source, given, nodes, format)
                if kind == "array" else
                {"networkx": _sources.from_networkx,
                 "igraph": _sources.from_igraph,
                 "scipy": _sources.from_scipy}[kind](origin, source, given))
            if draw:
                self._native.draw_weights(*draw)
            self._native.load_seconds = time.perf_counter() - started

    @classmethod
    def _of(cls, native: _core.Graph, names: Names | None = None,
            weights: str | None = None) -> Graph:
        graph = cls.__new__(cls)
        graph._native, graph._weights = native, weights
        graph._names = names or Numbered(native.nodes())
        return graph

    def __len__(self) -> int:
        return self._native.nodes()

    def __repr__(self) -> str:
        return (f"<lockstep.Graph {os.fsdecode(self._native.source())!r}: "
                f"{len(self):,} nodes, {self.edge_count:,} edges>")

    def __deepcopy__(self, memo: object) -> Graph:
        return Graph(self)  # It never changes, so the two can share it all.

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The nodes, in the source's order, or a file's by rank."""
        return self._names.nodes

    @property
    def edge_count(self) -> int:
        return self._native.edges()

    @property
    def max_degree(self) -> int:
        return self._native.max_degree()

    def _rows(self) -> tuple[Indices, Indices]:
        return (np.frombuffer(self._native.offsets(), np.int64),
                indices_from(self._native.targets()))

    def _pairs(self) -> Indices:
        offsets, targets = self._rows()
        sources = np.repeat(np.arange(len(self)), np.diff(offsets))
        return np.column_stack([sources, targets])[sources < targets]

    def _arc_weights(self) -> NDArray[np.float64]:
        if (weights := self._native.weights()) is None:
            raise InputError("the graph has no weights")
        return np.frombuffer(weights, np.float64)

    def _edge_weights(self) -> NDArray[np.float64]:
        """In the order of `_pairs`."""
        offsets, targets = self._rows()
        sources = np.repeat(np.arange(len(self)), np.diff(offsets))
        return self._arc_weights()[sources < targets]

    def _named_pairs(self, pairs: Indices) -> Any:
        if isinstance(self._names, Numbered):
            return pairs
        return list(zip(*map(self._names.named, pairs.T)))

    def edges(self) -> Any:
        """Returns each edge once: an m x 2 array, or pairs of labels."""
        return self._named_pairs(self._pairs())

    def to_scipy(self, weights: bool = False) -> Any:
        """Returns a CSR array, with rows in the order of `nodes`.

        Its entries are ones, or with `weights=True` the edges' weights.
        """
        from scipy.sparse import csr_array
        offsets, targets = self._rows()
        if max(len(self), len(targets)) < 2**31:  # csgraph takes no other.
            offsets = offsets.astype(np.int32)
            targets = targets.astype(np.int32)
        values = self._arc_weights() if weights else np.ones(len(targets))
        matrix = csr_array((values, targets, offsets),
                           shape=(len(self), len(self)))
        if isinstance(self._names, Numbered) or not len(self):
            return matrix
        order = self._names.indices("nodes", self.nodes)
        ordered = matrix[order][:, order]
        ordered.indices = ordered.indices.astype(targets.dtype)
        ordered.indptr = ordered.indptr.astype(offsets.dtype)
        return ordered

    def to_networkx(self) -> Any:
        """Returns a networkx.Graph, without weights."""
        import networkx
        graph = networkx.Graph()
        graph.add_nodes_from(self.nodes)
        edges = self.edges()
        graph.add_edges_from(
            edges.tolist() if isinstance(edges, np.ndarray) else edges)
        return graph

    def write(self, path: Path, format: str | None = None) -> None:
        """Writes a file, in this format or in that of its extension."""
        warn(self._native.write(path_text("path", path), format or ""))
