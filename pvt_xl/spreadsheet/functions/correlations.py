"""Every correlation as a worksheet function: the cell rules, over whole ranges at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.validity import ArgumentCheck, Fault, names_unit_system
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.functions.declaration import SafeCall
from pvt_xl.spreadsheet.functions.grids import (
    EXCEL_ERRORS,
    IMPOSSIBLE,
    NOT_A_NUMBER,
    Errors,
    Numbers,
    Shape,
    broadcast,
    broadcast_shape,
    distinct_cells,
    number_grid,
    shape_of,
    system_of,
)
from pvt_xl.spreadsheet.functions.help_text import arguments_of, function_help
from pvt_xl.spreadsheet.worksheet_function import Grid, WorksheetFunction


@dataclass(frozen=True, eq=False)
class Evaluation:
    """One call, cell by cell. `inputs` are in field units, and `values` in each cell's own."""

    inputs: Mapping[str, Floats]
    values: Floats
    errors: Errors
    argument_errors: Mapping[str, Errors]
    systems: Mapping[str, Mask]


def by_parameter(correlation: Correlation, grids: Sequence[Grid | None]) -> dict[str, Grid | None]:
    """The arguments that count, in worksheet order: UNITS, and those that the equation uses."""
    given = dict(zip(correlation.parameters, grids, strict=False))
    return {name: given.get(name) for name in correlation.parameters if name == "units" or name in correlation.used}


def result_shape(correlation: Correlation, grids: Sequence[Grid | None]) -> Shape:
    """An ignored range still makes the result spill, as for any other correlation, but never makes it #N/A."""
    counted = broadcast_shape(map(shape_of, by_parameter(correlation, grids).values()))
    everything = broadcast_shape(map(shape_of, grids[: len(correlation.parameters)]))
    return tuple(size if size > 1 else full for size, full in zip(counted, everything, strict=True))


def _systems(units: Grid | None, shape: Shape) -> tuple[dict[str, Mask], Errors]:
    """The cells of each unit system, and the errors of UNITS. Under a bad UNITS inputs are checked as field."""
    systems: dict[str, Mask] = defaultdict(lambda: np.zeros(shape, dtype=bool))
    errors = np.zeros(shape, dtype=np.uint16)
    for (cell,), places in distinct_cells(shape, units):
        try:
            system = system_of(cell)
        except InputError as rejection:
            system, errors.flat[places] = "field", EXCEL_ERRORS[rejection.cell_error]
        systems[system].flat[places] = True
    return systems, errors


def _misplaced_units(grid: Grid | None, shape: Shape) -> Errors:
    """#VALUE! where an ignored argument names a unit system."""
    if not any(map(names_unit_system, set(chain.from_iterable(grid or ())))):
        return np.broadcast_to(np.uint16(0), shape)
    found = np.array([[names_unit_system(cell) for cell in row] for row in grid or ()])
    return broadcast(found * np.uint16(NOT_A_NUMBER), shape, 0)


def argument_errors(checks: Sequence[ArgumentCheck], numbers: Mapping[str, Numbers], field: Floats) -> Errors:
    """The error of each cell of one argument. `field` has its numbers in field units."""
    name = checks[0].argument
    errors = numbers[name].errors  # text and errors were found when the grid was read
    for check in (x for x in checks if x.fault is not Fault.NOT_A_NUMBER):
        partner = {check.partner: np.where(numbers[check.partner].blank, np.nan, 0)} if check.partner else {}
        if (failed := check.fails({name: field} | partner)).any():
            errors = np.where(failed & (errors == 0), np.uint16(EXCEL_ERRORS[check.error]), errors)
    return errors


def evaluate_grids(correlation: Correlation, grids: Sequence[Grid | None], shape: Shape) -> Evaluation:
    """`grids` are the correlation's arguments in order. The first bad one from the left gives a cell its error."""
    arguments = by_parameter(correlation, grids)
    systems, unit_errors = _systems(arguments["units"], shape)
    numbers = {name: Numbers.read(arguments[name]).broadcast(shape) for name in correlation.used}
    inputs = {name: np.empty(shape) for name in numbers}
    values, errors = np.empty(shape), np.zeros(shape, dtype=np.uint16)
    with np.errstate(all="ignore"):
        for system, places in systems.items():
            for name, field in inputs.items():
                np.copyto(field, QUANTITIES[name].unit(system).to_field(numbers[name].values), where=places)
        by_argument = {
            name: unit_errors if name == "units" else argument_errors(correlation.checks[name], numbers, inputs[name])
            for name in arguments
        }
        given_grids = dict(zip(correlation.parameters, grids, strict=False))
        by_argument |= {name: _misplaced_units(given_grids.get(name), shape) for name in correlation.ignored}
        by_argument = {name: by_argument[name] for name in correlation.parameters}
        for found in by_argument.values():
            errors = np.where(errors == 0, found, errors)
        valid = errors == 0
        # An optional argument that is blank throughout is left out, so that its branches are not evaluated.
        given = {name: field[valid] for name, field in inputs.items() if not np.isnan(field).all()}
        values[valid], values[~valid] = correlation.evaluate(given), np.nan
        for system, places in systems.items():
            np.copyto(values, QUANTITIES[correlation.quantity].unit(system).from_field(values), where=places)
    errors[valid & ~np.isfinite(values)] = IMPOSSIBLE
    return Evaluation(inputs, values, errors, by_argument, systems)


def correlation_grid(correlation: Correlation, *grids: Grid | None) -> Grid:
    """What the worksheet function of any correlation, a fitted one too, gives for these arguments."""
    evaluation = evaluate_grids(correlation, grids, result_shape(correlation, grids))
    return number_grid(evaluation.values, evaluation.errors)


def _worksheet_function(correlation: Correlation) -> WorksheetFunction:
    call = SafeCall(partial(correlation_grid, correlation), len(correlation.parameters))
    return WorksheetFunction(correlation.name, function_help(correlation), arguments_of(correlation), call)


FUNCTIONS = tuple(map(_worksheet_function, catalogue()))
