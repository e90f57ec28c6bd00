"""The fluid that users are given."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.units import unit_system
from pvt_xl.fluid.checks import fluid_type
from pvt_xl.fluid.choices import choose
from pvt_xl.fluid.graph import StepValues
from pvt_xl.fluid.inputs import INPUTS, read_inputs
from pvt_xl.fluid.model import FluidModel
from pvt_xl.fluid.refusals import require_oil, require_table
from pvt_xl.fluid.report import warnings_for
from pvt_xl.fluid.steps import FLUID_STEPS, input_step


class Fluid(FluidModel):
    """One oil with its gas and water. Made by :func:`black_oil`."""

    @property
    def warnings(self) -> list[str]:
        """Where its results are likely to be poor, the most serious first."""
        return warnings_for(self, self.number("pb"))

    @property
    def fluid_type(self) -> str:
        """One of "heavy oil", "black oil", "volatile oil" and "probably a gas condensate"."""
        return fluid_type(self)

    def require(self, p_max: float) -> None:
        """Raise ValueError, naming the correlation, unless every trend holds up to this pressure in psia."""
        require_table(self, p_max)


def black_oil(
    t: float,
    api: float,
    gg: float,
    rsb: float | None = None,
    pb: float | None = None,
    *,
    units: str = "field",
    use: Iterable[str | Correlation] = (),
    bob: float | None = None,
    muob: float | None = None,
    muod: float | None = None,
    salinity: float | None = None,
    y_co2: float | None = None,
    y_h2s: float | None = None,
    tsep: float | None = None,
    psep: float | None = None,
    y_n2: float | None = None,
) -> Fluid:
    """Give `rsb`, `pb` or both. `use` holds function names or fitted models, each replacing its property's default.

    Raises ValueError, with the reason, if the inputs or the correlations cannot describe one oil.
    """
    given = (t, api, gg, rsb, pb, bob, muob, muod, salinity, y_co2, y_h2s, y_n2, tsep, psep)
    system = unit_system(units)
    inputs = read_inputs(dict(zip(INPUTS, given, strict=True)), system)
    choices = choose([use] if isinstance(use, str | Correlation) else use)
    known = {input_step(key): np.asarray(value) for key, value in inputs.items()}
    fluid = Fluid(system, StepValues(FLUID_STEPS, choices, known))
    require_oil(fluid)
    return fluid
