"""Sample by sample, for the picked correlation, in the units of the data sheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pvt_xl.core.evaluation import Mask
from pvt_xl.spreadsheet.workbooks.book import Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    FIRST_ROW,
    HEADER_ROW,
    UNIT_ROW,
    Figure,
    Series,
    Step,
    blank_if_nan,
    fill_down,
    joined,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, COUNT, PERCENT, TEXT, number
from pvt_xl.spreadsheet.workbooks.review.picks import Picks
from pvt_xl.spreadsheet.workbooks.review.williams import Williams

_OFF, _UNUSED, _NO_RESULT = "Switched off", "Does not serve this property", "No result"


def write_samples(sheet: Sheet, picks: Picks, williams: Williams) -> None:
    lab, correlation, rows = picks.lab, picks.correlations[0], picks.lab.data.rows
    sheet.heading("Sample by sample", "For the property and the correlation of the Diagnostics sheet.")
    sheet.worksheet.set_row(HEADER_ROW - 1, 28)
    look.show(sheet, sheet.at(HEADER_ROW - 1, 0), picks.subject, "heading")
    row = picks.columns.add("Row, if it holds data", *filled_rows(lab))
    suspect = williams.finding.here, williams.finding.values
    finding = picks.columns.add(
        "Finding, or why there is none", *row_findings(lab, picks.measured, correlation.predicted, otherwise=suspect)
    )
    blank: Step = '""', ""
    # For each column: its title, its unit, its source, its width in pixels and its format.
    columns: list[tuple[str, Figure | Step, Series, int, dict[str, Any]]] = [
        ("Data row", blank, row, 72, number(COUNT)),
        ("Sample", blank, lab.label, 180, look.NAME),
        ("Measured", picks.unit.name, picks.measured_shown, 90, number(COEFFICIENT)),
        ("Predicted", picks.unit.name, picks.predicted_shown, 90, number(COEFFICIENT)),
        ("Error", joined("%"), correlation.error, 75, number(PERCENT)),
        ("Leverage", blank, williams.leverage, 75, number(COEFFICIENT)),
        ("Residual", blank, williams.residual, 75, number(PERCENT)),
        ("Finding", blank, finding, 200, TEXT),
    ]
    look.set_columns(sheet, [pixels for *_, pixels, _ in columns])
    areas = {}
    for position, (title, unit, source, _, extra) in enumerate(columns):
        look.header(sheet, sheet.at(HEADER_ROW, position), title, extra)
        look.header(sheet, sheet.at(UNIT_ROW, position), unit, extra, bold=False)
        areas[title] = sheet.at(FIRST_ROW, position, rows)
        fill_down(sheet, areas[title], source.here, map(blank_if_nan, source.values[:rows].tolist()), **extra)
    for title in ("Measured", "Predicted"):
        look.decimals_by_size(sheet, areas[title], f"MAX({areas['Measured'].local})")
    look.shorten_huge(sheet, areas["Error"], 1e4)
    blocks = areas["Data row"].resized(rows, 2), areas["Leverage"].resized(rows, 3)
    highlight_findings(sheet, areas["Finding"], blocks)
    sheet.worksheet.freeze_panes(FIRST_ROW, 0)
    sheet.worksheet.repeat_rows(HEADER_ROW, UNIT_ROW)


def filled_rows(lab: LabSheets) -> tuple[str, Any]:
    """The number of each row that holds data: a formula to fill down, and its values."""
    filled = lab.included.values + lab.switched_off.values > 0
    return f'IF({lab.included.here}+{lab.switched_off.here}>0,{lab.row.here},"")', np.where(
        filled, lab.row.values, np.nan
    )


def row_findings(
    lab: LabSheets,
    measured: Series,
    predicted: Series,
    further: Sequence[tuple[str, Mask, str]] = (),
    otherwise: tuple[str, Any] = ('""', ""),
) -> tuple[str, Any]:
    """Why a row has no result, or else the first of `further` that holds: a formula to fill down, and its values."""
    cases = [
        (f"{lab.switched_off.here}=1", lab.switched_off.values == 1, _OFF),
        (f"{lab.included.here}=0", lab.included.values == 0, ""),
        (f'{measured.here}=""', np.isnan(measured.values), _UNUSED),
        (f'{predicted.here}=""', np.isnan(predicted.values), _NO_RESULT),
        *further,
    ]
    formula = "".join(f'IF({test},"{text}",' for test, _, text in cases) + otherwise[0] + ")" * len(cases)
    return formula, np.select([rows for _, rows, _ in cases], [text for *_, text in cases], otherwise[1])


def highlight_findings(sheet: Sheet, findings: Area, areas: Iterable[Area]) -> None:
    """A row that is left out is muted, and one with any other finding is orange."""
    finding = f"${findings.relative}"
    left_out = f'OR({finding}="{_OFF}",{finding}="{_UNUSED}")'
    for area in areas:
        sheet.highlight(area, left_out, "muted")
        sheet.highlight(area, f'AND({finding}<>"",NOT({left_out}))', "warning")
