"""The xlwings module: every worksheet function, registered under its own name. Nothing else imports xlwings.

Python cannot hand Excel a real error, so a result holds its text, such as "#NUM!", and the add-in's VBA converts it.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import chain
from typing import Any

import xlwings

from pvt_xl.core.cell_rules import as_float, is_number
from pvt_xl.core.errors import CellError
from pvt_xl.spreadsheet.functions import worksheet_functions
from pvt_xl.spreadsheet.functions.grids import ERROR_TEXTS, is_error
from pvt_xl.spreadsheet.worksheet_function import Cell, Grid, WorksheetFunction

CATEGORY = "PVT"
# COM gives an error cell as a negative integer: this, plus the error's number in VBA.
_ERROR_BASE = 0x800A0000 - 2**32
_DAY_ZERO = datetime(1899, 12, 30)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return f"'{value}" if is_error(value) else value  # text that only spells an error stays text
    if value is None or isinstance(value, bool | float):
        return value
    if isinstance(value, int) and 0 <= value - _ERROR_BASE <= 0xFFFF:
        return ERROR_TEXTS.get(value - _ERROR_BASE, CellError.NOT_A_NUMBER.value)
    if isinstance(value, datetime):  # a number in a cell with a date format, through xlwings' own wrappers
        return (value.replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
    return as_float(value) if is_number(value) else CellError.NOT_A_NUMBER.value


def _grid(value: Any) -> Grid | None:
    """A raw argument. xlwings' own conversion would take #SPILL! for a number, and is most of a call's time."""
    if not isinstance(value, tuple | list):
        return None if value is None else [[_cell(value)]]
    rows = value if value and isinstance(value[0], tuple | list) else [value]
    if not rows[0]:
        return None
    if set(map(type, chain.from_iterable(rows))) <= {float, type(None)}:
        return list(map(list, rows))
    return [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]


def _without_blanks(grid: Grid) -> Grid:
    """Excel would show a returned blank as 0."""
    if None not in chain.from_iterable(grid):
        return grid
    return [["" if cell is None else cell for cell in row] for row in grid]


def _registered(function: WorksheetFunction) -> Callable[..., Grid]:
    def udf(*values):  # type: ignore[no-untyped-def]  # xlwings would take a type hint for a converter
        return _without_blanks(function.call(*map(_grid, values)))

    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [inspect.Parameter(x.name, kind, default=None if x.optional else required) for x in function.arguments]
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = function.help
    udf.__dict__["__signature__"] = inspect.Signature(parameters)
    for argument in function.arguments:
        xlwings.arg(argument.name, "raw", doc=argument.help)(udf)
    xlwings.ret("raw")(udf)
    xlwings.func(category=CATEGORY)(udf)  # last, because the other two reset the category
    return udf


globals().update({function.name: _registered(function) for function in worksheet_functions()})
