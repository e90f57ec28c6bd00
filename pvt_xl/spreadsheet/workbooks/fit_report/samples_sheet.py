"""The samples of a fit and their predictions, in the user's units. Every statistic and chart reads this sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fitting.results import Results
from pvt_xl.spreadsheet.workbooks.book import Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import as_typed
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    FIRST_ROW,
    HEADER_ROW,
    UNIT_ROW,
    Columns,
    Figure,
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
    beyond: Figure
    """How many measurements lie below the last row that is calculated."""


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


def _whole(area: Area) -> str:
    """The whole column, which no inserted, deleted or moved row can break."""
    letter = xl_col_to_name(area.column)
    return f"{area.sheet}!${letter}:${letter}"


def _in_this_row(area: Area) -> str:
    return f"INDEX({_whole(area)},ROW())"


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
    for key in PROPERTIES[case.quantity].arguments:
        theirs = samples.unit(key)
        listing.amounts(QUANTITIES[key].symbol, theirs.name, as_typed(case.inputs[key], theirs).tolist())
    if results.folds is not None:
        listing.values("Fold", "", 50, number("0"), (results.folds + 1).tolist())

    given = {"measured": case.measured, **results.predictions}
    titles = {"measured": "Measured", **ROLES}
    typed = {key: listing.amounts(titles[key], own.name, as_typed(x, own).tolist()) for key, x in given.items()}

    def add(title: str, formula: str, values: Any) -> Series:
        return columns.add(title, formula, np.append(values, np.full(columns.rows - len(case), np.nan)))

    def in_field(key: str, *conditions: str) -> Series:
        cell = _in_this_row(typed[key])
        amount, test = unit.to_field(cell), ",".join((f"ISNUMBER({cell})", *conditions))
        formula = f'IF(AND({test}),IF({amount}>0,{amount},""),"")'
        return add(titles[key], formula, np.where(given[key] > 0, given[key], np.nan))

    measured = in_field("measured")
    predicted = {key: in_field(key, f'{measured.here}<>""') for key in results.predictions}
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
    kept = add("Measured, if fitted to", formula, np.where(results.suspect, np.nan, case.measured))
    whole = _whole(typed["measured"])
    calculated = f"INDEX({whole},1):INDEX({whole},{FIRST_ROW + columns.rows})"
    beyond = ledger.figure("Samples below the last calculated row", f"COUNT({whole})-COUNT({calculated})", 0)
    return Listed(comparison, predicted, kept, add("Nothing", '""', case.measured * np.nan), beyond)


def _findings(results: Results) -> list[str]:
    flagged = np.isin(results.case.rows, [flag.row for flag in results.samples.flags])
    found: list[str] = np.select([results.suspect, flagged], [LEFT_OUT, "Flagged"], "").tolist()
    return found
