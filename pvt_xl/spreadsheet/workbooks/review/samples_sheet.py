"""Sample by sample, for the picked correlation, in the units of the data sheet."""

from __future__ import annotations

from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, first_of
from pvt_xl.spreadsheet.toolkit.lab_sheets.sample_table import SampleTable, reasons_for_no_result
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, PERCENT, TEXT, number
from pvt_xl.spreadsheet.workbooks.review.picks import Picks
from pvt_xl.spreadsheet.workbooks.review.williams import Williams


def write_samples(sheet: Sheet, picks: Picks, williams: Williams) -> None:
    lab, measured, predicted = picks.lab, picks.measured, picks.correlations[0].predicted
    subtitle = "For the property and the correlation of the Diagnostics sheet."
    table = SampleTable(sheet, subtitle, lab.data.rows, picks.subject)
    names = table.add_rows_and_names(lab, 72, 180)
    table.add_amounts(90, picks.unit, {"Measured": measured, "Predicted": predicted})
    table.add_error("Error", 75, measured.here, predicted.here)
    leverage = table.add("Leverage", "", 75, number(COEFFICIENT), williams.leverage.here)
    table.add("Residual", "", 75, number(PERCENT), williams.residual.here)
    finding = first_of(reasons_for_no_result(lab, measured, predicted), Formula(williams.finding.here))
    table.highlight_findings(table.add("Finding", "", 200, TEXT, finding), names, leverage.resized(table.rows, 3))
    table.leave_spare_rows_unprinted(lab)
