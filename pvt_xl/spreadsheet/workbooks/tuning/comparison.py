"""Several predictions of the same samples side by side, in statistics and charts. The fit report shares it."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvt_xl.analysis.ranking import FAILURE_PERCENT
from pvt_xl.analysis.statistics import STATISTICS, compare, relative_error
from pvt_xl.fitting.training import score
from pvt_xl.spreadsheet.workbooks.book import GOOD_FILL, MUTED, Area, Sheet
from pvt_xl.spreadsheet.workbooks.charts import Chart
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    Figure,
    Ledger,
    Series,
    Step,
    first_that_holds,
    joined,
    literal,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.feed import Feed, extent
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, COUNT, PERCENT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.review.scores import statistic_formulas

NOT_MEASURED = "not measured"
ERROR_NOTE = (
    "Error is 100 * (measured - predicted) / measured, so a positive bias (APRE) means predictions that are too low. "
    "The score is the mean size of the error, with each failed sample counted as 100%."
)
HELPS = "Tuning helps. "
_SIZES = ("score", "aapre", "apre")
_TITLES = {"apre": "Bias (APRE %)"}
_GAP = 10


def score_step(measured: Series, predicted: Series, counted: Series | None = None) -> Step:
    """An array formula for AAPRE with each failed row counted as 100%, over the rows where `counted` is a number."""
    counted = counted or measured
    size = f"IF(ISNUMBER({predicted}),100*ABS({measured}-{predicted})/{measured},{literal(FAILURE_PERCENT)})"
    rows = np.isfinite(counted.values)
    return (
        f'IF(COUNT({counted})=0,"",SUM(IF(ISNUMBER({counted}),{size},""))/COUNT({counted}))',
        score(measured.values[rows], predicted.values[rows]) if rows.any() else math.nan,
    )


@dataclass(frozen=True, eq=False)
class Contender:
    """`predicted` is in field units. Where `exists` is false, `otherwise` stands in for its score."""

    role: str
    name: Figure
    predicted: Series
    exists: Figure
    colour: str
    shape: str = "circle"
    otherwise: Step = ('""', "")


@dataclass(frozen=True, eq=False)
class Comparison:
    """`measured` is in field units, and `unit` is the one to show."""

    ledger: Ledger
    measured: Series
    unit: LiveUnit

    def figures(self, contender: Contender) -> dict[str, Figure]:
        """The score, the rows with and without a result, and every statistic, in field units."""
        ledger, measured, predicted = self.ledger, self.measured, contender.predicted
        ledger.section(f"Statistics: {contender.role}")
        statistics = compare(measured.values, predicted.values)
        figures = {
            "score": ledger.figure("Score %", *score_step(measured, predicted), array=True),
            "n": ledger.figure("Samples with a result", f"COUNT({predicted})", statistics.n),
        }
        failed = int(np.isfinite(measured.values).sum()) - statistics.n
        figures["failed"] = ledger.figure("Failed", f"COUNT({measured})-{figures['n']}", failed)
        for statistic in STATISTICS:  # each builds only on those before it
            cells = {x.key: "" for x in STATISTICS} | {key: str(figure) for key, figure in figures.items()}
            formula = statistic_formulas(measured, predicted, cells)[statistic.key]
            value = getattr(statistics, statistic.key)
            figures[statistic.key] = ledger.figure(statistic.title, formula, value, array=True)
        return figures

    def table(
        self, sheet: Sheet, corner: Area, contenders: Sequence[Contender], keys: Collection[str]
    ) -> tuple[list[Figure], int]:
        """A column for each contender, with the statistics in `keys`. Gives their scores, and the first free row."""
        rows: dict[str, Step] = {"score": joined("Score: mean error %"), "n": joined("Samples with a result")}
        rows["failed"] = joined("Failed")
        for x in STATISTICS:
            if x.key in keys:
                words = _TITLES.get(x.key, x.title)
                rows[x.key] = look.with_unit(words, self.unit) if x.has_unit else joined(words)
        look.header(sheet, corner, "", TEXT)
        look.header(sheet, corner.cell(1), "", TEXT)
        cells = {key: corner.cell(down) for down, key in enumerate(rows, 2)}
        for key, title in rows.items():
            show(sheet, cells[key], title, "result" if key == "score" else "cell", **TEXT)
        for x in STATISTICS:
            if x.key in keys:
                look.explain(sheet, cells[x.key], x.meaning)
        scores = []
        for across, contender in enumerate(contenders, 1):
            look.header(sheet, corner.cell(0, across), contender.role, number(COUNT))
            look.header(sheet, corner.cell(1, across), contender.name, number(COUNT), bold=False, font_size=8)
            figures = self.figures(contender)
            scores.append(figures["score"])
            for key, cell in cells.items():
                self._write_figure(sheet, cell.cell(0, across), contender, key, figures[key])
        for key, cell in cells.items():
            block = cell.cell(0, 1).resized(1, len(contenders))
            if _has_unit(key):
                look.decimals_by_size(sheet, block, f"MAX({block.local})")
            else:
                look.shorten_huge(sheet, block)
        return scores, corner.row + 2 + len(rows)

    def _write_figure(self, sheet: Sheet, cell: Area, contender: Contender, key: str, figure: Figure) -> None:
        formula, value = str(figure), figure.value
        if _has_unit(key):
            formula, value = f'IFERROR({figure}/{self.unit.scale},"")', value / self.unit.scale.value
        otherwise = contender.otherwise if key == "score" else ('""', "")
        step = f"IF({contender.exists},{formula},{otherwise[0]})", value if contender.exists.value else otherwise[1]
        code = COUNT if key in ("n", "failed") else PERCENT if key in _SIZES else COEFFICIENT
        show(sheet, cell, step, "result" if key == "score" else "cell", **number(code))

    def shown(self, column: Series) -> tuple[str, Any]:
        """A column in the user's unit: the formula for a row that holds a number, and the values."""
        return self.unit.from_field(column.here), self.unit.shown(column.values)

    def error(self, predicted: Series) -> tuple[str, Any]:
        """As :meth:`shown`, for the error in percent."""
        m, p = self.measured, predicted
        return f"100*({m.here}-{p.here})/{m.here}", relative_error(m.values, p.values)

    def charts(
        self, sheet: Sheet, feed: Feed, contenders: Sequence[Contender], corner: Area, width: int, height: int
    ) -> None:
        """The parity chart and the residual chart, side by side in `width` by `height` pixels."""
        ledger, measured = self.ledger, self.shown(self.measured)
        ledger.section("Charts")
        across, upright = (ledger.figure(x, *look.with_unit(x, self.unit)).area for x in ("Measured", "Predicted"))
        parity = Chart(sheet, "scatter", "Predicted against measured", across, upright, legend=True)
        residuals = Chart(sheet, "scatter", "Error against measured", across, "Error (%)", legend=True)
        plotted: list[Series] = []
        placed = f"ISNUMBER({self.measured.here})"
        for x in contenders:
            both = f"COUNT({self.measured.here},{x.predicted.here})=2"
            pair = feed.points(x.role, measured, self.shown(x.predicted), both, placed)
            parity.points(x.role, pair[0].area, pair[1].area, x.colour, x.shape)
            errors = feed.points(f"{x.role}, error", measured, self.error(x.predicted), both, placed)
            residuals.points(x.role, errors[0].area, errors[1].area, x.colour, x.shape)
            plotted += pair
        ends = extent(ledger, "45-degree line", *plotted).area
        parity.line("45-degree line", ends, ends, MUTED, "dash", 1.25)
        parity.native.legend["delete_series"] = [len(contenders)]
        size = width // 2 - _GAP, height
        parity.place(corner, *size, look.PARITY_DESCRIPTION, _GAP)
        residuals.place(corner, *size, "The error in percent against the measured value", width // 2 + _GAP)


def write_verdict(sheet: Sheet, area: Area, verdict: Figure) -> None:
    """A banner, which is orange unless the sentence starts with `HELPS`."""
    sheet.worksheet.set_row(area.row, 36)
    show(sheet, area, verdict, "plain", bold=True, font_size=11, bg_color=GOOD_FILL, text_wrap=True, **TEXT)
    sheet.highlight(area, f'LEFT({area.cell().local},{len(HELPS)})<>"{HELPS}"', "warning")


def judgement(subject: Step, held_out: Figure, best: Figure, best_name: Figure) -> Step:
    """Whether the held-out score beats that of the best published correlation, as a sentence."""
    figures = joined(
        *("On samples that it had not seen, ", subject, " is ", decimals(held_out), "% off, against "),
        *(decimals(best), "% for ", best_name, " as published."),
    )
    better = f"ROUND({held_out},2)<ROUND({best},2)", round(held_out.value, 2) < round(best.value, 2)
    otherwise = joined("Tuning does not help here. ", figures, " Consider using that instead.")
    return first_that_holds([(*better, joined(HELPS, figures))], otherwise)


def _has_unit(key: str) -> bool:
    return any(x.has_unit for x in STATISTICS if x.key == key)


def decimals(figure: Figure, places: int = 2) -> Step:
    """A figure as text for a sentence."""
    return f"FIXED({figure},{places},TRUE)", f"{figure.value:.{places}f}"
