"""All that a node program can see and do."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, NoReturn

import numpy as np

from . import _core
from ._errors import ModelError


class Knowledge(NamedTuple):
    """What every node knows before the first round."""

    #: An upper bound on n, and on the range of IDs.
    nodes: int
    max_degree: int
    id_bits: int
    #: Bits per edge, direction and round; None if unlimited.
    bandwidth: int | None
    max_weight: int


class Layout:
    """A message's fields as bytes, with the first field lowest."""

    def __init__(self, widths: int | Sequence[int]) -> None:
        self._single = not isinstance(widths, Sequence)
        self._widths = [operator.index(width) for width in (
            widths if isinstance(widths, Sequence) else [widths])]
        self.bits = max(1, sum(self._widths))
        if min(self._widths, default=0) < 0 or self.bits >= 2**32:
            raise ModelError("widths must not be negative, and must add up "
                             f"to less than 2^32; they are {widths}")

    def pack(self, message: Any, node: Node) -> bytes:
        fields = (message,) if self._single else message
        if (not isinstance(fields, (tuple, list))
                or len(fields) != len(self._widths)):
            node._fail(f"sends {message!r}, but a message is a tuple of "
                       f"{len(self._widths)} fields")
        packed = offset = 0
        for field, width in zip(fields, self._widths):
            value = node._whole(field, "sends")
            if value.bit_length() > width:
                node._fail(f"puts the value {value} in a field of {width} "
                           "bits")
            packed |= value << offset
            offset += width
        return packed.to_bytes((self.bits + 7) // 8, "little")

    def unpack(self, data: bytes) -> Any:
        packed = int.from_bytes(data, "little")
        if self._single:
            return packed
        fields = []
        for width in self._widths:
            fields.append(packed & ((1 << width) - 1))
            packed >>= width
        return tuple(fields)


class Turn:
    """What a node has for one step, and what it asks for in that step."""

    __slots__ = ("layout", "random", "sends", "alarms", "has_output", "halts",
                 "wakes_in")

    def __init__(self, layout: Layout, random: _core.RandomStream) -> None:
        self.layout = layout
        self.random = random
        self.sends: list[tuple[int | None, bytes]] = []
        self.alarms: list[int] = []
        self.has_output = self.halts = False
        self.wakes_in: int | None = None


#: The inbox of every node between its steps.
NO_MAIL: list[tuple[int, Any]] = []


class Node:
    """One node, as its program's `step` receives it.

    Attributes:
        id: Unique, and below `known.nodes`.
        degree: The number of its edges, whose ports are 0 to degree - 1.
        known: What all nodes know.
        step: From 0 in each phase. A step is one round, unless the phase
            fragments.
        inbox: The (port, message) pairs that were sent in the step before.
        in_subset: Whether the run's `subset` has it.
        input: Its own values, by the names in the program's `inputs`. The
            port to itself is -1.
        weights: Those of its edges, by port.
    """

    def __init__(self, id: int, degree: int, known: Knowledge, in_subset: bool,
                 input: dict[str, Any], weights: Sequence[float],
                 output_kind: str) -> None:
        self.id = id
        self.degree = degree
        self.known = known
        self.step = 0
        self.inbox = NO_MAIL
        self.in_subset = in_subset
        self.input = input
        self.weights = weights
        self._output_kind = output_kind
        self._output: Any = {"set": False, "edges": frozenset()}.get(
            output_kind)
        self._turn: Turn | None = None  # Only in a step.

    __slots__ = (
        "id", "degree", "known", "step", "inbox", "in_subset", "input",
        "weights", "_output_kind", "_output", "_turn")

    def _fail(self, what: str) -> NoReturn:
        raise ModelError(
            f"step {self.step}: the node with ID {self.id} {what}")

    def _in_step(self) -> Turn:
        if self._turn is None:
            self._fail("is used outside its own step")
        return self._turn

    def _whole(self, value: Any, verb: str, below: int | None = None) -> int:
        try:
            number = operator.index(value)
        except TypeError:
            number = -1
        if number < 0 or (below is not None and number >= below):
            self._fail(f"{verb} {value!r}, which is no whole number from 0"
                       + ("" if below is None else f" to {below - 1}"))
        return number

    def broadcast(self, message: Any = ()) -> None:
        """Sends on every port. A port carries one message per step."""
        turn = self._in_step()
        turn.sends.append((None, turn.layout.pack(message, self)))

    def send(self, port: int, message: Any = ()) -> None:
        turn = self._in_step()
        turn.sends.append((self._whole(port, "sends on port", self.degree),
                           turn.layout.pack(message, self)))

    def wake_at(self, step: int) -> None:
        """Sets an alarm for a later step. Mail still wakes the node."""
        self._in_step().alarms.append(
            self._whole(step, "sets an alarm for", 2**64))

    def sleep_until(self, step: int) -> None:
        """Turns the node off after this step, until a later one.

        It then runs with an empty inbox. Mail that is sent to it from this
        step until then is counted and lost, and its alarms in between pass.
        """
        self._in_step().wakes_in = self._whole(step, "sleeps until", 2**64)

    def halt(self) -> None:
        """Makes this the node's last step in the phase."""
        self._in_step().halts = True

    @property
    def output(self) -> Any:
        """The node's part of the output, of the kind that `outputs` says.

        If an assignment changes it, the run lasts at least until now.
        """
        return self._output

    @output.setter
    def output(self, value: Any) -> None:
        turn = self._in_step()
        kind = self._output_kind
        if kind == "set":
            if not isinstance(value, (bool, np.bool_)):
                self._fail(f"outputs {value!r}, but a set takes True or "
                           "False; see the program's `outputs`")
            value = bool(value)
        elif kind == "edges":
            if not isinstance(value, Iterable):
                self._fail(f"outputs {value!r}, and not a list of ports")
            value = frozenset(self._whole(port, "outputs port", self.degree)
                              for port in value)
        elif value is not None and kind == "real":
            value = float(value)
        elif value is not None and not (kind == "port" and value == -1):
            value = self._whole(value, "outputs", {
                "whole": 2**64 - 1, "id": min(self.known.nodes, 2**32 - 1),
                "port": self.degree}[kind])
        turn.has_output |= value != self._output
        self._output = value

    def confirm_output(self) -> None:
        """Says that the output stays, which the node could not know sooner."""
        self._in_step().has_output = True

    def random_bits(self, width: int) -> int:
        """Returns that many uniform bits of the node's own random stream."""
        stream, bits = self._in_step().random, 0
        for done in range(0, self._whole(width, "draws bits:"), 64):
            bits |= stream.bits(min(64, width - done)) << done
        return bits

    def random_below(self, bound: int) -> int:
        """Returns 0 to bound - 1, for a bound below 2^64."""
        if not self._whole(bound, "draws below", 2**64):
            self._fail("draws below 0")
        return self._in_step().random.below(operator.index(bound))

    def chance(self, probability: float) -> bool:
        """Returns True with that probability; from 1 on, always."""
        return self._in_step().random.chance(probability)
