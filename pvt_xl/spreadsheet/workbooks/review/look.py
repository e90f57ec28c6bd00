"""What the result sheets share: tables, number formats, pickers and the parity chart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pvt_xl.spreadsheet.workbooks.book import BLUE, MUTED, Area, Sheet
from pvt_xl.spreadsheet.workbooks.charts import Chart
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Series, Step, blank_if_nan, joined

ROW_PIXELS = 20
COUNT, PERCENT, COEFFICIENT = "#,##0", "#,##0.00", "0.000"
TEXT: dict[str, Any] = {"align": "left", "indent": 1}
_SCIENTIFIC = "0.00E+00"
# The least typical size for which each format serves.
_FORMATS_BY_SIZE = ((100, "#,##0.0"), (5, "#,##0.00"), (0.2, "#,##0.000"), (0.002, "0.00000"), (0, _SCIENTIFIC))
_TOO_WIDE = 1e5


def number(code: str) -> dict[str, Any]:
    return {"num_format": code, "align": "right", "indent": 1}


def set_columns(sheet: Sheet, pixels: Sequence[int]) -> int:
    """Widths in pixels, so that charts line up with tables. Gives their sum."""
    for column, width in enumerate(pixels):
        sheet.worksheet.set_column_pixels(column, column, width)
    return sum(pixels)


def show(sheet: Sheet, area: Area, step: Step | Figure, style: str = "cell", **extra: Any) -> Figure:
    """A formula, or a reference to a working cell, on a result sheet."""
    formula, value = (str(step), step.value) if isinstance(step, Figure) else step
    return Figure(sheet.formula(area, formula, blank_if_nan(value), style, **extra), value)


def header(sheet: Sheet, corner: Area, titles: Sequence[str | Step], height: float = 30) -> None:
    sheet.worksheet.set_row(corner.row, height)
    for across, title in enumerate(titles):
        if isinstance(title, str):
            sheet.put(corner.cell(0, across), title, "header")
        else:
            show(sheet, corner.cell(0, across), title, "header")


def _format_when(sheet: Sheet, area: Area, condition: str, code: str) -> None:
    look = sheet.book.workbook.add_format({"num_format": code})
    sheet.worksheet.conditional_format(*area.bounds, {"type": "formula", "criteria": f"={condition}", "format": look})


def shorten_huge(sheet: Sheet, area: Area, beyond: float = _TOO_WIDE) -> None:
    """A wild correlation's figures would otherwise fill their cells with #."""
    _format_when(sheet, area, f"ABS(N({area.relative}))>={beyond:.0f}", "0.0E+00")


def decimals_by_size(sheet: Sheet, area: Area, size: str) -> None:
    """The same decimals throughout a block, to suit the size that a cell on this sheet holds in the unit chosen."""
    shorten_huge(sheet, area, 100 * _TOO_WIDE)
    for least, code in _FORMATS_BY_SIZE:
        _format_when(sheet, area, f"ABS(N({size}))>={least}", code)


def picker(sheet: Sheet, label: Area, title: str, cell: Area, default: str) -> Figure:
    """A labelled input cell. Its drop-down comes later, with the list of choices."""
    sheet.put(label, title, "label", align="right", indent=1)
    return Figure(sheet.put(cell, default, "input", **TEXT), default)


def with_unit(words: str | Figure | Step, unit: LiveUnit) -> Step:
    return joined(words, " (", unit.name, ")")


@dataclass(frozen=True, eq=False)
class Parity:
    title: Figure
    x_title: Figure
    y_title: Figure
    measured: Series
    predicted: Series
    ends: Series

    def chart(self, sheet: Sheet) -> Chart:
        chart = Chart(sheet, "scatter", self.title.area, self.x_title.area, self.y_title.area)
        chart.points("Samples", self.measured.area, self.predicted.area, BLUE)
        chart.line("Predicted = measured", self.ends.area, self.ends.area, MUTED, "dash", 1.25)
        return chart


PARITY_DESCRIPTION = "Predicted against measured values, with the 45-degree line"
