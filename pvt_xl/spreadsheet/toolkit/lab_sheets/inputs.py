"""The input sheet: the data sheet as numbers in field units, or empty text. Everything else reads this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, literal
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import (
    LABEL_COLUMN,
    SWITCH_COLUMN,
    DataSheet,
    guard_column,
    switched_on,
    title_of,
    write_data,
)
from pvt_xl.spreadsheet.toolkit.lab_sheets.units import UnitChoices
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.working import UNIT_ROW, Columns, Workings

_INSTRUCTIONS = (
    "Choose each column's unit, clear the old rows, and paste yours as values. Leave blank what was not measured. "
    "Orange marks text or an implausible value."
)
# A quantity that is read from another column when its own is empty is shown in that column's unit.
_STAND_INS = {"p": "pb", "pb": "p", "rs": "rsb", "muob": "muo"}


@dataclass(frozen=True, eq=False)
class LabSheets:
    """Every column has a cell for each calculated row, and `samples` is padded with blank rows to match."""

    data: DataSheet
    samples: Samples
    row: Area
    label: Area
    included: Area
    """1 for a row that holds a number and is switched on, else 0."""
    switched_off: Area
    columns: Mapping[str, Area]
    """In field units, whether or not the row is included."""
    unit_positions: Mapping[str, Area]
    """0 where the unit over the column is not one of the choices. Such a column counts as empty."""
    units: Mapping[str, LiveUnit]
    """The unit in which to show each quantity."""


def write_lab_sheets(
    data_sheet: Sheet,
    input_sheet: Sheet,
    workings: Workings,
    samples: Samples,
    keys: Sequence[str],
    rows: int,
    *,
    frozen: str = "",
) -> LabSheets:
    """A data sheet with a column for each of `keys` and room for `rows` samples, and the input sheet that reads it.

    `frozen` is the subtitle for a data sheet that nothing reads; it then lists no more than `rows` samples.
    """
    samples = _padded(samples, keys, rows)
    data = DataSheet(data_sheet, tuple(keys), rows)
    write_data(data, samples, frozen or _INSTRUCTIONS, editable=not frozen)
    workings.section("Units: field value = value * scale + offset, or scale / value + offset")
    choices = {x: UnitChoices(workings, data, samples, x) for x in dict.fromkeys(QUANTITIES[k].dimension for k in keys)}
    lists = {key: choices[QUANTITIES[key].dimension] for key in keys}
    positions = {key: lists[key].position_of(title_of(key), data.cell(data.position(key), UNIT_ROW)) for key in keys}
    units = {key: lists[key].at(f"{title_of(key)}, as entered", positions[key]) for key in keys}
    # The values are given here, because the data sheet of a very large file lists only its first rows.
    sheet = Columns(
        input_sheet, "The data sheet in field units, row for row. Do not insert or delete rows here.", len(samples)
    )
    row = sheet.add("Row", "ROW()")
    label = sheet.add("Sample", Formula(f'IFERROR({data.cell(LABEL_COLUMN)}&"","")', samples.labels))
    columns = {}
    for key in keys:
        cell, unit = data.cell(data.position(key)), units[key]
        converted = f'IF(AND(ISNUMBER({cell}),{positions[key]}>0),IFERROR({unit.to_field(cell)},""),"")'
        columns[key] = sheet.add(title_of(key), Formula(converted, samples.column(key)), QUANTITIES[key].unit().name)
        ends = ",".join(unit.from_field(literal(limit)) for limit in QUANTITIES[key].plausible_range)
        limits = workings.series(f"{title_of(key)}: plausible range, as entered", [f"MIN({ends})", f"MAX({ends})"])
        guard_column(data, key, lists[key].names, limits)
    in_use = samples.included & ~np.isnan([samples.column(key) for key in keys]).all(axis=0)
    any_number = f"(COUNT({columns[keys[0]].here}:{columns[keys[-1]].here.partition('!')[2]})>0)"
    included = sheet.add("Included", Formula(f"{any_number}*{switched_on(data.cell(SWITCH_COLUMN))}", 1.0 * in_use))
    off = sheet.add("Switched off", f"{any_number}-{included.here}")
    for key, other in _STAND_INS.items():
        if key in keys and other in keys:
            formula = f"IF(AND(COUNT({columns[key]})=0,COUNT({columns[other]})>0),{positions[other]},{positions[key]})"
            position = workings.figure(f"{title_of(key)}: unit of the results", formula)
            units[key] = lists[key].at(f"{title_of(key)}, as shown", position)
    return LabSheets(data, samples, row, label, included, off, columns, positions, units)


def _padded(samples: Samples, keys: Sequence[str], rows: int) -> Samples:
    spare = max(0, rows - len(samples))
    return replace(
        samples,
        columns={key: np.append(samples.column(key), np.full(spare, np.nan)) for key in keys if key in samples.columns},
        rows=np.append(samples.rows, np.zeros(spare, dtype=np.int64)),
        included=np.append(samples.included, np.ones(spare, dtype=bool)),
        labels=samples.labels + ("",) * spare,
    )
