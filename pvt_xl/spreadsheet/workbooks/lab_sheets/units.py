"""Units that follow the drop-downs of the data sheet."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit, units_of
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import ATMOSPHERE_ROW, LABEL_COLUMN, DataSheet, title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import UNIT_ROW, Figure, Ledger, Series, literal


@dataclass(frozen=True, eq=False)
class LiveUnit:
    """`unit` is the one that the cells now describe. `reciprocal` is None where no choice is."""

    unit: Unit
    name: Figure
    scale: Figure
    offset: Figure
    reciprocal: Figure | None

    def to_field(self, amount: str) -> str:
        scaled = f"{amount}*{self.scale}"
        if self.reciprocal:
            scaled = f"IF({self.reciprocal}=1,{self.scale}/{amount},{scaled})"
        return f"{scaled}+{self.offset}"

    def from_field(self, amount: str) -> str:
        shifted = f"({amount}-{self.offset})"
        scaled = f"{shifted}/{self.scale}"
        return f"IF({self.reciprocal}=1,{self.scale}/{shifted},{scaled})" if self.reciprocal else scaled

    def shown(self, values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return self.unit.from_field(values)


@dataclass(frozen=True, eq=False)
class UnitChoices:
    """The units of one dimension, as lists on the ledger."""

    units: tuple[Unit, ...]
    names: Series
    scales: Series
    offsets: Series
    reciprocals: Series | None

    def at(self, ledger: Ledger, label: str, position: Figure) -> LiveUnit:
        """The unit at a position in the list. Position 0, for none, gives the field unit."""
        index = max(1, position.value) - 1

        def pick(what: str, series: Series) -> Figure:
            return ledger.figure(f"{label}: {what}", f"INDEX({series},MAX(1,{position}))", series.values[index])

        name, scale, offset = pick("name", self.names), pick("scale", self.scales), pick("offset", self.offsets)
        reciprocal = pick("reciprocal", self.reciprocals) if self.reciprocals else None
        return LiveUnit(self.units[index], name, scale, offset, reciprocal)


def write_unit_choices(ledger: Ledger, data: DataSheet, samples: Samples) -> dict[str, UnitChoices]:
    """By dimension. A unit that the samples were read in joins the list, or replaces its namesake."""
    ledger.section("Units: field value = value * scale + offset, or scale / value + offset")
    atmosphere = data.cell(LABEL_COLUMN, ATMOSPHERE_ROW)
    own = [samples.unit(key) for key in data.keys]
    special = next((unit for unit in own if unit.gauge and unit not in units_of("pressure")), None)
    choices = {}
    for dimension in dict.fromkeys(QUANTITIES[key].dimension for key in data.keys):
        standard = {unit.name: unit for unit in units_of(dimension)}
        units = tuple((standard | {unit.name: unit for unit in own if unit.dimension == dimension}).values())
        offsets = [
            (
                f"IF(ISNUMBER({atmosphere}),{atmosphere},{literal(standard.get(unit.name, unit).offset)})",
                (special or unit).offset,
            )
            if unit.gauge
            else (literal(unit.offset), unit.offset)
            for unit in units
        ]
        flags = [float(unit.reciprocal) for unit in units]
        choices[dimension] = UnitChoices(
            units,
            ledger.constants(f"Units of {dimension}", [unit.name for unit in units]),
            ledger.constants("    scale", [unit.scale for unit in units]),
            ledger.series("    offset", offsets),
            ledger.constants("    reciprocal", flags) if any(flags) else None,
        )
    return choices


def chosen_position(ledger: Ledger, data: DataSheet, key: str, choices: UnitChoices, unit: Unit) -> Figure:
    """Where a column's unit stands in its list, or 0 if the drop-down holds something else."""
    match = f"IFERROR(MATCH(TRIM({data.cell(data.position(key), UNIT_ROW)}),{choices.names},0),0)"
    position = list(choices.names.values).index(unit.name) + 1
    return ledger.figure(f"{title_of(key)}: unit chosen", match if len(choices.units) > 1 else "1", position)
