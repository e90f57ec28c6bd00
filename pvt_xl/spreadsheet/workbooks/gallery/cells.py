"""Cells of the gallery: calls of our functions with their cached results, and text that wraps."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from pvt_xl.spreadsheet.formula import text_literal
from pvt_xl.spreadsheet.functions.grids import is_error
from pvt_xl.spreadsheet.workbooks.book import Area, Cached, Edition, Sheet
from pvt_xl.spreadsheet.worksheet_function import Cell, Grid, WorksheetFunction

Look: TypeAlias = dict[str, Any]

FAILURE = "Failure"
"""The name of the cell whose words stand in for an error."""
NO_RESULT = "no result"
WRAPPED: Look = {"text_wrap": True}
CODE: Look = {"font_name": "Consolas", "font_size": 9}
_LINE_HEIGHT, _PADDING = 13, 5


@dataclass(frozen=True)
class Term:
    """An argument, as the formula spells it and as the function is given it."""

    text: str
    grid: Grid

    @classmethod
    def literal(cls, value: float | str) -> Term:
        return cls(text_literal(value), [[value]]) if isinstance(value, str) else cls(f"{value:g}", [[float(value)]])


@dataclass(frozen=True)
class Call:
    function: WorksheetFunction
    arguments: Sequence[Term]

    def __str__(self) -> str:
        return f"{self.function.name}({','.join(argument.text for argument in self.arguments)})"

    def result(self) -> list[list[float | str | bool]]:
        grid = self.function.call(*(argument.grid for argument in self.arguments))
        if is_error(grid[0][0]):
            raise ValueError(f"the gallery's example {self} gives {grid[0]}")
        return [[_cached(cell) for cell in row] for row in grid]


def _cached(cell: Cell) -> float | str | bool:
    return NO_RESULT if is_error(cell) else "" if cell is None else cell


def put_call(cell: Area, sheet: Sheet, call: Call, edition: Edition, style: str, **extra: Any) -> float | str | bool:
    """One result. A LAMBDA's call is stored in the form that spills, or Excel would show it with an @."""
    [[value]] = call.result()
    text = f"IFERROR({call},{FAILURE})"
    if edition is Edition.ADDIN:
        sheet.formula(cell, text, value, style, **extra)
    else:
        sheet.worksheet.write_dynamic_array_formula(*cell.bounds, f"={text}", sheet.book.format(style, **extra), value)
    return value


def put_spill(area: Area, sheet: Sheet, call: Call, rows: Sequence[Sequence[Cached]], looks: Sequence[Look]) -> None:
    """A table that spills, or fills this block in an Excel without spills. `looks` are its columns' formats."""
    headers = [sheet.book.format("header", align=look["align"], indent=1) for look in looks]
    formula = f"=IFERROR({call},{FAILURE})"
    sheet.worksheet.write_dynamic_array_formula(*area.bounds, formula, headers[0], rows[0][0])
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if down or across:
                look = sheet.book.format("cell", indent=1, **looks[across]) if down else headers[across]
                sheet.worksheet.write_array_member(area.row + down, area.column + across, value, look)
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
