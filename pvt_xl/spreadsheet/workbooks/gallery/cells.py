"""Cells of the gallery: calls of our functions, and text that wraps."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeAlias

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula

Look: TypeAlias = dict[str, Any]

FAILURE = "Failure"
"""The name of the cell whose words stand in for an error."""
NO_RESULT = "no result"
WRAPPED: Look = {"text_wrap": True}
CODE: Look = {"font_name": "Consolas", "font_size": 9}
_LINE_HEIGHT, _PADDING = 13, 5


def put_call(sheet: Sheet, cell: Area, example: Formula, style: str, **extra: Any) -> None:
    """One result. It is stored in the form that spills, or Excel would show the call with an @."""
    sheet.spill(cell, f"IFERROR({example},{FAILURE})", [sheet.book.format(style, **extra)])


def put_spill(sheet: Sheet, area: Area, example: Formula, looks: Sequence[Look]) -> None:
    """A table with a header row, or one row of numbers. `looks` are its columns' formats."""
    style = "header" if area.rows > 1 else "result"
    headers = [
        sheet.book.format(style, num_format=look.get("num_format", "General"), align=look["align"], indent=1)
        for look in looks
    ]
    cells = [sheet.book.format("cell", indent=1, **look) for look in looks]
    sheet.spill(area, f"IFERROR({example},{FAILURE})", headers + cells * (area.rows - 1))
    # Where the block cannot shrink with its result, Excel pads it with #N/A.
    unseen = sheet.book.workbook.add_format({"font_color": "#FFFFFF", "bg_color": "#FFFFFF"})
    sheet.worksheet.conditional_format(*area.bounds, {"type": "errors", "format": unseen})


def number_format(numbers: Collection[float]) -> str:
    """The same decimals for a whole column, with about four digits in its largest number."""
    largest = max(map(abs, numbers))
    if all(number.is_integer() for number in numbers):
        return "#,##0"
    if any(0 < abs(number) < 1e-4 for number in numbers):
        return "0.00E+00"
    return "#,##0." + "0" * max(1, 3 - math.floor(math.log10(largest)))


def fit_row(sheet: Sheet, row: int, texts: Iterable[tuple[str, float]]) -> None:
    """Make a row tall enough for each (text, width). Excel does not do so for merged cells or for formulas."""
    lines = max(sum(len(textwrap.wrap(x, math.floor(width))) or 1 for x in text.split("\n")) for text, width in texts)
    sheet.worksheet.set_row(row, lines * _LINE_HEIGHT + _PADDING)


def put_headers(sheet: Sheet, row: int, titles: Iterable[str], numeric: Collection[str]) -> None:
    """Frozen, and repeated on each printed page. The `numeric` ones stand to the right, as their numbers do."""
    for column, title in enumerate(titles):
        align = "right" if title in numeric else "left"
        sheet.put(sheet.at(row, column), title, "header", align=align, indent=int(column > 0 and align == "left"))
    sheet.worksheet.set_row(row, 20)
    sheet.worksheet.freeze_panes(row + 1, 1)
    sheet.worksheet.repeat_rows(row)


def put_section(sheet: Sheet, row: int, title: str) -> Area:
    sheet.worksheet.set_row(row, 26)
    return sheet.put(sheet.at(row, 0), title, "heading", valign="bottom")
