"""Colourings, without the record of their run."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _sources, _values
from ._clusters import verified
from ._errors import InputError
from ._graph import READING_OPTIONS, Graph
from ._names import Indices, Numbered


def color(graph: Any, k: int = 1, *, scores: Any = None,
          **options: Any) -> Any:
    """Returns a colour for each node, such that any two within k hops differ.

    That is a dict, or an array if the graph's nodes are indices. The nodes
    are visited in turn, and each takes the smallest number from 0 that no
    earlier node within k hops has. The order is random, or with `scores` by
    falling score and then rising ID. The arguments are as for `aggregate` and
    `run`; with `subset`, only those nodes are coloured.
    """
    converted, outcome = verified("color", graph, scores, {"k": k, **options})
    return _values.output_columns(outcome, converted._names)["color"]


def _columns_then_rows(matrix: Any, options: dict[str, Any]) -> Graph:
    """A node for each column and each row, and an edge for each entry."""
    if matrix.format in ("csr", "csc", "bsr"):
        matrix = matrix.copy()
        try:  # SciPy's conversions trust the indices.
            matrix.check_format(full_check=True)
        except ValueError as error:
            raise InputError(f"the matrix is damaged: {error}") from None
    entries = matrix.tocoo()
    rows, columns = matrix.shape
    edges = np.column_stack([entries.col,
                             entries.row.astype(np.int64) + columns])
    return Graph(edges, nodes=columns + rows, format="edgelist",
                 name="<columns and rows>", threads=options.get("threads"),
                 max_memory=options.get("max_memory"))


def color_columns(matrix: Any, *, scores: Any = None,
                  **options: Any) -> Indices:
    """Returns a colour for each column, such that any two in one row differ.

    The columns of one colour can be added up without mixing their entries, so
    a sparse Jacobian takes one evaluation for each colour.

    Args:
        matrix: A SciPy sparse matrix of any shape. Every stored entry counts,
            zeros too.
        scores: A number for each column. Higher ones choose first, and equal
            ones from left to right. By default the order is random.
        options: As for `run`, such as `seed` and `threads`.
    """
    if _sources.kind_of(matrix) != "scipy" or len(matrix.shape) != 2:
        raise TypeError("color_columns takes a SciPy sparse matrix of two "
                        f"dimensions, not {type(matrix).__name__}")
    for name in ("k", "subset", "input", *READING_OPTIONS):
        if name in options:
            raise TypeError(f"color_columns takes no {name}")
    rows, columns = matrix.shape
    if scores is not None:
        if hasattr(scores, "__len__") and len(scores) != columns:
            raise InputError(f"scores has {len(scores)} values, but the "
                             f"matrix has {columns} columns")
        scores = np.append(
            _values.column("scores", "real", scores, Numbered(columns)),
            np.zeros(rows))
    if columns == 0:
        return np.zeros(0, np.int64)
    colors: Indices = color(
        _columns_then_rows(matrix, options), 2, scores=scores,
        subset=np.arange(columns + rows) < columns, **options)
    return colors[:columns]
