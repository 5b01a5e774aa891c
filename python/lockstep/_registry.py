"""What each algorithm takes."""

from __future__ import annotations

import dataclasses
import functools
import json
from typing import Any

from . import _core
from ._errors import InputError
from ._options import suggestion

# In the order of InputColumn::Kind and of WeightKind.
COLUMN_KINDS = ("whole", "real", "id", "port")
WEIGHT_KINDS = (None, "whole", "real")


@dataclasses.dataclass(frozen=True)
class Algorithm:
    """An algorithm, as `lockstep list` describes it."""

    name: str
    summary: str
    guarantee: str
    #: By keyword: `help`, `type`, `default`, and any bounds or choices.
    parameters: dict[str, dict[str, Any]]
    #: The kind of each column of `input`: whole, real, id or port.
    inputs: dict[str, str]
    takes_subset: bool
    #: The kind of weights that it needs, whole or real, if any.
    weights: str | None


def algorithms() -> dict[str, Algorithm]:
    """Returns every registered algorithm, by name."""
    return {
        name: Algorithm(
            name, summary, guarantee,
            {parameter["name"].replace("-", "_"): parameter
             for parameter in map(json.loads, parameters)},
            {column: COLUMN_KINDS[kind] for column, kind in columns},
            takes_subset, WEIGHT_KINDS[weights])
        for name, summary, guarantee, parameters, columns, takes_subset,
        weights in _core.registered()}


_registered = functools.cache(algorithms)


def find(name: str) -> Algorithm:
    if name not in _registered():
        raise InputError(f"unknown algorithm {name!r}"
                         + suggestion(name, _registered()))
    return _registered()[name]
