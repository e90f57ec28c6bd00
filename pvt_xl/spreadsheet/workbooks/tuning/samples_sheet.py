"""Sample by sample, in the units of the data sheet."""

from __future__ import annotations

from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import first_of, joined
from pvt_xl.spreadsheet.toolkit.lab_sheets.sample_table import SampleTable, reasons_for_no_result
from pvt_xl.spreadsheet.toolkit.tables import TEXT
from pvt_xl.spreadsheet.workbooks.tuning.fit import TunedFit


def write_samples(sheet: Sheet, fit: TunedFit) -> None:
    choice, lab, held_out = fit.choice, fit.choice.lab, fit.held_out
    measured, published = choice.measured, choice.tuned.predicted
    subtitle = "Tuned is fitted to every sample. Held out is fitted to the other oils alone."
    table = SampleTable(sheet, subtitle, lab.data.rows, joined(choice.title, ": ", choice.tuned.name))
    names = table.add_rows_and_names(lab, 56, 160)
    amounts = {"Measured": measured, "As published": published, "Tuned": fit.tuned, "Held out": held_out}
    table.add_amounts(88, choice.unit, amounts)
    table.add_error("Error as published", 84, measured.here, published.here)
    table.add_error("Error held out", 84, measured.here, held_out.here)
    reasons = reasons_for_no_result(lab, measured, fit.tuned)
    reasons.append((f'{fit.outliers.here}<>""', "Far from the rest"))
    reasons.append((f'AND({fit.measured},{held_out.here}="")', "No result while held out"))
    findings = table.add("Finding", "", 190, TEXT, first_of(reasons))
    table.highlight_findings(findings, names, findings)
    table.leave_spare_rows_unprinted(lab)
