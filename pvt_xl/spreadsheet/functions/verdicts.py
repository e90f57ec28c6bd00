"""How PVT_CHECK words a sound call and a failed one."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.fitted_range import input_limits, limits_text, widened
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.functions.grids import clipped, error_of

OK = "OK"


def error_verdict(error: str, reason: str) -> str:
    return clipped(f"Error {error}: {reason}")


def refusal_verdict(refusal: InputError) -> str:
    return error_verdict(error_of(refusal), str(refusal))


def outside_verdicts(correlation: Correlation, inputs: Mapping[str, Floats], system: str) -> list[str]:
    """The words of `range_remarks` for many rows, in field units, each of which is outside the fitted range."""
    values = dict(inputs)
    if correlation.ranked and correlation.quantity == "rs" and "p" in values and "pb" in values:
        values["p"] = np.fmin(values["p"], values["pb"])
    remarks: list[list[str]] = [[] for _ in next(iter(values.values()))]
    for name, limits in input_limits(correlation).items():
        low, high = widened(limits)
        shown, fitted = QUANTITIES[name].unit(system).from_field(values[name]), limits_text(name, limits, system)
        for side, beyond in (("below", values[name] < low), ("above", values[name] > high)):
            for row, value in zip(np.flatnonzero(beyond).tolist(), shown[beyond].tolist(), strict=True):
                remarks[row].append(f"{name.upper()} {value:.5g} is {side} the fitted range, {fitted}")
    for gap in correlation.gaps:
        for row in np.flatnonzero((values[gap.argument] >= gap.low) & (values[gap.argument] <= gap.high)).tolist():
            remarks[row].append(gap.reason)
    return [clipped(f"Outside: {'; '.join(phrases)}") for phrases in remarks]
