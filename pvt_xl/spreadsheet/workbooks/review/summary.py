"""The first sheet: the answer for each property, the warnings, and how to use the workbook."""

from __future__ import annotations

import math
from collections.abc import Sequence

from pvt_xl.spreadsheet.workbooks.book import NAVY, PANEL, WARNING_INK, Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.checks import above_bubble_point, data_warnings, if_any, state_unknown
from pvt_xl.spreadsheet.workbooks.lab_sheets.example import watch_example
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.diagnostics_sheet import Diagnostics
from pvt_xl.spreadsheet.workbooks.review.distribution import CUMULATIVE_DESCRIPTION
from pvt_xl.spreadsheet.workbooks.review.look import COUNT, PERCENT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.review.standing import Standing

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
_NEW_LINE: Step = "CHAR(10)", "\n"


def write_summary(
    sheet: Sheet,
    cases: Cases,
    standings: Sequence[tuple[Standing, str]],
    diagnostics: Diagnostics,
    fixed_warnings: Sequence[str],
    notes: Sequence[str],
) -> None:
    """Each standing comes with the name of its sheet, if it has one. The first of `notes` goes under the title."""
    ledger, lab = cases.ledger, cases.lab
    width = look.set_columns(sheet, [pixels for pixels, _ in COLUMNS.values()])
    example = watch_example(cases)
    ledger.section("Summary")
    count = ledger.figure("Rows in use", f"SUM({lab.included})", int(lab.included.values.sum()))
    sheet.heading("PVT review: which correlation fits these oils best")
    show(sheet, sheet.at(1, 0), joined("Samples in use: ", count, ". ", example.origin, notes[0]), "subtitle")
    sheet.worksheet.set_row(HEADER_ROW, look.HEADER_POINTS)
    for position, (title, (_, extra)) in enumerate(COLUMNS.items()):
        look.header(sheet, sheet.at(HEADER_ROW, position), title, extra)
    for row, (standing, name) in enumerate(standings, HEADER_ROW + 1):
        _write_property(sheet, row, standing, name)
    top = sheet.at(HEADER_ROW + len(standings) + 2, 0)
    empty = first_that_holds(
        [(f"{count}=0", count.value == 0, joined("There are no samples. Paste yours on the Data sheet."))]
    )
    by_state = above_bubble_point(cases), state_unknown(cases)
    warnings = [empty, example.leftovers, *data_warnings(ledger, lab), *by_state, *map(joined, fixed_warnings)]
    _write_warnings(sheet, top, ledger, warnings)
    show(sheet, top.cell(0, _WARNING_COLUMNS), diagnostics.subject, "heading", indent=1)
    corner = top.cell(1, _WARNING_COLUMNS)
    half = (width - sum(pixels for pixels, _ in list(COLUMNS.values())[:_WARNING_COLUMNS])) // 2
    size = half - _GAP, _CHART_ROWS * look.ROW_PIXELS
    diagnostics.parity.chart(sheet).place(corner, *size, look.PARITY_DESCRIPTION, _GAP)
    diagnostics.distribution.cumulative_chart(sheet).place(corner, *size, CUMULATIVE_DESCRIPTION, half + _GAP)
    foot = sheet.put(top.cell(_CHART_ROWS + 2), "About this workbook", "heading")
    for down, line in enumerate(notes[1:], 1):
        sheet.put(foot.cell(down), line, "subtitle")
    sheet.worksheet.print_area(0, 0, foot.row + len(notes) - 1, len(COLUMNS) - 1)


def _write_property(sheet: Sheet, row: int, standing: Standing, name: str) -> None:
    def cell(title: str) -> Area:
        return sheet.at(row, _POSITIONS[title])

    sheet.worksheet.set_row(row, _ROW_POINTS)
    best, count = standing.leaders[0], standing.case.count
    if name:
        link = sheet.book.format("cell", bold=True, font_color=NAVY, underline=1, **TEXT)
        sheet.worksheet.write_url(
            row, _POSITIONS["Property"], f"internal:'{name}'!A1", link, standing.title, "Go to the ranking"
        )
    else:
        sheet.put(cell("Property"), standing.title, "cell", bold=True, font_color=NAVY, **TEXT)
    show(sheet, cell("Samples used"), if_any(count, (str(count), count.value)), **number(COUNT))
    show(sheet, cell("Best correlation"), standing.read("name", best), **TEXT)
    show(sheet, cell("Mean error (AAPRE %)"), standing.read("aapre", best), bold=True, **number(PERCENT))
    show(sheet, cell("Bias (APRE %)"), standing.read("apre", best), **number(PERCENT))
    second, third = (_runner_up(standing, standing.leaders[rank], _NEW_LINE if rank > 1 else "") for rank in (1, 2))
    show(sheet, cell("Runners-up, with their AAPRE"), joined(second, third), text_wrap=True, **TEXT)
    show(sheet, cell("Remarks"), standing.remark, text_wrap=True, font_size=9, font_color=WARNING_INK, **TEXT)
    answer = cell("Best correlation")
    look.shorten_huge(sheet, cell("Mean error (AAPRE %)").resized(1, 2), 1e4)
    sheet.highlight(answer, f'{answer.local}<>""', "good")
    sheet.highlight(cell("Remarks"), f'LEFT({cell("Remarks").local},15)="No measurements"', "muted")


def _runner_up(standing: Standing, position: Figure, before: str | Step) -> Step:
    formula, aapre = standing.read("aapre", position)
    error: Step = f"FIXED({formula},2,TRUE)", "" if isinstance(aapre, str) or math.isnan(aapre) else f"{aapre:.2f}"
    return if_any(position, joined(before, standing.read("name", position), ", ", error, "%"))


def _write_warnings(sheet: Sheet, top: Area, ledger: Ledger, warnings: Sequence[Step]) -> None:
    """One cell holds them all, a line each, and the heading counts them."""
    ledger.section("Warnings")
    lines = ledger.series("Warnings", warnings)
    count = ledger.figure("    in all", f'SUMPRODUCT(--({lines}<>""))', sum(map(bool, lines.values)))
    title = first_that_holds([(f"{count}=0", count.value == 0, joined("none"))], joined(count))
    sheet.worksheet.set_row(top.row, 22)
    show(sheet, top, joined("Warnings about the data: ", title), "heading")
    parts = [
        first_that_holds([(f'{lines[k]}<>""', bool(lines.values[k]), joined(_NEW_LINE, "\N{BULLET} ", lines[k]))])
        for k in range(len(lines))
    ]
    all_well = f"{count}=0", count.value == 0, joined(_NEW_LINE, "Every value is a number, in a plausible range.")
    panel = top.cell(1).resized(_CHART_ROWS, _WARNING_COLUMNS)
    show(sheet, panel, first_that_holds([all_well], joined(*parts)), "warning", bg_color=PANEL, **TEXT)
    sheet.highlight(panel, f'RIGHT({top.local},4)="none"', "muted")
