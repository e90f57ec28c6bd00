"""Working sheets: labelled figures and lists, and columns with a row for each sample."""

from __future__ import annotations

from collections.abc import Iterable

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, Term

HEADER_ROW, UNIT_ROW, FIRST_ROW = 3, 4, 5
"""The same on the data sheet and on every sheet with a row for each sample, so that ROW() pairs them."""
MAX_LIVE_ROWS, MAX_LISTED_ROWS, SPARE_ROWS = 2000, 50_000, 50
"""Beyond the first, a workbook holds values, because formulas would recalculate too slowly."""


class Workings:
    """A sheet of single figures and short lists, each in a row of its own beside its label."""

    def __init__(
        self, sheet: Sheet, subtitle: str = "Single figures and short lists that the other sheets read."
    ) -> None:
        self.sheet = sheet
        self.row = sheet.heading(sheet.name, subtitle)
        sheet.widths([58])

    def section(self, title: str) -> None:
        self.sheet.put(self.sheet.at(self.row + 1, 0), title, "heading")
        self.row += 2

    def line(self, label: str, count: int = 1) -> Area:
        """The empty cells of a new row."""
        self.sheet.put(self.sheet.at(self.row, 0), label)
        self.row += 1
        return self.sheet.at(self.row - 1, 1, 1, count)

    def constants(self, label: str, values: Iterable[float | str]) -> Area:
        area = self.line(label, len(values := list(values)))
        for cell, value in zip(area, values, strict=True):
            self.sheet.put(cell, value)
        return area

    def series(self, label: str, formulas: Iterable[object], *, array: bool = False) -> Area:
        area = self.line(label, len(formulas := list(formulas)))
        for cell, formula in zip(area, formulas, strict=True):
            self.sheet.formula(cell, formula, array=array)
        return area

    def figure(self, label: str, formula: object, *, array: bool = False) -> Area:
        return self.series(label, [formula], array=array)

    def write(self, label: str, formula: str, array: bool) -> Area:
        """:meth:`figure`, as the writer of an equation's intermediates."""
        return self.figure(label, formula, array=array)


class Columns:
    """A sheet with one row for each row of the data sheet.

    Set `spaced` where a column depends on a figure taken from an earlier one. LibreOffice calculates neighbouring
    columns together, and can then leave that figure stale; an empty column between them prevents it.
    """

    def __init__(self, sheet: Sheet, subtitle: str, rows: int, *, spaced: bool = False) -> None:
        self.sheet, self.rows, self._spaced, self._count = sheet, rows, spaced, 0
        sheet.heading(sheet.name if subtitle else "", subtitle)
        sheet.worksheet.freeze_panes(FIRST_ROW, 0)
        sheet.worksheet.set_row(HEADER_ROW, 42)

    def empty(self, title: Term, unit: str = "") -> Area:
        """The cells of a new column."""
        sheet, column = self.sheet, self._count
        sheet.put(sheet.at(HEADER_ROW, column), title, "header")
        sheet.put(sheet.at(UNIT_ROW, column), unit, "subtitle", align="center")
        widths = [16, 1] if self._spaced else [16]
        sheet.widths(widths, column)
        self._count += len(widths)
        return sheet.at(FIRST_ROW, column, self.rows)

    def add(self, title: Term, formula: Formula | str, unit: str = "", *, array: bool = False) -> Area:
        """A formula that is filled down."""
        return self.sheet.fill_down(self.empty(title, unit), formula, array=array)

    def listed(self, title: str, formulas: Iterable[object]) -> Area:
        """A column whose rows each have a formula of their own."""
        column = self.empty(title)
        cells = [self.sheet.formula(column.cell(row), formula) for row, formula in enumerate(formulas)]
        return column.resized(len(cells))

    def lookup(self, number: Area) -> str:
        """The cell, in the row that is being filled, of the column whose number is in the cell `number`."""
        last = self.sheet.at(0, self._count - 1).here.rpartition("!")[2]
        return f"INDEX({self.sheet.at(0, 0).here}:{last},{number})"
