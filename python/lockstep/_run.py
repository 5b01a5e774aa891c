"""The one path by which this package runs an algorithm."""

from __future__ import annotations

import json
from collections.abc import Collection
from typing import Any

from . import _core, _registry, _values
from ._errors import InputError, ModelError, warn
from ._graph import READING_OPTIONS, Graph
from ._names import indices_from
from ._options import (Values, is_path, path_text, refuse_unknown, value_of,
                       values_of)
from ._program import Driver, Program
from ._result import Phase, Result

_FILES = ("output", "coarse", "trace", "messages", "node_costs", "draw",
          "replay")
_RUN_OPTIONS = frozenset([*_core.run_options(), *READING_OPTIONS])
# Any other option gives way to a program's parameter of the same name.
_RESERVED = [name for name, kept in _core.run_options().items() if kept]


class Subject:
    """An algorithm with its parameters, which it takes out of `options`."""

    def __init__(self, algorithm: str | type[Program],
                 options: dict[str, Any], others: Collection[str],
                 reserved: Collection[str]) -> None:
        self.native: str | Driver
        if isinstance(algorithm, str):
            self.native, self.about = algorithm, _registry.find(algorithm)
            own = {"k", *self.about.parameters}  # Every algorithm takes k=1.
        elif isinstance(algorithm, type) and issubclass(algorithm, Program):
            for name in algorithm.parameters:
                if name in reserved or hasattr(Program, name):
                    raise ModelError(f"{name!r} cannot name a parameter: an "
                                     "option or Program has that name")
            self.native = Driver(algorithm, options)
            self.about = self.native.about
            own = set(self.about.parameters)
        else:
            raise TypeError("an algorithm is a name or a subclass of "
                            f"lockstep.Program, not {algorithm!r}")
        given = {name: options.pop(name) for name in own if name in options}
        if not all(name in others for name in options):
            refuse_unknown(self.about.name, options, {*own, *others})
        if isinstance(self.native, Driver):
            given = {}
        #: The parameters that name a node, whose text depends on the graph.
        self.nodes = {
            name: given.pop(name)
            for name, parameter in self.about.parameters.items()
            if parameter["type"] == "node" and given.get(name) is not None}
        self.values = values_of(given)


def _labels(graph: Graph, nodes: dict[str, Any]) -> Values:
    return {name:
            graph._native.label(int(graph._names.indices(name, [node])[0]))
            for name, node in nodes.items()}


def execute(algorithm: str | type[Program], source: Any,
            options: dict[str, Any], input_name: str = "input",
            with_record: bool = False) -> tuple[Graph, _core.Outcome]:
    subject = Subject(algorithm, options, _RUN_OPTIONS, _RESERVED)
    values, reading, data = subject.values, {}, {}
    for name, value in options.items():
        if value is None:
            continue
        if name in READING_OPTIONS:
            reading[name] = value
        elif name in ("subset", "input") and not is_path(value):
            data[name] = value
            values[name] = f"<{type(value).__name__}>".encode()
        elif name == "ids" and not is_path(value):
            data[name] = value
        elif name == "watch":
            subject.nodes[name] = value
        elif name == "verify":
            if value not in (True, False):
                raise TypeError(f"verify must be True or False, not {value!r}")
            values["no_verify"] = not value
        else:
            values[name] = (path_text if name in _FILES else value_of)(
                name, value)
    if "weights" in reading or (subject.about.weights and isinstance(
            source, Graph) and source._weights):
        values["weights"] = b"given"
    elif subject.about.weights:
        raise InputError(f"{subject.about.name} needs a graph with weights")

    graph = source
    if reading or not isinstance(source, Graph):
        _core.check(subject.native, values)  # Before the graph costs any time.
        if isinstance(source, str):
            source = _core.source_for(path_text("the graph", source),
                                      values_of({"seed": options.get("seed")}))
        graph = Graph(source, **reading, threads=options.get("threads"),
                      max_memory=options.get("max_memory"))
    if subject.nodes:
        values.update(_labels(graph, subject.nodes))
    if "weights" in values:
        values["weights"] = value_of("weights", graph._weights)
    if data:
        _core.check(subject.native, values)  # It may take no such option.
    if isinstance(subject.native, Driver):
        subject.native.show = lambda raw: (graph, output_of(
            graph, raw, _values.output_columns(raw, graph._names)))
    outcome = _core.run(
        subject.native, values, graph._native,
        _values.subset(data["subset"], graph._names)
        if "subset" in data else None,
        _values.columns(input_name, subject.about.inputs, data["input"],
                        graph._names) if "input" in data else None,
        _values.ids(data["ids"], graph._names) if "ids" in data else None,
        with_record)
    warn(outcome.warnings())
    return graph, outcome


def output_of(graph: Graph, outcome: _core.Outcome | _core.OutputBytes,
              columns: dict[str, Any]) -> Any:
    if (members := outcome.members()) is not None:
        return graph._names.members(indices_from(members))
    if (edges := outcome.edges()) is not None:
        return graph._named_pairs(indices_from(edges).reshape(-1, 2))
    return next(iter(columns.values())) if len(columns) == 1 else columns


def run(algorithm: str | type[Program], graph: Any, /,
        **options: Any) -> Result:
    """Runs an algorithm, verifies its output and counts its costs.

    A wrong output is a warning, and a result whose `verified` is False.

    Args:
        algorithm: A name from `algorithms()`, or a subclass of `Program`.
        graph: A `Graph`, or anything from which one can be made.
        options: The algorithm's parameters, the keywords of `Graph`, and the
            options of `lockstep run`, with _ for -: `seed`, `bandwidth`,
            `ids`, `known_n`, `known_degree`, `max_rounds`, `time_limit`,
            `threads`, and `max_memory`, which holds for all threads until the
            call ends. `ids` may also give each node's ID, as `input` does.
            `verify=False` skips the check. `subset` is a path, some nodes, or
            True or False for each. `input` is a path, a mapping from nodes,
            or values in the order of `Graph.nodes`; for several columns, a
            mapping from their names to those. `output`, `coarse`, `trace`,
            `messages` (with `watch`), `node_costs`, `draw` and `replay` are
            paths to write. `per_node=True` counts each node's costs, and
            `loss`, `crash`, `crash_by`, `noise` and `patience` set faults;
            their figures are in the result's `record`.
    """
    converted, outcome = execute(algorithm, graph, options, with_record=True)
    if failure := outcome.failure():
        warn([f"verification failed: {failure}"])
    columns = _values.output_columns(outcome, converted._names)
    rounds, active, messages, bits, widest, verified, phases = outcome.counts()
    return Result(
        output_of(converted, outcome, columns), columns, rounds, active,
        messages, bits, widest, verified, [Phase(*phase) for phase in phases],
        json.loads(outcome.line()), outcome.summary().rstrip())
