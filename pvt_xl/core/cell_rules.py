"""What counts as a number, and why one call gives an error. The Python API and the worksheet share these rules."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.core.units import unit_system

if TYPE_CHECKING:
    from pvt_xl.core.correlation import Correlation


@dataclass(frozen=True)
class Problem:
    error: CellError
    reason: str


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


def first_problem(correlation: Correlation, cells: Mapping[str, object]) -> Problem | None:
    """Why these single values, `units` among them, give an error: the first bad one from the left, or the equation."""
    try:
        system, bad_units = unit_system(cells.get("units")), None
    except InputError as error:
        system, bad_units = "field", Problem(CellError.NOT_A_NUMBER, str(error))
    for name in correlation.parameters:
        if name == "units" and bad_units:
            return bad_units
        if name in correlation.used and (problem := _argument_problem(correlation, name, cells, system)):
            return problem
    inputs = {name: QUANTITIES[name].unit(system).to_field(as_float(cells.get(name))) for name in correlation.used}
    return _result_problem(correlation, {name: np.float64(value) for name, value in inputs.items()}, system)


def _argument_problem(correlation: Correlation, name: str, cells: Mapping[str, object], system: str) -> Problem | None:
    value, quantity, title = cells.get(name), QUANTITIES[name], name.upper()
    if is_blank(value):
        if name in correlation.required:
            return Problem(CellError.MISSING, f"{title} is blank; give the {quantity.label}")
        if name in SEPARATOR and correlation.pairs_separator and not all(is_blank(cells.get(x)) for x in SEPARATOR):
            return Problem(CellError.MISSING, f"{title} is blank; give both TSEP and PSEP, or neither")
        return None
    if not is_number(value):
        shown = f"the text {value[:40]!r}" if isinstance(value, str) else str(value)[:40]
        return Problem(CellError.NOT_A_NUMBER, f"{title} is {shown}; give a number")
    if not quantity.possible(quantity.unit(system).to_field(number := as_float(value))):
        return Problem(CellError.IMPOSSIBLE, f"{title} is {number:g}; it must be {quantity.requirement}")
    return None


def _result_problem(correlation: Correlation, inputs: Mapping[str, Any], system: str) -> Problem | None:
    result, quantity = float(correlation.program.carefully(inputs)), QUANTITIES[correlation.quantity]
    remedy = "check the inputs and their units, or use another correlation"
    if math.isnan(result):
        return Problem(CellError.IMPOSSIBLE, f"{correlation.program.reason(inputs)}; {remedy}")
    if not quantity.possible(result):
        unit = quantity.unit(system)
        amount = f"{unit.from_field(result):.4g} {unit}".strip()
        return Problem(CellError.IMPOSSIBLE, f"the equation gives an impossible {quantity.label}, {amount}; {remedy}")
    return None
