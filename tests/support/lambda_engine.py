"""ironcalc as the independent engine for named LAMBDAs. It reads them from a file that `embed` has patched."""

import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

import xlsxwriter
from xlsxwriter.utility import xl_range

from pvt_xl.spreadsheet.embed import embed
from pvt_xl.spreadsheet.embed.package import open_package
from pvt_xl.spreadsheet.formula import text_literal
from pvt_xl.spreadsheet.functions.grids import is_error
from tests.support import needs


@dataclass(frozen=True)
class Typed:
    """An argument that is typed into the formula, not read from cells."""

    value: object


def load(path):
    model = needs.module("ironcalc").load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    return model


def as_grid(argument):
    """As the add-in would be given it."""
    if argument is None:
        return None
    grid = [[argument.value]] if isinstance(argument, Typed) else argument
    return [[float(x) if type(x) is int else x for x in row] for row in grid]


def _reference(sheet, top, argument):
    if argument is None or isinstance(argument, Typed):
        value = argument and argument.value
        return "" if value is None else text_literal(value) if isinstance(value, str) else repr(value).upper()
    for row, cells in enumerate(argument, top):
        for column, cell in enumerate(cells):
            if is_error(cell) or cell == "":
                sheet.write_formula(row, column, "=" + (cell or '""'))
            elif isinstance(cell, str):
                sheet.write_string(row, column, cell)
            else:
                sheet.write(row, column, cell)
    return f"Inputs!{xl_range(top, 0, top + len(argument) - 1, len(argument[0]) - 1)}"


def calculate(functions, calls, shapes):
    """The grid that each (name, arguments) spills, with room for `shapes`. An argument is a grid, Typed or None."""
    with tempfile.TemporaryDirectory() as folder:
        plain, patched = Path(folder, "plain.xlsx"), Path(folder, "patched.xlsx")
        with xlsxwriter.Workbook(plain) as book:
            results, inputs = book.add_worksheet("Results"), book.add_worksheet("Inputs")
            tops, free = [0], 0
            for (name, arguments), (rows, _) in zip(calls, shapes, strict=True):
                texts = []
                for argument in arguments:
                    texts.append(_reference(inputs, free, argument))
                    free += len(argument) if isinstance(argument, list) else 0
                results.write_dynamic_array_formula(tops[-1], 0, tops[-1], 0, f"={name}({','.join(texts)})")
                tops.append(tops[-1] + rows + 1)
        with open_package(plain) as package:
            embed(package, patched, functions)
        model = load(patched)
    return [_spilt(model, top, *shape) for top, shape in zip(tops, shapes, strict=False)]


def _spilt(model, top, rows, columns):
    """Read one row and column more than is expected, so that too large a result shows."""
    grid = [[model.get_cell_value(0, top + r, c) for c in range(1, columns + 2)] for r in range(1, rows + 2)]
    return [cells for row in grid if (cells := [cell for cell in row if cell is not None])]


def same_cell(expected, actual):
    if isinstance(expected, float) and isinstance(actual, float):
        return math.isclose(expected, actual, rel_tol=1e-9, abs_tol=1e-13 * (expected == 0 or actual == 0))
    return expected == actual


def disagreements(functions, calls, python):
    """Where the LAMBDAs differ from `python`, which maps each name to its worksheet function's `call`."""
    expected = [python[name](*map(as_grid, arguments)) for name, arguments in calls]
    actual = calculate(functions, calls, [(len(grid), len(grid[0])) for grid in expected])
    found = []
    for (name, arguments), wanted, got in zip(calls, expected, actual, strict=True):
        if list(map(len, wanted)) != list(map(len, got)):
            found.append(f"{name}{arguments!s:.120}: Python {wanted!s:.120}, LAMBDA {got!s:.120}")
            continue
        for row, (wanted_row, got_row) in enumerate(zip(wanted, got, strict=True)):
            if not all(map(same_cell, wanted_row, got_row)):
                given = [x[row] if isinstance(x, list) and len(x) == len(wanted) else x for x in arguments]
                found.append(f"{name}{given!s:.120}: row {row}: Python {wanted_row}, LAMBDA {got_row}")
    return found
