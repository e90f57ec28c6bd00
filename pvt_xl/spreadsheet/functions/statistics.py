"""PVT_AAPRE, PVT_APRE, PVT_RMSE, PVT_R2 and PVT_STATS."""

from __future__ import annotations

import math

import numpy as np

from pvt_xl.analysis.statistics import STATISTICS, Statistics, compare
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.spreadsheet.functions.declaration import worksheet_function
from pvt_xl.spreadsheet.functions.grids import Numbers, shape_of, size_text, table_grid, whole_range
from pvt_xl.spreadsheet.worksheet_function import Argument, Grid

_PAIRS = (
    Argument("MEASURED", "The measured values. A pair counts if both cells are numbers and this one is not 0."),
    Argument("PREDICTED", "The predicted values: a range of the same shape, in the same unit."),
)


def _compared(measured: Grid | None, predicted: Grid | None) -> tuple[Statistics, int]:
    """The statistics, and how many pairs were left out although they hold a number."""
    m = Numbers.read(whole_range(measured, "MEASURED", "the measured values")).values
    p = Numbers.read(whole_range(predicted, "PREDICTED", "the predicted values")).values
    if m.shape != p.shape:
        sizes = f"MEASURED has {size_text(shape_of(measured))} and PREDICTED {size_text(shape_of(predicted))}"
        raise InputError(f"{sizes}", "give two ranges of one shape")
    statistics = compare(m.ravel(), p.ravel())
    if not statistics.n:
        reason = "no pair has two numbers and a measured value other than 0; check the ranges"
        raise InputError(reason, cell_error=CellError.MISSING)
    return statistics, int((~np.isnan(m) | ~np.isnan(p)).sum()) - statistics.n


def _defined(value: float, reason: str = "the numbers are too large or too small; check the ranges") -> Grid:
    if not math.isfinite(value):
        raise InputError(reason, cell_error=CellError.IMPOSSIBLE)
    return [[value]]


@worksheet_function(
    "Average absolute percent relative error: the mean size of 100*(measured - predicted)/measured, over complete "
    "pairs. 12.5 means 12.5%.",
    *_PAIRS,
)
def pvt_aapre(measured: Grid | None, predicted: Grid | None) -> Grid:
    return _defined(_compared(measured, predicted)[0].aapre)


@worksheet_function(
    "Average percent relative error, the bias: the mean of 100*(measured - predicted)/measured, over complete pairs. "
    "Positive where the predictions are too low.",
    *_PAIRS,
)
def pvt_apre(measured: Grid | None, predicted: Grid | None) -> Grid:
    return _defined(_compared(measured, predicted)[0].apre)


@worksheet_function("Root mean square of measured - predicted, over complete pairs, in their own unit.", *_PAIRS)
def pvt_rmse(measured: Grid | None, predicted: Grid | None) -> Grid:
    return _defined(_compared(measured, predicted)[0].rmse)


@worksheet_function(
    "1 - sum of squared errors / spread of the measured values, over complete pairs. Unlike Excel's RSQ it sees bias, "
    "and may be negative.",
    *_PAIRS,
)
def pvt_r2(measured: Grid | None, predicted: Grid | None) -> Grid:
    return _defined(_compared(measured, predicted)[0].r2, "R2 needs measured values that differ; add samples")


@worksheet_function(
    "Spills a header and one row: the number of complete pairs, AAPRE, APRE, RMSE, R2 and the other statistics of the "
    "review, and how many pairs were skipped.",
    *_PAIRS,
    table=True,
)
def pvt_stats(measured: Grid | None, predicted: Grid | None) -> Grid:
    statistics, skipped = _compared(measured, predicted)
    values = (getattr(statistics, x.key) for x in STATISTICS)
    return table_grid(("n", *(x.title for x in STATISTICS), "Skipped"), [(statistics.n, *values, skipped)])


FUNCTIONS = (pvt_aapre, pvt_apre, pvt_rmse, pvt_r2, pvt_stats)
