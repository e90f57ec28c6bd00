"""The texts that PVT_CHECK gives for a valid call and for a failed one."""

from __future__ import annotations

from collections.abc import Mapping

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.fitted_range import range_warnings_by_row
from pvt_xl.spreadsheet.functions.grids import clipped, worksheet_text

OK = "OK"


def error_text(error: str, reason: str) -> str:
    return clipped(f"Error {error}: {reason}")


def rejection_text(rejection: InputError) -> str:
    return error_text(rejection.cell_error, worksheet_text(rejection.message))


def outside_texts(correlation: Correlation, inputs: Mapping[str, Floats], system: str) -> list[str]:
    """For rows in field units, each of which is outside the fitted range."""
    return [clipped(f"Outside: {'; '.join(phrases)}") for phrases in range_warnings_by_row(correlation, inputs, system)]
