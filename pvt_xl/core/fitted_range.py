"""Whether inputs lie inside the range that a correlation was fitted on: inside, outside or unknown."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES

RANGE_TOLERANCE = 1e-9
"""Relative slack on a limit, so that a value on the limit stays inside after a unit conversion."""


def input_limits(correlation: Correlation) -> dict[str, tuple[float, float]]:
    """The known limits of the inputs that the equation uses, in field units. Empty means that the range is unknown."""
    return {name: correlation.fitted_on[name] for name in correlation.used if name in correlation.fitted_on}


def widened(limits: tuple[float, float]) -> tuple[float, float]:
    low, high = limits
    return low - abs(low) * RANGE_TOLERANCE, high + abs(high) * RANGE_TOLERANCE


def _as_evaluated(correlation: Correlation, inputs: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    values = {name: np.asarray(inputs.get(name, np.nan), dtype=np.float64) for name in correlation.used}
    if correlation.ranked and correlation.quantity == "rs" and "p" in values and "pb" in values:
        values["p"] = np.where(values["pb"] < values["p"], values["pb"], values["p"])
    return values


def outside_range(correlation: Correlation, inputs: Mapping[str, ArrayLike]) -> Mask:
    """True for rows, in field units, with an input beyond a known limit or in a known gap. A blank is not outside."""
    values = _as_evaluated(correlation, inputs)
    outside = np.zeros(np.broadcast_shapes(*(np.shape(inputs[x]) for x in correlation.parameters if x in inputs)), bool)
    for name, limits in input_limits(correlation).items():
        low, high = widened(limits)
        outside |= (values[name] < low) | (values[name] > high)
    for gap in correlation.gaps:
        outside |= (values[gap.argument] >= gap.low) & (values[gap.argument] <= gap.high)
    return outside


def remarks_by_row(correlation: Correlation, columns: Mapping[str, Floats], system: str) -> list[list[str]]:
    """For each row (in field units), one phrase in `system`'s units for each input that is outside."""
    values = _as_evaluated(correlation, columns)
    remarks: list[list[str]] = [[] for _ in next(iter(columns.values()))]
    for name, limits in input_limits(correlation).items():
        low, high = widened(limits)
        shown, fitted = QUANTITIES[name].unit(system).from_field(values[name]), limits_text(name, limits, system)
        for side, beyond in (("below", values[name] < low), ("above", values[name] > high)):
            for row in np.flatnonzero(beyond).tolist():
                remarks[row].append(f"{name.upper()} {shown[row]:.5g} is {side} the fitted range, {fitted}")
    for gap in correlation.gaps:
        for row in np.flatnonzero((values[gap.argument] >= gap.low) & (values[gap.argument] <= gap.high)).tolist():
            remarks[row].append(gap.reason)
    return remarks


def range_remarks(correlation: Correlation, inputs: Mapping[str, float], system: str = "field") -> list[str]:
    """:func:`remarks_by_row` for a single row."""
    [remarks] = remarks_by_row(correlation, {name: np.array([value]) for name, value in inputs.items()}, system)
    return remarks


def limits_text(name: str, limits: tuple[float, float], system: str = "field") -> str:
    """Such as "100 to 258 degF"."""
    quantity = QUANTITIES[name]
    unit = quantity.unit(system)
    low, high = (f"{unit.from_field(float(limit)):.6g}" for limit in limits)
    return f"{low} to {high}" if quantity.dimension.endswith("gravity") else f"{low} to {high} {unit}".strip()


def range_text(correlation: Correlation, system: str = "field") -> str:
    """The whole fitted range in one line, the result's included, or "unknown"."""
    parts = (f"{name.upper()} {limits_text(name, limits, system)}" for name, limits in correlation.fitted_on.items())
    return "; ".join(parts) or "unknown"
