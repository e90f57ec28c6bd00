"""What counts as a number or a blank. The Python API and the worksheet functions share these rules."""

from __future__ import annotations

import math
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pvt_xl.core.evaluation import Floats


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def is_blank(value: Any) -> bool:
    if isinstance(value, str):
        return not value
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
        return True
    return is_number(value) and bool(value != value)


def as_float(value: Any) -> float:
    """NaN for a blank, and infinity, which no quantity allows, for anything else that is not a number."""
    if is_blank(value):
        return math.nan
    try:
        return float(value) if is_number(value) else math.inf
    except OverflowError:
        return math.inf


def as_floats(values: Any) -> Floats:
    """:func:`as_float` over an array-like. Numpy alone would read True as 1 and "35" as 35."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, as_floats(values.data))
    if hasattr(values, "__array__") and (array := np.asarray(values)).dtype.kind in "fiu":
        return array.astype(np.float64, copy=False)
    if isinstance(values, list | tuple) and set(map(type, values)) <= {float}:
        return np.array(values, dtype=np.float64)
    cells = np.asarray(values, dtype=object)
    return np.array([as_float(cell) for cell in cells.flat], dtype=np.float64).reshape(cells.shape)


def formatted(form: str, numbers: Floats) -> NDArray[np.object_]:
    """Each number as text in a %-format. Fixed text can be added to the result with +."""
    return np.array((f"{form}\0" * len(numbers) % tuple(numbers.tolist())).split("\0")[:-1], dtype=object)
