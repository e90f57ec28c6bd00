"""PVT_CALC and PVT_CHECK, which take a function's name and then its own arguments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from pvt_xl.core.cell_rules import as_float, first_problem, is_blank
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.fitted_range import input_limits, outside_range, range_remarks
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import find
from pvt_xl.spreadsheet.functions import general_function
from pvt_xl.spreadsheet.functions.correlations import by_parameter, evaluate_grids, result_shape
from pvt_xl.spreadsheet.functions.declaration import Guarded, worksheet_function
from pvt_xl.spreadsheet.functions.grids import (
    ERROR_TEXTS,
    EXCEL_ERRORS,
    Shape,
    broadcast_shape,
    cell_at,
    clipped,
    distinct_cells,
    error_of,
    is_beyond,
    is_error,
    number_grid,
    shape_of,
    system_of,
    text_of,
)
from pvt_xl.spreadsheet.functions.verdicts import OK, error_verdict, refusal_verdict
from pvt_xl.spreadsheet.worksheet_function import Argument, Cell, Grid

_NAME = Argument("NAME", 'The name of a correlation, such as "PB_STANDING", or a range of names. PVT_LIST() has them.')
_OWN_ARGUMENTS = tuple(
    Argument(f"ARG_{place}", f"Argument {place} of that function, in its units. PVT_INFO(NAME) lists them.", True)
    for place in range(1, 13)
)


def _named(cell: Cell, grids: Sequence[Grid | None]) -> Correlation:
    name = text_of(cell, "NAME", 'the name of a correlation, such as "PB_STANDING"')
    if general := general_function(name):
        raise InputError(f"{general.name} is not a correlation; call it directly")
    correlation = find(name)
    surplus = grids[len(correlation.parameters) :]
    if not all(is_blank(cell) for grid in surplus for row in grid or () for cell in row):
        raise InputError(f"{correlation.name} takes only {', '.join(correlation.parameters).upper()}; remove the rest")
    return correlation


def _shape(names: Grid | None, grids: Sequence[Grid | None]) -> Shape:
    if shape_of(names) == (1, 1):
        try:
            return result_shape(_named(cell_at(names, 0, 0), grids), grids)
        except InputError:
            pass
    return broadcast_shape(map(shape_of, (names, *grids)))


@worksheet_function(
    'The correlation called NAME, so that a cell or a drop-down can choose it: =PVT_CALC("PB_STANDING",T,API,GG,RS). '
    "Arguments, units and errors are that correlation's own.",
    _NAME,
    *_OWN_ARGUMENTS,
)
def pvt_calc(names: Grid | None, *grids: Grid | None) -> Grid:
    shape = _shape(names, grids)
    values, errors = np.full(shape, np.nan), np.zeros(shape, dtype=np.uint16)
    for name, places in distinct_cells(names, shape):
        try:
            evaluation = evaluate_grids(_named(name, grids), grids, shape)
        except InputError as refusal:
            errors[places] = EXCEL_ERRORS[error_of(refusal)]
        else:
            values[places], errors[places] = evaluation.values[places], evaluation.errors[places]
    return number_grid(values, errors)


@worksheet_function(
    'Checks a call: "OK", which input is outside the fitted range, that the range is unknown, or why the call is an '
    'error: =PVT_CHECK("PB_STANDING",T,API,GG,RS). It also explains an error of a PVT_ function.',
    _NAME,
    *_OWN_ARGUMENTS,
)
def pvt_check(names: Grid | None, *grids: Grid | None) -> Grid:
    first = cell_at(names, 0, 0)
    if shape_of(names) == (1, 1) and isinstance(first, str) and (general := general_function(first)):
        return _check_general(general.name, general.call, grids)
    shape = _shape(names, grids)
    verdicts = np.empty(shape, dtype=object)
    for name, places in distinct_cells(names, shape):
        try:
            correlation = _named(name, grids)
        except InputError as refusal:
            verdicts[places] = refusal_verdict(refusal)
            continue
        arguments, evaluation = by_parameter(correlation, grids), evaluate_grids(correlation, grids, shape)
        verdicts[places] = _inside_verdict(correlation)
        remarkable = places & ((evaluation.errors > 0) | outside_range(correlation, evaluation.inputs))
        seen: dict[tuple[object, ...], str] = {}  # a whole-column reference brings a million rows that are alike
        for row, column in np.argwhere(remarkable).tolist():
            cells = {name: cell_at(grid, row, column) for name, grid in arguments.items()}
            beyond = [name for name, grid in arguments.items() if is_beyond(grid, row, column)]
            if (key := (*map(repr, cells.values()), *beyond)) not in seen:
                error = ERROR_TEXTS.get(int(evaluation.errors[row, column]))
                seen[key] = _why(correlation, cells, beyond, error) if error else _outside_verdict(correlation, cells)
            verdicts[row, column] = seen[key]
    grid: Grid = verdicts.tolist()
    return grid


def _check_general(name: str, call: object, grids: tuple[Grid | None, ...]) -> Grid:
    if name in ("PVT_CALC", "PVT_CHECK"):
        return pvt_check.call(*grids)
    if not isinstance(call, Guarded):
        raise TypeError(f"{name} was not declared with @worksheet_function")
    try:
        if call.explain:
            return call.explain(*call.padded(grids))
        call.compute(*call.padded(grids))
    except InputError as refusal:
        return [[refusal_verdict(refusal)]]
    return [[OK]]


def _inside_verdict(correlation: Correlation) -> str:
    limits = input_limits(correlation)
    unknown = [name.upper() for name in correlation.required if name in correlation.used and name not in limits]
    verdict = OK if limits else "Unknown: no fitted range is known for this correlation"
    if limits and unknown:
        verdict += f", but no fitted range is known for {', '.join(unknown)}"
    return clipped(f"{verdict}. Caution: {correlation.caution}" if correlation.caution else verdict)


def _outside_verdict(correlation: Correlation, cells: Mapping[str, Cell]) -> str:
    system = system_of(cells["units"])
    inputs = {name: QUANTITIES[name].unit(system).to_field(as_float(cells[name])) for name in correlation.used}
    return clipped(f"Outside: {'; '.join(range_remarks(correlation, inputs, system))}")


def _why(correlation: Correlation, cells: Mapping[str, Cell], beyond: Sequence[str], error: str) -> str:
    problem = first_problem(correlation, cells)
    reason = problem.reason if problem else "the result is too large for these units; check the inputs"
    # The core takes an error for text like any other. So the first bad argument may turn out to be one.
    if problem and problem.error is CellError.NOT_A_NUMBER:
        name = next(name for name in cells if reason.startswith(f"{name.upper()} "))
        if name in beyond:
            reason = f"the range of {name.upper()} ends before this cell; give ranges of one size"
        elif is_error(cells[name]):
            reason = f"{name.upper()} is the error {cells[name]}; mend the cell that it comes from"
    return error_verdict(error, reason)


FUNCTIONS = (pvt_calc, pvt_check)
