"""Calculate a workbook's formulas by Excel's rules, so that the file stores the value of each.

It covers only what the workbooks use, and every error is #N/A. The tests compare it with LibreOffice and ironcalc.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, reduce
from typing import Any

import numpy as np

from pvt_xl.spreadsheet.functions import functions_by_name
from pvt_xl.spreadsheet.functions.grids import broadcast, is_error
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.calculation.functions import COMPARISONS, FUNCTIONS, TEXT_FUNCTIONS
from pvt_xl.spreadsheet.toolkit.calculation.syntax import Reference, Tree, parse
from pvt_xl.spreadsheet.toolkit.calculation.values import BLANK, EMPTY_TEXT, Texts, by_row, coded, numeric, per_row
from pvt_xl.spreadsheet.toolkit.formulas import Formula


@dataclass(eq=False)
class Entry:
    """A formula in one cell, `filled` down a column, or over a block as one array formula."""

    area: Area
    formula: Formula
    filled: bool = False
    codes: Any = None


@dataclass(eq=False)
class _Column:
    cells: dict[int, float | Entry] = field(default_factory=dict)
    blocks: list[Entry] = field(default_factory=list)


class Calculator:
    """Holds every cell of a workbook, and calculates each formula once, when it is first read."""

    def __init__(self) -> None:
        self._texts = Texts()
        self._columns: dict[tuple[str, int], _Column] = defaultdict(_Column)
        self._heights: dict[str, int] = defaultdict(int)
        self._ranges: dict[Area, Any] = {}
        self.names: dict[str, Area] = {}

    def add(self, area: Area, content: Entry | float | str | None) -> None:
        self._heights[area.sheet] = max(self._heights[area.sheet], area.row + area.rows)
        if isinstance(content, Entry) and len(area) > 1:
            for column in range(area.column, area.column + area.columns):
                self._columns[area.sheet, column].blocks.append(content)
        else:
            cell = content if isinstance(content, Entry) else self._texts.encode(content)
            self._columns[area.sheet, area.column].cells[area.row] = cell

    def values(self, entry: Entry) -> list[Any]:
        """The results, row by row: numbers, text, bools or "#N/A"."""
        with np.errstate(all="ignore"):
            codes = self._codes(entry)
        return list(map(self._texts.decode, codes.ravel().tolist() if len(entry.area) > 1 else [codes]))

    def numbers(self, entry: Entry) -> Any:
        """The results of a column as an array, with NaN for anything but a number."""
        with np.errstate(all="ignore"):
            return numeric(self._codes(entry)).ravel()

    def grid(self, text: str, sheet: str) -> list[list[Any]]:
        """The whole result of a formula that spills."""
        with np.errstate(all="ignore"):
            return self._grid(self._value(parse(text), Entry(Area(sheet, 0, 0), Formula(text))))

    def _codes(self, entry: Entry) -> Any:
        if entry.codes is None:
            area, given = entry.area, entry.formula.value
            codes = coded(self._value(parse(entry.formula.text), entry)) if given is None else self._encoded(given)
            if len(area) == 1:
                code = float(np.ravel(codes)[0] if isinstance(codes, np.ndarray) else codes)
                entry.codes = 0.0 if code == BLANK else code
            else:
                block = np.reshape(codes, (-1, np.shape(codes)[-1] if np.ndim(codes) > 1 else 1))
                entry.codes = broadcast(np.where(block == BLANK, 0, block), (area.rows, area.columns), np.nan)
        return entry.codes

    def _encoded(self, given: Any) -> Any:
        if isinstance(given, np.ndarray) and given.dtype.kind == "f":
            return np.where(np.isfinite(given), np.minimum(given, np.nextafter(EMPTY_TEXT, 0)), EMPTY_TEXT)
        if isinstance(given, np.ndarray | list | tuple):
            return np.array([self._encoded(x) for x in given])
        return EMPTY_TEXT if isinstance(given, float) and not math.isfinite(given) else self._texts.encode(given)

    def _read(self, area: Area) -> Any:
        """The codes of a block, in two dimensions."""
        if (codes := self._ranges.get(area)) is not None:
            return codes
        codes = np.full((area.rows, area.columns), BLANK)
        for across in range(area.columns):
            column = self._columns[area.sheet, area.column + across]
            rows = range(area.row, area.row + area.rows)
            for row in (x for x in min(rows, column.cells, key=len) if x in rows and x in column.cells):
                codes[row - area.row, across] = self._codes(x) if isinstance(x := column.cells[row], Entry) else x
            for block in column.blocks:
                own = block.area
                if (top := max(own.row, rows.start)) < (end := min(own.row + own.rows, rows.stop)):
                    part = self._codes(block)[top - own.row : end - own.row, area.column + across - own.column]
                    if own == area:
                        return block.codes
                    codes[top - area.row : end - area.row, across] = part
        self._ranges[area] = codes
        return codes

    def _located(self, tree: Tree, entry: Entry) -> Any:
        """A Reference with its sheet and rows filled in, or a value."""
        if tree[0] == "reference":
            area, kind = tree[1].area, tree[1].kind
            sheet = area.sheet or entry.area.sheet
            rows = entry.area if kind == "filled" else area
            height = self._heights[sheet] if kind == "columns" else rows.rows
            return Reference(Area(sheet, rows.row, area.column, height, area.columns), kind)
        if tree[0] == "name":
            return Reference(self.names[tree[1]])
        if tree[0] == "call":
            return self._call(tree[1], tree[2], entry)
        if tree[0] == "array":
            return np.array([[[coded(self._value(x, entry)) for x in row] for row in tree[1]]])
        return BLANK if tree[0] == "omitted" else self._texts.encode(tree[1])

    def _value(self, tree: Tree, entry: Entry) -> Any:
        found = self._located(tree, entry)
        if not isinstance(found, Reference):
            return found
        area = found.area
        if len(area) == 1 and (cell := self._columns[area.sheet, area.column].cells.get(area.row)) is not None:
            return self._codes(cell) if isinstance(cell, Entry) else cell
        codes = self._read(area)
        return codes[0, 0] if len(area) == 1 else codes[:, None] if found.kind == "filled" else codes[None]

    def _call(self, name: str, trees: list[Tree], entry: Entry) -> Any:
        if name in ("IF", "IFERROR", "CHOOSE"):
            return self._branch(name, trees, entry)
        if name in ("INDEX", "ROW", ":"):
            return self._address(name, trees, entry)
        values = [self._value(tree, entry) for tree in trees]
        if name in FUNCTIONS:
            return FUNCTIONS[name](*values)
        if name in TEXT_FUNCTIONS:
            return self._each(TEXT_FUNCTIONS[name], values)
        if name in ("COUNTIF", "COUNTIFS", "SUMIF"):
            return self._conditional(name, values)
        return self._worksheet_function(name, values)

    def _branch(self, name: str, trees: list[Tree], entry: Entry) -> Any:
        """Only the branches that some cell takes are calculated."""
        first = self._value(trees[0], entry)
        if name == "IFERROR":
            picks = 1.0 * (first != first)
        else:
            picks = numeric(first) if name == "CHOOSE" else 2 - abs(np.sign(numeric(first)))
        taken = range(name != "IFERROR", len(trees))
        if not isinstance(picks, np.ndarray):
            return math.nan if picks not in taken else self._value(trees[int(picks)], entry) if picks else first
        result = np.full(picks.shape, np.nan)
        for index in (x for x in taken if (picks == x).any()):
            branch = coded(self._value(trees[index], entry) if index else first)
            if np.ndim(branch) and 1 < branch.shape[1] < picks.shape[1]:  # Excel pads a short array with #N/A
                branch = broadcast(branch[0], picks.shape[1:], np.nan)
            result = np.where(picks == index, branch, result)
        return result

    def _address(self, name: str, trees: list[Tree], entry: Entry) -> Any:
        found = self._located(trees[0], entry) if trees else Reference(entry.area)
        area = found.area
        if name == "ROW":
            numbers = np.arange(area.row + 1.0, area.row + area.rows + 1)
            return numbers.reshape(1, -1, 1) if trees and area.rows > 1 else per_row(numbers)
        if name == ":":
            return Reference(area.resized(self._located(trees[1], entry).area.row - area.row + 1))
        row, *columns = (numeric(self._value(tree, entry)) for tree in trees[1:])
        if isinstance(row, np.ndarray):
            return self._read(area.resized(int(row.max())))[row.astype(int) - 1, 0]
        along = not columns and (found.kind == "filled" or area.rows == 1)
        row, column = (0, row) if along else (row, columns[0] if columns else 0)
        if not ((row <= area.rows or found.kind == "columns") and column <= area.columns):
            return math.nan
        corner = area.cell(max(int(row) - 1, 0), max(int(column) - 1, 0))
        size = 1 if row else area.rows, 1 if column else area.columns
        return Reference(corner.resized(*size), "filled" if found.kind == "filled" else "fixed")

    def _each(self, function: Any, values: list[Any]) -> Any:
        @cache
        def apply(*codes: float) -> float:
            return (
                math.nan
                if any(map(math.isnan, codes))
                else self._texts.encode(function(*map(self._texts.decode, codes)))
            )

        codes = list(map(coded, values))
        return np.vectorize(apply, otypes=[float])(*codes) if any(map(np.ndim, codes)) else apply(*codes)

    def _conditional(self, name: str, values: list[Any]) -> Any:
        if name == "COUNTIF" and np.ndim(values[1]):  # how often each value occurs
            ordered = np.sort(values[0], axis=None)
            return 1.0 * (ordered.searchsorted(values[1], "right") - ordered.searchsorted(values[1]))
        if name == "SUMIF":
            addends = np.nan_to_num(numeric(values[2]))
            return per_row([addends[self._meets(values[0], x)].sum() for x in by_row(values[1])[:, 0]])
        return float(reduce(np.logical_and, map(self._meets, values[::2], values[1::2])).sum())

    def _meets(self, cells: Any, criterion: float) -> Any:
        text = self._texts.decode(criterion)
        if not (sign := next((x for x in COMPARISONS if isinstance(text, str) and text.startswith(x)), "")):
            return cells == criterion
        return COMPARISONS[sign](np.where(cells < EMPTY_TEXT, cells, np.nan), float(text.removeprefix(sign) or "nan"))

    def _grid(self, value: Any) -> list[list[Any]]:
        rows = np.atleast_3d(coded(value))[0].tolist()
        return [list(map(self._texts.decode, row)) for row in rows]

    def _worksheet_function(self, name: str, values: list[Any]) -> Any:
        grid = functions_by_name()[name].call(*map(self._grid, values))
        codes = np.array([[[math.nan if is_error(x) else self._texts.encode(x) for x in row] for row in grid]])
        codes[codes == BLANK] = EMPTY_TEXT
        return codes.item() if codes.size == 1 else codes
