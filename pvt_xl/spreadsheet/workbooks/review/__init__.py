"""The PVT review workbook. Data flow one way: data, inputs, cases, predictions, scores, then the result sheets."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from pvt_xl.analysis.cases import case_for
from pvt_xl.analysis.ranking import rank
from pvt_xl.analysis.review import Review
from pvt_xl.analysis.review import review as review_data
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.workbooks.book import Book, Edition, Sheet, new_book
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import write_lab_sheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Columns, Ledger, UnwrittenSheet, ValueSheet
from pvt_xl.spreadsheet.workbooks.review import findings
from pvt_xl.spreadsheet.workbooks.review.diagnostics_sheet import write_diagnostics
from pvt_xl.spreadsheet.workbooks.review.error_map import write_error_map
from pvt_xl.spreadsheet.workbooks.review.feed import Feed
from pvt_xl.spreadsheet.workbooks.review.picks import Picks
from pvt_xl.spreadsheet.workbooks.review.predictions import Predictions, fits_in_a_cell
from pvt_xl.spreadsheet.workbooks.review.ranking_sheet import write_ranking
from pvt_xl.spreadsheet.workbooks.review.samples_sheet import write_samples
from pvt_xl.spreadsheet.workbooks.review.scores import ScoreSheet
from pvt_xl.spreadsheet.workbooks.review.standing import Standing, write_standing
from pvt_xl.spreadsheet.workbooks.review.statistics_sheet import write_statistics
from pvt_xl.spreadsheet.workbooks.review.summary import write_summary

MOST_LIVE_ROWS, MOST_LISTED_ROWS, TEMPLATE_ROWS, SPARE_ROWS = 2000, 50_000, 500, 50
KEYS = ("t", "api", "gg", "rs", "pb", "bo", "rho", "muod", "muob", "p", "muo", "co", "rsb", "tsep", "psep")
"""The columns of the data sheet."""
# A sheet for each property keeps a row short enough to compress against the one above, which halves the file.
_PREDICTIONS = {key: f"{QUANTITIES[key].symbol} predictions" for key in PROPERTIES}
_BY_SAMPLE = ("Inputs", "Cases", *_PREDICTIONS.values(), "Picked")
_WORKING = (*_BY_SAMPLE, "Scores", "Workings", "Feed")
_HOW_TO_USE = (
    "Paste or change samples on the Data sheet; everything else follows.",
    "1. On the Data sheet, choose each column's unit, clear the old rows and paste your own. Yellow cells are yours.",
    "2. Read the answer on this sheet. Each property's name leads to its full ranking.",
    "3. On the Diagnostics sheet, choose a property and a correlation to see its charts and its suspect samples.",
    "LibreOffice does not refresh axis titles after a change of unit or property; the headings above them are right.",
)
_ERROR_NOTE = "Error is 100 * (measured - predicted) / measured, so a positive bias means predictions that are too low."
_EDITION_NOTES = {
    Edition.STANDALONE: "The correlations are plain formulas, on hidden working sheets. Nothing needs to be installed.",
    Edition.ADDIN: "The correlations are calls to the pvt_xl add-in, on hidden working sheets. It must be installed.",
}
_NO_RESULT_HINTS = {
    Edition.STANDALONE: "Check the columns and their units.",
    Edition.ADDIN: "Check the columns, their units, and that the add-in is loaded.",
}


def write_review(review: Review, path: Path, edition: Edition) -> list[str]:
    """Write the workbook, sized to the data. Gives what the user should be told about it."""
    count, notes = len(review.samples), []
    frozen = _why_values(review)
    if frozen:
        notes.append(f"The workbook holds values, not formulas, because {frozen}. To change it, run the review again.")
    if count > MOST_LIVE_ROWS:
        notes.append(f"Its statistics use every row; its charts show up to {MOST_LIVE_ROWS:,} evenly spaced samples.")
    if count > MOST_LISTED_ROWS:
        notes.append(f"Its sheets Data and Samples list the first {MOST_LISTED_ROWS:,} rows.")
    with new_book(path, "PVT review") as book:
        rows = min(count, MOST_LISTED_ROWS) if frozen else count + SPARE_ROWS
        _Builder(book, _named(review), Edition(edition), rows, notes, imported=True).write()
    return notes


def write_template(path: Path, edition: Edition) -> None:
    """The review of the bundled sample, with room for the user's own."""
    with new_book(path, "PVT review") as book:
        _Builder(book, review_data(), edition, TEMPLATE_ROWS, [], imported=False).write()


def _named(review: Review) -> Review:
    """Samples with no names go by their rows in the file, as they do in the terminal."""
    samples = review.samples
    if any(samples.labels):
        return review
    return replace(review, samples=replace(samples, labels=tuple(f"file row {row}" for row in samples.rows.tolist())))


def _why_values(review: Review) -> str:
    if len(review.samples) > MOST_LIVE_ROWS:
        return f"{len(review.samples):,} rows would recalculate too slowly (the limit is {MOST_LIVE_ROWS:,})"
    return next((f"{x.name} is too long for one Excel formula" for x in review.models if not fits_in_a_cell(x)), "")


class _Builder:
    """With `frozen` notes, which say why, the workbook holds values in place of formulas."""

    def __init__(
        self, book: Book, review: Review, edition: Edition, rows: int, frozen: list[str], *, imported: bool
    ) -> None:
        self.book, self.review, self.edition, self.rows = book, review, edition, rows
        self.frozen, self.imported, self.live = frozen, imported, not frozen
        self.sheets: dict[str, Sheet] = {}
        self._add_sheets()

    def _add_sheets(self) -> None:
        def add(name: str, role: str = "result", **page: bool) -> None:
            sheet = self.book.sheet(name, role, **page)
            sheet.worksheet.center_horizontally()
            if name != "Data":  # no green triangles where neighbouring formulas differ by design
                sheet.worksheet.ignore_errors({"formula_differs": "A1:XFD1048576"})
            self.sheets[name] = sheet if self.live else ValueSheet(self.book, sheet.worksheet)

        add("Summary")
        add("Data", "input" if self.live else "result", one_page=False)
        for key in self.review.rankings:
            add(QUANTITIES[key].symbol)
        add("Diagnostics")
        add("Error map")
        add("Samples", landscape=False, one_page=False)
        add("Statistics")
        if self.imported:
            add(findings.NAME, one_page=False)
        for key in PROPERTIES:
            if self.live and key not in self.review.rankings:
                add(QUANTITIES[key].symbol)
        for name in _WORKING:
            if name in _BY_SAMPLE and not self.live:
                self.sheets[name] = UnwrittenSheet(self.book, name)
                continue
            add(name, "working", one_page=False)
            self.sheets[name].worksheet.hide()

    def write(self) -> None:
        sheets, samples, live = self.sheets, self.review.samples, self.live
        ledger = Ledger(sheets["Workings"], "Workings", "Single figures and short lists that the other sheets read.")
        present = tuple(key for key in KEYS if not np.isnan(samples.column(key)).all())
        subtitle = "" if live else "As read. This workbook holds values, so changing them here changes nothing."
        lab = write_lab_sheets(sheets["Data"], sheets["Inputs"], ledger, samples, KEYS, self.rows, frozen=subtitle)
        rows = len(lab.samples)
        cases = Cases(sheets["Cases"], ledger, lab)
        scores = ScoreSheet(sheets["Scores"])
        standings = [self._standing(key, cases, scores) for key in PROPERTIES]
        feed = Feed(sheets["Feed"], rows, rows if live else MOST_LIVE_ROWS)
        names = [name if (name := QUANTITIES[x.key].symbol) in sheets else "" for x in standings]
        for standing, name in zip(standings, names, strict=True):
            if name:
                write_ranking(sheets[name], standing, ledger, feed)
        subtitle = "The property and the correlations picked on the Diagnostics sheet. In field units unless shown."
        picks = Picks(ledger, Columns(sheets["Picked"], "Picked", subtitle, rows, spaced=True), standings, lab, cases)
        diagnostics = write_diagnostics(sheets["Diagnostics"], picks, feed)
        write_error_map(sheets["Error map"], picks)
        write_samples(sheets["Samples"], picks, diagnostics.williams)
        write_statistics(sheets["Statistics"], picks, feed, KEYS if live else present)
        if self.imported:
            findings.write_findings(sheets[findings.NAME], samples)
        linked = list(zip(standings, names, strict=True))
        write_summary(sheets["Summary"], cases, linked, diagnostics, self._fixed_warnings(), self._notes())

    def _standing(self, key: str, cases: Cases, scores: ScoreSheet) -> Standing:
        review = self.review
        ranking = review.rankings.get(key) or rank(case_for(review.samples, key), review.models)
        correlations = (*catalogue(key), *(model for model in review.models if model.quantity == key))
        case = cases.add(key, correlations)
        predicted = {entry.correlation: entry.predicted for entry in ranking.entries}
        predictions = Predictions(self.sheets[_PREDICTIONS[key]], self.edition, len(cases.lab.samples))
        nothing = np.full(len(ranking.case), np.nan)
        columns = {x: predictions.add(x, case, predicted.get(x, nothing)) for x in correlations}
        block = scores.add(ranking, case, columns)
        return write_standing(cases, case, columns, predictions.columns, block, _NO_RESULT_HINTS[self.edition])

    def _fixed_warnings(self) -> list[str]:
        samples, warnings = self.review.samples, []
        if self.imported and (count := len(samples.flags) + len(samples.warnings)):
            warnings.append(f"Findings when the file was read: {count:,}. See the sheet {findings.NAME}.")
        if self.review.models:
            warnings.append("A fitted model flatters itself on the samples it was fitted to; trust its held-out error.")
        return warnings

    def _notes(self) -> list[str]:
        notes = [*(self.frozen or (*_HOW_TO_USE, _EDITION_NOTES[self.edition])), _ERROR_NOTE]
        source = self.review.samples.source
        return [*notes, f"The data first came from {source}."] if source and self.imported else notes
