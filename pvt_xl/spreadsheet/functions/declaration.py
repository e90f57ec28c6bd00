"""The decorator that turns a function of grids into a WorksheetFunction, which never raises."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import dataclass

from pvt_xl.core.errors import CellError, InputError
from pvt_xl.spreadsheet.functions.grids import worksheet_text, wrapped
from pvt_xl.spreadsheet.worksheet_function import Argument, Grid, WorksheetFunction

UNITS = Argument(
    "UNITS",
    'Units of the inputs and the result: "field" (the default: degF, psia, scf/STB), "metric" (degC, bar absolute, '
    'sm3/sm3), or "kPa" or "MPa" (metric with that pressure).',
    optional=True,
)


@dataclass(frozen=True)
class SafeCall:
    """`compute` gets every argument, None where omitted, and raises InputError for bad input."""

    compute: Callable[..., Grid]
    argument_count: int
    table: bool = False
    explain: Callable[..., Grid] | None = None

    def __call__(self, *grids: Grid | None) -> Grid:
        try:
            return self.compute(*self.padded(grids))
        except InputError as rejection:
            error, reason = rejection.cell_error, worksheet_text(rejection.message)
        except Exception as fault:  # Excel would show a traceback as the cell's text
            logging.getLogger("pvt_xl").exception("A worksheet function failed")
            error, reason = CellError.NOT_A_NUMBER.value, f"pvt_xl failed with {fault!r}; please report it"
        return [[error, *wrapped(reason)]] if self.table else [[error]]

    def padded(self, grids: tuple[Grid | None, ...]) -> tuple[Grid | None, ...]:
        if any(grid and grid != [[None]] and grid != [[""]] for grid in grids[self.argument_count :]):
            raise InputError("there are too many arguments", f"give at most {self.argument_count}")
        return (*grids, *[None] * self.argument_count)[: self.argument_count]


def worksheet_function(
    help: str, *arguments: Argument, table: bool = False, explain: Callable[..., Grid] | None = None
) -> Callable[[Callable[..., Grid]], WorksheetFunction]:
    """Declare a function under its own name in capitals. An InputError becomes the cell's error.

    A `table` has room to say why, in the cell beside the error. For the others PVT_CHECK says it, or asks `explain`
    for a grid of reasons if the function's cells fail one by one.
    """

    def declare(compute: Callable[..., Grid]) -> WorksheetFunction:
        call = SafeCall(compute, len(arguments), table, explain)
        return WorksheetFunction(compute.__name__.upper(), help, arguments, call)

    return declare
