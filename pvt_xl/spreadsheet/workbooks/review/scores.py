"""The statistics of every correlation and its place, by the rules of analysis/ranking.py. In field units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pvt_xl.analysis.ranking import FAILURE_PERCENT, SCORE_DIGITS, Ranking
from pvt_xl.analysis.statistics import STATISTICS, Statistics
from pvt_xl.core.correlation import Correlation, Evidence
from pvt_xl.core.fitted_range import input_limits, range_checks
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.formula import outside_formula
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.comparison import statistic_formulas
from pvt_xl.spreadsheet.toolkit.formulas import Formula, Term, literal
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import CaseColumns
from pvt_xl.spreadsheet.toolkit.working import HEADER_ROW

RECOMMENDED, NOT_RECOMMENDED, NOT_TRIED = range(3)
UNKNOWN_RANGE = "unknown"
_CONSTANTS = {
    "name": "Correlation",
    "order": "Order in the catalogue",
    "column": "Column of predictions",
    "evidence": "Evidence",
    "constants": "Constants",
    "note": "Remark",
    "needs": "Extra inputs",
}
_FORMULAS = {
    "tried": "Rows tried",
    "n": "Rows with a result",
    "failed": "Failed",
    "outside": "Out of range",
    **{statistic.key: statistic.title for statistic in STATISTICS},
    "score": "Score %",
    "tier": "0 recommended, 1 not, 2 not tried",
    "rounded": "Score for sorting",
    "place": "Place",
    "eligible": "Place, if it may be named best",
}
_TITLES = _CONSTANTS | _FORMULAS
_OVER_RANGES = {"outside", *(statistic.key for statistic in STATISTICS)} - {"cc"}

Scores = Mapping[str, Area]
"""One property's block, by column: a value for each correlation in the catalogue's order."""


class ScoreSheet:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        sheet.heading("Scores", "Each correlation's statistics, in field units, and its place in the ranking.")
        sheet.widths([32, *[12] * (len(_TITLES) - 1)])
        sheet.worksheet.set_row(HEADER_ROW, 56)
        for column, title in enumerate(_TITLES.values()):
            sheet.put(sheet.at(HEADER_ROW, column), title, "header")
        self._row = HEADER_ROW + 1
        sheet.worksheet.freeze_panes(self._row, 1)

    def add(self, ranking: Ranking, case: CaseColumns, predictions: Mapping[Correlation, Area]) -> Scores:
        """The statistics are stored as the ranking has them, which saves calculating them again for a large file."""
        sheet, entries = self.sheet, {entry.correlation: entry for entry in ranking.entries}
        scores = {key: sheet.at(self._row, column, len(predictions)) for column, key in enumerate(_TITLES)}
        self._row += len(predictions)
        for index, (correlation, predicted) in enumerate(predictions.items()):
            needs = f"Not tried: needs {_symbols(correlation.extra or correlation.required)}"
            constants = correlation.name, index + 1, predicted.column + 1, correlation.evidence.value
            row: list[Term] = [*constants, correlation.constant_count, _note(correlation), needs]
            for key, value in zip(_CONSTANTS, row, strict=True):
                sheet.put(scores[key][index], value)
            cell = {key: column[index].local for key, column in scores.items()}
            formulas = _counts(correlation, case, predicted, cell) | _placing(correlation, scores, cell)
            formulas |= statistic_formulas(case.measured, predicted, cell)
            entry = entries.get(correlation)
            known = vars(entry.statistics) | {"outside": entry.out_of_range} if entry else vars(Statistics(0))
            for key in _FORMULAS:
                sheet.formula(scores[key][index], Formula(formulas[key], known.get(key)), array=key in _OVER_RANGES)
        return scores


def _symbols(names: Sequence[str]) -> str:
    return " and ".join(QUANTITIES[name].symbol for name in names)


def _note(correlation: Correlation) -> str:
    if correlation.caution:
        return "Not recommended: see the caution below"
    if correlation.restriction:
        return f"Not recommended: {correlation.restriction}"
    return "Training error; expect more on new samples" if correlation.evidence is Evidence.FITTED else ""


def _counts(correlation: Correlation, case: CaseColumns, predicted: Area, cell: Mapping[str, str]) -> dict[str, str]:
    inputs = case.inputs_for(correlation)
    tried = "*".join(f"ISNUMBER({x})" for x in (case.measured, *(inputs[name] for name in correlation.extra)))
    tests = [
        outside_formula(replace(x, capped_by=""), inputs) for x in range_checks(correlation) if x.argument in inputs
    ]
    outside = f"IF({cell['tried']}=0,0,SUM({tried}*({'+'.join(tests) or 0}>0)))"
    return {
        "tried": f"SUMPRODUCT({tried})" if correlation.extra else str(case.count),
        "n": f"COUNT({predicted})",
        "failed": f"{cell['tried']}-{cell['n']}",
        "outside": outside if input_limits(correlation) else f'"{UNKNOWN_RANGE}"',
    }


def _placing(correlation: Correlation, scores: Scores, cell: Mapping[str, str]) -> dict[str, str]:
    n, tried = cell["n"], cell["tried"]
    tiers, rounded, orders = (scores[key].local for key in ("tier", "rounded", "order"))
    by_score = f"({rounded}<{cell['rounded']})+({rounded}={cell['rounded']})*({orders}<={cell['order']})"
    return {
        "score": f'IF({tried}=0,"",(N({cell["aapre"]})*{n}+{literal(FAILURE_PERCENT)}*{cell["failed"]})/{tried})',
        "tier": f"IF({tried}=0,{NOT_TRIED},{RECOMMENDED if correlation.recommended else NOT_RECOMMENDED})",
        "rounded": f"ROUND(N({cell['score']}),{SCORE_DIGITS})",
        "place": f"SUMPRODUCT(({tiers}<{cell['tier']})+({tiers}={cell['tier']})*({by_score}))",
        "eligible": f'IF(AND({cell["tier"]}={RECOMMENDED},{n}>0),{cell["place"]},"")',
    }
