"""One property's sheet: the ranking, a bar chart of a chosen statistic, and the best correlation's parity plot."""

from __future__ import annotations

from typing import Any

from pvt_xl.analysis.statistics import STATISTICS
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import BLUE, Sheet
from pvt_xl.spreadsheet.toolkit.charts import Chart
from pvt_xl.spreadsheet.toolkit.feed import PARITY_DESCRIPTION, Feed, Parity
from pvt_xl.spreadsheet.toolkit.formulas import Formula, joined, or_blank, plotted, when
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, COUNT, PERCENT, TEXT, number
from pvt_xl.spreadsheet.toolkit.working import Workings
from pvt_xl.spreadsheet.workbooks.review.leaderboard import Leaderboard
from pvt_xl.spreadsheet.workbooks.review.scores import NOT_TRIED, RECOMMENDED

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
    "note": ("Remark", 265, TEXT),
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


def write_ranking(sheet: Sheet, board: Leaderboard, workings: Workings, feed: Feed) -> None:
    workings.section(f"{board.title}: charts")
    width = tables.set_columns(sheet, [pixels for _, pixels, _ in COLUMNS.values()])
    sheet.heading(f"{board.title}: ranking", _KEY)
    sheet.put(sheet.at(HEADER_ROW - 1, 0), board.note, "warning", text_wrap=False)
    _write_header(sheet, board)
    table, rows = sheet.at(HEADER_ROW + 1, 0, len(board.order), len(COLUMNS)), []
    for place in range(table.rows):
        style, row = "cell" if place else "result", {}
        for key, step in _row(board, place).items():
            row[key] = sheet.put(table.cell(place, _POSITIONS[key]), step, style, **COLUMNS[key][2])
        rows.append(row)
    _highlight(sheet, table)
    below = sheet.at(table.row + table.rows + 1, 0)
    label, cell = below.cell(0, _POSITIONS["name"]), below.cell(0, _POSITIONS["score"]).resized(1, 2)
    choice = tables.picker(sheet, label, "Statistic to chart", cell, "AAPRE %")
    sheet.drop_down(choice, list(_CHARTED.values()))
    corner, height, half = below.cell(2), _CHART_ROWS * tables.ROW_PIXELS, width // 2
    _bar_chart(sheet, board, workings, rows[:_BARS], choice).place(
        corner, half - 6, height, "The chosen statistic of the leading correlations"
    )
    parity = _parity(board, workings, feed).chart(sheet, _LOWEST.get(board.key))
    parity.place(corner, half - 6, height, PARITY_DESCRIPTION, left=half + 4)
    foot = corner.cell(_CHART_ROWS)
    for correlation in board.correlations:
        if correlation.caution:
            foot = foot.cell(1)
            caution = f"Caution, {correlation.name}: {correlation.caution}"
            tables.put_wrapped(sheet, foot.resized(1, len(COLUMNS)), caution, width, "note")
    sheet.worksheet.print_area(0, 0, foot.row, len(COLUMNS) - 1)


def _write_header(sheet: Sheet, board: Leaderboard) -> None:
    sheet.worksheet.set_row(HEADER_ROW, tables.HEADER_POINTS)
    sheet.worksheet.freeze_panes(HEADER_ROW + 1, _POSITIONS["score"])
    for key, (title, _, extra) in COLUMNS.items():
        cell = sheet.at(HEADER_ROW, _POSITIONS[key])
        tables.header(sheet, cell, tables.with_unit(title, board.unit) if key in _SIZES else title, extra)
        if key in _MEANINGS:
            sheet.explain(cell, _MEANINGS[key])


def _row(board: Leaderboard, place: int) -> dict[str, Formula]:
    position, unit = board.order[place], board.unit
    row, tier = {key: board.read(key, position) for key in COLUMNS}, board.read("tier", position)
    row |= {key: or_blank(f"{row[key]}/{unit.scale}") for key in _SIZES}
    row["place"] = when(f"{tier}={RECOMMENDED}", place + 1)
    for key in ("n", "failed", "outside", "note"):
        row[key] = when(f"{tier}={NOT_TRIED}", board.read("needs", position) if key == "note" else "", row[key])
    return row


def _highlight(sheet: Sheet, table: Area) -> None:
    def column(key: str) -> Area:
        return table.cell(0, _POSITIONS[key]).resized(table.rows)

    sheet.highlight(column("failed"), f"N({column('failed').relative})>0", "warning")
    for key in ("name", "note"):
        sheet.highlight(column(key), f'${column("place").relative}=""', "muted")
    for key in _CHARTED:
        if key in _SIZES:
            tables.decimals_by_size(sheet, column(key), column("aad").cell().local)
        else:
            tables.shorten_huge(sheet, column(key), 1e3 if COLUMNS[key][2]["num_format"] == COEFFICIENT else 1e4)


def _bar_chart(
    sheet: Sheet, board: Leaderboard, workings: Workings, rows: list[dict[str, Area]], choice: Area
) -> Chart:
    keys = list(_CHARTED)
    titles = workings.constants("Statistics", list(_CHARTED.values()))
    sized = workings.constants("    has a unit", [float(key in _SIZES) for key in keys])
    index = workings.figure("Statistic chosen", f"IFERROR(MATCH({choice},{titles},0),2)")
    name = workings.figure("    name", f"INDEX({titles},{index})")
    axis = when(f"INDEX({sized},{index})=1", tables.with_unit(name, board.unit), name)
    labels = workings.series("Bars: correlation", [joined(row["name"]) for row in rows])
    heights = workings.series(
        "Bars: length", [plotted(f"INDEX({x['score'].resized(1, len(keys))},{index})") for x in rows]
    )
    captions = "The leading correlations", "", workings.figure("Bars: axis", axis)
    chart = Chart(sheet, "bar", *captions, x={"reverse": True, "crossing": "max"}, y={"label_position": "next_to"})
    chart.bars("Statistic", labels, heights, BLUE)
    return chart


def _parity(board: Leaderboard, workings: Workings, feed: Feed) -> Parity:
    unit, measured, best = board.unit, board.case.measured, board.leaders[0]
    predicted = board.predictions.lookup(board.best_column)
    shown = unit.from_field(measured.here), unit.from_field(predicted)
    x, y = feed.points(f"{board.title}: parity", *shown, f"ISNUMBER({predicted})")
    return Parity(workings, board.read("name", best), unit, x, y)
