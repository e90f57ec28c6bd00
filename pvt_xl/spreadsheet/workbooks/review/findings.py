"""What the reader took for what, and what it found. This sheet is a record: it does not recalculate."""

from __future__ import annotations

import math

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.workbooks.book import Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import FIRST_ROW
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.look import COUNT, TEXT, number

NAME = "Findings at import"
MOST_FINDINGS = 10_000
_COLUMNS = {
    "Row in the file": 75,
    "Row on the data sheet": 85,
    "Sample": 140,
    "Column": 70,
    "Finding and likely cause": 760,
}
_PIXELS_PER_CHARACTER, _LINE_POINTS, _TALLEST_ROW = 6, 14, 400


def write_findings(sheet: Sheet, samples: Samples) -> None:
    width = look.set_columns(sheet, list(_COLUMNS.values()))
    subtitle = "A record that does not recalculate. A flagged row stays in the results until you switch it off."
    row = sheet.heading(NAME, subtitle)
    for title, lines in (("How the file was read", samples.reading), ("Warnings", samples.warnings)):
        if lines:
            sheet.put(sheet.at(row, 0), title, "heading")
            for below, line in enumerate(lines, row + 1):
                _put_wrapped(sheet, sheet.at(below, 0, 1, len(_COLUMNS)), line, width, "plain")
            row += len(lines) + 2
    count = len(samples.flags)
    listed = f", of which the first {MOST_FINDINGS:,}" if count > MOST_FINDINGS else ""
    sheet.put(sheet.at(row, 0), f"Findings: {count:,}{listed}" if count else "No row was flagged", "heading")
    if count:
        _write_flags(sheet, sheet.at(row + 1, 0), samples)


def _write_flags(sheet: Sheet, corner: Area, samples: Samples) -> None:
    look.header(sheet, corner, list(_COLUMNS))
    sheet.worksheet.repeat_rows(corner.row)
    positions = {row: index for index, row in enumerate(samples.rows.tolist())}
    for down, flag in enumerate(samples.flags[:MOST_FINDINGS], 1):
        index = positions.get(flag.row)
        cells = [
            (flag.row, number(COUNT)),
            (None if index is None else FIRST_ROW + index + 1, number(COUNT)),
            (None if index is None else samples.labels[index], TEXT),
            (QUANTITIES[flag.column].symbol if flag.column in QUANTITIES else flag.column, TEXT),
        ]
        for across, (value, extra) in enumerate(cells):
            sheet.put(corner.cell(down, across), value, "cell", **extra)
        _put_wrapped(sheet, corner.cell(down, len(cells)), flag.reason, max(_COLUMNS.values()), "cell")


def _put_wrapped(sheet: Sheet, area: Area, text: str, pixels: int, style: str) -> None:
    lines = max(1, math.ceil(len(text) * _PIXELS_PER_CHARACTER / pixels))
    sheet.worksheet.set_row(area.row, min(_TALLEST_ROW, lines * _LINE_POINTS + 2))
    sheet.put(area, text, style, text_wrap=True)
