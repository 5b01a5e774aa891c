"""Other libraries' arrays, as plain NumPy ones."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError


def plain_array(what: str, values: Any) -> NDArray[Any]:
    """As `np.asarray`, but a value that is marked as missing is an error.

    pandas' nullable types then become NumPy's own, and not objects.
    """
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise InputError(f"{what} has masked values")
    if not hasattr(values, "isna"):
        return np.asarray(values)
    types = (list(values.dtypes) if hasattr(values, "columns")
             else [values.dtype])
    if not any(hasattr(each, "numpy_dtype") for each in types):
        return np.asarray(values)
    if np.asarray(values.isna()).any():
        raise InputError(f"{what} has missing values")
    plain: NDArray[Any] = values.to_numpy(np.result_type(
        *(getattr(each, "numpy_dtype", each) for each in types)))
    return plain


def only_column(what: str, values: Any) -> Any:
    """The Series of a DataFrame with one column. Anything else stays."""
    if not hasattr(values, "columns") or not hasattr(values, "iloc"):
        return values
    if len(values.columns) != 1:
        raise InputError(f"{what} must be one column, but the DataFrame has "
                         f"{len(values.columns)}")
    return values.iloc[:, 0]
