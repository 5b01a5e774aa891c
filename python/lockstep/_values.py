"""Values for each node, on their way into a run and out of it."""

from __future__ import annotations

import itertools
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import only_column, plain_array
from ._errors import InputError
from ._names import Indices, Names, indices_from


def _in_order(what: str, values: Any, names: Names) -> tuple[Any, Indices]:
    """The values as a sequence, and where in it each index has its own."""
    count = len(names.nodes)
    values = only_column(what, values)
    views = sys.modules.get("networkx.classes.reportviews")
    if views and isinstance(values, (views.DiDegreeView, views.NodeDataView)):
        values = dict(values)  # Such as G.degree, which yields pairs.
    if not hasattr(values, "keys"):
        iterable: bool = np.iterable(values)
        if not iterable or isinstance(values, (str, bytes, set, frozenset)):
            raise TypeError(f"{what} must be a sequence or a mapping, not "
                            + type(values).__name__)
        values = (plain_array(what, values) if hasattr(values, "dtype")
                  else list(values))
        if len(values) != count:
            raise InputError(f"{what} has {len(values)} values, but the graph "
                             f"has {count} nodes")
        return values, names.by_index(np.arange(count))
    keys = names.indices(what, values.keys())
    places = np.full(count, -1)
    places[keys] = np.arange(len(keys))
    if (places < 0).any():
        node = names.nodes[names.by_index(np.arange(count))[places.argmin()]]
        raise InputError(f"{what} has no value for node {node!r}")
    if len(keys) != count:
        raise InputError(f"{what} names a node more than once")
    if hasattr(getattr(values, "dtype", None), "numpy_dtype"):
        return plain_array(what, values), places
    return [value for _, value in values.items()], places


def node_column(what: str, values: Any, names: Names) -> Indices:
    """Takes a node for each node. None, or in an array -1, is no node."""
    values, places = _in_order(what, values, names)
    if isinstance(names.nodes, range):
        if not hasattr(values, "dtype"):
            values = [-1 if value is None else value for value in values]
        values = np.asarray(values)
        present = values != -1
        nodes = values[present]
    else:
        present = np.array([value is not None for value in values], bool)
        nodes = itertools.compress(values, present)
    if present.shape != places.shape:
        raise InputError(f"{what} must have one node for each node")
    indices = np.full(len(places), -1)
    indices[present] = names.indices(what, nodes)
    return indices[places]


def _would_round(values: Any, array: NDArray[Any]) -> bool:
    if array.dtype.kind in "iu" and array.size:
        return max(int(array.max()), -int(array.min())) > 2**53
    return isinstance(values, list) and any(
        isinstance(value, (int, np.integer)) and abs(int(value)) > 2**53
        for value in values)


def column(what: str, kind: str, values: Any, names: Names) -> NDArray[Any]:
    """Takes one value per node, and gives them as the engine does."""
    if kind in ("id", "port"):
        return node_column(what, values, names).astype(np.uint64)
    values, places = _in_order(what, values, names)
    array = np.asarray(values)
    if array.dtype.kind == "f" and kind == "whole" and isinstance(
            values, list) and all(type(value) is int and 0 <= value < 2**64
                                  for value in values):
        array = np.array(values, np.uint64)  # Some are 2^63 or more.
    if array.size and array.dtype.kind not in (
            "biuf" if kind == "real" else "biu"):
        raise TypeError(f"{what} must be {kind} numbers, not {array.dtype}")
    if array.shape[1:] == (1,):  # As SciPy's sums of rows are.
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(f"{what} must have one number for each node, not "
                         f"the shape {array.shape}; make a dict of pairs")
    if kind == "whole" and array.size and array.min() < 0:
        raise InputError(f"{what} has the negative number {array.min()}")
    if kind == "real" and _would_round(values, array):
        raise InputError(f"{what} has integers beyond 2^53, which would be "
                         "rounded; give their ranks, or floats")
    return array.astype(np.float64 if kind == "real" else np.uint64)[places]


def columns(what: str, kinds: Mapping[str, str], given: Any,
            names: Names) -> list[NDArray[Any]]:
    """Takes the values of the only column, or a mapping from column names."""
    if len(kinds) == 1:
        (kind,) = kinds.values()
        return [column(what, kind, given, names)]
    if not hasattr(given, "keys") or not set(kinds) <= set(given.keys()):
        raise InputError(f"{what} must map each of {list(kinds)} to values")
    return [column(f"{what} {name!r}", kind, given[name], names)
            for name, kind in kinds.items()]


def ids(given: Any, names: Names) -> NDArray[np.uint32]:
    numbers = column("ids", "whole", given, names)
    if numbers.size and numbers.max() >= 2**32 - 1:
        raise InputError(f"ids must be below 2^32 - 1, not {numbers.max()}")
    return numbers.astype(np.uint32)


def _is_flag(value: object) -> bool:
    return isinstance(value, (bool, np.bool_))


def subset(given: Any, names: Names,
           what: str = "subset") -> NDArray[np.uint32]:
    """Takes nodes, or True or False for each node."""
    if not isinstance(given, Iterable):
        raise TypeError(f"{what} must be a path or some nodes, not "
                        + type(given).__name__)
    given = only_column(what, given)
    if hasattr(given, "dtype"):
        flags = plain_array(what, given).dtype == np.dtype(bool)
    elif isinstance(given, Mapping) and not isinstance(given, Set):
        # NetworkX's G.nodes is both, and means its keys.
        if not (flags := all(map(_is_flag, given.values()))):
            raise TypeError(f"{what} must map each node to True or False; for "
                            f"its keys, give list({what})")
    else:
        given = list(given)
        flags = bool(given) and all(map(_is_flag, given))
    if flags:
        indices = np.flatnonzero(column(what, "whole", given, names))
        return indices.astype(np.uint32)
    if (len(given) == len(names.nodes) > 2 and np.isscalar(next(iter(given)))
            and all(node in (0, 1) for node in given)):
        raise InputError(f"{what} has a 0 or 1 for each node; if they are "
                         "flags, make them True and False")
    return names.indices(what, given).astype(np.uint32)


def _numbers(kind: str, data: bytearray) -> NDArray[Any]:
    if kind == "real":
        reals = np.frombuffer(data, np.float64)
        return np.where(np.isfinite(reals), reals, np.nan)
    if kind == "number":
        return indices_from(data)
    signed = np.frombuffer(data, np.int64)
    if (signed >= -1).all():
        return signed
    exact = np.frombuffer(data, np.uint64).astype(object)
    exact[signed == -1] = -1
    return exact


def output_columns(outcome: _core.Outcome | _core.OutputBytes,
                   names: Names) -> dict[str, Any]:
    return {name: names.per_node(names.named(indices_from(data))
                                 if kind == "node" else _numbers(kind, data))
            for name, kind, data in outcome.columns()}
