"""Keywords' values, in the kinds that the extension takes and checks."""

from __future__ import annotations

import difflib
import numbers
import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Union

import numpy as np

from ._errors import InputError

Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]
Value = Union[bool, int, bytes]
Values = dict[str, Value]


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def path_text(name: str, path: Any) -> bytes:
    if not is_path(path):
        raise TypeError(f"{name} must be a path, not {type(path).__name__}")
    text = os.fsencode(path)
    if b"\0" in text:
        raise InputError(f"{name} has a null character")
    return text


def value_of(keyword: str, value: object) -> Value:
    """A number that is no 64-bit count goes as its text."""
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, (int, numbers.Integral)):
        number = int(value)
        return number if 0 <= number < 2**64 else b"%d" % number
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0").encode()
    if is_path(value):
        return path_text(keyword, value)
    raise TypeError(f"{keyword} cannot be a {type(value).__name__}")


def values_of(options: Mapping[str, object]) -> Values:
    """An option that is None keeps its default."""
    return {keyword: value_of(keyword, value)
            for keyword, value in options.items() if value is not None}


def suggestion(typed: str, names: Iterable[str]) -> str:
    close = difflib.get_close_matches(typed, list(names), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""


def refuse_unknown(owner: str, given: Iterable[str],
                   known: Collection[str]) -> None:
    for keyword in given:
        if keyword not in known:
            raise TypeError(f"{owner} has no option {keyword!r}"
                            + suggestion(keyword, known))
