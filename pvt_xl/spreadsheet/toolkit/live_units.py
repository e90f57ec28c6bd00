"""Units that follow a drop-down."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import SYSTEMS, system_unit
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.formulas import Term, choose
from pvt_xl.spreadsheet.toolkit.working import Workings


@dataclass(frozen=True, eq=False)
class LiveUnit:
    """The cells that describe the chosen unit. `reciprocal` is None if no choice is a reciprocal unit."""

    name: Area
    scale: Area
    offset: Area
    reciprocal: Area | None = None

    def to_field(self, amount: object) -> str:
        scaled = f"{amount}*{self.scale}"
        if self.reciprocal:
            scaled = f"IF({self.reciprocal}=1,{self.scale}/{amount},{scaled})"
        return f"{scaled}+{self.offset}"

    def from_field(self, amount: object) -> str:
        shifted = f"({amount}-{self.offset})"
        scaled = f"{shifted}/{self.scale}"
        return f"IF({self.reciprocal}=1,{self.scale}/{shifted},{scaled})" if self.reciprocal else scaled


def system_units(workings: Workings, position: Area, no_unit: str = "") -> dict[str, LiveUnit]:
    """The unit of each quantity, in the unit system whose place in SYSTEMS is in the cell `position`."""
    workings.section("Units: name, scale and offset")
    by_dimension = {}
    for dimension in dict.fromkeys(quantity.dimension for quantity in QUANTITIES.values()):
        units = [system_unit(dimension, system) for system in SYSTEMS]
        parts: Iterable[Iterable[Term]] = zip(*((x.name or no_unit, x.scale, x.offset) for x in units), strict=True)
        by_dimension[dimension] = LiveUnit(*workings.series(dimension, [choose(position, x) for x in parts]))
    return {key: by_dimension[quantity.dimension] for key, quantity in QUANTITIES.items()}
