"""How PVT_CHECK words a sound call and a failed one."""

from __future__ import annotations

from collections.abc import Mapping

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.fitted_range import remarks_by_row
from pvt_xl.spreadsheet.functions.grids import clipped, error_of

OK = "OK"


def error_verdict(error: str, reason: str) -> str:
    return clipped(f"Error {error}: {reason}")


def refusal_verdict(refusal: InputError) -> str:
    return error_verdict(error_of(refusal), str(refusal))


def outside_verdicts(correlation: Correlation, inputs: Mapping[str, Floats], system: str) -> list[str]:
    """For rows in field units, each of which is outside the fitted range."""
    return [clipped(f"Outside: {'; '.join(phrases)}") for phrases in remarks_by_row(correlation, inputs, system)]
