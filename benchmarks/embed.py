"""Relinking a large workbook, beside loading and saving it with openpyxl."""

import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import xlsxwriter

from benchmarks.timing import best_times, report
from benchmarks.udf_call import SPANS
from pvt_xl.spreadsheet.embed import embed
from pvt_xl.spreadsheet.embed.package import open_package
from pvt_xl.spreadsheet.lambdas import named_lambdas

ROWS = 100_000
CALL = "=[1]!PB_STANDING(A{0},B{0},C{0},D{0})"


def write_book(path):
    random = np.random.default_rng(0)
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, values in enumerate(random.uniform(*np.transpose(SPANS), (ROWS, len(SPANS))).tolist()):
            sheet.write_row(row, 0, [*values, CALL.format(row + 1)])
    return path


def patch(source, functions):
    with open_package(source) as package:
        embed(package, source.with_stem("patched"), functions)


def relinking(book):
    contenders = {
        "embed": partial(patch, book, named_lambdas()),
        "openpyxl": lambda: openpyxl.load_workbook(book).save(book.with_stem("saved")),
    }
    times = best_times(contenders, repeats=2)
    tracemalloc.start()
    contenders["embed"]()
    what = f"relinking {ROWS:,} calls ({times['embed']:.1f} s, {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB)"
    tracemalloc.stop()
    return report(f"{what}, over openpyxl's load and save", times["embed"] / times["openpyxl"], at_most=1)


def main():
    with tempfile.TemporaryDirectory() as folder:
        return relinking(write_book(Path(folder, "large.xlsx")))


if __name__ == "__main__":
    sys.exit(not main())
