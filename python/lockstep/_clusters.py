"""Sets and clusters, without the record of their run."""

from __future__ import annotations

from collections.abc import Sized
from typing import Any, Literal

import numpy as np

from . import _sources, _values
from ._errors import InputError, ModelError
from ._graph import Graph
from ._names import Numbered
from ._options import is_path
from ._run import execute, output_of

_METHODS = {"luby": "luby", "beeping": "beeping-mis",
            "shattering": "power-mis"}


def mis(graph: Any, k: int = 1, *,
        method: Literal["luby", "beeping", "shattering"] = "luby",
        **options: Any) -> Any:
    """Returns nodes that are more than k hops apart, with none left to add.

    They are a list of labels, or an increasing array if the graph's nodes are
    indices. The arguments are as for `run`.
    """
    if method not in _METHODS:
        raise InputError(f"method is one of {list(_METHODS)}, not {method!r}")
    if "scores" in options:
        raise TypeError("mis takes no scores; the members of aggregate do")
    converted, outcome = execute(_METHODS[method], graph, {"k": k, **options})
    if failure := outcome.failure():
        raise ModelError(f"verification failed: {failure}")
    return output_of(converted, outcome, {})


def aggregate(graph: Any, k: int = 1, *, scores: Any = None,
              **options: Any) -> Any:
    """Returns each node's nearest member of a set such as `mis` finds.

    That is a dict, or an array if the graph's nodes are indices. With
    `scores`, which are given as `run` takes `input`, the set is the one that
    greedy picks in order of falling score.
    """
    if scores is not None and options.setdefault("input", scores) is not scores:
        raise TypeError("scores and input are the same option")
    converted, outcome = execute("aggregate", graph, {"k": k, **options},
                                 input_name="scores")
    if failure := outcome.failure():
        raise ModelError(f"verification failed: {failure}")
    columns = _values.output_columns(outcome, converted._names)
    return next(iter(columns.values()))


def coarse_graph(graph: Any, clusters: Any) -> Graph:
    """Returns a node for each cluster, and an edge where two of them touch.

    `clusters` is what `aggregate` gave for this graph. The nodes are the
    members' labels. If the graph's nodes are indices, so are these: node i is
    the i-th smallest member.
    """
    # An array of edges does not show the isolated nodes at its end.
    counted = (not isinstance(graph, Graph) and not is_path(graph)
               and _sources.kind_of(graph) == "array"
               and isinstance(clusters, Sized))
    fine = Graph(graph, nodes=len(clusters) if counted else None)
    names = fine._names
    member_of = _values.node_column("clusters", clusters, names)
    members = np.unique(member_of[member_of >= 0])
    if (strays := members[member_of[members] != members]).size:
        raise InputError(f"clusters: the member {names.named(strays)[0]} is "
                         "not in its own cluster")
    coarse = Graph._of(fine._native.coarse(member_of.astype(np.uint32)))
    if isinstance(names, Numbered):
        return coarse
    origin = _sources.Origin(coarse._native.source(), "clusters", {})
    return Graph._of(*_sources.from_labelled(
        origin, names.members(members),
        fine._named_pairs(members[coarse._pairs()])))
