"""The black-oil workbook: one fluid's table and charts, with laboratory points laid over them."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from pvt_xl.fluid import Fluid, black_oil
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.toolkit.book import Edition, new_book
from pvt_xl.spreadsheet.toolkit.lab_sheets.inputs import write_lab_sheets
from pvt_xl.spreadsheet.toolkit.working import Workings
from pvt_xl.spreadsheet.workbooks.black_oil.checks import EXAMPLE_LABEL, write_problem, write_warnings
from pvt_xl.spreadsheet.workbooks.black_oil.feed import LAB_KEYS, write_feed
from pvt_xl.spreadsheet.workbooks.black_oil.form import write_form
from pvt_xl.spreadsheet.workbooks.black_oil.results import write_results
from pvt_xl.spreadsheet.workbooks.black_oil.settings import write_settings
from pvt_xl.spreadsheet.workbooks.black_oil.steps import write_fluid_steps, write_rows

LAB_ROWS = 40


def write_black_oil(path: Path, fluid: Fluid, p_max: float, system: str, lab: Samples, edition: Edition) -> None:
    """Live formulas, starting from this fluid, which must be valid up to `p_max` psia. `lab` may have no rows."""
    with new_book(path, "Black-oil table") as book:
        front, table = book.sheet("Fluid"), book.sheet("Table")
        data = book.sheet("Data", "input", landscape=False, one_page=False)
        steps, rows, inputs, feed = (book.sheet(name, "working") for name in ("Steps", "Rows", "Inputs", "Feed"))
        workings = Workings(steps, "The fluid worked out step by step, in field units. #N/A marks no result.")
        form = write_form(front, fluid, p_max, system)
        lab_sheets = write_lab_sheets(data, inputs, workings, lab, LAB_KEYS, max(LAB_ROWS, len(lab)))
        settings = write_settings(workings, form, fluid)
        figures = write_fluid_steps(workings, settings, edition)
        calculated = write_rows(rows, workings, settings, figures, lab_sheets, edition)
        problem = write_problem(workings, settings, figures, calculated)
        shown = write_feed(feed, form, settings, figures, lab_sheets, calculated, problem)
        warnings = write_warnings(workings, form, settings, figures, lab_sheets, calculated, problem)
        write_results(table, workings, form, settings, figures, shown, problem, warnings, system)


def _example_points() -> Samples:
    blank = np.nan
    columns = {
        "p": [4500, 3500, 2600, 2100, 1600, 1100, 600, 200],
        "rs": [600, 600, 600, 492, 385, 279, 168, 64],
        "bo": [1.316, 1.331, 1.348, 1.299, 1.252, 1.204, 1.154, 1.103],
        "rho": [44.9, 44.4, 43.9, 44.7, 45.5, 46.4, 47.4, 48.7],
        "muob": [blank, blank, 0.56, 0.63, 0.73, 0.88, 1.12, 1.55],
        "muo": [0.64, 0.60, *[blank] * 6],
    }
    samples = Samples.from_columns({key: np.array(values) for key, values in columns.items()})
    return replace(samples, labels=(EXAMPLE_LABEL,) * len(samples))


def write_template(path: Path, edition: Edition) -> None:
    fluid = black_oil(t=200, api=35, gg=0.75, rsb=600, pb=2600)
    write_black_oil(path, fluid, 5000, "field", _example_points(), edition)
