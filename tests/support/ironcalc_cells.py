"""A second engine for templates. ironcalc ranks TRUE above every number, as Excel does and LibreOffice does not."""

import math
import re

import openpyxl
import xlsxwriter

from tests.support import lambda_engine

_UNSUPPORTED = ("#NAME?", "#N/IMPL!", "#ERROR!")
# ironcalc does not apply these to each cell of a range, and takes neither INDEX:INDEX nor INDEX of a single cell.
_ELEMENTWISE = re.compile(r"(?:ISNUMBER|ISERROR|ISNA|ISTEXT)\([^()]*:|\):INDEX\(|INDEX\(\$\w+\$\d+,")


def _stored_values(book, path):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False, "strings_to_urls": False}) as copy:
        for sheet in openpyxl.load_workbook(book, data_only=True):
            target = copy.add_worksheet(sheet.title)
            for cell in (x for row in sheet.iter_rows() for x in row if x.value is not None or x.data_type == "str"):
                if cell.data_type == "e":
                    target.write_formula(cell.coordinate, f"={cell.value}", None, cell.value)
                elif cell.value is None:
                    target.write_formula(cell.coordinate, '=""', None, "")
                else:
                    target.write(cell.coordinate, cell.value)
    return path


def ironcalc_differences(book, folder):
    """How many kinds of ordinary formula were compared, and those whose result differs from the stored one."""
    model, stored = (
        lambda_engine.load(_stored_values(book, folder / "values.xlsx")),
        openpyxl.load_workbook(book, data_only=True),
    )
    formulas, trials, seen = openpyxl.load_workbook(book), [], set()
    names = {name: x.attr_text for name, x in formulas.defined_names.items()}
    for index, sheet in enumerate(formulas):
        for cell in (x for row in sheet.iter_rows() for x in row if x.data_type == "f" and isinstance(x.value, str)):
            kind = index, cell.column, re.sub(r"\d+", "", cell.value)
            if kind not in seen and not _ELEMENTWISE.search(cell.value) and not any(x in cell.value for x in names):
                seen.add(kind)
                trials.append((index, cell, sheet.max_column + cell.column + 1))
                model.set_user_input(index, cell.row, trials[-1][2], cell.value.replace("_xlfn.", ""))
    model.evaluate()
    results = [
        (x, stored[x.parent.title][x.coordinate].value, model.get_cell_value(n, x.row, column))
        for n, x, column in trials
    ]
    supported = [(cell, a, b) for cell, a, b in results if b not in _UNSUPPORTED]
    return len(supported), [
        (x.parent.title, x.coordinate, x.value[:200], a, b) for x, a, b in supported if not _same(a, b)
    ]


def _same(stored, calculated):
    if isinstance(stored, int | float) and isinstance(calculated, int | float):
        return math.isclose(stored, calculated, rel_tol=1e-6, abs_tol=1e-9)
    if str(stored).startswith("#"):  # the file stores every error as #N/A
        return str(calculated).startswith("#")
    return (stored or "") == (calculated or "")
