"""Sample by sample, in the units of the data sheet."""

from __future__ import annotations

from typing import Any

import numpy as np

from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    FIRST_ROW,
    HEADER_ROW,
    UNIT_ROW,
    Figure,
    Step,
    blank_if_nan,
    fill_down,
    joined,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, COUNT, PERCENT, TEXT, number
from pvt_xl.spreadsheet.workbooks.review.samples_sheet import filled_rows, highlight_findings, row_findings
from pvt_xl.spreadsheet.workbooks.tuning.comparison import Comparison
from pvt_xl.spreadsheet.workbooks.tuning.matching import Matching


def write_samples(sheet: Sheet, matching: Matching) -> None:
    choice, lab = matching.choice, matching.choice.lab
    comparison, published = Comparison(choice.ledger, choice.measured, choice.unit), choice.chosen.predicted
    sheet.heading("Sample by sample", "Tuned is fitted to every sample. Held out is fitted to the other oils alone.")
    sheet.worksheet.set_row(HEADER_ROW - 1, 28)
    sheet.worksheet.set_row(HEADER_ROW, look.HEADER_POINTS)
    look.show(sheet, sheet.at(HEADER_ROW - 1, 0), joined(choice.title, ": ", choice.chosen.name), "heading")
    amounts = {
        "Measured": choice.measured,
        "As published": published,
        "Tuned": matching.tuned,
        "Held out": matching.held_out,
    }
    errors = {"Error as published": published, "Error held out": matching.held_out}
    # For each column: its unit, its formula with its values, its width in pixels and its format.
    columns: dict[str, tuple[Figure | Step, tuple[str, Any], int, dict[str, Any]]] = {
        "Data row": (joined(""), filled_rows(lab), 56, number(COUNT)),
        "Sample": (joined(""), (lab.label.here, lab.label.values), 160, look.NAME),
        **{x: (choice.unit.name, comparison.shown(amounts[x]), 88, number(COEFFICIENT)) for x in amounts},
        **{x: (joined("%"), comparison.error(errors[x]), 84, number(PERCENT)) for x in errors},
        "Finding": (joined(""), _finding(matching), 190, TEXT),
    }
    look.set_columns(sheet, [pixels for *_, pixels, _ in columns.values()])
    areas = {title: sheet.at(FIRST_ROW, position, lab.data.rows) for position, title in enumerate(columns)}
    for title, (unit, (formula, values), _, extra) in columns.items():
        look.header(sheet, sheet.at(HEADER_ROW, areas[title].column), title, extra)
        look.header(sheet, sheet.at(UNIT_ROW, areas[title].column), unit, extra, bold=False)
        if source := (amounts | errors).get(title):
            formula = f'IF({source.here}="","",{formula})'
        fill_down(sheet, areas[title], formula, map(blank_if_nan, values.tolist()), **extra)
        if title in amounts:
            look.decimals_by_size(sheet, areas[title], f"MAX({areas['Measured'].local})")
        elif title in errors:
            look.shorten_huge(sheet, areas[title], 1e4)
    highlight_findings(sheet, areas["Finding"], [areas[title] for title in ("Data row", "Sample", "Finding")])
    sheet.worksheet.freeze_panes(FIRST_ROW, 0)
    sheet.worksheet.repeat_rows(HEADER_ROW, UNIT_ROW)


def _finding(matching: Matching) -> tuple[str, Any]:
    choice, held_out = matching.choice, matching.held_out
    further = [
        (f'{matching.far_out.here}<>""', np.isfinite(matching.far_out.values), "Far from the rest"),
        (f'AND({matching.measured},{held_out.here}="")', np.isnan(held_out.values), "No result while held out"),
    ]
    return row_findings(choice.lab, choice.measured, matching.tuned, further)
