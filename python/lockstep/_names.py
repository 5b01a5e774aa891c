"""The caller's names for nodes, and the engine's indices.

The engine numbers the nodes by the rank of their labels' texts.
"""

from __future__ import annotations

import collections
import numbers
import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import plain_array
from ._errors import InputError

Indices = NDArray[np.int64]


class Names(Protocol):
    """In arrays of indices, -1 stands for no node."""

    @property
    def nodes(self) -> Sequence[Hashable]:
        """All nodes, in the caller's order."""

    def indices(self, what: str, nodes: Iterable[Any]) -> Indices:
        """The index of each. An error names the argument `what`."""

    def by_index(self, values: NDArray[Any]) -> NDArray[Any]:
        """Takes values in the caller's order."""

    def named(self, indices: Indices) -> Any:
        """The node at each index."""

    def members(self, indices: Indices) -> Any:
        """Those nodes, in the caller's order."""

    def per_node(self, values: Any) -> Any:
        """Takes values by index, and gives what a node can subscript."""


class Numbered:
    """The nodes 0 to n - 1, for which answers are arrays."""

    def __init__(self, count: int) -> None:
        self.nodes = range(count)

    def indices(self, what: str, nodes: Iterable[Any]) -> Indices:
        given = plain_array(what,
                            nodes if hasattr(nodes, "dtype") else list(nodes))
        if given.size and (given.dtype.kind not in "iu" or given.ndim != 1):
            raise TypeError(f"{what} must name nodes by integers, not by "
                            f"{given.dtype} of shape {given.shape}")
        if given.size and (given.min() < 0 or given.max() >= len(self.nodes)):
            wrong = given.min() if given.min() < 0 else given.max()
            raise InputError(f"{what}: the graph has no node {wrong}")
        return given.astype(np.int64)

    def by_index(self, values: NDArray[Any]) -> NDArray[Any]:
        return values

    def named(self, indices: Indices) -> Indices:
        return indices

    members = named

    def per_node(self, values: Any) -> Any:
        return values


class Labelled:
    """Nodes of any hashable kind, for which answers are lists and dicts."""

    def __init__(self, nodes: Iterable[Hashable], ranks: Indices) -> None:
        self.nodes = tuple(nodes)
        self._ranks = ranks
        self._places = np.argsort(ranks)
        self.rank_of = dict(zip(self.nodes, ranks.tolist()))

    def indices(self, what: str, nodes: Iterable[Any]) -> Indices:
        try:
            return np.array([self.rank_of[node] for node in nodes], np.int64)
        except KeyError as missing:
            raise InputError(f"{what}: the graph has no node "
                             f"{missing.args[0]!r}") from None

    def by_index(self, values: NDArray[Any]) -> NDArray[Any]:
        return values[self._places]

    def named(self, indices: Indices) -> list[Hashable]:
        places = np.where(indices < 0, -1, self._places[indices])
        return [self.nodes[place] if place >= 0 else None
                for place in places.tolist()]

    def members(self, indices: Indices) -> list[Hashable]:
        return self.named(self._ranks[np.sort(self._places[indices])])

    def per_node(self, values: Any) -> dict[Hashable, Any]:
        if isinstance(values, np.ndarray):
            values = [None if value == -1 and values.dtype.kind != "f"
                      or value != value else value
                      for value in values.tolist()]
        return {node: values[rank] for node, rank in self.rank_of.items()}


_ADDRESS = re.compile(r" at 0x[0-9a-f]+")


def _text(label: object, nested: bool = False) -> str:
    """As `str`, without what differs between processes or NumPy versions."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, str):
        return repr(label) if nested else label
    if isinstance(label, numbers.Number):
        return str(label)
    if type(label) is tuple:
        parts = ", ".join(_text(part, True) for part in label)
        return f"({parts},)" if len(label) == 1 else f"({parts})"
    if isinstance(label, frozenset):
        parts = ", ".join(sorted(_text(part, True) for part in label))
        return f"frozenset({{{parts}}})" if label else "frozenset()"
    return _ADDRESS.sub("", repr(label) if nested else str(label))


def rank(nodes: Sequence[Hashable]) -> tuple[Labelled, _core.Labels]:
    """Ranks the nodes as a file with their texts would.

    Of nodes with one text, such as 1 and "1", the later get a suffix.
    """
    texts = [_text(node).encode(errors="backslashreplace") for node in nodes]
    taken = set(texts)
    if len(taken) < len(texts):
        seen: collections.Counter[bytes] = collections.Counter()
        for place, text in enumerate(texts):
            seen[text] += 1
            if seen[text] > 1:
                texts[place] += b" #%d" % seen[text]
                while texts[place] in taken:
                    texts[place] += b"'"
                taken.add(texts[place])
    labels, ranks = _core.rank_labels(texts)
    return Labelled(nodes, indices_from(ranks)), labels


def names_of(graph: _core.Graph) -> Names:
    """A file's labels, as integers if all of them print back as they were."""
    count = graph.nodes()
    if graph.is_numbered():
        return Numbered(count)
    texts = [graph.label(node).decode(errors="surrogateescape")
             for node in range(count)]
    integer = re.compile(r"0|-?[1-9][0-9]{0,99}")
    whole = all(map(integer.fullmatch, texts))
    return Labelled(map(int, texts) if whole else texts, np.arange(count))


def indices_from(data: bytearray) -> Indices:
    """Reads 32-bit numbers, of which the largest stands for none."""
    indices = np.frombuffer(data, np.uint32).astype(np.int64)
    indices[indices == 0xFFFFFFFF] = -1
    return indices
