"""Sets and clusters, without the record of their run."""

from __future__ import annotations

import os
from collections.abc import Sized
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _core, _sources, _values
from ._errors import InputError, ModelError
from ._graph import READING_OPTIONS, Graph
from ._names import Indices, Numbered, indices_from
from ._options import is_path
from ._run import execute, output_of

_METHODS = {"luby": "luby", "beeping": "beeping-mis",
            "shattering": "power-mis"}


class Clusters(NamedTuple):
    """What `aggregate(..., numbered=True)` returns.

    Attributes:
        numbers: Each node's cluster, counted from 0. A node that has none has
            None in a dict, and -1 in an array.
        members: The member of each cluster, by its number. These are also the
            nodes of `coarse_graph`, in their order.
    """

    numbers: Any
    members: Any


def verified(algorithm: str, graph: Any, scores: Any,
             options: dict[str, Any]) -> tuple[Graph, _core.Outcome]:
    """Runs an algorithm whose input is scores, and raises if it was wrong."""
    if scores is not None and options.setdefault("input", scores) is not scores:
        raise TypeError("scores and input are the same option")
    if isinstance(scores, str) and not os.path.exists(scores):
        raise InputError(f"scores: there is no file {scores!r}; give a number "
                         "for each node, such as G.degree, and not a name")
    converted, outcome = execute(algorithm, graph, options, input_name="scores")
    if failure := outcome.failure():
        raise ModelError(f"verification failed: {failure}")
    return converted, outcome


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
    converted, outcome = verified(_METHODS[method], graph, None,
                                  {"k": k, **options})
    return output_of(converted, outcome, {})


def _leaving_out(source: Any, nodes: Any, options: dict[str, Any]) -> Graph:
    """Converts the graph, and makes all its other nodes the subset."""
    if options.get("subset") is not None:
        raise TypeError("give either leave_out or subset; with induced=True, "
                        "the nodes outside a subset are left out")
    if is_path(nodes) or not np.iterable(nodes):
        raise TypeError("leave_out must be some nodes, or True or False for "
                        f"each, not {type(nodes).__name__}")
    reading = {name: options.pop(name) for name in READING_OPTIONS
               if name in options}
    graph = Graph(source, **reading, threads=options.get("threads"),
                  max_memory=options.get("max_memory"))
    kept = np.ones(len(graph), bool)
    kept[_values.subset(nodes, graph._names, "leave_out")] = False
    options.update(subset=graph._names.per_node(kept), induced=True)
    return graph


def _numbered(graph: Graph, member_of: Indices) -> Clusters:
    names = graph._names
    members = names.members(
        np.flatnonzero(member_of == np.arange(len(member_of))))
    number_of = np.full(len(member_of) + 1, -1)  # The last is that of -1.
    number_of[names.indices("members", members)] = np.arange(len(members))
    return Clusters(names.per_node(number_of[member_of]), members)


def aggregate(graph: Any, k: int | None = None, *, scores: Any = None,
              compact: bool = False, leave_out: Any = None,
              numbered: bool = False, **options: Any) -> Any:
    """Returns each node's nearest member of a set such as `mis` finds.

    That is a dict, or an array if the graph's nodes are indices. The nodes
    that share a member are a cluster.

    Args:
        k: Members are more than k hops apart. The default is 1, or 2 if the
            clusters are compact.
        scores: A number for each node, given as `run` takes `input`. The set
            is then the one that greedy picks in order of falling score.
        compact: Makes smaller and more even clusters, as multigrid solvers
            want them. Members may then be only two hops apart.
        leave_out: Some nodes, or True or False for each. They join no cluster,
            and no path leads through them.
        numbered: Returns `Clusters` instead, with numbers from 0.
        options: As for `run`.
    """
    options.update(k=(2 if compact else 1) if k is None else k, compact=compact)
    if leave_out is not None:
        graph = _leaving_out(graph, leave_out, options)
    converted, outcome = verified("aggregate", graph, scores, options)
    if numbered:
        (_, _, member_of), = outcome.columns()
        return _numbered(converted, indices_from(member_of))
    columns = _values.output_columns(outcome, converted._names)
    return next(iter(columns.values()))


def _member_of(graph: Graph, clusters: Any) -> Indices:
    if not isinstance(clusters, Clusters):
        return _values.node_column("clusters", clusters, graph._names)
    members = graph._names.indices("clusters", clusters.members)
    numbers = clusters.numbers
    if isinstance(numbers, dict):
        numbers = {node: -1 if number is None else number
                   for node, number in numbers.items()}
    by_index = _values.column("clusters", "real", numbers, graph._names)
    if not np.isin(by_index, np.arange(-1, len(members))).all():
        raise InputError(f"clusters: there are {len(members)} members, but "
                         "some node has a number that is not one of theirs")
    member_of: Indices = np.append(members, -1)[by_index.astype(np.int64)]
    return member_of


def coarse_graph(graph: Any, clusters: Any, *, weights: Any = None) -> Graph:
    """Returns a node for each cluster, and an edge where two of them touch.

    `clusters` is what `aggregate` gave for this graph. The nodes are the
    members' labels. If the graph's nodes are indices, so are these: node i is
    the i-th smallest member.

    If the graph has weights, an edge weighs as much as all the edges between
    its two clusters together. A `Graph` brings its own, and for any other
    graph `weights` says where they are, as it does for `Graph`.
    """
    per_node = clusters.numbers if isinstance(clusters, Clusters) else clusters
    # An array of edges does not show the isolated nodes at its end.
    counted = (not isinstance(graph, Graph) and not is_path(graph)
               and _sources.kind_of(graph) == "array"
               and isinstance(per_node, Sized))
    fine = Graph(graph, weights=weights,
                 nodes=len(per_node) if counted else None)
    names = fine._names
    member_of = _member_of(fine, clusters)
    members = np.unique(member_of[member_of >= 0])
    if (strays := members[member_of[members] != members]).size:
        raise InputError(f"clusters: the member {names.named(strays)[0]} is "
                         "not in its own cluster; if the clusters are "
                         "numbered, give the whole Clusters, not its numbers")
    summed = fine._weights and f"sums of {fine._weights}"
    coarse = Graph._of(fine._native.coarse(member_of.astype(np.uint32)),
                       weights=summed)
    if isinstance(names, Numbered):
        return coarse
    origin = _sources.Origin(coarse._native.source(), "clusters", {})
    return Graph._of(*_sources.from_labelled(
        origin, names.members(members),
        fine._named_pairs(members[coarse._pairs()]),
        coarse._edge_weights() if summed else None), weights=summed)
