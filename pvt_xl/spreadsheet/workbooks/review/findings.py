"""How the file was read, and what the screening found. This sheet is a record: it does not recalculate."""

from __future__ import annotations

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.tables import COUNT, TEXT, number
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW

NAME = "Findings at import"
MAX_FINDINGS = 10_000
_REASON_PIXELS = 760
# For each column: its width in pixels and its format.
_COLUMNS = {
    "Row in the file": (75, number(COUNT)),
    "Row on the data sheet": (90, number(COUNT)),
    "Sample": (140, TEXT),
    "Column": (70, TEXT),
    "Finding and likely cause": (_REASON_PIXELS, TEXT),
}


def write_findings(sheet: Sheet, samples: Samples) -> None:
    width = tables.set_columns(sheet, [pixels for pixels, _ in _COLUMNS.values()])
    subtitle = "A record that does not recalculate. A flagged row stays in the results until you switch it off."
    row = sheet.heading(NAME, subtitle)
    for title, lines in (("How the file was read", samples.reading), ("Warnings", samples.warnings)):
        if lines:
            sheet.put(sheet.at(row, 0), title, "heading")
            for below, line in enumerate(lines, row + 1):
                tables.put_wrapped(sheet, sheet.at(below, 0, 1, len(_COLUMNS)), line, width, "plain")
            row += len(lines) + 2
    count = len(samples.flags)
    listed = f", of which the first {MAX_FINDINGS:,}" if count > MAX_FINDINGS else ""
    sheet.put(sheet.at(row, 0), f"Findings: {count:,}{listed}" if count else "No row was flagged", "heading")
    if count:
        _write_flags(sheet, sheet.at(row + 1, 0), samples)


def _write_flags(sheet: Sheet, corner: Area, samples: Samples) -> None:
    sheet.worksheet.set_row(corner.row, tables.HEADER_POINTS)
    for across, (title, (_, extra)) in enumerate(_COLUMNS.items()):
        tables.header(sheet, corner.cell(0, across), title, extra)
    sheet.worksheet.repeat_rows(corner.row)
    positions = {row: index for index, row in enumerate(samples.rows.tolist())}
    for down, flag in enumerate(samples.flags[:MAX_FINDINGS], 1):
        index = positions.get(flag.row)
        cells = [
            flag.row,
            None if index is None else FIRST_ROW + index + 1,
            None if index is None else samples.labels[index],
            QUANTITIES[flag.column].symbol if flag.column in QUANTITIES else flag.column,
        ]
        for across, (value, (_, extra)) in enumerate(zip(cells, _COLUMNS.values(), strict=False)):
            sheet.put(corner.cell(down, across), value, "cell", **extra)
        tables.put_wrapped(sheet, corner.cell(down, len(cells)), flag.reason, _REASON_PIXELS, "cell", **TEXT)
