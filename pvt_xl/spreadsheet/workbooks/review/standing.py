"""Where one property stands: its order, its leaders and its warnings, as cells that the result sheets read."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.review import FEW_SAMPLES, POOR_SCORE
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import SATURATED_ONLY, CaseColumns, Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.checks import if_any
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    Columns,
    Figure,
    Series,
    Step,
    blank_if_nan,
    first_that_holds,
    joined,
    literal,
)
from pvt_xl.spreadsheet.workbooks.review.scores import Scores

LEADERS = 3


@dataclass(frozen=True, eq=False)
class Standing:
    """A position counts from 1 in the property's block of scores; 0 means that there is none."""

    key: str
    case: CaseColumns
    predictions: Mapping[Correlation, Series]
    sheet_of_predictions: Columns
    scores: Scores
    unit: LiveUnit
    order: Series
    """The position of the correlation in each place."""
    leaders: Series
    """The positions of the best recommended correlation and the runners-up."""
    best_column: Figure
    """The best correlation's column on the sheet of predictions."""
    remark: Figure

    @property
    def title(self) -> str:
        return title_of(self.key)

    def read(self, column: str, position: Figure) -> Step:
        return _read(self.scores, column, position)

    def predicted(self, position: int) -> Floats:
        if not position:
            return np.full(len(self.case.measured), np.nan)
        return list(self.predictions.values())[position - 1].values


def _read(scores: Scores, column: str, position: Figure) -> Step:
    value = blank_if_nan(scores[column].values[position.value - 1]) if position.value else ""
    # INDEX would turn an empty remark into 0.
    cell = f"INDEX({scores[column]},{position})" + ('&""' if column == "remark" else "")
    return f'IF({position}=0,"",{cell})', value


def write_standing(
    cases: Cases,
    case: CaseColumns,
    predictions: Mapping[Correlation, Series],
    sheet: Columns,
    scores: Scores,
    no_result_hint: str,
) -> Standing:
    ledger, lab = cases.ledger, cases.lab
    key, places = case.case.quantity, scores["place"]
    ledger.section(title_of(key))
    positions = {place: position for position, place in enumerate(places.values, 1)}
    order = ledger.series(
        "Position of the correlation in each place",
        [
            (f"IF({case.count}=0,0,MATCH({place},{places},0))", positions[place] if case.count.value else 0)
            for place in sorted(positions)
        ],
    )
    contenders = sorted(place for place in scores["contender"].values if not math.isnan(place))
    leaders = ledger.series(
        "Position of the best, and of the runners-up",
        [
            (
                f"IFERROR(MATCH(SMALL({scores['contender']},{rank + 1}),{places},0),0)",
                positions[contenders[rank]] if rank < len(contenders) else 0,
            )
            for rank in range(LEADERS)
        ],
    )
    column = ledger.figure("Column of the best's predictions", *_read(scores, "column", leaders[0]))
    remark = ledger.figure("Remark", *_remark(cases, case, scores, leaders[0], no_result_hint))
    return Standing(key, case, predictions, sheet, scores, lab.units[key], order, leaders, column, remark)


def _remark(cases: Cases, case: CaseColumns, scores: Scores, best: Figure, hint: str) -> Step:
    ledger, n, key = cases.ledger, case.count, case.case.quantity
    offered = int(np.sum(~np.isnan(case.offered.values)))
    lacking = ledger.figure("Measurements that lack an input", f"COUNT({case.offered})-{n}", offered - n.value)

    def of_best(column: str) -> Figure:
        formula, value = _read(scores, column, best)
        return ledger.figure(f"The best's {column}", f"N({formula})", 0 if isinstance(value, str) else value)

    score, failed, outside = of_best("score"), of_best("failed"), of_best("outside")
    needs = ", ".join(QUANTITIES[name].symbol for name in PROPERTIES[key].arguments)
    few = joined(" Too few samples to be sure.")
    poor = joined(" Even the best is far off: check the units.")
    extrapolated = joined(" ", outside, " of ", n, " samples are outside the best one's fitted range.")
    formula, text = joined(
        first_that_holds([(f"{n}<{FEW_SAMPLES}", n.value < FEW_SAMPLES, few)]),
        first_that_holds([(f"{score}>{literal(POOR_SCORE)}", score.value > POOR_SCORE, poor)]),
        first_that_holds([(f"{outside}>{n}/2", outside.value > n.value / 2, extrapolated)]),
        if_any(failed, joined(" The best gives no result for ", failed, ".")),
        if_any(lacking, joined(" Samples left out for lack of an input: ", lacking, ".")),
    )
    return first_that_holds(
        [
            (f"{n}+{lacking}=0", offered == 0, _nothing_measured(cases, key)),
            (f"{n}=0", n.value == 0, joined(f"Cannot be ranked: no row has it together with {needs}.")),
            (f"{best}=0", best.value == 0, joined(f"No recommended correlation gives a result. {hint}")),
        ],
        (f"TRIM({formula})", str(text).strip()),
    )


def _nothing_measured(cases: Cases, key: str) -> Step:
    if key not in SATURATED_ONLY:
        return joined("No measurements above the bubble point." if key == "muo" else "No measurements.")
    above = cases.rows_in_state("above", [key])
    return joined("No measurements", if_any(above, joined(" at or below the bubble point")), ".")
