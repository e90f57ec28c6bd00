"""References to cells."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_rowcol_to_cell

THIS_ROW = "\N{SECTION SIGN}"
"""Stands for the row number in a formula that is filled down."""


@dataclass(frozen=True)
class Area:
    """A cell or a block, counted from 0. In a formula it reads as its address."""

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

    @property
    def here(self) -> str:
        """A column's cell in the row that is being filled."""
        return f"{quote_sheetname(self.sheet)}!${xl_col_to_name(self.column)}{THIS_ROW}"

    @property
    def whole_column(self) -> str:
        """A reference that no inserted, deleted or moved row can break."""
        return f"{quote_sheetname(self.sheet)}!${xl_col_to_name(self.column)}:${xl_col_to_name(self.column)}"

    def __len__(self) -> int:
        return self.rows * self.columns

    def __getitem__(self, index: int) -> Area:
        """A cell, counted row by row."""
        return self.cell(*divmod(range(len(self))[index], self.columns))

    def __iter__(self) -> Iterator[Area]:
        return (self[index] for index in range(len(self)))

    def __str__(self) -> str:
        """An absolute reference from any sheet."""
        return f"{quote_sheetname(self.sheet)}!{self.local}"

    def cell(self, row: int = 0, column: int = 0) -> Area:
        return Area(self.sheet, self.row + row, self.column + column)

    def resized(self, rows: int = 1, columns: int = 1) -> Area:
        return Area(self.sheet, self.row, self.column, rows, columns)
