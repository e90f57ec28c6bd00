"""One property's sheet: the ranking, a bar chart of a chosen statistic, and the best correlation's parity plot."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from pvt_xl.analysis.statistics import STATISTICS
from pvt_xl.spreadsheet.workbooks.book import BLUE, Area, Sheet
from pvt_xl.spreadsheet.workbooks.charts import Chart
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    Figure,
    Ledger,
    Step,
    first_that_holds,
    joined,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.feed import Feed
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, COUNT, PERCENT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.review.scores import NOT_TRIED, RECOMMENDED
from pvt_xl.spreadsheet.workbooks.review.standing import Standing

HEADER_ROW = 3
_BARS, _CHART_ROWS = 12, 19
_LOWEST = {"bo": 0.9}  # from 0, every Bo would seem to lie on the line
_SIZES = [statistic.key for statistic in STATISTICS if statistic.has_unit]
_CHARTED = {"score": "Score %"} | {statistic.key: statistic.title for statistic in STATISTICS}
# For each column: its title, its width in pixels and its format.
COLUMNS: dict[str, tuple[str, int, dict[str, Any]]] = {
    "place": ("Rank", 42, {"align": "center"}),
    "name": ("Correlation", 205, TEXT),
    **{
        key: (title, 82 if key in _SIZES else 72, number(PERCENT if "%" in title or key in _SIZES else COEFFICIENT))
        for key, title in _CHARTED.items()
    },
    "n": ("Samples used", 68, number(COUNT)),
    "failed": ("Failed", 56, number(COUNT)),
    "outside": ("Out of range", 72, number(COUNT)),
    "evidence": ("Evidence", 100, TEXT),
    "constants": ("Constants", 76, number(COUNT)),
    "remark": ("Remark", 265, TEXT),
}
_POSITIONS = {key: position for position, key in enumerate(COLUMNS)}
_MEANINGS = {statistic.key: statistic.meaning for statistic in STATISTICS} | {
    "failed": "Samples for which the equation is undefined, or gives an impossible value",
    "evidence": "How well our transcription of the equation is supported; it says nothing of its accuracy",
    "constants": "Fitted numbers in the equation: Abdul-Majeed's measure of simplicity",
}
_KEY = (
    "Rank is by score: AAPRE with each failed sample counted as 100%. APRE is the bias, positive where the correlation "
    "predicts too low. Out of range counts samples outside the data that it was fitted on."
)


def write_ranking(sheet: Sheet, standing: Standing, ledger: Ledger, feed: Feed) -> None:
    ledger.section(f"{standing.title}: charts")
    width = look.set_columns(sheet, [pixels for _, pixels, _ in COLUMNS.values()])
    sheet.heading(f"{standing.title}: ranking", _KEY)
    show(sheet, sheet.at(HEADER_ROW - 1, 0), standing.remark, "warning", text_wrap=False)
    _write_header(sheet, standing)
    table, rows = sheet.at(HEADER_ROW + 1, 0, len(standing.order), len(COLUMNS)), []
    for place in range(table.rows):
        style, row = "cell" if place else "result", {}
        for key, step in _row(standing, place).items():
            row[key] = show(sheet, table.cell(place, _POSITIONS[key]), step, style, **COLUMNS[key][2])
        rows.append(row)
    _highlight(sheet, table)
    below = sheet.at(table.row + table.rows + 1, 0)
    choice = look.picker(
        sheet,
        below.cell(0, _POSITIONS["name"]),
        "Statistic to chart",
        below.cell(0, _POSITIONS["score"]).resized(1, 2),
        "AAPRE %",
    )
    sheet.drop_down(choice.area, list(_CHARTED.values()))
    corner, height, half = below.cell(2), _CHART_ROWS * look.ROW_PIXELS, width // 2
    _bar_chart(sheet, standing, ledger, rows[:_BARS], choice).place(
        corner, half - 6, height, "The chosen statistic of the leading correlations"
    )
    parity = _parity(standing, ledger, feed).chart(sheet, _LOWEST.get(standing.key))
    parity.place(corner, half - 6, height, look.PARITY_DESCRIPTION, left=half + 4)
    foot = corner.cell(_CHART_ROWS)
    for correlation in standing.predictions:
        if correlation.caution:
            foot = foot.cell(1)
            caution = f"Caution, {correlation.name}: {correlation.caution}"
            look.put_wrapped(sheet, foot.resized(1, len(COLUMNS)), caution, width, "note")
    sheet.worksheet.print_area(0, 0, foot.row, len(COLUMNS) - 1)


def _write_header(sheet: Sheet, standing: Standing) -> None:
    sheet.worksheet.set_row(HEADER_ROW, look.HEADER_POINTS)
    sheet.worksheet.freeze_panes(HEADER_ROW + 1, _POSITIONS["score"])
    for key, (title, _, extra) in COLUMNS.items():
        cell = sheet.at(HEADER_ROW, _POSITIONS[key])
        look.header(sheet, cell, look.with_unit(title, standing.unit) if key in _SIZES else title, extra)
        if key in _MEANINGS:
            look.explain(sheet, cell, _MEANINGS[key])


def _row(standing: Standing, place: int) -> dict[str, Step]:
    position, unit = standing.order[place], standing.unit
    row = {key: standing.read(key, position) for key in COLUMNS}
    for key in _SIZES:
        formula, value = row[key]
        row[key] = f'IFERROR({formula}/{unit.scale},"")', value if isinstance(value, str) else value / unit.unit.scale
    tier, now = standing.read("tier", position)
    row["place"] = first_that_holds([(f"{tier}={RECOMMENDED}", now == RECOMMENDED, (str(place + 1), place + 1))])
    for key in ("n", "failed", "outside", "remark"):
        untried = standing.read("needs", position) if key == "remark" else ('""', "")
        row[key] = first_that_holds([(f"{tier}={NOT_TRIED}", now == NOT_TRIED, untried)], row[key])
    return row


def _highlight(sheet: Sheet, table: Area) -> None:
    def column(key: str) -> Area:
        return table.cell(0, _POSITIONS[key]).resized(table.rows)

    sheet.highlight(column("failed"), f"N({column('failed').relative})>0", "warning")
    for key in ("name", "remark"):
        sheet.highlight(column(key), f'${column("place").relative}=""', "muted")
    for key in _CHARTED:
        if key in _SIZES:
            look.decimals_by_size(sheet, column(key), column("max_dev").cell().local)
        else:
            look.shorten_huge(sheet, column(key), 1e3 if COLUMNS[key][2]["num_format"] == COEFFICIENT else 1e4)


def _bar_chart(
    sheet: Sheet, standing: Standing, ledger: Ledger, rows: list[dict[str, Figure]], choice: Figure
) -> Chart:
    keys = list(_CHARTED)
    titles = ledger.constants("Statistics", list(_CHARTED.values()))
    sized = ledger.constants("    has a unit", [float(key in _SIZES) for key in keys])
    index = ledger.figure("Statistic chosen", f"IFERROR(MATCH({choice},{titles},0),2)", keys.index("aapre") + 1)
    name = ledger.figure("    name", f"INDEX({titles},{index})", choice.value)
    axis = first_that_holds([(f"INDEX({sized},{index})=1", False, look.with_unit(name, standing.unit))], joined(name))
    labels = ledger.series("Bars: correlation", [joined(row["name"]) for row in rows])
    heights = ledger.series("Bars: length", [_bar(row, index) for row in rows], charted=True)
    captions = "The leading correlations", "", ledger.figure("Bars: axis", *axis).area
    chart = Chart(sheet, "bar", *captions, x={"reverse": True, "crossing": "max"}, y={"label_position": "next_to"})
    chart.bars("Statistic", labels.area, heights.area, BLUE)
    return chart


def _bar(row: Mapping[str, Figure], index: Figure) -> Step:
    cell = f"INDEX({row['score'].area.resized(1, len(_CHARTED))},{index})"
    value = row[list(_CHARTED)[index.value - 1]].value
    return f"IF(ISNUMBER({cell}),{cell},NA())", math.nan if isinstance(value, str) else value


def _parity(standing: Standing, ledger: Ledger, feed: Feed) -> look.Parity:
    unit, measured, best = standing.unit, standing.case.measured, standing.leaders[0]
    predicted = standing.sheet_of_predictions.lookup(standing.best_column)
    x, y = feed.points(
        f"{standing.title}: parity",
        (unit.from_field(measured.here), unit.shown(measured.values)),
        (unit.from_field(predicted), unit.shown(standing.predicted(best.value))),
        f"ISNUMBER({predicted})",
    )
    return look.write_parity(ledger, standing.read("name", best), unit, x, y)
