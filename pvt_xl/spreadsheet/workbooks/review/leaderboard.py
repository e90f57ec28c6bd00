"""One property's order of correlations, its best three and its warnings, as cells that the result sheets read."""

from __future__ import annotations

from collections.abc import Sequence

from pvt_xl.analysis.review import FEW_SAMPLES, POOR_SCORE
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, Term, call, first_of, if_any, joined, literal, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import SATURATED_ONLY, CaseColumns, Cases
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import title_of
from pvt_xl.spreadsheet.toolkit.working import Columns
from pvt_xl.spreadsheet.workbooks.review.scores import Scores

LEADERS = 3


class Leaderboard:
    """A position counts from 1 in the property's block of scores; 0 means that there is none."""

    def __init__(
        self,
        cases: Cases,
        case: CaseColumns,
        correlations: Sequence[Correlation],
        predictions: Columns,
        scores: Scores,
        no_result_hint: str,
    ) -> None:
        self.key, self.case, self.correlations = case.case.quantity, case, correlations
        self.predictions, self._scores = predictions, scores
        self.title, self.unit = title_of(self.key), cases.lab.units[self.key]
        workings, places = cases.workings, scores["place"]
        workings.section(self.title)
        in_order = (f"IF({case.count}=0,0,MATCH({place + 1},{places},0))" for place in range(len(places)))
        self.order = workings.series("Position of the correlation in each place", in_order)
        best = (f"IFERROR(MATCH(SMALL({scores['eligible']},{rank + 1}),{places},0),0)" for rank in range(LEADERS))
        self.leaders = workings.series("Position of the best recommended one, and of the runners-up", best)
        self.best_column = workings.figure("Column of the best's predictions", self.read("column", self.leaders[0]))
        self.note = workings.figure("Remark", self._note(cases, no_result_hint))

    def read(self, column: str, position: Area) -> Formula:
        # INDEX would turn an empty note into 0.
        cell = f"INDEX({self._scores[column]},{position})" + ('&""' if column == "note" else "")
        return Formula(f'IF({position}=0,"",{cell})')

    def _note(self, cases: Cases, hint: str) -> Formula:
        figure, n, best, key = cases.workings.figure, self.case.count, self.leaders[0], self.key
        lacking = figure("Measurements that lack an input", f"COUNT({self.case.offered})-{n}")
        score, failed, outside = (
            figure(f"The best's {x}", f"N({self.read(x, best)})") for x in ("score", "failed", "outside")
        )
        needs = ", ".join(QUANTITIES[name].symbol for name in PROPERTIES[key].arguments)
        warnings = joined(
            when(f"{n}<{FEW_SAMPLES}", " Too few samples to be sure."),
            when(f"{score}>{literal(POOR_SCORE)}", " Even the best is far off: check the units."),
            when(
                f"{outside}>{n}/2", joined(" ", outside, " of ", n, " samples are outside the best one's fitted range.")
            ),
            if_any(failed, " The best gives no result for ", failed, "."),
            if_any(lacking, " Samples left out for lack of an input: ", lacking, "."),
        )
        where: Term = " above the bubble point" if key == "muo" else ""
        if key in SATURATED_ONLY:
            where = if_any(cases.rows_in_state("above", [key]), " at or below the bubble point")
        branches: list[Branch] = [
            (f"{n}+{lacking}=0", joined("No measurements", where, ".")),
            (f"{n}=0", f"Cannot be ranked: no row has it together with {needs}."),
            (f"{best}=0", f"No recommended correlation gives a result. {hint}"),
        ]
        return first_of(branches, call("TRIM", warnings))
