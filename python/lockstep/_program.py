"""Node programs as Python classes."""

from __future__ import annotations

import inspect
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError, ModelError
from ._graph import Graph
from ._node import NO_MAIL, Knowledge, Layout, Node, Turn
from ._registry import COLUMN_KINDS, WEIGHT_KINDS, Algorithm
from ._roles import PhasePlan, evidence_of, method_name

_OUTPUT_KINDS = ("set", "edges", *COLUMN_KINDS)
_NO_NUMBER = 2**32 - 1  # Column::kNone.
_OWN_PORT = 2**32 - 2  # Column::kSelf.


class Program:
    """The base of a node program. Each node gets an instance, for its state.

    `__init__` takes no arguments. `widths`, `budget` and `guarantee` are asked
    once, of an instance that belongs to no node. So are the methods that are
    marked with `@lockstep.phases`, `@lockstep.figures` and
    `@lockstep.verifier`. A subclass may set:

    Attributes:
        parameters: Keywords of `run` with their defaults. They become
            attributes of each instance.
        outputs: What `node.output` is. "set": True for a member. "edges": a
            list of ports; both ends must give an edge. "whole" or "real": a
            number. "id": a node's ID. "port": the port to a node, or -1 for
            itself. In the last four, None is no value.
        inputs: The name of each column of `input`, with its kind: "whole",
            "real", "id" or "port".
        weights: "whole" or "real", if it needs the edges' weights.
        takes_subset: Whether it heeds `node.in_subset`.
        fragment: Whether a message may exceed the bandwidth. Every step then
            takes as many rounds as one needs.
    """

    __module__ = "lockstep"

    parameters: ClassVar[Mapping[str, Any]] = {}
    outputs: ClassVar[
        Literal["set", "edges", "whole", "real", "id", "port"]] = "set"
    inputs: ClassVar[Mapping[str, str]] = {}
    weights: ClassVar[Literal["whole", "real", None]] = None
    takes_subset: ClassVar[bool] = False
    fragment: ClassVar[bool] = False

    def widths(self, known: Knowledge) -> int | Sequence[int]:
        """Returns the bits of a message: of one number, or of each of a tuple.

        Numbers are whole and not negative. The empty tuple costs one bit.
        """
        return ()

    def budget(self, known: Knowledge) -> int | None:
        """Returns the last step, which only receives.

        Without one, every node must halt.
        """
        return None

    def guarantee(self, known: Knowledge) -> tuple[int, int]:
        """Override it to have a set verified.

        Returns the least distance between members, and the most from any node
        to one.
        """
        raise NotImplementedError

    def step(self, node: Node) -> None:
        """Runs in step 0, and then when the node has mail or an alarm."""
        raise NotImplementedError(f"{type(self).__name__} has no step")


def _plain(name: str, value: Any) -> Any:
    """A parameter or a figure, as a record can hold it."""
    value = value.item() if isinstance(value, np.generic) else value
    if value is not None and not isinstance(value, (int, float, str)):
        raise TypeError(f"{name} must be a number, a text or None, not "
                        + type(value).__name__)
    if isinstance(value, int) and abs(value) >= 2**64:
        raise InputError(f"{name} does not fit in 64 bits")
    return value


def _place_among(kinds: Sequence[Any], what: str, kind: object) -> int:
    if kind not in kinds:
        raise ModelError(f"{what} must be one of {kinds}, not {kind!r}")
    return kinds.index(kind)


def _count(what: str, value: int) -> int:
    if not 0 <= operator.index(value) < 2**64:
        raise ModelError(f"{what} must be from 0 to 2^64 - 1, not {value}")
    return operator.index(value)


def _check_step(name: str, step: Callable[..., None]) -> None:
    if inspect.isgeneratorfunction(step) or inspect.iscoroutinefunction(step):
        raise ModelError(f"{name} must return, not yield or await: it is "
                         "called anew in each step")


def _own_step(program: Program, node: Node) -> None:
    program.step(node)  # An instance may have replaced it.


class Driver:
    """A program with its parameters, as native/programs.cc calls it."""

    #: Gives the graph and an output as the caller of `run` knows them.
    show: Callable[[_core.OutputBytes], tuple[Graph, Any]]

    def __init__(self, program: type[Program],
                 options: Mapping[str, Any]) -> None:
        self._program = program
        self.name = program.__name__
        _check_step(f"{self.name}.step", program.step)
        self._phases = method_name(program, "phases")
        self._figures = method_name(program, "figures")
        self._verifier = method_name(program, "verifier")
        self.has_verifier = self._verifier is not None
        self.parameters = {name: _plain(name, options.get(name, default))
                           for name, default in program.parameters.items()}
        self.takes_subset = bool(program.takes_subset)
        self.output_kind = program.outputs
        _place_among(_OUTPUT_KINDS, "outputs", program.outputs)
        self.weight_kind = _place_among(WEIGHT_KINDS, "weights",
                                        program.weights)
        self.column_kinds = [
            (name, _place_among(COLUMN_KINDS, f"the input {name!r}", kind))
            for name, kind in program.inputs.items()]
        self.has_guarantee = program.guarantee is not Program.guarantee
        if self.has_guarantee and program.outputs != "set":
            raise ModelError("only a set can have a guarantee")
        self.about = Algorithm(
            self.name, program.__doc__ or "", "",
            {name: {"type": "any"} for name in self.parameters},
            dict(program.inputs), self.takes_subset, program.weights)

    def _instance(self) -> Program:
        instance = self._program.__new__(self._program)
        if self.parameters:  # Or every node would have a dict for nothing.
            vars(instance).update(self.parameters)
        self._program.__init__(instance)
        return instance

    def guarantee(self, known: tuple[Any, ...]) -> tuple[int, int]:
        apart, near = self._instance().guarantee(Knowledge(*known))
        return _count("a guarantee", apart), _count("a guarantee", near)

    def begin(self, known: tuple[Any, ...]) -> None:
        self._known = Knowledge(*known)
        self._programs: list[Program] = []
        self._nodes: list[Node] = []
        self._common = self._instance()
        self._plans = self._plan(self._common)
        self._namesakes: Counter[str] = Counter()

    def _plan(self, common: Program) -> Iterator[PhasePlan]:
        if self._phases is None:
            return iter([PhasePlan(
                self.name, _own_step, common.widths(self._known),
                common.budget(self._known), common.fragment)])
        plans = getattr(common, self._phases)(self._known)
        if isinstance(plans, PhasePlan) or not isinstance(plans, Iterable):
            raise ModelError(f"{self.name}.{self._phases} must yield its "
                             f"phases, but returns {plans!r}")
        return iter(plans)

    def next_phase(self) -> tuple[str, int, int, int | None, bool] | None:
        """Returns its name, how many phases before it had that name, its bits,
        its budget and whether it fragments."""
        try:
            plan = next(self._plans)
        except StopIteration:
            return None
        if not isinstance(plan, PhasePlan):
            raise ModelError(f"a phase is a lockstep.PhasePlan, not {plan!r}")
        if not isinstance(plan.name, str):
            raise ModelError(f"a phase's name is a text, not {plan.name!r}")
        self._step: Any = plan.step
        if inspect.ismethod(plan.step) and plan.step.__self__ is self._common:
            self._step = plan.step.__func__
        if not inspect.isfunction(self._step):
            raise ModelError(f"the step of phase {plan.name!r} must be a "
                             f"method of {self.name}, not {plan.step!r}")
        _check_step(f"the step of phase {plan.name!r}", self._step)
        self._layout = Layout(plan.widths)
        self._namesakes[plan.name] += 1
        return (plan.name, self._namesakes[plan.name] - 1, self._layout.bits,
                None if plan.budget is None
                else _count("a budget", plan.budget), bool(plan.fragment))

    def start(self, index: int, id: int, degree: int, in_subset: bool,
              cells: list[Any], weights: list[float]) -> None:
        assert index == len(self._nodes)
        input = {name: -1 if kind == "port" and cell == _OWN_PORT else cell
                 for (name, kind), cell in zip(self.about.inputs.items(),
                                               cells)}
        self._programs.append(self._instance())
        self._nodes.append(Node(id, degree, self._known, in_subset, input,
                                weights if self.about.weights else (),
                                self.output_kind))

    def step(
        self, index: int, step: int, inbox: list[tuple[int, bytes]],
        random: _core.RandomStream,
    ) -> tuple[list[tuple[int | None, bytes]], list[int], bool, bool,
               int | None]:
        node, layout = self._nodes[index], self._layout
        node.step = step
        node.inbox = [(port, layout.unpack(data)) for port, data in inbox]
        node._turn = turn = Turn(layout, random)
        try:
            self._step(self._programs[index], node)
        except Exception as error:
            if hasattr(error, "add_note"):  # From Python 3.11.
                error.add_note(f"in step {step} of the node with ID {node.id}")
            raise
        finally:
            # Whatever outlives the step makes the garbage collector walk over
            # all nodes again and again.
            node._turn, node.inbox = None, NO_MAIL
        return (turn.sends, turn.alarms, turn.has_output, turn.halts,
                turn.wakes_in)

    def figures(self) -> dict[str, Any]:
        if self._figures is None:
            return {}
        figures = getattr(self._common, self._figures)(self._programs)
        if not isinstance(figures, Mapping):
            raise ModelError(f"{self.name}.{self._figures} must return a "
                             f"mapping from names to values, not {figures!r}")
        taken = ("size", *(("independence", "domination")
                           if self.has_guarantee else ()))
        for name in figures:
            if not isinstance(name, str) or name in taken:
                raise ModelError(f"{name!r} cannot name a figure: it must be a "
                                 f"text, and none of {taken}")
        return {name: _plain(name, value) for name, value in figures.items()}

    def verify(self, output: _core.OutputBytes) -> str:
        """Returns what is wrong, or an empty text."""
        assert self._verifier is not None
        failure = getattr(self._common, self._verifier)(
            evidence_of(*self.show(output), self._nodes))
        if failure is None:
            return ""
        if not isinstance(failure, str) or not failure:
            raise ModelError(f"{self.name}.{self._verifier} must return None, "
                             "or a text that says what is wrong, not "
                             + repr(failure))
        return failure

    def finish(self) -> NDArray[Any]:
        nodes = self._nodes
        values = [node.output for node in nodes]
        if self.output_kind == "set":
            return np.flatnonzero(values).astype(np.uint32)
        if self.output_kind == "edges":
            return np.array([port in node.output for node in nodes
                             for port in range(node.degree)], bool)
        if self.output_kind == "real":
            return np.array(values, np.float64)
        if self.output_kind == "whole":
            return np.array([2**64 - 1 if value is None else value
                             for value in values], np.uint64)
        return np.array([{None: _NO_NUMBER, -1: _OWN_PORT}.get(value, value)
                         for value in values], np.uint32)
