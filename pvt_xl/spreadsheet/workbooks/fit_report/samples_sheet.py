"""The samples of a fit and their predictions, in the user's units. Every statistic and chart reads this sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from pvt_xl.core.quantities import PROPERTIES, QUANTITIES
from pvt_xl.fitting.results import Results
from pvt_xl.spreadsheet.workbooks.book import Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import as_typed
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    FIRST_ROW,
    HEADER_ROW,
    UNIT_ROW,
    Columns,
    Ledger,
    Series,
    blank_if_nan,
    fill_down,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, PERCENT, TEXT, number
from pvt_xl.spreadsheet.workbooks.tuning.comparison import Comparison

ROLES = {"training": "Training", "held_out": "Held out", "published": "Best published"}
LEFT_OUT = "Left out of the fit"


@dataclass(frozen=True, eq=False)
class Listed:
    """In field units. `predicted` has the keys of `Results.predictions`; `kept` is a number in the rows fitted to."""

    comparison: Comparison
    predicted: Mapping[str, Series]
    kept: Series
    nothing: Series


class _Listing:
    def __init__(self, sheet: Sheet, rows: int) -> None:
        self.sheet, self.rows, self._count = sheet, rows, 0

    def column(self, title: str, unit: str, pixels: int, extra: Mapping[str, Any]) -> Area:
        sheet, position = self.sheet, self._count
        self._count += 1
        sheet.worksheet.set_column_pixels(position, position, pixels)
        look.header(sheet, sheet.at(HEADER_ROW, position), title, extra)
        look.header(sheet, sheet.at(UNIT_ROW, position), unit, extra, bold=False)
        return sheet.at(FIRST_ROW, position, self.rows)

    def values(self, title: str, unit: str, pixels: int, extra: Mapping[str, Any], values: Sequence[Any]) -> Area:
        area = self.column(title, unit, pixels, extra)
        for down, value in enumerate(values[: self.rows]):
            self.sheet.put(area.cell(down), value, "cell", **extra)
        return area

    def amounts(self, title: str, unit: str, values: Sequence[float]) -> Area:
        area = self.values(title, unit, 84, number(COEFFICIENT), values)
        look.decimals_by_size(self.sheet, area, f"MEDIAN({area.local})")
        return area


def _in_this_row(area: Area) -> str:
    """Through the whole column, which no deleted or sorted row can break."""
    letter = xl_col_to_name(area.column)
    return f"INDEX({area.sheet}!${letter}:${letter},ROW())"


def write_samples(sheet: Sheet, columns: Columns, ledger: Ledger, results: Results, rows: int) -> Listed:
    case, samples, listing = results.case, results.samples, _Listing(sheet, rows)
    sheet.heading(
        "Sample by sample",
        "Training is by the model itself. Held out is by a fit that saw nothing of the sample's fold.",
    )
    sheet.worksheet.set_row(HEADER_ROW, look.HEADER_POINTS)
    sheet.worksheet.freeze_panes(FIRST_ROW, 0)
    sheet.worksheet.repeat_rows(HEADER_ROW, UNIT_ROW)
    own = samples.unit(case.quantity)
    constants: dict[str, float | str] = {"name": own.name, "scale": own.scale, "offset": own.offset}
    name, scale, offset = (ledger.constants(f"Unit: {part}", [x])[0] for part, x in constants.items())
    unit = LiveUnit(own, name, scale, offset, None)
    first = listing.values("Row in the file", "", 64, number("0"), case.rows.tolist())
    if any(labels := [samples.labels[index] for index in case.index]):
        listing.values("Sample", "", min(260, 24 + 7 * max(6, *map(len, labels))), TEXT, labels)
    for key in PROPERTIES[case.quantity]:
        theirs = samples.unit(key)
        listing.amounts(QUANTITIES[key].symbol, theirs.name, as_typed(case.inputs[key], theirs).tolist())
    if results.folds is not None:
        listing.values("Fold", "", 50, number("0"), (results.folds + 1).tolist())

    def in_field(title: str, values: Any, condition: str = "") -> Series:
        cell = _in_this_row(listing.amounts(title, own.name, as_typed(values, own).tolist()))
        test = f"AND(ISNUMBER({cell}),{condition})" if condition else f"ISNUMBER({cell})"
        formula = f'IF({test},IF({unit.to_field(cell)}>0,{unit.to_field(cell)},""),"")'
        return columns.add(title, formula, np.where(values > 0, values, np.nan), QUANTITIES[case.quantity].unit().name)

    measured = in_field("Measured", case.measured)
    predicted = {key: in_field(ROLES[key], x, f'{measured.here}<>""') for key, x in results.predictions.items()}
    comparison = Comparison(ledger, measured, unit)
    for key, column in predicted.items():
        area = listing.column(f"Error, {ROLES[key].lower()}", "%", 90, number(PERCENT))
        m, p = (_in_this_row(x.area) for x in (measured, column))
        errors = map(blank_if_nan, comparison.error(column)[1][:rows].tolist())
        fill_down(sheet, area, f'IFERROR(100*({m}-{p})/{m},"")', errors, "cell", **number(PERCENT))
        look.shorten_huge(sheet, area, 1e4)
    findings = listing.values("Finding", "", 140, TEXT, _findings(results))
    for area in (first, findings):
        sheet.highlight(area, f'${findings.relative}<>""', "warning")
    formula = f'IF({_in_this_row(findings)}="{LEFT_OUT}","",{measured.here})'
    kept = columns.add("Measured, if fitted to", formula, np.where(results.suspect, np.nan, case.measured))
    return Listed(comparison, predicted, kept, columns.add("Nothing", '""', np.full(len(case), np.nan)))


def _findings(results: Results) -> list[str]:
    flagged = np.isin(results.case.rows, [flag.row for flag in results.samples.flags])
    found: list[str] = np.select([results.suspect, flagged], [LEFT_OUT, "Flagged"], "").tolist()
    return found
