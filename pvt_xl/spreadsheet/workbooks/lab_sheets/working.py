"""Working sheets. Whatever is written to one comes back with its address and its value, to build the next step on."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from xlsxwriter.utility import quote_sheetname, xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from pvt_xl.spreadsheet.formula import ExcelNotation, text_literal
from pvt_xl.spreadsheet.workbooks.book import Area, Book, Cached, Sheet

HEADER_ROW, UNIT_ROW, FIRST_ROW = 3, 4, 5
"""The same on the data sheet and on every sheet with a row for each sample, so that ROW() pairs them."""
THIS_ROW = "\N{SECTION SIGN}"
"""Stands for the row number in a formula that is filled down."""

Step = tuple[str, Cached]
"""A formula and its result."""

literal = ExcelNotation().number


@dataclass(frozen=True, eq=False)
class Figure:
    """One cell. In a formula it reads as its address."""

    area: Area
    value: Any

    def __str__(self) -> str:
        return str(self.area)


@dataclass(frozen=True, eq=False)
class Series:
    """Cells in a column or a row. In a formula it reads as their range. Among numbers, NaN is a gap."""

    area: Area
    values: NDArray[Any]

    def __str__(self) -> str:
        return str(self.area)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: int) -> Figure:
        cell = self.area.cell(index) if self.area.columns == 1 else self.area.cell(0, index)
        return Figure(cell, self.values[index])

    @property
    def here(self) -> str:
        """A column's cell in the row that is being filled."""
        return f"{quote_sheetname(self.area.sheet)}!${xl_col_to_name(self.area.column)}{THIS_ROW}"


def blank_if_nan(value: Any) -> Any:
    return "" if isinstance(value, float) and not math.isfinite(value) else value


def as_step(source: Step | Figure | float) -> Step:
    if isinstance(source, Figure):
        return str(source), source.value
    return source if isinstance(source, tuple) else (f"{source:g}", source)


def joined(*parts: str | Figure | Step) -> Step:
    """The formula that strings together fixed text, cells and other formulas."""
    formulas, texts = [], []
    for part in parts:
        formula, value = (text_literal(part), part) if isinstance(part, str) else as_step(part)
        formulas.append(formula)
        texts.append(value if isinstance(value, str) else np.format_float_positional(value + 0.0, trim="-"))
    return "&".join(formulas), "".join(texts)


def first_that_holds(cases: Sequence[tuple[str, Any, Step]], otherwise: Step = ('""', "")) -> Step:
    """Nested IFs. Each case is a condition, whether it holds now, and the result that it leads to."""
    formula, value = otherwise
    for condition, holds, (then, result) in reversed(cases):
        formula, value = f"IF({condition},{then},{formula})", result if holds else value
    return formula, value


class ValueSheet(Sheet):
    """Writes each formula's result and not the formula, for a workbook too large to keep live."""

    def put(self, area: Area, value: float | str | None, style: str = "plain", **extra: Any) -> Area:
        return super().put(area, value, "cell" if style == "input" else style, **extra)

    def formula(
        self, area: Area, text: str, value: Cached, style: str = "plain", *, array: bool = False, **extra: Any
    ) -> Area:
        return self.put(area, value if isinstance(value, str) else float(value), style, **extra)

    def drop_down(self, area: Area, choices: Sequence[str] | Area | str) -> None:
        """Nothing would follow the choice."""


class UnwrittenSheet(ValueSheet):
    """Stands in for a working sheet that a workbook of values leaves out."""

    def __init__(self, book: Book, name: str) -> None:
        worksheet = Worksheet()
        worksheet.name = name
        super().__init__(book, worksheet)

    def put(self, area: Area, value: float | str | None, style: str = "plain", **extra: Any) -> Area:
        return area.cell()


class Ledger:
    """Single figures and short lists, each in a row of its own beside its label."""

    def __init__(self, sheet: Sheet, title: str, subtitle: str) -> None:
        self.sheet = sheet
        self._row = sheet.heading(title, subtitle)
        sheet.widths([58])

    def section(self, title: str) -> None:
        self.sheet.put(self.sheet.at(self._row + 1, 0), title, "heading")
        self._row += 2

    def _next(self, label: str, count: int) -> Area:
        self.sheet.put(self.sheet.at(self._row, 0), label)
        self._row += 1
        return self.sheet.at(self._row - 1, 1, 1, count)

    def constants(self, label: str, values: Sequence[float | str]) -> Series:
        area = self._next(label, len(values))
        for index, value in enumerate(values):
            self.sheet.put(area.cell(0, index), value)
        return Series(area, np.array(values, dtype=object))

    def series(self, label: str, steps: Iterable[Step], *, array: bool = False, charted: bool = False) -> Series:
        """A NaN is stored as empty text, or as #N/A in a series that is `charted`."""
        formulas, values = zip(*steps, strict=True)
        area = self._next(label, len(values))
        for index, (formula, value) in enumerate(zip(formulas, values, strict=True)):
            stored = value if charted else blank_if_nan(value)
            self.sheet.formula(area.cell(0, index), _shortened(formula, self.sheet), stored, array=array)
        return Series(area, np.array(values, dtype=object))

    def figure(self, label: str, formula: str, value: Cached, *, array: bool = False) -> Figure:
        return self.series(label, [(formula, value)], array=array)[0]


class Columns:
    """A sheet with one row for each row of the data sheet.

    Set `spaced` where a column depends on a figure taken from an earlier one. LibreOffice calculates neighbouring
    columns together, and can then leave that figure stale; an empty column between them prevents it.
    """

    def __init__(self, sheet: Sheet, title: str, subtitle: str, rows: int, *, spaced: bool = False) -> None:
        self.sheet, self.rows, self._spaced = sheet, rows, spaced
        self.written = not isinstance(sheet, UnwrittenSheet)
        self._count = 0
        sheet.heading(title, subtitle)
        sheet.worksheet.freeze_panes(FIRST_ROW, 0)
        sheet.worksheet.set_row(HEADER_ROW, 42)

    def _next(self, title: str, unit: str) -> Area:
        sheet, column = self.sheet, self._count
        sheet.put(sheet.at(HEADER_ROW, column), title, "header")
        sheet.put(sheet.at(UNIT_ROW, column), unit, "subtitle", align="center")
        widths = [16, 1] if self._spaced else [16]
        sheet.widths(widths, column)
        self._count += len(widths)
        return sheet.at(FIRST_ROW, column, self.rows)

    def add(self, title: str, formula: str, values: ArrayLike, unit: str = "", *, array: bool = False) -> Series:
        """A formula filled down. It must give empty text where the value is NaN."""
        column = Series(self._next(title, unit), np.asarray(values))
        if self.written:
            fill_down(self.sheet, column.area, formula, map(blank_if_nan, column.values.tolist()), array=array)
        return column

    def add_range(self, title: str, formula: str, values: ArrayLike, unit: str = "") -> Series:
        """One array formula for the whole column."""
        column = Series(self._next(title, unit), np.asarray(values))
        if self.written:
            self.sheet.range_formula(column.area, formula, [[blank_if_nan(x)] for x in column.values.tolist()])
        return column

    def lookup(self, column: Figure) -> str:
        """The cell, in the row that is being filled, of the column whose number `column` holds."""
        return f"INDEX({quote_sheetname(self.sheet.name)}!$A{THIS_ROW}:${self._last}{THIS_ROW},{column})"

    @property
    def _last(self) -> str:
        return str(xl_col_to_name(self._count - 1))


def fill_down(
    sheet: Sheet, area: Area, formula: str, values: Iterable[Cached], style: str = "plain", **extra: Any
) -> None:
    formula = _shortened(formula, sheet)
    for row, value in enumerate(values, area.row):
        sheet.formula(sheet.at(row, area.column), formula.replace(THIS_ROW, str(row + 1)), value, style, **extra)


def _shortened(formula: str, sheet: Sheet) -> str:
    return formula.replace(f"{quote_sheetname(sheet.name)}!", "")
