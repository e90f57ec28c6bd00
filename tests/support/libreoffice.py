"""LibreOffice as the independent engine for whole workbooks. It always recalculates: cached values prove nothing.

An edit is one of
    ("set", sheet, "B7", value)           a number, text, or None to clear
    ("paste", sheet, "B7", rows)
    ("formula", sheet, "B7", "=1/0")      in LibreOffice's own syntax
    ("clear", sheet, "A5:H200")
    ("delete_rows", sheet, first_row, count), ("insert_rows", sheet, before_row, count)
"""

import json
import math
import shutil
import subprocess
import tempfile
from datetime import datetime
from pathlib import Path

import openpyxl
from openpyxl.utils.datetime import to_excel

from tests.support import needs

SYSTEM_PYTHON = "/usr/bin/python3"
REMEDY = "install libreoffice-calc and python3-uno"


def require():
    needs.program("soffice", REMEDY)
    if (
        not Path(SYSTEM_PYTHON).exists()
        or subprocess.run([SYSTEM_PYTHON, "-c", "import uno"], capture_output=True).returncode
    ):
        needs.missing(f"the system Python cannot drive LibreOffice: {REMEDY}")


def drive(book, rounds, folder, suffix=".xlsx", launcher=(), **more):
    """Apply each round of edits on top of the last; give the file saved after each. `launcher` starts the command."""
    require()
    folder = Path(folder)
    outputs = [folder / f"round-{index}{suffix}" for index in range(len(rounds))]
    job = {
        "book": str(shutil.copy(book, folder / f"book{Path(book).suffix}")),
        "profile": str(folder / "profile"),
        "rounds": [{"edits": list(edits), "output": str(path)} for edits, path in zip(rounds, outputs, strict=True)],
        **more,
    }
    Path(job["book"]).chmod(0o666)  # another user would open it read-only, where clearing a cell silently does nothing
    (folder / "job.json").write_text(json.dumps(job))
    driver = shutil.copy(Path(__file__).with_name("calc_driver.py"), folder)
    command = [*launcher, SYSTEM_PYTHON, str(driver), str(folder / "job.json")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=1500)
    assert done.returncode == 0, done.stdout + done.stderr
    return outputs


def values_of(path):
    """The workbook with values in place of formulas. Errors are their text, and empty text is None."""
    return openpyxl.load_workbook(path, data_only=True)


def recalculate_rounds(book, rounds):
    with tempfile.TemporaryDirectory() as folder:
        return [values_of(path) for path in drive(book, rounds, folder)]


def recalculate(book, edits=()):
    return recalculate_rounds(book, [edits])[0]


def differences(expected, actual, rel=1e-9):
    """Every cell in which two workbooks of values differ."""
    found = []
    for sheet in expected:
        for row in sheet.iter_rows():
            for cell in row:
                a, b = cell.value or None, actual[sheet.title].cell(cell.row, cell.column).value or None
                a, b = (to_excel(x) if isinstance(x, datetime) else x for x in (a, b))
                numbers = all(isinstance(x, int | float | None) for x in (a, b))
                blank_for_zero = (cell.value in (None, "")) != (
                    actual[sheet.title][cell.coordinate].value in (None, "")
                )
                if blank_for_zero or not (
                    math.isclose(a or 0, b or 0, rel_tol=rel, abs_tol=1e-11) if numbers else a == b
                ):
                    found.append((sheet.title, cell.coordinate, cell.value, actual[sheet.title][cell.coordinate].value))
    return found


def visible_errors(book, sheets):
    return [
        (name, x.coordinate, x.value)
        for name in sheets
        for row in book[name].iter_rows()
        for x in row
        if x.data_type == "e"
    ]


def draw_pages(pdf, target, pages, dpi):
    first, last = map(str, pages)
    subprocess.run(["pdftoppm", "-r", str(dpi), "-f", first, "-l", last, "-png", pdf, target], check=True)


def render(book, target, edits=(), pages=(1, 30), dpi=80):
    """Draw the recalculated workbook as target-1.png, target-2.png..., to look at."""
    with tempfile.TemporaryDirectory() as folder:
        [pdf] = drive(book, [edits], folder, ".pdf")
        draw_pages(pdf, target, pages, dpi)
