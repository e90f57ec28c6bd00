"""A thin layer over XlsxWriter: named styles, text that stays text, and formulas that must carry their value."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from pvt_xl.spreadsheet.formula import FORMULA_LIMIT
from pvt_xl.spreadsheet.workbooks.typed_results import TypedWorksheet

Cached: TypeAlias = float | str | bool | np.bool_
"""A formula's result. NaN stands for #N/A, and an error is otherwise its text."""


class Edition(StrEnum):
    STANDALONE = "standalone"
    ADDIN = "addin"


INK, MUTED, RULE, PANEL, NAVY = "#1F2933", "#616E7C", "#D9DEE3", "#F2F5F8", "#17405E"
INPUT_FILL, INPUT_INK = "#FFF9E5", "#0B4F9E"
GOOD_FILL, WARNING_FILL, WARNING_INK = "#DDEEF8", "#FCE6D2", "#8A3B00"
# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, VERMILLION, SKY, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILLION)

_BASE: dict[str, Any] = {"font_name": "Calibri", "font_size": 10, "font_color": INK, "valign": "vcenter"}
_RULED = {"bottom": 1, "bottom_color": RULE}
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"font_size": 18, "bold": True, "font_color": NAVY},
    "subtitle": {"font_color": MUTED},
    "heading": {"font_size": 12, "bold": True, "font_color": NAVY},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True, "align": "center"},
    "label": {"bold": True},
    "cell": _RULED,
    "result": _RULED | {"bold": True, "bg_color": GOOD_FILL},
    "input": {"bg_color": INPUT_FILL, "font_color": INPUT_INK, "border": 1, "border_color": RULE, "locked": False},
    "note": {"font_color": MUTED, "text_wrap": True, "valign": "top"},
    "warning": {"font_color": WARNING_INK, "text_wrap": True, "valign": "top"},
}
# For values whose size depends on the unit chosen: about four significant digits from 0.001 up.
ANY_SIZE = "[>=100]#,##0.0;[>=0.001]0.000#;0.00E+00"
_TAB_COLOURS = {"result": NAVY, "input": ORANGE, "working": RULE}
_CELL_TEXT_LIMIT = 32767


@dataclass(frozen=True)
class Area:
    """A cell or a block, counted from 0."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def bounds(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.rows - 1, self.column + self.columns - 1

    @property
    def local(self) -> str:
        """An absolute reference for a formula on the same sheet."""
        top, left, bottom, right = self.bounds
        first, last = xl_rowcol_to_cell(top, left, True, True), xl_rowcol_to_cell(bottom, right, True, True)
        return first if first == last else f"{first}:{last}"

    @property
    def relative(self) -> str:
        """The first cell, as a conditional format or a validation wants it."""
        return str(xl_rowcol_to_cell(self.row, self.column))

    def __str__(self) -> str:
        """An absolute reference from any sheet."""
        return f"{quote_sheetname(self.sheet)}!{self.local}"

    def cell(self, row: int = 0, column: int = 0) -> Area:
        return Area(self.sheet, self.row + row, self.column + column)

    def resized(self, rows: int = 1, columns: int = 1) -> Area:
        return Area(self.sheet, self.row, self.column, rows, columns)


def _stored(value: Cached) -> float | str | bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, str):
        return str(value)
    return float(value) if math.isfinite(value) else "#N/A"


class Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._formats: dict[tuple[Any, ...], Any] = {}

    def format(self, style: str = "plain", **extra: Any) -> Any:
        """A named style, with XlsxWriter format properties laid over it."""
        key = (style, *sorted(extra.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(_BASE | STYLES[style] | extra)
        return self._formats[key]

    def highlight(self, kind: str) -> Any:
        """The format for a conditional "good", "warning" or "muted" cell."""
        looks: Mapping[str, Any] = {
            "good": {"bg_color": GOOD_FILL, "bold": True},
            "warning": {"bg_color": WARNING_FILL, "font_color": WARNING_INK},
            "muted": {"font_color": MUTED, "italic": True},
        }
        return self.workbook.add_format(looks[kind])

    def sheet(self, name: str, role: str = "result", *, landscape: bool = True, one_page: bool = True) -> Sheet:
        """`role` is "result", "input" or "working". It prints one page wide, and one page tall if `one_page`."""
        worksheet = self.workbook.add_worksheet(name)
        worksheet.set_tab_color(_TAB_COLOURS[role])
        worksheet.hide_gridlines(1 if role == "working" else 2)
        worksheet.set_paper(9)
        if landscape:
            worksheet.set_landscape()
        worksheet.fit_to_pages(1, int(one_page))
        worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        worksheet.set_footer("&L&8&A&R&8Page &P of &N")
        return Sheet(self, worksheet)


class Sheet:
    """Methods take a style's name and extra format properties, such as ``num_format``."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book = book
        self.worksheet = worksheet
        self.name: str = worksheet.name

    def at(self, row: int, column: int, rows: int = 1, columns: int = 1) -> Area:
        return Area(self.name, row, column, rows, columns)

    def _prepared(self, area: Area, style: str, extra: Mapping[str, Any]) -> Any:
        look = self.book.format(style, **extra)
        if area.rows * area.columns > 1:
            self.worksheet.merge_range(*area.bounds, "", look)
        return look

    def put(self, area: Area, value: float | str | None, style: str = "plain", **extra: Any) -> Area:
        """A constant; a block is merged. Text is never read as a formula, a number or a link. NaN is blank."""
        look = self._prepared(area, style, extra)
        if isinstance(value, str) and value:
            text = value[:_CELL_TEXT_LIMIT]
            if text[0] in "=+-@":  # stays text even after the user edits the cell
                look = self.book.format(style, **(extra | {"quote_prefix": True}))
            if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for rich-text markup
                text += " "
            self.worksheet.write_string(area.row, area.column, text, look)
        elif value is None or isinstance(value, str) or not math.isfinite(value):
            self.worksheet.write_blank(area.row, area.column, None, look)
        else:
            self.worksheet.write_number(area.row, area.column, float(value), look)
        return area.cell()

    def formula(
        self, area: Area, text: str, value: Cached, style: str = "plain", *, array: bool = False, **extra: Any
    ) -> Area:
        """One result, with its cached value; a block is merged. Set `array` for an IF over a range or a network."""
        _check_length(text)
        look, row, column = self._prepared(area, style, extra), area.row, area.column
        if array:
            self.worksheet.write_array_formula(row, column, row, column, f"{{={text}}}", look, _stored(value))
        else:
            self.worksheet.write_formula(row, column, f"={text}", look, _stored(value))
        return area.cell()

    def range_formula(
        self, area: Area, text: str, values: Sequence[Sequence[Cached]], style: str = "plain", **extra: Any
    ) -> Area:
        """One array formula that fills a block, in every version of Excel. `values` are its cached rows."""
        _check_length(text)
        look = self.book.format(style, **extra)
        self.worksheet.write_array_formula(*area.bounds, f"{{={text}}}", look, _stored(values[0][0]))
        for down, row in enumerate(values):
            for across, value in enumerate(row):
                if down or across:
                    self.worksheet.write_array_member(area.row + down, area.column + across, _stored(value), look)
        return area

    def heading(self, title: str, subtitle: str = "", column: int = 0) -> int:
        """The title block of a sheet. Gives the first free row."""
        self.worksheet.set_row(0, 30)
        self.put(self.at(0, column), title, "title")
        self.put(self.at(1, column), subtitle, "subtitle")
        return 3

    def widths(self, widths: Sequence[float], first: int = 0) -> None:
        for column, width in enumerate(widths, first):
            self.worksheet.set_column(column, column, width)

    def drop_down(self, area: Area, choices: Sequence[str] | Area | str) -> None:
        """`choices` is a short list, a block of cells, or a formula that gives one."""
        source = f"={choices}" if isinstance(choices, Area | str) else list(choices)
        rule = {"validate": "list", "source": source, "error_message": "Choose one of the entries in the list."}
        if self.worksheet.data_validation(*area.bounds, rule):
            raise ValueError(f"XlsxWriter refused the drop-down at {area}")

    def highlight(self, area: Area, condition: str, kind: str) -> None:
        """`condition` is a formula for the block's first cell."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.highlight(kind)}
        self.worksheet.conditional_format(*area.bounds, rule)


def _check_length(text: str) -> None:
    if len(text) >= FORMULA_LIMIT:
        raise ValueError(f"a formula of {len(text)} characters is beyond Excel's limit: {text[:60]}...")


@contextmanager
def new_book(path: Path, title: str) -> Iterator[Book]:
    """Write a workbook whose bytes depend on its contents alone."""

    workbook = xlsxwriter.Workbook(path, {"in_memory": True})
    workbook.worksheet_class = TypedWorksheet
    workbook.set_properties({"title": title, "author": "pvt_xl", "created": datetime.datetime(2026, 1, 1)})
    yield Book(workbook)
    try:
        workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error
