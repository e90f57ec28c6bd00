"""The numbers of a black oil: its properties at any pressure. It holds no message text."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pvt_xl.core.cell_rules import as_floats
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fluid.columns import COLUMNS
from pvt_xl.fluid.graph import StepValues
from pvt_xl.fluid.steps import PRESSURE_STEPS, input_step
from pvt_xl.fluid.trends import HIGHEST_PSIA, MonotonicityViolation, find_violations, probe_pressures


@dataclass(frozen=True, eq=False, repr=False)
class FluidModel:
    """`values` holds the inputs and the fluid's own steps, in field units."""

    system: str
    values: StepValues

    @property
    def choices(self) -> Mapping[str, Correlation]:
        return self.values.choices

    @property
    def units(self) -> str:
        """The unit system of its inputs and results."""
        return self.system

    def __repr__(self) -> str:
        values = (f"{key.upper()} {self.text(key, self.number(key), 4)}" for key in ("t", "api", "gg", "rsb", "pb"))
        return f"<Fluid: {', '.join(values)}>"

    def table(self, p: ArrayLike) -> dict[str, Floats]:
        """Every column at these pressures, in the fluid's units. NaN where there is no valid number."""
        pressures = as_floats(p)
        columns = self.in_field_units(QUANTITIES["p"].unit(self.system).to_field(pressures))
        converted = {key: QUANTITIES[key].unit(self.system).from_field(x) for key, x in columns.items()}
        return converted | {"p": np.where(np.isnan(columns["p"]), np.nan, pressures)}

    @property
    def pb(self) -> float:
        """The bubble point, measured or estimated, in the fluid's units."""
        return QUANTITIES["pb"].unit(self.system).from_field(self.number("pb"))

    @property
    def rsb(self) -> float:
        """The solution GOR at the bubble point, measured or estimated, in the fluid's units."""
        return QUANTITIES["rsb"].unit(self.system).from_field(self.number("rsb"))

    def number(self, step: str) -> float:
        return float(self.values[step])

    def is_measured(self, key: str) -> bool:
        return not math.isnan(self.number(input_step(key)))

    def uses(self, part: str) -> bool:
        """Whether the correlation chosen for a part affects any value."""
        if part == "pb":
            return bool(self.number("uses_pb"))
        return not (part == "muod" and self.is_measured(part))

    def text(self, key: str, amount: float, digits: int = 7) -> str:
        """An amount in field units, as the user would write it."""
        unit = QUANTITIES[key].unit(self.system)
        rounded = float(f"{unit.from_field(amount):.{digits}g}")
        return f"{rounded:.10g} {'' if key in ('gg', 'api') else unit}".strip()

    def in_field_units(self, p: Floats) -> dict[str, Floats]:
        p = np.where((p > 0) & (p <= HIGHEST_PSIA), p, np.nan)
        # A pressure that was converted from other units, or stored with 15 digits, is still the bubble point.
        p = np.where(np.abs(p / self.values["pb"] - 1) < 1e-13, self.values["pb"], p)
        steps = self.values.extended(PRESSURE_STEPS, p=p)
        columns = {key: np.where(QUANTITIES[key].possible(steps[key]) & (p > 0), steps[key], np.nan) for key in COLUMNS}
        for violation in self.violations:
            for key in (violation.trend.column, *violation.trend.dependents):
                columns[key] = np.where(p >= violation.pressure, np.nan, columns[key])
        return columns

    @cached_property
    def _probed(self) -> StepValues:
        return self.values.extended(PRESSURE_STEPS, p=probe_pressures(self.number("pb")))

    @cached_property
    def violations(self) -> list[MonotonicityViolation]:
        return find_violations(self._probed)

    @property
    def has_negative_compressibility(self) -> bool:
        """Whether, somewhere up to Pb, the oil gains more volume than the gas that it dissolves had."""
        steps = self._probed
        return bool(((steps["co_below"] < 0) & (steps["rs_below"] > 0) & (steps["p"] <= steps["pb"])).any())
