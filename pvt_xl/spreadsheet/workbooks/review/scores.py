"""The statistics of every correlation and its place, by the rules of analysis/ranking.py. In field units."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pvt_xl.analysis.ranking import FAILURE_PERCENT, SCORE_DIGITS, Ranking
from pvt_xl.analysis.statistics import STATISTICS, Statistics
from pvt_xl.core.correlation import Correlation, Evidence
from pvt_xl.core.fitted_range import input_limits, widened
from pvt_xl.core.quantities import LABORATORY_RESULTS, QUANTITIES
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import CaseColumns
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import HEADER_ROW, Series, blank_if_nan, literal

RECOMMENDED, NOT_RECOMMENDED, NOT_TRIED = range(3)
UNKNOWN_RANGE = "unknown"
_CONSTANTS = {
    "name": "Correlation",
    "order": "Order in the catalogue",
    "column": "Column of predictions",
    "evidence": "Evidence",
    "constants": "Constants",
    "remark": "Remark",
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
    "contender": "Place, if it may be named best",
}
_TITLES = _CONSTANTS | _FORMULAS
_OVER_RANGES = {"outside", *(statistic.key for statistic in STATISTICS)} - {"cc"}

Scores = Mapping[str, Series]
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

    def add(self, ranking: Ranking, case: CaseColumns, predictions: Mapping[Correlation, Series]) -> Scores:
        sheet, records = self.sheet, _records(ranking, predictions)
        scores = {
            key: Series(sheet.at(self._row, column, len(records)), np.array([x[key] for x in records], dtype=object))
            for column, key in enumerate(_TITLES)
        }
        self._row += len(records)
        for index, (correlation, predicted) in enumerate(predictions.items()):
            cell = {key: series[index].area.local for key, series in scores.items()}
            formulas = _counts(correlation, case, predicted, cell) | _placing(correlation, scores, cell)
            formulas |= statistic_formulas(case.measured, predicted, cell)
            for key in _CONSTANTS:
                sheet.put(scores[key][index].area, scores[key][index].value)
            for key in _FORMULAS:
                figure = scores[key][index]
                sheet.formula(figure.area, formulas[key], blank_if_nan(figure.value), array=key in _OVER_RANGES)
        return scores


def _records(ranking: Ranking, predictions: Mapping[Correlation, Series]) -> list[dict[str, Any]]:
    entries = {entry.correlation: entry for entry in ranking.entries}
    places = {correlation: place for place, correlation in enumerate((*entries, *ranking.needing), 1)}
    records = []
    for order, (correlation, predicted) in enumerate(predictions.items(), 1):
        entry = entries.get(correlation)
        statistics = entry.statistics if entry else Statistics(0)
        failed = entry.failed if entry else 0
        outside = (entry.out_of_range if entry else 0) if input_limits(correlation) else UNKNOWN_RANGE
        records.append(
            {
                "name": correlation.name,
                "order": order,
                "column": predicted.area.column + 1,
                "evidence": correlation.evidence.value,
                "constants": correlation.constant_count,
                "remark": _remark(correlation),
                "needs": f"Not tried: needs {_symbols(correlation.extra or correlation.required)}",
                "tried": statistics.n + failed,
                "failed": failed,
                "outside": outside,
                **vars(statistics),
                "score": entry.score if entry else math.nan,
                "tier": NOT_TRIED if not entry else RECOMMENDED if correlation.recommended else NOT_RECOMMENDED,
                "rounded": round(entry.score, SCORE_DIGITS) if entry else 0,
                "place": places[correlation],
                "contender": places[correlation] if correlation.recommended and statistics.n else math.nan,
            }
        )
    return records


def _symbols(names: Sequence[str]) -> str:
    return " and ".join(QUANTITIES[name].symbol for name in names)


def _remark(correlation: Correlation) -> str:
    if correlation.caution:
        return "Not recommended: see the caution below"
    if results := [name for name in correlation.extra if name in LABORATORY_RESULTS]:
        return f"Not recommended: uses measured {_symbols(results)}"
    return "Flattered on the samples it was fitted to" if correlation.evidence is Evidence.FITTED else ""


def _counts(correlation: Correlation, case: CaseColumns, predicted: Series, cell: Mapping[str, str]) -> dict[str, str]:
    inputs = case.inputs_for(correlation)
    tried = "*".join(f"ISNUMBER({x})" for x in (case.measured, *(inputs[name] for name in correlation.extra)))
    tests = []
    for name, limits in input_limits(correlation).items():
        if name in inputs:
            low, high = map(literal, widened(limits))
            tests.append(f"ISNUMBER({inputs[name]})*(({inputs[name]}<{low})+({inputs[name]}>{high}))")
    for gap in correlation.gaps:
        tests.append(f"({inputs[gap.argument]}>={literal(gap.low)})*({inputs[gap.argument]}<={literal(gap.high)})")
    outside = f"IF({cell['tried']}=0,0,SUM({tried}*({'+'.join(tests) or 0}>0)))"
    return {
        "tried": f"SUMPRODUCT({tried})" if correlation.extra else str(case.count),
        "n": f"COUNT({predicted})",
        "failed": f"{cell['tried']}-{cell['n']}",
        "outside": outside if input_limits(correlation) else f'"{UNKNOWN_RANGE}"',
    }


def statistic_formulas(m: Series, p: Series, cell: Mapping[str, str]) -> dict[str, str]:
    """For measured and predicted columns. `cell` gives the cells of "n", "rmse" and "r2"."""

    def paired(term: object) -> str:
        return f'IF(ISNUMBER({p}),{term},"")'

    n, deviation, relative = cell["n"], paired(f"ABS({m}-{p})"), f"({m}-{p})/{m}"
    squares = f"{n}*{cell['rmse']}^2"
    measured_varies, predicted_varies = f"MAX({paired(m)})>MIN({paired(m)})", f"MAX({p})>MIN({p})"
    formulas = {
        "aapre": f"100*SUM({paired(f'ABS({relative})')})/{n}",
        "apre": f"100*SUM({paired(relative)})/{n}",
        "rmse": f"SQRT(SUM({paired(f'({m}-{p})^2')})/{n})",
        "r2": f'IF({measured_varies},1-{squares}/DEVSQ({paired(m)}),"")',
        "cc": f"SQRT({cell['r2']})",
        "r2_pearson": f'IF(AND({measured_varies},{predicted_varies}),RSQ({m},{p}),"")',
        "r2_predicted": f'IF({predicted_varies},1-{squares}/DEVSQ({p}),"")',
        "stdev": f"SQRT(SUM({paired(f'({relative})^2')})/({n}-1))",
        "aad": f"SUM({deviation})/{n}",
        "max_dev": f"MAX({deviation})",
        "min_dev": f"MIN({deviation})",
    }
    return {key: f'IF({n}=0,"",IFERROR({formula},""))' for key, formula in formulas.items()}


def _placing(correlation: Correlation, scores: Scores, cell: Mapping[str, str]) -> dict[str, str]:
    n, tried = cell["n"], cell["tried"]
    tiers, rounded, orders = (scores[key].area.local for key in ("tier", "rounded", "order"))
    by_score = f"({rounded}<{cell['rounded']})+({rounded}={cell['rounded']})*({orders}<={cell['order']})"
    return {
        "score": f'IF({tried}=0,"",(N({cell["aapre"]})*{n}+{literal(FAILURE_PERCENT)}*{cell["failed"]})/{tried})',
        "tier": f"IF({tried}=0,{NOT_TRIED},{RECOMMENDED if correlation.recommended else NOT_RECOMMENDED})",
        "rounded": f"ROUND(N({cell['score']}),{SCORE_DIGITS})",
        "place": f"SUMPRODUCT(({tiers}<{cell['tier']})+({tiers}={cell['tier']})*({by_score}))",
        "contender": f'IF(AND({cell["tier"]}={RECOMMENDED},{n}>0),{cell["place"]},"")',
    }
