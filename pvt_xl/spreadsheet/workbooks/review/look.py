"""What the result sheets share: tables, number formats, pickers and the parity chart."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pvt_xl.spreadsheet.workbooks.book import BLUE, MUTED, Area, Sheet
from pvt_xl.spreadsheet.workbooks.charts import Chart
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    Figure,
    Ledger,
    Series,
    Step,
    as_step,
    blank_if_nan,
    first_that_holds,
    joined,
)
from pvt_xl.spreadsheet.workbooks.review.feed import extent

ROW_PIXELS, HEADER_POINTS = 20, 30
COUNT, PERCENT, COEFFICIENT = "#,##0", "#,##0.00", "0.000"
TEXT: dict[str, Any] = {"align": "left", "indent": 1}
NAME: dict[str, Any] = TEXT | {"shrink": True}
"""For a sample's name, which often differs from the next only at its end."""
_SCIENTIFIC = "0.00E+00"
# The least typical size for which each format serves.
_FORMATS_BY_SIZE = ((100, "#,##0.0"), (5, "#,##0.00"), (0.2, "#,##0.000"), (0.002, "0.00000"), (0, _SCIENTIFIC))
_TOO_WIDE = 1e5
_PIXELS_PER_CHARACTER, _LINE_POINTS, _TALLEST_ROW = 6, 14, 400


def number(code: str) -> dict[str, Any]:
    return {"num_format": _padded(code), "align": "right"}


def _padded(code: str) -> str:
    """A margin on the right, for text too. LibreOffice draws an indent there unevenly."""
    return f"{code}_w;-{code}_w;{code}_w;@_w"


def set_columns(sheet: Sheet, pixels: Sequence[int]) -> int:
    """Widths in pixels, so that charts line up with tables. Gives their sum."""
    for column, width in enumerate(pixels):
        sheet.worksheet.set_column_pixels(column, column, width)
    return sum(pixels)


def show(sheet: Sheet, area: Area, step: Step | Figure, style: str = "cell", **extra: Any) -> Figure:
    """A formula, or a reference to a working cell, on a result sheet."""
    formula, value = as_step(step)
    return Figure(sheet.formula(area, formula, blank_if_nan(value), style, **extra), value)


def header(sheet: Sheet, area: Area, title: str | Step | Figure, like: Mapping[str, Any], **extra: Any) -> None:
    """A column's title, aligned like the cells under it."""
    extra |= {"align": like["align"], "indent": int(like["align"] != "center")}
    if isinstance(title, str):
        sheet.put(area, title, "header", **extra)
    else:
        show(sheet, area, title, "header", **extra)


def explain(sheet: Sheet, area: Area, text: str) -> None:
    """A note that appears while the cell is selected."""
    sheet.worksheet.data_validation(*area.bounds, {"validate": "any", "input_message": text})


def put_wrapped(sheet: Sheet, area: Area, text: str, pixels: int, style: str, **extra: Any) -> None:
    """Fixed text in a row that is tall enough for it."""
    lines = max(1, math.ceil(len(text) * _PIXELS_PER_CHARACTER / pixels))
    sheet.worksheet.set_row(area.row, min(_TALLEST_ROW, lines * _LINE_POINTS + 2))
    sheet.put(area, text, style, text_wrap=True, **extra)


def _format_when(sheet: Sheet, area: Area, condition: str, code: str) -> None:
    """LibreOffice applies one conditional format to a cell, so these blocks take no highlight as well."""
    look = sheet.book.workbook.add_format({"num_format": _padded(code)})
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
    """What changes goes in the legend and not the title, which LibreOffice would not refresh."""

    name: Figure
    x_title: Figure
    y_title: Figure
    measured: Series
    predicted: Series
    ends: Series

    def chart(self, sheet: Sheet, lowest: float | None = None) -> Chart:
        """`lowest` is where both axes start, if that is not left to the spreadsheet."""
        captions, axis = ("Predicted against measured", self.x_title.area, self.y_title.area), {"min": lowest}
        chart = Chart(sheet, "scatter", *captions, legend=True, x=axis, y=axis)
        chart.points(self.name.area, self.measured.area, self.predicted.area, BLUE)
        chart.line("45-degree line", self.ends.area, self.ends.area, MUTED, "dash", 1.25)
        return chart


def write_parity(ledger: Ledger, name: Step | Figure, unit: LiveUnit, measured: Series, predicted: Series) -> Parity:
    """The working cells of the chart, for two series of the feed."""
    return Parity(
        legend(ledger, name),
        ledger.figure("Parity: x axis", *with_unit("Measured", unit)),
        ledger.figure("Parity: y axis", *with_unit("Predicted", unit)),
        measured,
        predicted,
        extent(ledger, "Parity: ends of the line", measured, predicted),
    )


def legend(ledger: Ledger, name: Step | Figure) -> Figure:
    """A correlation's name for a legend, where an empty one would be replaced by a cell's address."""
    formula, text = joined(name)
    return ledger.figure("Legend", *first_that_holds([(f'{formula}=""', not text, joined("(none)"))], (formula, text)))


PARITY_DESCRIPTION = "Predicted against measured values, with the 45-degree line"
