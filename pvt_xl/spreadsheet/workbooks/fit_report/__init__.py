"""The report of one fit: training, held-out and published statistics side by side, with charts."""

from __future__ import annotations

from pathlib import Path

from pvt_xl.core.errors import InputError
from pvt_xl.fitting import Model
from pvt_xl.spreadsheet.toolkit.book import Sheet as Sheet
from pvt_xl.spreadsheet.toolkit.book import new_book
from pvt_xl.spreadsheet.toolkit.feed import Feed
from pvt_xl.spreadsheet.toolkit.working import MAX_LISTED_ROWS, MAX_LIVE_ROWS, SPARE_ROWS, Columns, Workings
from pvt_xl.spreadsheet.workbooks.fit_report.model_sheet import write_model
from pvt_xl.spreadsheet.workbooks.fit_report.samples_sheet import write_samples
from pvt_xl.spreadsheet.workbooks.fit_report.summary import write_summary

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
    live, note = count <= MAX_LIVE_ROWS, _LIVE
    if not live:
        note = f"With more than {MAX_LIVE_ROWS:,} samples this workbook holds values, not formulas. Its statistics "
        note += f"use them all, its charts {MAX_LIVE_ROWS:,}, and its Samples sheet lists up to {MAX_LISTED_ROWS:,}."
    with new_book(path, "Fit report", live=live) as book:
        add, rows = book.report_sheet, count + SPARE_ROWS * live
        summary, about, listing = (
            add("Report"),
            add("Model", landscape=False, one_page=False),
            add("Samples", one_page=False),
        )
        columns = Columns(book.rows_sheet("Field"), "The Samples sheet in field units, row for row.", rows)
        workings = Workings(add("Workings", "working"), "The statistics, in field units.")
        feed = Feed(add("Feed", "working"), rows, rows if live else MAX_LIVE_ROWS)
        listed = write_samples(listing, columns, workings, results, min(count, MAX_LISTED_ROWS))
        write_summary(summary, model, results, listed, feed, note)
        write_model(about, model, results)
