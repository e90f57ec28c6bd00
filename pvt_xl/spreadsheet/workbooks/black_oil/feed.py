"""The feed sheet: the table and the laboratory points in the user's units, with #N/A for the charts' gaps."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import find
from pvt_xl.fluid import Fluid
from pvt_xl.fluid.columns import COLUMNS
from pvt_xl.fluid.comparison import COMPARED, lab_points, point_errors
from pvt_xl.spreadsheet.formula import result_formula
from pvt_xl.spreadsheet.workbooks.black_oil.form import LIBERATION_BASIS, Form
from pvt_xl.spreadsheet.workbooks.black_oil.settings import Settings
from pvt_xl.spreadsheet.workbooks.black_oil.steps import TABLE_ROWS, GappedColumns, Rows
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.inputs import LabSheets
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Series, blank_if_nan

LAB_KEYS = ("p", "rs", "bo", "rho", "muob", "muo")


@dataclass(frozen=True, eq=False)
class Feed:
    curves: Mapping[str, Series]
    points: Mapping[str, Series]
    errors: Mapping[str, Series]
    """In percent, or empty text."""


def _measured(key: str, form: Form, settings: Settings, figures: Mapping[str, Figure], lab: LabSheets) -> str:
    """A laboratory value on the separator basis, in field units: a number, empty text or an error."""
    cell = lab.columns[key].here
    if key == "muo":
        return f'IF({cell}="",{lab.columns["muob"].here},{cell})'
    if key not in ("rs", "bo"):
        return cell
    cells = {name: str(figure) for name, figure in settings.inputs.items()}
    cells |= {"rsd": cell, "bod": cell, "p": lab.columns["p"].here, "pb": str(figures["pb"])}
    converted = result_formula(find(f"OIL_{key.upper()}_FROM_LIBERATION"), cells)
    return f'IF({form.typed["basis"]}="{LIBERATION_BASIS}",{converted},{cell})'


def write_feed(
    sheet: Sheet,
    form: Form,
    settings: Settings,
    figures: Mapping[str, Figure],
    lab: LabSheets,
    rows: Rows,
    problem: Figure,
    fluid: Fluid,
) -> Feed:
    columns = GappedColumns(sheet, "Feed", "What the charts and the table show. #N/A is a gap.", len(lab.samples))
    table = fluid.in_field_units(rows.table("p").values)
    curves = {}
    for key, title in COLUMNS.items():
        unit, least = settings.units[key], ">=0" if QUANTITIES[key].lowest_allowed else ">0"
        cells = (rows.table(key)[row] for row in range(TABLE_ROWS))
        formulas = (f'IFERROR(IF(AND({problem}="",{x}{least}),{unit.from_field(str(x))},NA()),NA())' for x in cells)
        curves[key] = columns.listed(title, formulas, unit.shown(table[key]).tolist())
    values, deviations = lab_points(lab.samples), point_errors(fluid, lab.samples)
    points, errors = {}, {}
    for key in ("p", *COMPARED):
        title, unit = f"Laboratory {COLUMNS[key]}", settings.units[key]
        measured = columns.add(
            f"{title}, field units",
            f'IFERROR({_measured(key, form, settings, figures, lab)},"")',
            np.where(
                np.isnan(lab.columns[key].values) & (key == "muo"), lab.columns["muob"].values, lab.columns[key].values
            ),
        )
        shown, deviation = [], []
        for row in range(len(lab.samples)):
            usable = f'AND({problem}="",ISNUMBER({rows.at_points("p")[row]}),ISNUMBER({measured[row]}))'
            shown.append(f"IF({usable},{unit.from_field(str(measured[row]))},{0 if key == 'p' else 'NA()'})")
            error = f"100*ABS({rows.at_points(key)[row]}/{measured[row]}-1)"
            deviation.append(f'IF({usable},IF({measured[row]}>0,IFERROR({error},""),""),"")')
        # A gap needs #N/A only in y. With no number at all in x, a chart would stretch its axis to the count of rows.
        stored = np.nan_to_num(unit.shown(values[key]), nan=0 if key == "p" else np.nan)
        points[key] = columns.listed(title, shown, stored.tolist())
        if key in COMPARED:
            area = columns.listed(f"{title}: error, %", deviation, map(blank_if_nan, deviations[key].tolist())).area
            errors[key] = Series(area, deviations[key])
    return Feed(curves, points, errors)
