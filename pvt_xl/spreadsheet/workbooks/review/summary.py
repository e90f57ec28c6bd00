"""The first sheet: the answer for each property, the warnings, and how to use the workbook."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from pvt_xl.analysis.cases import pressure_states
from pvt_xl.spreadsheet.workbooks.book import NAVY, WARNING_INK, Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.checks import data_warnings, if_any
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.diagnostics_sheet import Diagnostics
from pvt_xl.spreadsheet.workbooks.review.distribution import CUMULATIVE_DESCRIPTION
from pvt_xl.spreadsheet.workbooks.review.look import COUNT, PERCENT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.review.standing import Standing

HEADER_ROW = 3
COLUMNS = {
    "Property": 160,
    "Samples used": 62,
    "Best correlation": 200,
    "Mean error, AAPRE %": 80,
    "Bias, APRE %": 66,
    "Runners-up, with their AAPRE": 245,
    "Remarks": 330,
}
_POSITIONS = {title: position for position, title in enumerate(COLUMNS)}
_WARNING_ROWS, _CHART_ROWS, _GAP, _ROW_POINTS = 3, 16, 8, 29
HOW_TO_USE = (
    "1. On the Data sheet, choose each column's unit, clear the old rows and paste your own. Everything follows.",
    "2. Read the answer above. Each property's name leads to its full ranking.",
    "3. On the Diagnostics sheet, choose a property and a correlation to see its charts and its suspect samples.",
    "Yellow cells are for you to change. Error is 100 * (measured - predicted) / measured, so a positive bias means "
    "that the correlation predicts too low.",
)


def write_summary(
    sheet: Sheet,
    cases: Cases,
    standings: Sequence[tuple[Standing, str]],
    diagnostics: Diagnostics,
    fixed_warnings: Sequence[str],
    notes: Sequence[str],
) -> None:
    """Each standing comes with the name of its sheet, if it has one."""
    ledger, lab = cases.ledger, cases.lab
    width = look.set_columns(sheet, list(COLUMNS.values()))
    ledger.section("Summary")
    count = ledger.figure("Rows in use", f"SUM({lab.included})", int(lab.included.values.sum()))
    sheet.heading("PVT review: which correlation fits these oils best")
    tried = sum(len(standing.order) for standing, _ in standings)
    show(sheet, sheet.at(1, 0), joined("Samples in use: ", count, f". Correlations at hand: {tried}."), "subtitle")
    look.header(sheet, sheet.at(HEADER_ROW, 0), list(COLUMNS))
    for row, (standing, name) in enumerate(standings, HEADER_ROW + 1):
        _write_property(sheet, row, standing, name)
    top = sheet.at(HEADER_ROW + len(standings) + 2, 0)
    empty = first_that_holds(
        [(f"{count}=0", count.value == 0, joined("There are no samples. Paste yours on the Data sheet."))]
    )
    warnings = [empty, *data_warnings(ledger, lab), _above_bubble_point(cases), *map(joined, fixed_warnings)]
    _write_warnings(sheet, top, ledger, warnings)
    corner, half = top.cell(_WARNING_ROWS + 1), width // 2
    size = half - _GAP // 2, _CHART_ROWS * look.ROW_PIXELS
    diagnostics.parity.chart(sheet).place(corner, *size, look.PARITY_DESCRIPTION, top=_GAP)
    diagnostics.distribution.cumulative_chart(sheet).place(
        corner, *size, CUMULATIVE_DESCRIPTION, half + _GAP // 2, _GAP
    )
    foot = sheet.put(corner.cell(_CHART_ROWS + 1), "About this workbook", "heading")
    for down, line in enumerate(notes, 1):
        sheet.put(foot.cell(down), line, "subtitle")
    sheet.worksheet.print_area(0, 0, foot.row + len(notes), len(COLUMNS) - 1)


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
    show(sheet, cell("Mean error, AAPRE %"), standing.read("aapre", best), **number(PERCENT))
    show(sheet, cell("Bias, APRE %"), standing.read("apre", best), **number(PERCENT))
    second, third = (
        _runner_up(standing, standing.leaders[rank], ("CHAR(10)", "\n") if rank > 1 else "") for rank in (1, 2)
    )
    show(sheet, cell("Runners-up, with their AAPRE"), joined(second, third), text_wrap=True, **TEXT)
    show(sheet, cell("Remarks"), standing.remark, text_wrap=True, font_size=9, font_color=WARNING_INK, **TEXT)
    answer = cell("Best correlation")
    sheet.highlight(answer.resized(1, 3), f'{answer.local}<>""', "good")
    look.shorten_huge(sheet, cell("Mean error, AAPRE %").resized(1, 2), 1e4)
    sheet.highlight(cell("Remarks"), f'LEFT({cell("Remarks").local},15)="No measurements"', "muted")


def _runner_up(standing: Standing, position: Figure, before: str | Step) -> Step:
    formula, aapre = standing.read("aapre", position)
    error: Step = f"FIXED({formula},2,TRUE)", "" if isinstance(aapre, str) or math.isnan(aapre) else f"{aapre:.2f}"
    return if_any(position, joined(before, standing.read("name", position), ", ", error, "%"))


def _above_bubble_point(cases: Cases) -> Step:
    lab = cases.lab
    columns = [lab.columns[key] for key in ("rs", "bo", "rho") if key in lab.columns] or [cases.blank]
    measured = ~np.isnan([column.values for column in columns]).all(axis=0)
    count = cases.ledger.figure(
        "Rows above their bubble point with Rs, Bo or density",
        f'SUMPRODUCT({lab.included}*({cases.state}="above")*({"+".join(f"ISNUMBER({x})" for x in columns)}>0))',
        int(np.sum(lab.included.values * pressure_states(lab.samples)[1] * measured)),
    )
    reason = ") do not rank Rs, Bo or density, whose correlations are for saturated oil."
    return if_any(count, joined("Rows above their bubble point (", count, reason))


def _write_warnings(sheet: Sheet, top: Area, ledger: Ledger, warnings: Sequence[Step]) -> None:
    """One cell holds them all, a line each, and the heading counts them."""
    ledger.section("Warnings")
    lines = ledger.series("Warnings", warnings)
    count = ledger.figure("    in all", f'SUMPRODUCT(--({lines}<>""))', sum(map(bool, lines.values)))
    title = first_that_holds([(f"{count}=0", count.value == 0, joined("none"))], joined(count))
    show(sheet, top, joined("Warnings about the data: ", title), "heading")
    parts = [
        first_that_holds([(f'{lines[k]}<>""', bool(lines.values[k]), joined(lines[k], ("CHAR(10)", "\n")))])
        for k in range(len(lines))
    ]
    show(sheet, top.cell(1).resized(_WARNING_ROWS, len(COLUMNS)), joined(*parts), "warning")
