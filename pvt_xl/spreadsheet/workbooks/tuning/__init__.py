"""The tuning template: a live multiplier and shift on a published correlation, with its held-out error."""

from __future__ import annotations

from pathlib import Path

from pvt_xl.analysis.intake import load_samples
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.workbooks.book import Book, Edition, Sheet, new_book
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import write_lab_sheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Ledger
from pvt_xl.spreadsheet.workbooks.review.feed import Feed
from pvt_xl.spreadsheet.workbooks.review.predictions import Predictions
from pvt_xl.spreadsheet.workbooks.tuning import answer
from pvt_xl.spreadsheet.workbooks.tuning.add_in import write_add_in
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice
from pvt_xl.spreadsheet.workbooks.tuning.matching import Matching
from pvt_xl.spreadsheet.workbooks.tuning.new_oil import write_new_oil
from pvt_xl.spreadsheet.workbooks.tuning.samples_sheet import write_samples

ROWS = 500
KEYS = ("t", "api", "gg", "rs", "pb", "bo", "rho", "muod", "muob", "p", "muo", "co", "rsb")
"""The columns of the data sheet: those of the review, less the separator conditions."""
_PREDICTIONS = {key: f"{QUANTITIES[key].symbol} predictions" for key in PROPERTIES}
_WORKING = ("Inputs", "Cases", *_PREDICTIONS.values(), "Picked", "Workings", "Feed")


def write_template(path: Path, edition: Edition) -> None:
    """Filled with the bundled sample, with room for the user's own."""
    edition = Edition(edition)
    with new_book(path, "Tuning") as book:
        sheets = _add_sheets(book, edition)
        ledger = Ledger(sheets["Workings"], "Workings", "Single figures and short lists that the other sheets read.")
        lab = write_lab_sheets(sheets["Data"], sheets["Inputs"], ledger, load_samples(), KEYS, ROWS)
        subtitle = "The property and the correlation that are picked, and the fit. In field units."
        columns = Columns(sheets["Picked"], "Picked", subtitle, ROWS, spaced=True)
        pickers = answer.write_pickers(sheets["Tuning"])
        predictions = {key: Predictions(sheets[name], edition, ROWS) for key, name in _PREDICTIONS.items()}
        choice = Choice(Cases(sheets["Cases"], ledger, lab), predictions, columns)
        choice.pick_property(sheets["Tuning"], pickers.quantity)
        choice.pick_correlation(sheets["Tuning"], pickers.correlation)
        matching = Matching(choice, pickers.adjustment)
        verdict = answer.write_answer(sheets["Tuning"], matching, Feed(sheets["Feed"], ROWS, ROWS), edition)
        oil = write_new_oil(sheets["New oil"], matching, verdict, edition)
        write_samples(sheets["Samples"], matching)
        if edition is Edition.ADDIN:
            write_add_in(sheets["Add-in"], sheets["Table"], sheets["Fit"], choice, oil)


def _add_sheets(book: Book, edition: Edition) -> dict[str, Sheet]:
    with_add_in = edition is Edition.ADDIN
    sheets = [
        book.sheet("Tuning"),
        book.sheet("Data", "input", one_page=False),
        book.sheet("New oil"),
        *([book.sheet("Add-in", landscape=False)] if with_add_in else []),
        book.sheet("Samples", landscape=False, one_page=False),
    ]
    for name in (*_WORKING, *("Table", "Fit") * with_add_in):
        sheets.append(book.sheet(name, "working", one_page=False))
        sheets[-1].worksheet.hide()
    for sheet in sheets:
        sheet.worksheet.center_horizontally()
        if sheet.name != "Data":  # no green triangles where neighbouring formulas differ by design
            sheet.worksheet.ignore_errors({"formula_differs": "A1:XFD1048576"})
    return {sheet.name: sheet for sheet in sheets}
