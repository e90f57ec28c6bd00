"""The first sheet: the answer for each property, the warnings, and how to use the workbook."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import NAVY, PANEL, WARNING_INK, Sheet
from pvt_xl.spreadsheet.toolkit.feed import PARITY_DESCRIPTION
from pvt_xl.spreadsheet.toolkit.formulas import NEW_LINE, Formula, decimals, if_any, joined, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.checks import (
    above_bubble_point,
    data_warnings,
    example_warnings,
    state_unknown,
)
from pvt_xl.spreadsheet.toolkit.tables import COUNT, PERCENT, TEXT, count_warnings, number, write_notes
from pvt_xl.spreadsheet.toolkit.working import Workings
from pvt_xl.spreadsheet.workbooks.review.diagnostics_sheet import Diagnostics
from pvt_xl.spreadsheet.workbooks.review.distribution import CUMULATIVE_DESCRIPTION
from pvt_xl.spreadsheet.workbooks.review.leaderboard import Leaderboard
from pvt_xl.spreadsheet.workbooks.review.picks import Picks

HEADER_ROW = 3
# For each column: its width in pixels and its format.
COLUMNS = {
    "Property": (175, TEXT),
    "Samples used": (72, number(COUNT)),
    "Best correlation": (210, TEXT),
    "Mean error (AAPRE %)": (90, number(PERCENT)),
    "Bias (APRE %)": (92, number(PERCENT)),
    "Runners-up, with their AAPRE": (260, TEXT),
    "Remarks": (420, TEXT),
}
_POSITIONS = {title: position for position, title in enumerate(COLUMNS)}
_CHART_ROWS, _GAP, _ROW_POINTS = 16, 8, 28
_WARNING_COLUMNS = 3


def write_summary(
    sheet: Sheet,
    picks: Picks,
    sheet_names: Collection[str],
    diagnostics: Diagnostics,
    fixed_warnings: Sequence[str],
    notes: Sequence[str],
) -> None:
    """The first of `notes` goes under the title."""
    cases, workings, lab = picks.rules, picks.workings, picks.lab
    width = tables.set_columns(sheet, [pixels for pixels, _ in COLUMNS.values()])
    origin, leftovers = example_warnings(cases)
    workings.section("Summary")
    count = workings.figure("Rows in use", f"SUM({lab.included})")
    sheet.heading("PVT review: which correlation fits these oils best")
    sheet.put(sheet.at(1, 0), joined("Samples in use: ", count, ". ", origin, notes[0]), "subtitle")
    sheet.worksheet.set_row(HEADER_ROW, tables.HEADER_POINTS)
    for position, (title, (_, extra)) in enumerate(COLUMNS.items()):
        tables.header(sheet, sheet.at(HEADER_ROW, position), title, extra)
    for row, (key, board) in enumerate(picks.boards.items(), HEADER_ROW + 1):
        _write_property(sheet, row, board, name if (name := QUANTITIES[key].symbol) in sheet_names else "")
    top = sheet.at(HEADER_ROW + len(picks.boards) + 2, 0)
    empty = when(f"{count}=0", "There are no samples. Paste yours on the Data sheet.")
    by_state = above_bubble_point(cases), state_unknown(cases)
    warnings = [empty, leftovers, *data_warnings(workings, lab), *by_state, *map(joined, fixed_warnings)]
    _write_warnings(sheet, top, workings, warnings)
    sheet.put(top.cell(0, _WARNING_COLUMNS), picks.subject, "heading", indent=1)
    corner = top.cell(1, _WARNING_COLUMNS)
    half = (width - sum(pixels for pixels, _ in list(COLUMNS.values())[:_WARNING_COLUMNS])) // 2
    size = half - _GAP, _CHART_ROWS * tables.ROW_PIXELS
    diagnostics.parity.chart(sheet).place(corner, *size, PARITY_DESCRIPTION, _GAP)
    diagnostics.distribution.cumulative_chart(sheet).place(corner, *size, CUMULATIVE_DESCRIPTION, half + _GAP)
    write_notes(sheet, top.cell(_CHART_ROWS + 2), notes[1:], len(COLUMNS))


def _write_property(sheet: Sheet, row: int, board: Leaderboard, name: str) -> None:
    def cell(title: str) -> Area:
        return sheet.at(row, _POSITIONS[title])

    sheet.worksheet.set_row(row, _ROW_POINTS)
    best, count = board.leaders[0], board.case.count
    if name:
        sheet.link(
            cell("Property"), Area(name, 0, 0), board.title, "Go to the ranking", bold=True, font_color=NAVY, **TEXT
        )
    else:
        sheet.put(cell("Property"), board.title, "cell", bold=True, font_color=NAVY, **TEXT)
    sheet.put(cell("Samples used"), if_any(count, count), "cell", **number(COUNT))
    sheet.put(cell("Best correlation"), board.read("name", best), "cell", **TEXT)
    sheet.put(cell("Mean error (AAPRE %)"), board.read("aapre", best), "cell", bold=True, **number(PERCENT))
    sheet.put(cell("Bias (APRE %)"), board.read("apre", best), "cell", **number(PERCENT))
    second, third = (_runner_up(board, board.leaders[rank], NEW_LINE if rank > 1 else "") for rank in (1, 2))
    sheet.put(cell("Runners-up, with their AAPRE"), joined(second, third), "cell", text_wrap=True, **TEXT)
    sheet.put(cell("Remarks"), board.note, "cell", text_wrap=True, font_size=9, font_color=WARNING_INK, **TEXT)
    answer = cell("Best correlation")
    tables.shorten_huge(sheet, cell("Mean error (AAPRE %)").resized(1, 2), 1e4)
    sheet.highlight(answer, f'{answer.local}<>""', "good")
    sheet.highlight(cell("Remarks"), f'LEFT({cell("Remarks").local},15)="No measurements"', "muted")


def _runner_up(board: Leaderboard, position: Area, before: str | Formula) -> Formula:
    name, aapre = board.read("name", position), board.read("aapre", position)
    return if_any(position, before, name, ", ", decimals(aapre), "%")


def _write_warnings(sheet: Sheet, top: Area, workings: Workings, warnings: Sequence[Formula]) -> None:
    """One cell holds them all, a line each, and the heading counts them."""
    workings.section("Warnings")
    lines, count = count_warnings(workings, warnings)
    title = when(f"{count}=0", "none", count)
    sheet.worksheet.set_row(top.row, 22)
    sheet.put(top, joined("Warnings about the data: ", title), "heading")
    parts = [when(f'{line}<>""', joined(NEW_LINE, "\N{BULLET} ", line)) for line in lines]
    all_well = joined(NEW_LINE, "Every value is a number, in a plausible range.")
    panel = top.cell(1).resized(_CHART_ROWS, _WARNING_COLUMNS)
    sheet.put(panel, when(f"{count}=0", all_well, joined(*parts)), "warning", bg_color=PANEL, **TEXT)
    sheet.highlight(panel, f'RIGHT({top.local},4)="none"', "muted")
