"""Read the grids that a worksheet function is given, and build the one that it gives back."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pvt_xl.core.cell_rules import as_float, is_blank, is_number
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.messages import FrontEnd, Text, worded
from pvt_xl.core.units import unit_system
from pvt_xl.spreadsheet.worksheet_function import Cell, Grid

Shape: TypeAlias = tuple[int, ...]
Errors: TypeAlias = NDArray[np.uint16]
"""For each cell the number of its error in EXCEL_ERRORS, or 0."""
Positions: TypeAlias = NDArray[np.intp]
"""Cells of a result, counted row by row as ``array.flat`` does."""

EXCEL_ERRORS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
"""Each error value with the number that VBA's CVErr takes."""
ERROR_TEXTS = {number: text for text, number in EXCEL_ERRORS.items()}
MISSING, NOT_A_NUMBER, IMPOSSIBLE = (
    EXCEL_ERRORS[error] for error in (CellError.MISSING, CellError.NOT_A_NUMBER, CellError.IMPOSSIBLE)
)
TEXT_LIMIT = 255
"""Excel turns a longer text in a function's result into #VALUE!, and cuts longer help."""
RESULT_LIMIT = 16 * 2**20
"""Cells of one result: 16 whole columns. Many more would fill the memory while Excel stands frozen."""
SKIP_UNITS = 'to give an argument that comes after UNITS, put "field" or an empty place (,,) before it'


def is_error(cell: object) -> bool:
    return isinstance(cell, str) and cell in EXCEL_ERRORS


def all_blank(*grids: Grid | None) -> bool:
    return all(is_blank(cell) for grid in grids for row in grid or () for cell in row)


def shape_of(grid: Grid | None) -> Shape:
    return (len(grid), len(grid[0])) if grid else (1, 1)


def size_text(shape: Shape) -> str:
    """Such as "3 rows by 1 column"."""
    rows, columns = shape
    return f"{rows} row{'s' * (rows != 1)} by {columns} column{'s' * (columns != 1)}"


def broadcast_shape(shapes: Iterable[Shape]) -> Shape:
    """The size of a result as Excel gives it: the largest each way."""
    shape = tuple(map(max, zip((1, 1), *shapes, strict=True)))
    if math.prod(shape) > RESULT_LIMIT:
        raise InputError(f"the result would be {size_text(shape)}", "give all the ranges as columns, or split the call")
    return shape


def cell_at(grid: Grid | None, row: int, column: int) -> Cell:
    """As Excel broadcasts: a single row or column repeats, and any other range is #N/A beyond its end."""
    if not grid:
        return None
    if is_beyond(grid, row, column):
        return CellError.MISSING.value
    return grid[row if len(grid) > 1 else 0][column if len(grid[0]) > 1 else 0]


def is_beyond(grid: Grid | None, row: int, column: int) -> bool:
    rows, columns = shape_of(grid)
    return 1 < rows <= row or 1 < columns <= column


def broadcast(values: NDArray[Any], shape: Shape, beyond: object) -> NDArray[Any]:
    """As Excel does: a single row or column repeats, and the cells past any other end hold `beyond`."""
    if values.shape == shape:
        return values
    reach = tuple(size if own == 1 else own for own, size in zip(values.shape, shape, strict=True))
    if reach == shape:
        return np.broadcast_to(values, shape)
    padded = np.full(shape, beyond, dtype=values.dtype)
    padded[: reach[0], : reach[1]] = values[: shape[0], : shape[1]]
    return padded


@dataclass(frozen=True, eq=False)
class Numbers:
    """A grid read as numbers. `values` is NaN wherever the cell is blank or has an entry in `errors`."""

    values: Floats
    errors: Errors

    @classmethod
    def read(cls, grid: Grid | None) -> Numbers:
        """An error stays itself, and other text, TRUE and FALSE are #VALUE!. An omitted argument is one blank."""
        cells = list(chain.from_iterable(grid)) if grid else [None]
        errors = np.zeros(len(cells), dtype=np.uint16)
        if set(map(type, cells)) <= {float, type(None)}:
            values = np.array(cells, dtype=np.float64)
        else:
            values = np.array([cell if type(cell) is float else None for cell in cells], dtype=np.float64)
            for index in np.flatnonzero(np.isnan(values)).tolist():
                if isinstance(cell := cells[index], str):
                    errors[index] = EXCEL_ERRORS.get(cell, NOT_A_NUMBER) if cell else 0
                elif cell is not None and is_number(cell):
                    values[index] = as_float(cell)
                elif cell is not None:
                    errors[index] = NOT_A_NUMBER
        return cls(values.reshape(shape_of(grid)), errors.reshape(shape_of(grid)))

    @property
    def blank(self) -> Mask:
        return np.asarray(np.isnan(self.values) & (self.errors == 0))

    def broadcast(self, shape: Shape) -> Numbers:
        """Broadcast as :func:`cell_at` does."""
        return Numbers(broadcast(self.values, shape, np.nan), broadcast(self.errors, shape, MISSING))

    def required(self) -> Errors:
        """The errors, with #N/A for a blank."""
        return np.where(self.blank, np.uint16(MISSING), self.errors)


def distinct_cells(shape: Shape, *grids: Grid | None) -> Iterator[tuple[tuple[Cell, ...], Positions]]:
    """Each different combination of text arguments, such as UNITS, with the cells of the result that it serves."""
    combined = np.zeros(shape, dtype=np.int64)
    for grid in grids:
        if grid and shape_of(grid) != (1, 1):
            # Every number or TRUE is as wrong as any other here, so they are one group.
            keys = (x if x is None or isinstance(x, str) else True for x in chain.from_iterable(grid))
            groups: dict[Cell, int] = {CellError.MISSING.value: 0}
            numbered = np.array([groups.setdefault(key, len(groups)) for key in keys]).reshape(shape_of(grid))
            combined = combined * len(groups) + broadcast(numbered, shape, 0)
    order = np.argsort(combined, axis=None, kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(combined.ravel()[order])) + 1) if combined.any() else [order]:
        yield tuple(cell_at(grid, *divmod(int(places[0]), shape[1])) for grid in grids), places


def one_cell(grid: Grid | None, argument: str) -> Cell:
    """An argument that cannot be a range. A blank is None, and an error is passed on."""
    if shape_of(grid) != (1, 1):
        raise InputError(f"{argument} is a range of {size_text(shape_of(grid))}", "give one cell")
    return _unless_error(cell_at(grid, 0, 0), argument)


def passed_on(argument: str, error: Cell) -> str:
    return f"{argument} is the error {error}; correct the cell that it comes from"


def _unless_error(cell: Cell, argument: str) -> Cell:
    if is_error(cell):
        raise InputError(passed_on(argument, cell), cell_error=str(cell))
    return None if is_blank(cell) else cell


def text_of(cell: Cell, argument: str, wanted: str) -> str:
    """A required text. `wanted` completes "give ..."."""
    if _unless_error(cell, argument) is None:
        raise InputError(f"{argument} is blank", f"give {wanted}", cell_error=CellError.MISSING)
    if not isinstance(cell, str):
        raise InputError(f"{argument} is not text", f"give {wanted}")
    return cell


def one_text(grid: Grid | None, argument: str, wanted: str) -> str:
    return text_of(one_cell(grid, argument), argument, wanted)


def system_of(cell: Cell) -> str:
    """The unit system that a UNITS cell names."""
    if is_number(cell):  # nearly always PB or TSEP, one place early
        raise InputError(f"UNITS is the number {cell:g}", f"{SKIP_UNITS}")
    return unit_system(_unless_error(cell, "UNITS"))


def one_system(grid: Grid | None) -> str:
    return system_of(one_cell(grid, "UNITS"))


def whole_range(grid: Grid | None, argument: str, wanted: str) -> Grid:
    """A required range. One that is a lone error, as a deleted or blocked range is, passes that error on."""
    if not grid or (shape_of(grid) == (1, 1) and one_cell(grid, argument) is None):
        raise InputError(f"{argument} is blank", f"give {wanted}", cell_error=CellError.MISSING)
    return grid


def number_grid(values: Floats, errors: Errors | None = None) -> Grid:
    """Each cell's error if it has one, else its number, else #NUM!."""
    errors = np.zeros(values.shape, dtype=np.uint16) if errors is None else errors
    errors = np.where((errors == 0) & ~np.isfinite(values), np.uint16(IMPOSSIBLE), errors)
    cells: NDArray[np.generic] = values
    if errors.any():
        cells = values.astype(object)
        for number in np.unique(errors[errors > 0]).tolist():
            cells[errors == number] = ERROR_TEXTS[number]
    grid: Grid = cells.tolist()
    return grid


def worksheet_text(message: Text) -> str:
    return worded(message, FrontEnd.WORKSHEET)


def clipped(text: str) -> str:
    return text if len(text) <= TEXT_LIMIT else text[: TEXT_LIMIT - 3] + "..."


def wrapped(text: str) -> list[str]:
    """A text of any length, over as many cells as it needs."""
    return textwrap.wrap(text, TEXT_LIMIT, break_on_hyphens=False)


def result_cell(value: object) -> Cell:
    """None is empty text, NaN is #NUM!, and long text is cut to what Excel takes."""
    if value is None or isinstance(value, str):
        return clipped(str(value or ""))
    if isinstance(value, bool | np.bool_):
        return bool(value)
    number = as_float(value)
    return number if math.isfinite(number) else CellError.IMPOSSIBLE.value


def table_grid(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Grid:
    """A table to spill, of :func:`result_cell`. Short rows are filled with empty text."""
    return [[*map(result_cell, row), *[""] * (len(header) - len(row))] for row in (header, *rows)]
