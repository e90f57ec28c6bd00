"""How PVT_CHECK words a sound call and a failed one."""

from __future__ import annotations

from pvt_xl.core.errors import InputError
from pvt_xl.spreadsheet.functions.grids import clipped, error_of

OK = "OK"


def error_verdict(error: str, reason: str) -> str:
    return clipped(f"Error {error}: {reason}")


def refusal_verdict(refusal: InputError) -> str:
    return error_verdict(error_of(refusal), str(refusal))
