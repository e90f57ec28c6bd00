"""PVT_LEVERAGE and PVT_RELEVANCY."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from pvt_xl.analysis.diagnostics import combined_relevancy, williams_plot
from pvt_xl.analysis.statistics import pearson
from pvt_xl.core.cell_rules import is_blank, is_number
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.spreadsheet.functions.declaration import worksheet_function
from pvt_xl.spreadsheet.functions.grids import Numbers, is_error, shape_of, table_grid, whole_range
from pvt_xl.spreadsheet.worksheet_function import Argument, Grid

_INPUTS = Argument("INPUTS", "A column for each input and a row for each sample, in any units. It may have headers.")
_VERDICTS = {
    (False, False): "OK",
    (True, False): "high leverage",
    (False, True): "large residual",
    (True, True): "high leverage and large residual",
}


def _has_header(grid: Grid) -> bool:
    named = any(isinstance(cell, str) and cell and not is_error(cell) for cell in grid[0])
    return named and not any(map(is_number, grid[0]))


def _samples(inputs: Grid | None, beside: Mapping[str, Grid | None]) -> tuple[list[str], list[Floats], list[Floats]]:
    """The inputs' names, their columns, and the single columns `beside` them, row for row and without headers."""
    table = whole_range(inputs, "INPUTS", "a column for each input")
    top = int(_has_header(table))
    columns = list(Numbers.read(table).values[top:].T)
    headers = [cell if top and isinstance(cell, str) and not is_error(cell) else "" for cell in table[0]]
    names = [header or f"Input {place}" for place, header in enumerate(headers, 1)]
    for name, column in zip(names, columns, strict=True):
        if np.isnan(column).all():
            raise InputError(f"the column {name[:40]!r} of INPUTS holds no numbers", "leave it out of the range")
    others = []
    for argument, given in beside.items():
        grid = whole_range(given, argument, "a column with a row for each sample")
        if len(grid[0]) > 1:
            raise InputError(f"{argument} has {len(grid[0])} columns", "give one column, with a row for each sample")
        # A range as tall as INPUTS lines up with it, unless a number then stands beside the headers.
        own_top = int(top and not is_number(grid[0][0])) if len(grid) == len(table) else int(_has_header(grid))
        if len(grid) - own_top != len(table) - top:
            counts = f"INPUTS has {len(table) - top} samples and {argument} has {len(grid) - own_top}"
            raise InputError(f"{counts}", "give ranges with the same rows")
        others.append(Numbers.read(grid).values[own_top:, 0])
    return names, columns, others


def _omitted(grid: Grid | None) -> bool:
    return not grid or (shape_of(grid) == (1, 1) and is_blank(grid[0][0]))


@worksheet_function(
    "Spills the Williams plot, a row for each sample: its leverage, the limit 3*(k + 1)/n, its standardised residual "
    "(limit 3) and a verdict. None has a unit.",
    _INPUTS,
    Argument("MEASURED", "A column of measured values. With PREDICTED, it gives the residuals.", optional=True),
    Argument("PREDICTED", "A column of predicted values, in the unit of MEASURED.", optional=True),
    table=True,
)
def pvt_leverage(inputs: Grid | None, measured: Grid | None, predicted: Grid | None) -> Grid:
    with_residuals = not (_omitted(measured) and _omitted(predicted))
    _, columns, pair = _samples(inputs, {"MEASURED": measured, "PREDICTED": predicted} if with_residuals else {})
    try:
        plot = williams_plot(columns, *pair)
    except InputError as error:
        raise InputError(error.message, cell_error=CellError.IMPOSSIBLE) from error
    gap = CellError.MISSING  # which a chart leaves out
    incomplete = (gap, plot.leverage_limit, gap if with_residuals else None, "incomplete")
    verdicts = map(_VERDICTS.get, zip(plot.high_leverage.tolist(), plot.large_residual.tolist(), strict=True))
    rows = (
        incomplete
        if math.isnan(leverage)
        else (leverage, plot.leverage_limit, residual if with_residuals else None, verdict)
        for leverage, residual, verdict in zip(plot.leverage.tolist(), plot.residual.tolist(), verdicts, strict=True)
    )
    return table_grid(("Leverage", "Leverage limit", "Standardised residual", "Verdict"), rows)


@worksheet_function(
    "Spills each input's relevancy factor, its Pearson coefficient with the results, from -1 to 1; then cCC, the mean "
    "of their sizes.",
    _INPUTS,
    Argument("RESULTS", "A column of measured or predicted values, in any unit, with a row for each sample."),
    table=True,
)
def pvt_relevancy(inputs: Grid | None, results: Grid | None) -> Grid:
    names, columns, [outputs] = _samples(inputs, {"RESULTS": results})
    factors = [pearson(column, outputs) for column in columns]
    if all(map(math.isnan, factors)):
        reason = "relevancy needs samples whose inputs and results are numbers that differ; add samples"
        raise InputError(reason, cell_error=CellError.IMPOSSIBLE)
    counts = [np.sum(np.isfinite(column) & np.isfinite(outputs)) for column in columns]
    combined = combined_relevancy({str(place): factor for place, factor in enumerate(factors)})
    return table_grid(("Input", "Relevancy", "n"), [*zip(names, factors, counts, strict=True), ("cCC", combined)])


FUNCTIONS = (pvt_leverage, pvt_relevancy)
