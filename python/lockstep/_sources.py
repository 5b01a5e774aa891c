"""Graphs from other libraries' objects and from arrays.

None of those libraries is imported: whoever holds such an object has done so.
"""

from __future__ import annotations

import itertools
import operator
import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import plain_array
from ._errors import InputError, warn
from ._names import Indices, Names, Numbered, rank
from ._options import Values

_MOST_NODES = 2**32 - 65  # kMaxNodes.


class Origin(NamedTuple):
    """What records call a graph and its format, and the limits to make it."""

    source: bytes
    format: str
    limits: Values


class Converted(NamedTuple):
    graph: _core.Graph
    names: Names


def _is_edge_view(source: object) -> bool:
    """Whether it is `G.edges` or `G.edges(...)` of a NetworkX graph."""
    views = sys.modules.get("networkx.classes.reportviews")
    return views is not None and isinstance(
        source, (views.OutEdgeView, views.OutEdgeDataView))


def _graph_of_edges(view: Any) -> Any:
    """Like a list of edges, a view has no isolated nodes."""
    graph = sys.modules["networkx"].MultiGraph()
    whole = view.data() if hasattr(view, "data") else view
    for a, b, *rest in whole:
        data = rest[-1] if rest and isinstance(rest[-1], dict) else {}
        graph.add_edges_from([(a, b, data)])
    return graph


def kind_of(source: object) -> str:
    """Returns networkx, igraph, scipy or array."""
    if _is_edge_view(source):
        return "networkx"
    for library in ("networkx", "igraph"):
        if isinstance(source, getattr(sys.modules.get(library), "Graph", ())):
            return library
    sparse = sys.modules.get("scipy.sparse")
    return "scipy" if sparse and sparse.issparse(source) else "array"


def _integers(what: str, values: Any) -> NDArray[Any]:
    array = plain_array(what, values)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{what} must be integers, not {array.dtype}")
    return array


def _weigh(graph: _core.Graph, ends: NDArray[np.uint32], values: Any) -> None:
    weights = plain_array("weights", values)
    if weights.size and weights.dtype.kind not in "biuf":
        raise TypeError(f"weights must be real numbers, not {weights.dtype}")
    if weights.shape != (ends.size // 2,):
        raise InputError(f"there are {ends.size // 2} edges, but the weights "
                         f"have the shape {weights.shape}")
    if not np.isfinite(weights).all():
        edge = np.flatnonzero(~np.isfinite(weights))[0]
        raise InputError(f"the weight of edge {edge} is {weights[edge]}")
    if conflicts := graph.weigh(ends, weights.astype(np.float64)):
        warn([f"{conflicts} edge(s) are repeated with different weights, and "
              "keep the smallest"])


def _from_pairs(origin: Origin, count: int, pairs: NDArray[Any], weights: Any,
                labels: _core.Labels | None = None) -> _core.Graph:
    if not 0 <= count <= _MOST_NODES:
        raise InputError(f"a graph has 0 to {_MOST_NODES} nodes, not {count}")
    if pairs.size and (pairs.min() < 0 or pairs.max() >= count):
        edge = np.flatnonzero(((pairs < 0) | (pairs >= count)).any(axis=1))[0]
        raise InputError(
            f"edge {edge} joins {pairs[edge, 0]} and {pairs[edge, 1]}, but "
            f"the graph has {count} nodes, numbered from 0")
    ends = pairs.astype(np.uint32, order="C").reshape(-1)
    graph = _core.from_edges(origin, labels or _core.Labels(count), ends)
    if weights is not None:
        _weigh(graph, ends, weights)
    return graph


def _attribute(weights: object) -> str:
    if not isinstance(weights, str):
        raise TypeError("weights must name an attribute of the edges")
    return "weight" if weights == "auto" else weights


def from_labelled(origin: Origin, nodes: Sequence[Hashable],
                  edges: Iterable[Sequence[Hashable]],
                  weights: Any = None) -> Converted:
    names, labels = rank(nodes)
    ends = map(names.rank_of.__getitem__, itertools.chain.from_iterable(edges))
    pairs: Indices = np.fromiter(ends, np.int64).reshape(-1, 2)
    return Converted(_from_pairs(origin, len(nodes), pairs, weights, labels),
                     names)


def from_networkx(origin: Origin, source: Any, weights: Any) -> Converted:
    if _is_edge_view(source):
        source = _graph_of_edges(source)
    if weights is not None:
        name, weights = _attribute(weights), []
        for a, b, data in source.edges(data=True):
            if name not in data:
                raise InputError(f"the edge {a!r} - {b!r} has no {name!r}")
            weights.append(data[name])
    return from_labelled(origin, list(source), source.edges(), weights)


def from_igraph(origin: Origin, source: Any, weights: Any) -> Converted:
    if isinstance(weights, str):
        name = _attribute(weights)
        if name not in source.edge_attributes():
            raise InputError(f"the edges have no attribute {name!r}")
        weights = source.es[name]
    pairs = np.array(source.get_edgelist(), np.int64).reshape(-1, 2)
    count = source.vcount()
    return Converted(_from_pairs(origin, count, pairs, weights),
                     Numbered(count))


def _from_rows(origin: Origin, source: Any) -> _core.Graph:
    offsets = _integers("indptr", source.indptr)
    targets = _integers("indices", source.indices)
    if offsets.shape != (source.shape[0] + 1,) or targets.ndim != 1:
        raise InputError("indptr or indices does not fit the matrix's shape")
    narrow = offsets.dtype == targets.dtype == np.dtype(np.int32)
    dtype = np.int32 if narrow else np.int64
    # SciPy may keep spare room behind the last row.
    used = targets[:max(int(offsets[-1]), 0)]
    return _core.from_rows(origin, np.require(offsets, dtype, ["C", "A"]),
                           np.require(used, dtype, ["C", "A"]))


def from_scipy(origin: Origin, source: Any, weights: Any) -> Converted:
    """Every stored entry is an edge, zeros too, as in a Matrix Market file."""
    if len(source.shape) != 2 or source.shape[0] != source.shape[1]:
        raise InputError("an adjacency matrix must be square, not of shape "
                         f"{source.shape}")
    if weights is not None and not (isinstance(weights, str)
                                    and weights == "auto"):
        raise InputError("a matrix's weights are its entries: weights='auto'")
    count = source.shape[0]
    if source.format in ("csr", "csc"):
        # This also checks the indices, which SciPy's conversions trust.
        graph = _from_rows(origin, source)
        if weights is None:
            return Converted(graph, Numbered(count))
    entries = source.tocoo()
    if source.format == "bsr":  # Its zeros only fill up the blocks.
        entries = entries.copy()
        entries.eliminate_zeros()
    pairs = np.column_stack([_integers("row", entries.row),
                             _integers("col", entries.col)])
    if weights is not None:
        _from_pairs(origin, count, pairs, None)
        entries = entries.copy()
        entries.sum_duplicates()  # That is what a repeated entry means.
        pairs = np.column_stack([entries.row, entries.col])
    values = None if weights is None else entries.data
    return Converted(_from_pairs(origin, count, pairs, values), Numbered(count))


def _pairs_of(source: Any, layout: str | None) -> NDArray[Any]:
    if not hasattr(source, "__array__"):
        if not isinstance(source, Iterable) or hasattr(source, "keys"):
            raise TypeError(
                "a graph is a NetworkX or igraph graph, a SciPy sparse "
                "matrix, an array of edges, a path or a generator, not "
                + type(source).__name__)
        source = list(source)
        if source and all(isinstance(edge, tuple) for edge in source):
            layout = layout or "edgelist"
    if hasattr(source, "columns"):  # A DataFrame's rows are its records.
        layout = layout or "edgelist"
    array = plain_array("the array of edges", source)
    if array.shape == (0,):
        return array.reshape(0, 2)
    if array.ndim != 2 or 2 not in array.shape:
        raise InputError(
            f"an array of edges is m x 2 or 2 x m, not of shape {array.shape}"
            "; an adjacency matrix must be a SciPy sparse one")
    if array.dtype.kind in "OSU":
        raise TypeError("the ends of edges must be integers, not "
                        f"{array.dtype}; for labels, give a NetworkX graph")
    _integers("the ends of edges", array)
    if layout is None:
        if array.shape == (2, 2) and array[0, 1] != array[1, 0]:
            warn(["a 2 x 2 array is read as an edge a row; say "
                  "format='edgelist', or format='edge-index' for columns"])
        return array if array.shape[1] == 2 else array.T
    if layout not in ("edgelist", "edge-index"):
        raise InputError("an array's format is 'edgelist' or 'edge-index', "
                         f"not {layout!r}")
    pairs = array if layout == "edgelist" else array.T
    if pairs.shape[1] != 2:
        raise InputError(f"an array of shape {array.shape} is no {layout}; "
                         "give only the ends, and any weights as weights=")
    return pairs


def from_array(origin: Origin, source: Any, weights: Any, nodes: int | None,
               layout: str | None) -> Converted:
    pairs = _pairs_of(source, layout)
    if nodes is None:
        nodes = max(int(pairs.max()) + 1, 0) if pairs.size else 0
        if hasattr(source, "columns") and 0 < pairs.size < nodes / 2:
            warn([f"the table's numbers are read as indices of {nodes} nodes, "
                  "most of which have no edge; if they are labels, give "
                  "networkx.from_pandas_edgelist of it, or else say nodes="])
    count = operator.index(nodes)
    return Converted(_from_pairs(origin, count, pairs, weights),
                     Numbered(count))
