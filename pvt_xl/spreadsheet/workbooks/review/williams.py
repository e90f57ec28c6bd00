"""The Williams plot and the relevancy factors of the picked correlation, as analysis/diagnostics.py defines them.

Leverage comes from making the inputs orthogonal one by one. Unlike MINVERSE, that works with empty rows, a constant
input, and one that repeats another.
"""

from __future__ import annotations

from dataclasses import dataclass

from pvt_xl.analysis.diagnostics import RESIDUAL_LIMIT
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.formulas import literal
from pvt_xl.spreadsheet.workbooks.review.picks import Picks

_DEPENDENT = 1e-13
"""An input with less than this share of its variance left is a combination of the earlier ones."""


@dataclass(frozen=True, eq=False)
class Williams:
    """With too few samples, `limit` and the columns are empty."""

    limit: Area
    leverage: Area
    residual: Area
    finding: Area
    """Why a sample is suspect, or empty text."""
    severity: Area
    """For a suspect sample, how many times it exceeds a limit; no two are equal."""


def write_williams(picks: Picks) -> Williams:
    workings, add, predicted = picks.workings, picks.columns.add, picks.correlations[0].predicted
    workings.section("Williams plot")
    n = workings.figure("Samples with a result", f"COUNT({predicted})")
    standardised = [_standardised(picks, slot) for slot in range(len(picks.inputs))]
    varying = workings.series("Input varies", [f"SIGN({sd})" for sd, _ in standardised])
    enough = workings.figure("Enough samples", f"{n}>=SUM({varying})+2")
    basis: list[tuple[Area, Area]] = []
    for slot, (_, column) in enumerate(standardised):
        basis.append(_orthogonal(picks, f"Input {slot + 1}, orthogonal", column, basis, n))
    kept = "+".join(f"SIGN({weight})" for _, weight in basis)
    limit = workings.figure("Limit of leverage", f'IF({enough},3*(1+{kept})/{n},"")')
    terms = "+".join(f"{column.here}^2*{weight}" for column, weight in basis)
    leverage = add("Leverage", f'IF(AND({enough},ISNUMBER({predicted.here})),1/{n}+{terms},"")')
    mse = workings.figure(
        "Mean squared error",
        f'IFERROR(SUM(IF(ISNUMBER({predicted}),({picks.measured}-{predicted})^2,0))/{n},"")',
        array=True,
    )
    h, error = leverage.here, f"({picks.measured.here}-{predicted.here})"
    residual = add("Standardised residual", f'IF({h}<1-1E-9,IFERROR({error}/SQRT({mse}*(1-{h})),""),"")')
    return Williams(limit, leverage, residual, *_suspects(picks, limit, leverage, residual))


def _standardised(picks: Picks, slot: int) -> tuple[Area, Area]:
    """An input's standard deviation where there is a prediction, and the input in those; 0 for a constant."""
    x, predicted, label = picks.inputs[slot].field, picks.correlations[0].predicted, f"Input {slot + 1}"
    paired = f'IF(ISNUMBER({predicted}),{x},"")'
    mean = picks.workings.figure(f"{label}: mean", f"IFERROR(AVERAGE({paired}),0)", array=True)
    sd = picks.workings.figure(
        f"{label}: standard deviation", f"IF(MAX({paired})>MIN({paired}),STDEVP({paired}),0)", array=True
    )
    formula = f"IF(AND({sd}>0,ISNUMBER({predicted.here})),({x.here}-{mean})/{sd},0)"
    return sd, picks.columns.add(f"{label}, standardised", formula)


def _orthogonal(picks: Picks, label: str, column: Area, basis: list[tuple[Area, Area]], n: Area) -> tuple[Area, Area]:
    """What the earlier inputs leave of a column, and one over its sum of squares; 0 if they leave nothing."""
    formula = column.here
    for earlier, weight in basis:
        share = picks.workings.figure(f"{label}: share of an earlier input", f"SUMPRODUCT({column},{earlier})*{weight}")
        formula += f"-{share}*{earlier.here}"
    rest = picks.columns.add(label, formula)
    return rest, picks.workings.figure(
        f"{label}: weight", f"IF(SUMSQ({rest})>{literal(_DEPENDENT)}*{n},1/SUMSQ({rest}),0)"
    )


def _suspects(picks: Picks, limit: Area, leverage: Area, residual: Area) -> tuple[Area, Area]:
    h, size, most = f"N({leverage.here})", f"ABS(N({residual.here}))", literal(RESIDUAL_LIMIT)
    both, unusual, far = "Unusual inputs, large error", "Unusual inputs", "Large error"
    finding = picks.columns.add(
        "Finding", f'IF({h}>N({limit}),IF({size}>{most},"{both}","{unusual}"),IF({size}>{most},"{far}",""))'
    )
    row = picks.lab.row
    return finding, picks.columns.add(
        "Severity", f'IF({finding.here}="","",ROUND(MAX({h}/{limit},{size}/{most}),3)-{row.here}*1E-10)'
    )


@dataclass(frozen=True, eq=False)
class Relevancy:
    inputs: Area
    measured: Area
    predicted: Area
    combined: Area


def write_relevancy(picks: Picks) -> Relevancy:
    workings = picks.workings
    workings.section("Relevancy factors")

    def factor(x: Area, y: Area) -> str:
        paired = f'IF(ISNUMBER({y}),{x},"")'
        return f"IF(AND(MAX({paired})>MIN({paired}),MAX({y})>MIN({y})),IFERROR(CORREL({x},{y}),NA()),NA())"

    names = workings.series("Input", [x.name for x in picks.inputs])
    measured, predicted = (
        workings.series(label, [factor(x.field, y) for x in picks.inputs], array=True)
        for label, y in (("Measured", picks.measured), ("Predicted", picks.correlations[0].predicted))
    )
    combined = workings.figure(
        "cCC, the mean size for the measured values",
        f'IFERROR(AVERAGE(IF(ISNUMBER({measured}),ABS({measured}),"")),"")',
        array=True,
    )
    return Relevancy(names, measured, predicted, combined)
