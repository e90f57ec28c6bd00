"""Every correlation as a worksheet function: the cell rules, over whole ranges at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.functions.declaration import Guarded
from pvt_xl.spreadsheet.functions.grids import (
    EXCEL_ERRORS,
    IMPOSSIBLE,
    MISSING,
    Errors,
    Numbers,
    Shape,
    broadcast_shape,
    distinct_cells,
    error_of,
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

    def culprit(self, row: int, column: int) -> str | None:
        """The first bad argument from the left, if there is one."""
        return next((name for name, errors in self.argument_errors.items() if errors[row, column]), None)


def by_parameter(correlation: Correlation, grids: Sequence[Grid | None]) -> dict[str, Grid | None]:
    """The arguments that count, in worksheet order: UNITS, and those that the equation uses."""
    given = dict(zip(correlation.parameters, grids, strict=False))
    return {name: given.get(name) for name in correlation.parameters if name == "units" or name in correlation.used}


def result_shape(correlation: Correlation, grids: Sequence[Grid | None]) -> Shape:
    """An ignored range still makes the result spill, as it would for the next correlation, but never makes it #N/A."""
    counted = broadcast_shape(map(shape_of, by_parameter(correlation, grids).values()))
    everything = broadcast_shape(map(shape_of, grids[: len(correlation.parameters)]))
    return tuple(size if size > 1 else full for size, full in zip(counted, everything, strict=True))


def _systems(units: Grid | None, shape: Shape) -> tuple[dict[str, Mask], Errors]:
    """The cells of each unit system, and the errors of UNITS. Under a bad UNITS the inputs are judged as field."""
    systems: dict[str, Mask] = defaultdict(lambda: np.zeros(shape, dtype=bool))
    errors = np.zeros(shape, dtype=np.uint16)
    for (cell,), places in distinct_cells(shape, units):
        try:
            system = system_of(cell)
        except InputError as refusal:
            system, errors.flat[places] = "field", EXCEL_ERRORS[error_of(refusal)]
        systems[system].flat[places] = True
    return systems, errors


def _argument_errors(correlation: Correlation, name: str, numbers: Mapping[str, Numbers], field: Floats) -> Errors:
    own = numbers[name]
    errors = own.required() if name in correlation.required else own.errors
    if name in SEPARATOR and correlation.pairs_separator:
        unpaired = own.blank & ~(numbers["tsep"].blank & numbers["psep"].blank)
        errors = np.where(unpaired, np.uint16(MISSING), errors)
    return np.where(QUANTITIES[name].possible(field) | np.isnan(field), errors, np.uint16(IMPOSSIBLE))


def evaluate_grids(correlation: Correlation, grids: Sequence[Grid | None], shape: Shape) -> Evaluation:
    """`grids` are the correlation's arguments in order. The first bad one from the left gives a cell its error."""
    arguments = by_parameter(correlation, grids)
    systems, unit_errors = _systems(arguments["units"], shape)
    numbers = {name: Numbers.read(arguments[name]).stretched(shape) for name in correlation.used}
    inputs = {name: np.empty(shape) for name in numbers}
    values, errors = np.empty(shape), np.zeros(shape, dtype=np.uint16)
    with np.errstate(all="ignore"):
        for system, places in systems.items():
            for name, field in inputs.items():
                np.copyto(field, QUANTITIES[name].unit(system).to_field(numbers[name].values), where=places)
        by_argument = {
            name: unit_errors if name == "units" else _argument_errors(correlation, name, numbers, inputs[name])
            for name in arguments
        }
        for found in by_argument.values():
            errors = np.where(errors == 0, found, errors)
        sound = errors == 0
        # An optional argument that is blank throughout is left out, which spares the equation its branches.
        given = {name: field[sound] for name, field in inputs.items() if not np.isnan(field).all()}
        values[sound], values[~sound] = correlation.evaluate(given), np.nan
        for system, places in systems.items():
            np.copyto(values, QUANTITIES[correlation.quantity].unit(system).from_field(values), where=places)
    errors[sound & ~np.isfinite(values)] = IMPOSSIBLE
    return Evaluation(inputs, values, errors, by_argument, systems)


def correlation_grid(correlation: Correlation, *grids: Grid | None) -> Grid:
    """What the worksheet function of any correlation, a fitted one too, gives for these arguments."""
    evaluation = evaluate_grids(correlation, grids, result_shape(correlation, grids))
    return number_grid(evaluation.values, evaluation.errors)


def _worksheet_function(correlation: Correlation) -> WorksheetFunction:
    call = Guarded(partial(correlation_grid, correlation), len(correlation.parameters))
    return WorksheetFunction(correlation.name, function_help(correlation), arguments_of(correlation), call)


FUNCTIONS = tuple(map(_worksheet_function, catalogue()))
