"""Exceptions and warnings."""

import os
import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of lockstep's own exceptions."""

    __module__ = "lockstep"


class InputError(Error, ValueError):
    """A graph, a file or an option's value is wrong."""

    __module__ = "lockstep"


class LimitError(Error, RuntimeError):
    """A limit was reached: of memory, of rounds, or of a 64-bit count."""

    __module__ = "lockstep"


class ModelError(Error, RuntimeError):
    """An algorithm broke a rule of the model, or gave a wrong answer."""

    __module__ = "lockstep"


def warn(messages: Iterable[str]) -> None:
    """Warns in the name of the first caller outside this package."""
    for message in messages:
        folder = os.path.dirname(__file__)
        frame, level = sys._getframe(), 1
        while (frame.f_back is not None
               and os.path.dirname(frame.f_code.co_filename) == folder):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, stacklevel=level)
