"""PVT_CONVERT."""

from __future__ import annotations

import numpy as np

from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.units import convert, find_unit, unit_pair
from pvt_xl.spreadsheet.functions.check_results import OK, error_text, rejection_text
from pvt_xl.spreadsheet.functions.declaration import worksheet_function
from pvt_xl.spreadsheet.functions.grids import (
    ERROR_TEXTS,
    EXCEL_ERRORS,
    Errors,
    Numbers,
    Positions,
    broadcast_shape,
    distinct_cells,
    number_grid,
    shape_of,
    text_of,
)
from pvt_xl.spreadsheet.worksheet_function import Argument, Cell, Grid


def _label(cell: Cell, argument: str) -> str:
    label = text_of(cell, argument, 'a unit, such as "psia"')
    try:
        find_unit(label)
    except InputError:
        raise InputError(f"{argument} is {label[:40]!r}", 'use one of the units in PVT_LIST("units")') from None
    return label


def _converted(
    amounts: Grid | None, sources: Grid | None, targets: Grid | None
) -> tuple[Floats, Errors, list[tuple[Positions, InputError]]]:
    """The results, the errors of X, and where the units are refused."""
    shape = broadcast_shape(map(shape_of, (amounts, sources, targets)))
    numbers = Numbers.read(amounts).broadcast(shape)
    values, rejections = np.full(shape, np.nan), []
    for (source, target), places in distinct_cells(shape, sources, targets):
        try:
            pair = unit_pair(_label(source, "FROM_UNIT"), _label(target, "TO_UNIT"))
        except InputError as rejection:
            rejections.append((places, rejection))
        else:
            values.flat[places] = convert(numbers.values.flat[places], *pair)
    return values, numbers.required(), rejections


def _check_texts(amounts: Grid | None, sources: Grid | None, targets: Grid | None) -> Grid:
    values, errors, rejections = _converted(amounts, sources, targets)
    texts = np.full(values.shape, OK, dtype=object)
    texts[np.isnan(values)] = error_text(CellError.IMPOSSIBLE, "the conversion is undefined at this X; check X")
    for places, rejection in rejections:
        texts.flat[places] = rejection_text(rejection)
    for number in np.unique(errors[errors > 0]).tolist():
        texts[errors == number] = error_text(ERROR_TEXTS[number], "X is not a number; give one")
    grid: Grid = texts.tolist()
    return grid


@worksheet_function(
    'Converts between two units of one kind, gauge pressures too: =PVT_CONVERT(100,"barg","psia"). '
    "Gauge is measured from 14.696 psia (1.01325 bar).",
    Argument("X", "The amount, in FROM_UNIT."),
    Argument(
        "FROM_UNIT",
        "Its unit, in any letter case, such as degF, degC, K, psia, psig, bar, barg, kPa, MPa, scf/STB, sm3/sm3, "
        'lb/ft3, kg/m3, cP, 1/psi, API or SG. PVT_LIST("units") has them all.',
    ),
    Argument("TO_UNIT", "The unit of the result, of the same kind as FROM_UNIT."),
    explain=_check_texts,
)
def pvt_convert(amounts: Grid | None, sources: Grid | None, targets: Grid | None) -> Grid:
    values, errors, rejections = _converted(amounts, sources, targets)
    unit_errors = np.zeros_like(errors)
    for places, rejection in rejections:
        unit_errors.flat[places] = EXCEL_ERRORS[rejection.cell_error]
    return number_grid(values, np.where(errors == 0, unit_errors, errors))


FUNCTIONS = (pvt_convert,)
