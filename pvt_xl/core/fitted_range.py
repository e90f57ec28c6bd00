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


def range_remarks(correlation: Correlation, inputs: Mapping[str, float], system: str = "field") -> list[str]:
    """One phrase, in `system`'s units, for each input of one row (in field units) that is outside."""
    values = _as_evaluated(correlation, inputs)
    remarks = []
    for name, limits in input_limits(correlation).items():
        low, high = widened(limits)
        if values[name] < low or values[name] > high:
            shown = QUANTITIES[name].unit(system).from_field(float(values[name]))
            side = "below" if values[name] < low else "above"
            remarks.append(
                f"{name.upper()} {shown:.5g} is {side} the fitted range, {limits_text(name, limits, system)}"
            )
    return remarks + [gap.reason for gap in correlation.gaps if gap.low <= values[gap.argument] <= gap.high]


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
