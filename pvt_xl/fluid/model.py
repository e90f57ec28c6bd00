"""A black oil: its inputs checked, its correlations chosen, and its properties at any pressure."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pvt_xl.core.cell_rules import as_floats
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import ATMOSPHERE_PSI, unit_system
from pvt_xl.fluid.choices import ROLES, choose
from pvt_xl.fluid.columns import COLUMNS
from pvt_xl.fluid.inputs import HIGHEST_PB, INPUTS, LOWEST_PB, read_inputs
from pvt_xl.fluid.plausibility import input_warnings
from pvt_xl.fluid.steps import FLUID_STEPS, PRESSURE_STEPS, Call, input_step, run
from pvt_xl.fluid.trends import HIGHEST_PSIA, MonotonicityViolation, find_violations, probe_pressures

_MEASUREMENT_FOR = {"lab_rsb": "RSB", "lab_bob": "BOB", "tsep": "TSEP and PSEP", "psep": "TSEP and PSEP"}


@dataclass(frozen=True, eq=False, repr=False)
class Fluid:
    """Made by :func:`black_oil`. `values` holds the inputs and the fluid's own steps, in field units."""

    system: str
    choices: Mapping[str, Correlation]
    values: Mapping[str, Floats]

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
        """A measured Pb or dead-oil viscosity leaves its correlation with nothing to do."""
        return not (part in ("pb", "muod") and self.is_measured(part))

    def text(self, key: str, amount: float, digits: int = 7) -> str:
        """An amount in field units, as the user would write it."""
        unit = QUANTITIES[key].unit(self.system)
        rounded = float(f"{unit.from_field(amount):.{digits}g}")
        return f"{rounded:.10g} {'' if key in ('gg', 'api') else unit}".strip()

    def in_field_units(self, p: Floats) -> dict[str, Floats]:
        p = np.where((p > 0) & (p <= HIGHEST_PSIA), p, np.nan)
        # A pressure that was converted from other units, or stored with 15 digits, is still the bubble point.
        p = np.where(np.abs(p / self.values["pb"] - 1) < 1e-13, self.values["pb"], p)
        steps = run(PRESSURE_STEPS, self.choices, {**self.values, "p": p})
        columns = {key: np.where(QUANTITIES[key].possible(steps[key]), steps[key], np.nan) for key in COLUMNS}
        for violation in self.violations:
            for key in (violation.trend.column, *violation.trend.dependents):
                columns[key] = np.where(p >= violation.pressure, np.nan, columns[key])
        return columns

    def require(self, p_max: float) -> None:
        """Refuse, naming the correlation, unless every trend holds up to this pressure in psia."""
        if p_max > HIGHEST_PSIA:
            limit = self.text("p", HIGHEST_PSIA)
            raise InputError(
                f"the table would run to {self.text('p', p_max)}, above {limit}", "check the pressure's unit"
            )
        for violation in self.violations:
            if violation.pressure <= p_max:
                raise self.refusal(self.explain(violation))
        ends = self.in_field_units(np.array([ATMOSPHERE_PSI, p_max]))
        for key in ("bw", "muw", "cw"):
            if np.isnan(ends[key]).any():
                raise InputError(
                    f"the {QUANTITIES[key].label} has no value here", "check T, the salinity and their units"
                )

    @property
    def input_warnings(self) -> list[str]:
        return input_warnings({key: self.number(input_step(key)) for key in INPUTS}, self.system)

    def refusal(self, reason: str) -> InputError:
        """An unlikely input comes first, as it is the likelier cause."""
        return InputError(" ".join([*self.input_warnings, reason]))

    def explain(self, violation: MonotonicityViolation) -> str:
        trend, place = violation.trend, f"at {self.text('p', violation.pressure, 3)}"
        if violation.missing:
            fault = f"it has no physical value for {trend.subject} {place}"
        else:
            fault = f"{trend.wrong_way}, {place}"
        remedy = f'choose another correlation for "{ROLES[trend.part].label}"'
        if trend.part == "z" and self.number("tpr") < 1.05:
            remedy = "so heavy a gas would condense at this temperature, so check GG and T"
        elif trend.side != "below" and violation.pressure > self.number("pb"):
            remedy += ", or stop the table below that pressure"
        return f"{self.choices[trend.part]} cannot give a valid table for this fluid: {fault}; {remedy}"

    @cached_property
    def _probed(self) -> dict[str, Floats]:
        return run(PRESSURE_STEPS, self.choices, {**self.values, "p": probe_pressures(self.number("pb"))})

    @cached_property
    def violations(self) -> list[MonotonicityViolation]:
        return find_violations(self._probed)

    @property
    def has_negative_compressibility(self) -> bool:
        """Whether, somewhere up to Pb, the oil gains more volume than the gas that it dissolves had."""
        steps = self._probed
        return bool(((steps["co_below"] < 0) & (steps["rs_below"] > 0) & (steps["p"] <= steps["pb"])).any())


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
) -> Fluid:
    """Give `rsb`, `pb` or both. `use` holds function names or fitted models, each replacing its property's default.

    Raises ValueError, with the reason, if the inputs or the correlations cannot describe one oil.
    """
    given = (t, api, gg, rsb, pb, bob, muob, muod, salinity, y_co2, y_h2s, tsep, psep)
    system = unit_system(units)
    inputs = read_inputs(dict(zip(INPUTS, given, strict=True)), system)
    choices = choose([use] if isinstance(use, str | Correlation) else use)
    known = {input_step(key): np.asarray(value) for key, value in inputs.items()}
    fluid = Fluid(system, choices, run(FLUID_STEPS, choices, known))
    if reason := next(_faults(fluid), None):
        raise fluid.refusal(reason)
    return fluid


def _faults(fluid: Fluid) -> Iterator[str]:
    """In the order of the steps, so that the first names the cause."""
    unfit = "cannot give a valid table for this fluid"
    for name, step in FLUID_STEPS.items():
        if isinstance(step, Call) and fluid.uses(step.part) and math.isnan(fluid.number(name)):
            yield f"{fluid.choices[step.part]} {unfit}: {_why_no_result(fluid, step)}"
        if name == "pb" and not LOWEST_PB < fluid.number("pb") < HIGHEST_PB:
            yield (
                f"{fluid.choices['pb']} {unfit}: it puts Pb at {fluid.text('pb', fluid.number('pb'), 4)}; "
                "check RSB and its unit, give a measured PB, or choose another correlation"
            )
        if name == "rs_at_atmosphere" and fluid.number("rs_at_pb") <= fluid.number(name):
            yield f"{fluid.choices['rs']} {unfit}: its Rs is no higher at Pb than at the atmosphere; choose another"
    yield from (fluid.explain(violation) for violation in fluid.violations if violation.trend.side == "below")


def _why_no_result(fluid: Fluid, call: Call) -> str:
    correlation = fluid.choices[call.part]
    sources = call.arguments(correlation)
    for argument in correlation.required:
        if sources[argument] in _MEASUREMENT_FOR and math.isnan(fluid.number(sources[argument])):
            return f"it needs {_MEASUREMENT_FOR[sources[argument]]} as well; give that, or choose another correlation"
    cells = {x: QUANTITIES[x].unit(fluid.system).from_field(fluid.number(step)) for x, step in sources.items()}
    try:
        correlation.validate({**cells, "units": fluid.system})
    except InputError as error:
        return str(error)
    return "it has no result; choose another correlation"
