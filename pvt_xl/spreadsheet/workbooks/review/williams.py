"""The Williams plot and the relevancy factors of the picked correlation, as analysis/diagnostics.py defines them.

Leverage comes from making the inputs orthogonal one by one. Unlike MINVERSE, that survives empty rows, a constant
input, and one that repeats another.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.diagnostics import RESIDUAL_LIMIT, combined_relevancy, williams_plot
from pvt_xl.analysis.statistics import pearson, varies
from pvt_xl.core.errors import InputError
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Series, Step, literal
from pvt_xl.spreadsheet.workbooks.review.picks import Picks

_DEPENDENT = 1e-13
"""An input with less than this share of its variance left is a combination of the earlier ones."""


@dataclass(frozen=True, eq=False)
class Williams:
    """With too few samples, `limit` and the columns are empty."""

    limit: Figure
    leverage: Series
    residual: Series
    finding: Series
    """Why a sample is suspect, or empty text."""
    severity: Series
    """For a suspect sample, how many times it exceeds a limit; no two are equal."""


def write_williams(picks: Picks) -> Williams:
    ledger, add, predicted = picks.ledger, picks.columns.add, picks.correlations[0].predicted
    ledger.section("Williams plot")
    complete = ~np.isnan(predicted.values)
    n = ledger.figure("Samples with a result", f"COUNT({predicted})", int(complete.sum()))
    standardised = [_standardised(picks, slot) for slot in range(len(picks.inputs))]
    varying = ledger.series("Input varies", [(f"SIGN({sd})", int(sd.value > 0)) for sd, _ in standardised])
    enough = ledger.figure("Enough samples", f"{n}>=SUM({varying})+2", n.value >= sum(varying.values) + 2)
    basis: list[tuple[Series, Figure]] = []
    for slot, (_, column) in enumerate(standardised):
        basis.append(_orthogonal(picks, f"Input {slot + 1}, orthogonal", column, basis, n))
    try:
        inputs = [x.field.values for x in picks.inputs if x.name.value]
        plot = williams_plot(inputs, picks.measured.values, predicted.values)
        limit_now, leverages, residuals = plot.leverage_limit, plot.leverage, plot.residual
    except InputError:
        limit_now, (leverages, residuals) = math.nan, np.full((2, len(predicted)), np.nan)
    kept = "+".join(f"SIGN({weight})" for _, weight in basis)
    limit = ledger.figure("Limit of leverage", f'IF({enough},3*(1+{kept})/{n},"")', limit_now)
    terms = "+".join(f"{column.here}^2*{weight}" for column, weight in basis)
    leverage = add("Leverage", f'IF(AND({enough},ISNUMBER({predicted.here})),1/{n}+{terms},"")', leverages)
    errors = (picks.measured.values - predicted.values)[complete]
    mse = ledger.figure(
        "Mean squared error",
        f'IFERROR(SUM(IF(ISNUMBER({predicted}),({picks.measured}-{predicted})^2,0))/{n},"")',
        float(np.mean(errors**2)) if n.value else math.nan,
        array=True,
    )
    h, error = leverage.here, f"({picks.measured.here}-{predicted.here})"
    residual = add("Standardised residual", f'IF({h}<1-1E-9,IFERROR({error}/SQRT({mse}*(1-{h})),""),"")', residuals)
    return Williams(limit, leverage, residual, *_suspects(picks, limit, leverage, residual))


def _standardised(picks: Picks, slot: int) -> tuple[Figure, Series]:
    """An input's standard deviation where there is a prediction, and the input in those; 0 for a constant."""
    x, predicted, label = picks.inputs[slot].field, picks.correlations[0].predicted, f"Input {slot + 1}"
    complete = ~np.isnan(predicted.values) & ~np.isnan(x.values)
    values, paired = x.values[complete], f'IF(ISNUMBER({predicted}),{x},"")'
    centre = float(values.mean()) if len(values) else 0
    mean = picks.ledger.figure(f"{label}: mean", f"IFERROR(AVERAGE({paired}),0)", centre, array=True)
    sd = picks.ledger.figure(
        f"{label}: standard deviation",
        f"IF(MAX({paired})>MIN({paired}),STDEVP({paired}),0)",
        float(values.std()) if varies(values) else 0,
        array=True,
    )
    scaled = np.where(complete, (x.values - centre) / sd.value, 0) if sd.value else np.zeros(len(x))
    formula = f"IF(AND({sd}>0,ISNUMBER({predicted.here})),({x.here}-{mean})/{sd},0)"
    return sd, picks.columns.add(f"{label}, standardised", formula, scaled)


def _orthogonal(
    picks: Picks, label: str, column: Series, basis: list[tuple[Series, Figure]], n: Figure
) -> tuple[Series, Figure]:
    """What the earlier inputs leave of a column, and one over its sum of squares; 0 if they leave nothing."""
    formula, values = column.here, column.values
    for earlier, weight in basis:
        share = picks.ledger.figure(
            f"{label}: share of an earlier input",
            f"SUMPRODUCT({column},{earlier})*{weight}",
            float(column.values @ earlier.values) * weight.value,
        )
        formula, values = f"{formula}-{share}*{earlier.here}", values - share.value * earlier.values
    rest = picks.columns.add(label, formula, values)
    squares = float(values @ values)
    return rest, picks.ledger.figure(
        f"{label}: weight",
        f"IF(SUMSQ({rest})>{literal(_DEPENDENT)}*{n},1/SUMSQ({rest}),0)",
        1 / squares if squares > _DEPENDENT * n.value else 0,
    )


def _suspects(picks: Picks, limit: Figure, leverage: Series, residual: Series) -> tuple[Series, Series]:
    high, large = leverage.values > limit.value, np.abs(residual.values) > RESIDUAL_LIMIT
    h, size, most = f"N({leverage.here})", f"ABS(N({residual.here}))", literal(RESIDUAL_LIMIT)
    both, unusual, far = "Unusual inputs, large error", "Unusual inputs", "Large error"
    finding = picks.columns.add(
        "Finding",
        f'IF({h}>N({limit}),IF({size}>{most},"{both}","{unusual}"),IF({size}>{most},"{far}",""))',
        np.select([high & large, high, large], [both, unusual, far], ""),
    )
    row = picks.lab.row
    excess = np.fmax(leverage.values / limit.value, np.abs(residual.values) / RESIDUAL_LIMIT).round(3)
    return finding, picks.columns.add(
        "Severity",
        f'IF({finding.here}="","",ROUND(MAX({h}/{limit},{size}/{most}),3)-{row.here}*1E-10)',
        np.where(high | large, excess - row.values * 1e-10, np.nan),
    )


@dataclass(frozen=True, eq=False)
class Relevancy:
    inputs: Series
    measured: Series
    predicted: Series
    combined: Figure


def write_relevancy(picks: Picks) -> Relevancy:
    ledger = picks.ledger
    ledger.section("Relevancy factors")

    def factor(x: Series, y: Series) -> Step:
        paired = f'IF(ISNUMBER({y}),{x},"")'
        formula = f"IF(AND(MAX({paired})>MIN({paired}),MAX({y})>MIN({y})),IFERROR(CORREL({x},{y}),NA()),NA())"
        return formula, pearson(x.values, y.values)

    names = ledger.series("Input", [(str(x.name), x.name.value) for x in picks.inputs])
    measured, predicted = (
        ledger.series(label, [factor(x.field, y) for x in picks.inputs], array=True, charted=True)
        for label, y in (("Measured", picks.measured), ("Predicted", picks.correlations[0].predicted))
    )
    combined = ledger.figure(
        "cCC, the mean size for the measured values",
        f'IFERROR(AVERAGE(IF(ISNUMBER({measured}),ABS({measured}),"")),"")',
        combined_relevancy({str(slot): value for slot, value in enumerate(measured.values)}),
        array=True,
    )
    return Relevancy(names, measured, predicted, combined)
