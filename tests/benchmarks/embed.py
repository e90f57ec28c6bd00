"""The cost of a row by each route, and of patching a large workbook beside loading and saving it with openpyxl.

LAMBDAs are timed in ironcalc, not in Excel. The add-in's times are those of Python and xlwings, without COM's.
"""

import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import xlsxwriter

import pvt_xl
from pvt_xl.spreadsheet.embed import embed
from pvt_xl.spreadsheet.embed.package import open_package
from pvt_xl.spreadsheet.formula import formula
from pvt_xl.spreadsheet.lambdas import named_lambdas
from tests.benchmarks.timing import best_times, report
from tests.benchmarks.udf_call import SPANS, ranges
from tests.support import lambda_engine, xlwings_shim

ROWS, LARGE_ROWS = 10_000, 100_000
CALL = "PB_STANDING(A{0},B{0},C{0},D{0})"


def oils(rows):
    random = np.random.default_rng(0)
    return np.array([random.uniform(*span, rows) for span in SPANS])


def write_book(path, columns, each_row=None, whole=None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, values in enumerate(columns.T.tolist()):
            sheet.write_row(row, 0, values + ([f"={each_row.format(row + 1)}"] if each_row else []))
        if whole:
            sheet.write_dynamic_array_formula(0, 4, 0, 4, f"={whole}")
    return path


def patch(source, functions):
    with open_package(source) as package:
        embed(package, source.with_stem("patched"), functions)
    return source.with_stem("patched")


def cost_per_row(folder, functions):
    columns = oils(ROWS)
    bare = formula(pvt_xl.pb_standing.expression, {"t": "A{0}", "api": "B{0}", "gg": "C{0}", "rs": "D{0}"})
    routes = {}
    for route, formulas in {
        "the bare equation, with no units or cell rules": {"each_row": bare},
        "LAMBDA, a call in each cell": {"each_row": CALL},
        "LAMBDA, one range call": {"whole": f"PB_STANDING({','.join(f'{x}1:{x}{ROWS}' for x in 'ABCD')})"},
    }.items():
        model = lambda_engine.load(patch(write_book(folder / "book.xlsx", columns, **formulas), functions))
        np.testing.assert_allclose(model.get_cell_value(0, ROWS, 5), pvt_xl.pb_standing(*columns[:, -1]))
        routes[route] = model.evaluate
    call, rows = partial(xlwings_shim.call_raw, "PB_STANDING"), columns.T.tolist()
    routes["add-in, a call in each cell"] = lambda: [call(*row) for row in rows]
    routes["add-in, one range call"] = partial(call, *ranges(columns))
    times = best_times(routes, repeats=3)
    for route, seconds in times.items():
        print(f"{route}: {seconds / ROWS * 1e6:.3g} microseconds a row, {seconds / min(times.values()):.3g}x the least")


def large_workbook(folder, functions):
    book = write_book(folder / "large.xlsx", oils(LARGE_ROWS), f"[1]!{CALL}")
    contenders = {
        "embed": partial(patch, book, functions),
        "openpyxl": lambda: openpyxl.load_workbook(book).save(folder / "saved.xlsx"),
    }
    times = best_times(contenders, repeats=2)
    tracemalloc.start()
    contenders["embed"]()
    what = f"relinking {LARGE_ROWS:,} calls ({times['embed']:.1f} s, {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB)"
    tracemalloc.stop()
    return report(f"{what}, over openpyxl's load and save", times["embed"] / times["openpyxl"], at_most=1)


def main():
    sys.modules["pandas"] = None  # as in the add-in's environment
    with tempfile.TemporaryDirectory() as folder:
        cost_per_row(Path(folder), named_lambdas())
        return not large_workbook(Path(folder), named_lambdas())


if __name__ == "__main__":
    sys.exit(main())
