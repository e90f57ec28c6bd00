"""Cell values as floats, so that numpy can calculate a whole column at once.

An error is NaN. Text, FALSE, TRUE and a blank are codes above every number, in Excel's sort order. A result is one
float or bool, or an array with three axes: the row that is being filled, then the rows and columns of a range.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

EMPTY_TEXT, FALSE, TRUE, BLANK = 2.0**1015, 2.0**1017, 2.0**1018, 2.0**1019
_TEXT_STEP = EMPTY_TEXT / 2**32


class Texts:
    """Gives each text of one workbook its code."""

    def __init__(self) -> None:
        self._texts, self._codes = [""], {"": EMPTY_TEXT}

    def encode(self, cell: Any) -> float:
        if isinstance(cell, str):
            if cell not in self._codes:
                self._codes[cell] = EMPTY_TEXT + len(self._texts) * _TEXT_STEP
                self._texts.append(cell)
            return self._codes[cell]
        if cell is None or isinstance(cell, bool | np.bool_):
            return BLANK if cell is None else TRUE if cell else FALSE
        return float(cell) if cell < EMPTY_TEXT else math.nan

    def decode(self, code: float) -> Any:
        """A number, text, a bool, None for a blank, or "#N/A" for an error."""
        if code < EMPTY_TEXT:
            return code
        if code < FALSE:
            return self._texts[round((code - EMPTY_TEXT) / _TEXT_STEP)]
        return None if code == BLANK else code == TRUE if code == code else "#N/A"


def coded(value: Any) -> Any:
    """Comparisons give bools, which become codes only where they are mixed with other values."""
    if isinstance(value, np.ndarray):
        return np.where(value, TRUE, FALSE) if value.dtype == bool else value
    return (TRUE if value else FALSE) if isinstance(value, bool | np.bool_) else value


def numeric(value: Any) -> Any:
    """As arithmetic takes a value: TRUE is 1, FALSE and a blank are 0, and text is an error."""
    if not isinstance(value, np.ndarray):
        return np.float64(value if value < EMPTY_TEXT else value == TRUE if value >= FALSE else math.nan)
    if value.dtype == bool:
        return value.astype(np.float64)
    numbers = np.where(value < EMPTY_TEXT, value, np.nan)
    return np.where(value >= FALSE, value == TRUE, numbers) if (value >= FALSE).any() else numbers


def finite(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.where(np.abs(value) < EMPTY_TEXT, value, np.nan)
    return value if abs(value) < EMPTY_TEXT else math.nan


def by_row(*values: Any) -> Any:
    """All the cells of these values, in a line for each row that is being filled."""
    lines = [np.reshape(coded(x), (len(x) if np.ndim(x) else 1, -1)) for x in values]
    count = max(map(len, lines))
    return lines[0] if len(lines) == 1 else np.hstack([np.broadcast_to(x, (count, x.shape[1])) for x in lines])


def per_row(results: Any) -> Any:
    """The value that has one result for each row that is being filled."""
    return results[0] if len(results) == 1 else np.reshape(results, (-1, 1, 1))
