"""The samples of a fit and their predictions, in the user's units. Every statistic and chart reads this sheet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit
from pvt_xl.fitting.results import Results
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.comparison import Comparison
from pvt_xl.spreadsheet.toolkit.formulas import Formula
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import as_typed
from pvt_xl.spreadsheet.toolkit.lab_sheets.sample_table import SampleTable
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, TEXT, number
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW, Columns, Workings

ROLES = {"training": "Training", "held_out": "Held out", "published": "Best published"}
LEFT_OUT = "Left out of the fit"


@dataclass(frozen=True, eq=False)
class Listed:
    """In field units. `predicted` has the keys of `Results.predictions`; `kept` is a number in the rows fitted to."""

    comparison: Comparison
    predicted: Mapping[str, Area]
    kept: Area
    nothing: Area
    beyond: Area
    """How many measurements lie below the last row that is calculated."""


def _in_this_row(area: Area) -> str:
    return f"INDEX({area.whole_column},ROW())"


def write_samples(sheet: Sheet, columns: Columns, workings: Workings, results: Results, rows: int) -> Listed:
    case, samples, own = results.case, results.samples, results.samples.unit(results.case.quantity)
    table = SampleTable(
        sheet, "Training is by the model itself. Held out is by a fit that saw nothing of the sample's fold.", rows
    )
    unit = LiveUnit(*workings.constants("Unit: name, scale and offset", [own.name, own.scale, own.offset]))

    def amounts(title: str, values: Floats, unit: Unit) -> Area:
        area = table.add(title, unit.name, 84, number(COEFFICIENT), as_typed(values[:rows], unit).tolist())
        tables.decimals_by_size(sheet, area, f"MEDIAN({area.local})")
        return area

    def in_field(title: str, formula: str, values: Floats) -> Area:
        """The values are given, because the sheet of a very large fit lists only its first rows."""
        return columns.add(title, Formula(formula, np.append(values, np.full(columns.rows - len(case), np.nan))))

    first = table.add("Row in the file", "", 64, number("0"), case.rows.tolist())
    if any(labels := [samples.labels[index] for index in case.index]):
        table.add("Sample", "", min(260, 24 + 7 * max(6, *map(len, labels))), TEXT, labels)
    for key in PROPERTIES[case.quantity].arguments:
        amounts(QUANTITIES[key].symbol, case.inputs[key], samples.unit(key))
    if results.folds is not None:
        table.add("Fold", "", 50, number("0"), (results.folds + 1).tolist())
    typed, predicted = {}, dict[str, Area]()
    for key, values in {"measured": case.measured, **results.predictions}.items():
        typed[key] = amounts(title := ROLES.get(key, "Measured"), values, own)
        cell, serves = _in_this_row(typed[key]), f',{predicted["measured"].here}<>""' if predicted else ""
        formula = f'IF(AND(ISNUMBER({cell}){serves}),IF({unit.to_field(cell)}>0,{unit.to_field(cell)},""),"")'
        predicted[key] = in_field(title, formula, np.where(values > 0, values, np.nan))
    measured = predicted.pop("measured")
    for key, column in predicted.items():
        table.add_error(f"Error, {ROLES[key].lower()}", 90, _in_this_row(measured), _in_this_row(column), style="cell")
    findings = table.add("Finding", "", 140, TEXT, _findings(results))
    table.highlight_findings(findings, first, findings)
    formula = f'IF({_in_this_row(findings)}="{LEFT_OUT}","",{measured.here})'
    kept = in_field("Measured, if fitted to", formula, np.where(results.suspect, np.nan, case.measured))
    whole = typed["measured"].whole_column
    calculated = f"INDEX({whole},1):INDEX({whole},{FIRST_ROW + columns.rows})"
    beyond = workings.figure("Samples below the last calculated row", f"COUNT({whole})-COUNT({calculated})")
    return Listed(Comparison(workings, measured, unit), predicted, kept, columns.add("Nothing", '""'), beyond)


def _findings(results: Results) -> list[str]:
    flagged = np.isin(results.case.rows, [flag.row for flag in results.samples.flags])
    found: list[str] = np.select([results.suspect, flagged], [LEFT_OUT, "Flagged"], "").tolist()
    return found
