"""The report of one fit: training, held-out and published statistics side by side, with charts."""

from __future__ import annotations

from pathlib import Path

from pvt_xl.core.errors import InputError
from pvt_xl.fitting import Model
from pvt_xl.spreadsheet.workbooks.book import Sheet, new_book
from pvt_xl.spreadsheet.workbooks.fit_report.model_sheet import write_model
from pvt_xl.spreadsheet.workbooks.fit_report.samples_sheet import write_samples
from pvt_xl.spreadsheet.workbooks.fit_report.summary import write_summary
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Ledger, UnwrittenSheet, ValueSheet
from pvt_xl.spreadsheet.workbooks.review import MOST_LISTED_ROWS, MOST_LIVE_ROWS, SPARE_ROWS
from pvt_xl.spreadsheet.workbooks.review.feed import Feed

_LIVE = (
    "The statistics and the charts are formulas that read the Samples sheet: clear a measured value there to see "
    "them without it. The predictions are fixed; to change the model, fit it again."
)


def write_fit_report(model: Model, path: Path) -> None:
    """`model` comes from a fit. The workbook needs no add-in."""
    results = model.results
    if results is None:
        raise InputError(f"{model.name} was read from a file, which holds no samples", "fit it again for a report")
    count = len(results.case)
    live, note = count <= MOST_LIVE_ROWS, _LIVE
    if not live:
        note = f"With more than {MOST_LIVE_ROWS:,} samples this workbook holds values, not formulas. Its statistics "
        note += f"use them all, its charts {MOST_LIVE_ROWS:,}, and its Samples sheet lists up to {MOST_LISTED_ROWS:,}."
    with new_book(path, "Fit report") as book:

        def add(name: str, role: str = "result", **page: bool) -> Sheet:
            sheet = book.sheet(name, role, **page)
            sheet.worksheet.center_horizontally()
            sheet.worksheet.ignore_errors(
                {"formula_differs": "A1:XFD1048576", "number_stored_as_text": "A1:XFD1048576"}
            )
            if role == "working":
                sheet.worksheet.hide()
            return sheet if live else ValueSheet(book, sheet.worksheet)

        summary, about, listing = (
            add("Report"),
            add("Model", landscape=False, one_page=False),
            add("Samples", one_page=False),
        )
        in_field = add("Field", "working") if live else UnwrittenSheet(book, "Field")
        rows = count + SPARE_ROWS * live
        columns = Columns(in_field, "Field", "The Samples sheet in field units, row for row.", rows)
        ledger = Ledger(add("Workings", "working"), "Workings", "The statistics, in field units.")
        feed = Feed(add("Feed", "working"), rows, rows if live else MOST_LIVE_ROWS)
        listed = write_samples(listing, columns, ledger, results, min(count, MOST_LISTED_ROWS))
        write_summary(summary, model, results, listed, feed, note)
        write_model(about, model, results)
