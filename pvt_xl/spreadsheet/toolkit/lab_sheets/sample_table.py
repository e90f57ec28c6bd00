"""A result sheet with a row for each sample."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Term, or_blank, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.tables import (
    COEFFICIENT,
    COUNT,
    HEADER_POINTS,
    NAME,
    PERCENT,
    decimals_by_size,
    header,
    number,
    shorten_huge,
)
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW, HEADER_ROW, UNIT_ROW

_OFF, _UNUSED, _NO_RESULT = "Switched off", "Does not serve this property", "No result"


class SampleTable:
    """Its rows are those of the data sheet. Columns are added from the left, with their widths in pixels."""

    def __init__(self, sheet: Sheet, subtitle: str, rows: int, subject: Term = "") -> None:
        self.sheet, self.rows, self._count = sheet, rows, 0
        sheet.heading("Sample by sample", subtitle)
        sheet.worksheet.set_row(HEADER_ROW, HEADER_POINTS)
        sheet.worksheet.freeze_panes(FIRST_ROW, 0)
        sheet.worksheet.repeat_rows(HEADER_ROW, UNIT_ROW)
        if subject:
            sheet.worksheet.set_row(HEADER_ROW - 1, 28)
            sheet.put(sheet.at(HEADER_ROW - 1, 0), subject, "heading")

    def add(self, title: str, unit: Term, pixels: int, look: Mapping[str, Any], content: object) -> Area:
        """`content` is a formula to fill down, or a list of values."""
        sheet, area = self.sheet, self.sheet.at(FIRST_ROW, self._count, self.rows)
        self._count += 1
        sheet.worksheet.set_column_pixels(area.column, area.column, pixels)
        header(sheet, area.cell(HEADER_ROW - FIRST_ROW), title, look)
        header(sheet, area.cell(UNIT_ROW - FIRST_ROW), unit, look, bold=False)
        if not isinstance(content, list):
            return sheet.fill_down(area, content, **look)
        for cell, value in zip(area, content, strict=False):
            sheet.put(cell, value, "cell", **look)
        return area

    def add_rows_and_names(self, lab: LabSheets, row_pixels: int, name_pixels: int) -> Area:
        """The first two columns: the number of each row that holds data, and its sample's name."""
        filled = f'IF({lab.included.here}+{lab.switched_off.here}>0,{lab.row.here},"")'
        first = self.add("Data row", "", row_pixels, number(COUNT), filled)
        self.add("Sample", "", name_pixels, NAME, lab.label.here)
        return first.resized(self.rows, 2)

    def leave_spare_rows_unprinted(self, lab: LabSheets) -> None:
        """Call it after the last `add`. The page says so if samples are later added below the print area."""
        with_numbers = (np.flatnonzero(np.isfinite(x)) for x in lab.samples.columns.values())
        filled = max((int(x[-1]) + 1 for x in with_numbers if len(x)), default=0)
        if 0 < filled < self.rows:
            self.sheet.worksheet.print_area(0, 0, FIRST_ROW + filled - 1, self._count - 1)
            later = self.sheet.at(FIRST_ROW + filled, 0, self.rows - filled)
            advice = f"To print the samples below row {FIRST_ROW + filled}, clear the print area."
            self.sheet.formula(self.sheet.at(0, 3), when(f"COUNT({later})>0", advice), "warning", text_wrap=False)

    def add_amounts(self, pixels: int, unit: LiveUnit, columns: Mapping[str, Area]) -> None:
        """Columns in field units, shown in `unit` with the decimals that suit the first."""
        formulas = {title: or_blank(unit.from_field(x.here)) for title, x in columns.items()}
        areas = [self.add(title, unit.name, pixels, number(COEFFICIENT), x) for title, x in formulas.items()]
        for area in areas:
            decimals_by_size(self.sheet, area, f"MAX({areas[0].local})")

    def add_error(self, title: str, pixels: int, measured: str, predicted: str, **look: Any) -> None:
        area = self.add(title, "%", pixels, number(PERCENT) | look, or_blank(percent_error(measured, predicted)))
        shorten_huge(self.sheet, area, 1e4)

    def highlight_findings(self, findings: Area, *areas: Area) -> None:
        """A row that is left out is muted, and one with any other finding is orange."""
        finding = f"${findings.relative}"
        left_out = f'OR({finding}="{_OFF}",{finding}="{_UNUSED}")'
        for area in areas:
            self.sheet.highlight(area, left_out, "muted")
            self.sheet.highlight(area, f'AND({finding}<>"",NOT({left_out}))', "warning")


def percent_error(measured: str, predicted: str) -> str:
    return f"100*({measured}-{predicted})/{measured}"


def reasons_for_no_result(lab: LabSheets, measured: Area, predicted: Area) -> list[Branch]:
    return [
        (f"{lab.switched_off.here}=1", _OFF),
        (f"{lab.included.here}=0", ""),
        (f'{measured.here}=""', _UNUSED),
        (f'{predicted.here}=""', _NO_RESULT),
    ]
