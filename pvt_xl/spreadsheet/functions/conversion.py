"""PVT_CONVERT."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.units import Unit, convert, find_unit, unit_pair
from pvt_xl.spreadsheet.functions.declaration import worksheet_function
from pvt_xl.spreadsheet.functions.grids import (
    ERROR_TEXTS,
    EXCEL_ERRORS,
    Errors,
    Numbers,
    Shape,
    broadcast_shape,
    distinct_cells,
    error_of,
    number_grid,
    shape_of,
    text_of,
)
from pvt_xl.spreadsheet.functions.verdicts import OK, error_verdict, refusal_verdict
from pvt_xl.spreadsheet.worksheet_function import Argument, Cell, Grid


def _label(cell: Cell, argument: str) -> str:
    label = text_of(cell, argument, 'a unit, such as "psia"')
    find_unit(label)
    return label


def _unit_pairs(
    sources: Grid | None, targets: Grid | None, shape: Shape
) -> Iterator[tuple[Mask, tuple[Unit, Unit] | InputError]]:
    target_groups = distinct_cells(targets, shape)
    for source, source_places in distinct_cells(sources, shape):
        for target, target_places in target_groups:
            if (places := source_places & target_places).any():
                try:
                    yield places, unit_pair(_label(source, "FROM_UNIT"), _label(target, "TO_UNIT"))
                except InputError as refusal:
                    yield places, refusal


def _converted(amounts: Grid | None, sources: Grid | None, targets: Grid | None) -> tuple[Floats, Errors, Errors]:
    """The results, the errors of X, and those of the units."""
    shape = broadcast_shape(map(shape_of, (amounts, sources, targets)))
    numbers = Numbers.read(amounts).stretched(shape)
    values, unit_errors = np.full(shape, np.nan), np.zeros(shape, dtype=np.uint16)
    for places, pair in _unit_pairs(sources, targets, shape):
        if isinstance(pair, InputError):
            unit_errors[places] = EXCEL_ERRORS[error_of(pair)]
        else:
            values[places] = convert(numbers.values[places], *pair)
    return values, numbers.required(), unit_errors


def _verdicts(amounts: Grid | None, sources: Grid | None, targets: Grid | None) -> Grid:
    values, errors, _ = _converted(amounts, sources, targets)
    verdicts = np.full(values.shape, OK, dtype=object)
    verdicts[np.isnan(values)] = error_verdict("#NUM!", "the conversion is undefined at this X; check X")
    for places, pair in _unit_pairs(sources, targets, values.shape):
        if isinstance(pair, InputError):
            verdicts[places] = refusal_verdict(pair)
    for number in np.unique(errors[errors > 0]).tolist():
        verdicts[errors == number] = error_verdict(ERROR_TEXTS[number], "X is not a number; give one")
    grid: Grid = verdicts.tolist()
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
    explain=_verdicts,
)
def pvt_convert(amounts: Grid | None, sources: Grid | None, targets: Grid | None) -> Grid:
    values, errors, unit_errors = _converted(amounts, sources, targets)
    return number_grid(values, np.where(errors == 0, unit_errors, errors))


FUNCTIONS = (pvt_convert,)
