"""Cached values that XlsxWriter cannot store: empty text, and text or errors in the later cells of an array formula."""

from __future__ import annotations

import re
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_rowcol_to_cell_fast
from xlsxwriter.worksheet import CellArrayFormulaTuple, CellFormulaTuple, Worksheet

_ERRORS = frozenset({"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"})
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def xml_text(text: str) -> str:
    """Text as a sheet's XML holds it, control characters included."""
    return escape(_NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


class TypedWorksheet(Worksheet):  # type: ignore[misc]
    def write_result(self, row: int, column: int, formula: str, block: str, value: Any, look: Any) -> None:
        """A formula with its value. `block` is the range of an array formula, whose other cells have no formula."""
        self._check_dimensions(row, column)
        cell = CellArrayFormulaTuple(formula, look, value, block, "static") if block else None
        self.table[row][column] = cell or CellFormulaTuple(formula, look, value)

    def _get_range_data(self, *bounds: int) -> list[Any]:
        """A chart's cached points, less the gaps, which would make XlsxWriter store its x values as text."""
        return [None if point in ("#N/A", "") else point for point in super()._get_range_data(*bounds)]

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        kind = type(cell).__name__
        if kind not in ("Formula", "ArrayFormula") or getattr(cell, "atype", "") == "dynamic":
            super()._write_cell(row, column, cell)
            return
        value = cell.value
        if isinstance(value, bool):
            typed, stored = ' t="b"', str(int(value))
        elif isinstance(value, str):
            typed = ' t="e"' if value in _ERRORS else ' t="str"'
            stored = xml_text(value)
        else:
            typed, stored = "", f"{value:.16G}"
        style = f' s="{cell.format._get_xf_index()}"' if cell.format else ""
        array = f' t="array" ref="{cell.range}"' if kind == "ArrayFormula" else ""
        formula = f"<f{array}>{escape(cell.formula)}</f>" if cell.formula else ""
        self.fh.write(f'<c r="{xl_rowcol_to_cell_fast(row, column)}"{style}{typed}>{formula}<v>{stored}</v></c>')
