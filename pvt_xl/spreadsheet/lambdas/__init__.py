"""The worksheet functions as named LAMBDAs, for Excel 365 and 2024 with no add-in."""

from __future__ import annotations

import re
from collections.abc import Sequence

from openpyxl.utils import FORMULAE

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.lambdas.correlations import correlation_lambda
from pvt_xl.spreadsheet.lambdas.definition import DefinedName


def named_lambdas(models: Sequence[Correlation] = ()) -> list[DefinedName]:
    """The catalogue, the statistics and the conversion, then the user's fitted models."""
    functions = [*map(correlation_lambda, catalogue())]
    for model in models:
        _check_name(model.name, {function.name.upper() for function in functions})
        functions.append(correlation_lambda(model))
    return functions


def _check_name(name: str, taken: set[str]) -> None:
    key = name.upper()
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,199}", name):
        problem = "is not a letter followed by letters, digits and underscores"
    elif re.fullmatch(r"[A-Z]{1,3}\d+|(R\d*)?(C\d*)?", key):
        problem = "looks like a cell to Excel"
    elif key in FORMULAE:
        problem = "belongs to one of Excel's own functions"
    elif key in taken or key.startswith("PVT_"):
        problem = "is taken by another function or model"
    else:
        return
    raise InputError(f"the model's name, {name[:60]!r}, {problem}; give it a name such as PB_NORTH_FIELD")
