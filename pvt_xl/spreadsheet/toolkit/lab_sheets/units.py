"""The units that the drop-downs of the data sheet offer."""

from __future__ import annotations

from pvt_xl.core.units import units_of
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.formulas import literal
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import ATMOSPHERE_ROW, LABEL_COLUMN, DataSheet
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.working import Workings


class UnitChoices:
    """The units of one dimension, as lists on the working sheet."""

    def __init__(self, workings: Workings, data: DataSheet, samples: Samples, dimension: str) -> None:
        """A unit that the samples were read in joins the list, or replaces the one of the same name."""
        self._workings, atmosphere = workings, data.cell(LABEL_COLUMN, ATMOSPHERE_ROW)
        standard = {unit.name: unit for unit in units_of(dimension)}
        own = {unit.name: unit for unit in map(samples.unit, data.keys) if unit.dimension == dimension}
        units = list((standard | own).values())
        blank = standard if data.sheet.book.live else {}  # a book of values has no cell for the atmosphere
        offsets = (literal(blank.get(x.name, x).offset if x.gauge else x.offset) for x in units)
        self.names = workings.constants(f"Units of {dimension}", [unit.name for unit in units])
        self._lists = {
            "name": self.names,
            "scale": workings.constants("    scale", [unit.scale for unit in units]),
            "offset": workings.series(
                "    offset",
                [
                    f"IF(ISNUMBER({atmosphere}),{atmosphere},{x})" if unit.gauge else x
                    for unit, x in zip(units, offsets, strict=True)
                ],
            ),
        }
        if any(unit.reciprocal for unit in units):
            self._lists["reciprocal"] = workings.constants("    reciprocal", [float(x.reciprocal) for x in units])

    def position_of(self, label: str, cell: str) -> Area:
        """Where the unit that a cell names stands in the list, or 0 if the cell holds something else."""
        match = f"IFERROR(MATCH(TRIM({cell}),{self.names},0),0)"
        return self._workings.figure(f"{label}: unit chosen", match if len(self.names) > 1 else "1")

    def at(self, label: str, position: Area) -> LiveUnit:
        """The unit at a position in the list. Position 0, for none, gives the field unit."""
        figure = self._workings.figure
        return LiveUnit(*(figure(f"{label}: {x}", f"INDEX({y},MAX(1,{position}))") for x, y in self._lists.items()))
