"""A fluid's table as CSV."""

from __future__ import annotations

import math

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fluid.columns import COLUMNS, header, table_pressures
from pvt_xl.fluid.fluid import Fluid


def csv_text(fluid: Fluid, p_max: float, system: str) -> str:
    """One header row and numbers only, so that any program reads it. `p_max` is in psia."""
    columns = fluid.in_field_units(table_pressures(fluid.number("pb"), p_max))
    shown = [QUANTITIES[key].unit(system).from_field(columns[key]).tolist() for key in COLUMNS]
    rows = (("" if math.isnan(x) else f"{x:.10g}" for x in row) for row in zip(*shown, strict=True))
    return "".join(",".join(row) + "\n" for row in ((header(key, system) for key in COLUMNS), *rows))
