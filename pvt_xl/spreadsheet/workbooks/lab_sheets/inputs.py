"""The input sheet: the data sheet as numbers in field units, or empty text. Everything else reads this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.workbooks.book import Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import (
    LABEL_COLUMN,
    SWITCH_COLUMN,
    DataSheet,
    guard_column,
    switched_on,
    title_of,
    write_data,
)
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit, chosen_position, write_unit_choices
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import FIRST_ROW, Columns, Figure, Ledger, Series, literal

_INSTRUCTIONS = (
    "Choose each column's unit, clear the old rows, and paste yours as values. Leave blank what was not measured. "
    "Orange marks text or an implausible value."
)
# A quantity that is read from another column when its own is empty is shown in that column's unit.
_STAND_INS = {"p": "pb", "pb": "p", "rs": "rsb", "muob": "muo"}


@dataclass(frozen=True, eq=False)
class LabSheets:
    """Every series has a value for each calculated row, and `samples` is padded with blank rows to match."""

    data: DataSheet
    samples: Samples
    row: Series
    label: Series
    included: Series
    """1 for a row that holds a number and is switched on, else 0."""
    switched_off: Series
    columns: Mapping[str, Series]
    """In field units, whether or not the row is included."""
    unit_positions: Mapping[str, Figure]
    """0 where the unit over the column is not one of the choices. Such a column counts as empty."""
    units: Mapping[str, LiveUnit]
    """The unit in which to show each quantity."""


def write_lab_sheets(
    data_sheet: Sheet,
    input_sheet: Sheet,
    ledger: Ledger,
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
    choices = write_unit_choices(ledger, data, samples)
    lists = {key: choices[QUANTITIES[key].dimension] for key in keys}
    positions = {key: chosen_position(ledger, data, key, lists[key], samples.unit(key)) for key in keys}
    units = {key: lists[key].at(ledger, f"{title_of(key)}, as entered", positions[key]) for key in keys}
    subtitle = "The data sheet in field units, row for row. Do not insert or delete rows here."
    sheet = Columns(input_sheet, "Inputs", subtitle, len(samples))
    row = sheet.add("Row", "ROW()", np.arange(len(samples)) + FIRST_ROW + 1)
    label = sheet.add("Sample", f'IFERROR({data.cell(LABEL_COLUMN)}&"","")', np.array(samples.labels, dtype=object))
    columns = {}
    for key in keys:
        cell = data.cell(data.position(key))
        converted = f'IF(AND(ISNUMBER({cell}),{positions[key]}>0),IFERROR({units[key].to_field(cell)},""),"")'
        columns[key] = sheet.add(title_of(key), converted, samples.column(key), QUANTITIES[key].unit().name)
        guard_column(data, key, lists[key].names.area, _limits_as_entered(ledger, key, units[key]))
    filled = ~np.isnan([column.values for column in columns.values()]).all(axis=0)
    any_number = f"(COUNT({columns[keys[0]].here}:{columns[keys[-1]].here.partition('!')[2]})>0)"
    switch = switched_on(data.cell(SWITCH_COLUMN))
    included = sheet.add("Included", f"{any_number}*{switch}", (filled & samples.included).astype(int))
    off = sheet.add("Switched off", f"{any_number}-{included.here}", filled - included.values)
    for key, other in _STAND_INS.items():
        if key in keys and other in keys:
            borrowed = np.isnan(columns[key].values).all() and not np.isnan(columns[other].values).all()
            position = ledger.figure(
                f"{title_of(key)}: unit of the results",
                f"IF(AND(COUNT({columns[key]})=0,COUNT({columns[other]})>0),{positions[other]},{positions[key]})",
                positions[other if borrowed else key].value,
            )
            units[key] = lists[key].at(ledger, f"{title_of(key)}, as shown", position)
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


def _limits_as_entered(ledger: Ledger, key: str, unit: LiveUnit) -> Series:
    ends = ",".join(unit.from_field(literal(limit)) for limit in QUANTITIES[key].plausible_range)
    shown = unit.shown(np.array(QUANTITIES[key].plausible_range, dtype=np.float64))
    steps = [(f"MIN({ends})", shown.min()), (f"MAX({ends})", shown.max())]
    return ledger.series(f"{title_of(key)}: plausible range, as entered", steps)
