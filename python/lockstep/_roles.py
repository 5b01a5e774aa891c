"""What a program may have besides a step: phases, figures and a verifier.

Decorators mark these methods, so that no name is taken from a program's own
parameters and attributes.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from ._errors import ModelError
from ._graph import Graph
from ._node import Node

_Method = TypeVar("_Method", bound=Callable[..., Any])
_ROLE = "_lockstep_role"


class PhasePlan(NamedTuple):
    """One phase of a program, as its `@lockstep.phases` method gives it."""

    #: Phases of one name are reported together, and each draws anew.
    name: str
    #: A method of the program, which is called as `Program.step` would be.
    step: Callable[..., None]
    #: These three are as `Program` describes them, but for this phase alone.
    widths: int | Sequence[int] = ()
    budget: int | None = None
    fragment: bool = False


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Evidence:
    """What a verifier sees, which is everything.

    Attributes:
        output: What `Result.output` will be.
        nodes: Each node of `graph` as the last step left it, with its `id`,
            `input`, `weights` and `in_subset`.
        neighbors: For each node of `graph`, its neighbours by port.
    """

    graph: Graph
    output: Any
    nodes: Mapping[Hashable, Node]
    neighbors: Mapping[Hashable, Sequence[Hashable]]


def _mark(method: _Method, role: str) -> _Method:
    vars(method)[_ROLE] = role
    return method


def phases(method: _Method) -> _Method:
    """Marks `method(self, known)`, which yields a `PhasePlan` for each phase.

    The phases replace the program's `step`, `widths`, `budget` and `fragment`.
    In each, all nodes start again at step 0, with their attributes and outputs
    as they left them. A phase without a budget may be followed by another only
    if all nodes of a component halt in the same step; the audit checks that.
    """
    return _mark(method, "phases")


def figures(method: _Method) -> _Method:
    """Marks `method(self, programs)`, which is given every node's instance.

    It returns a mapping from names to numbers, texts, flags or None, which
    joins the `result` of the run's record.
    """
    return _mark(method, "figures")


def verifier(method: _Method) -> _Method:
    """Marks `method(self, evidence)`, which checks the output of a run.

    It is given an `Evidence`, and returns None, or a text that says what is
    wrong.
    """
    return _mark(method, "verifier")


def method_name(program: type, role: str) -> str | None:
    """The method that has this role in the nearest class that marks one."""
    for owner in program.__mro__:
        names = [name for name, value in vars(owner).items()
                 if getattr(value, "__dict__", {}).get(_ROLE) == role]
        if len(names) > 1:
            raise ModelError(f"{owner.__name__} marks both {names[0]} and "
                             f"{names[1]} with @lockstep.{role}")
        if names:
            return names[0]
    return None


def evidence_of(graph: Graph, output: Any, nodes: Sequence[Node]) -> Evidence:
    """Takes the nodes by index."""
    labels: list[Any] = [None] * len(graph)
    indices = graph._names.indices("nodes", graph.nodes).tolist()
    for label, index in zip(graph.nodes, indices):
        labels[index] = label
    offsets, targets = (array.tolist() for array in graph._rows())
    return Evidence(
        graph, output, {labels[index]: nodes[index] for index in indices},
        {labels[index]: [labels[target] for target
                         in targets[offsets[index]:offsets[index + 1]]]
         for index in indices})
