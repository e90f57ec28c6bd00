"""The numbers that describe a fluid: each must be possible, and together they must be one live oil."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.evaluation import evaluate
from pvt_xl.core.expression import Expr, symbol, where
from pvt_xl.core.quantities import SEPARATOR
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.core.validity import argument_checks, checked_value
from pvt_xl.correlations import find

REQUIRED = ("t", "api", "gg")
MEASURED = ("rsb", "pb", "bob", "muob", "muod")
IMPURITIES = ("y_co2", "y_h2s", "y_n2")
ZERO_IF_BLANK = ("salinity", *IMPURITIES)
INPUTS = (*REQUIRED, *MEASURED, *ZERO_IF_BLANK, *SEPARATOR)
LOWEST_PB, HIGHEST_PB = ATMOSPHERE_PSI * 1.01, 25_000.0
IMPURE_FRACTION = symbol("y_co2") + symbol("y_h2s") + symbol("y_n2")
HYDROCARBON_GRAVITY = find("GAS_GG_HYDROCARBON").expression
_METHANE_GRAVITY = 0.55


@dataclass(frozen=True)
class Conflict:
    """Holds when the inputs in `given` are there, those in `blank` are not, and `condition` is true of them."""

    message: str
    given: tuple[str, ...] = ()
    blank: tuple[str, ...] = ()
    condition: Expr | None = None

    def holds(self, inputs: Mapping[str, float]) -> bool:
        if any(math.isnan(inputs[key]) for key in self.given) or not all(math.isnan(inputs[x]) for x in self.blank):
            return False
        return self.condition is None or bool(evaluate(self.condition, inputs))


def _when(condition: Expr, message: str, *given: str) -> Conflict:
    return Conflict(message, given, condition=condition)


_AS_FRACTION = ": a mole fraction, such as 0.05 for 5%"
_UNIT_HINTS = {
    "salinity": ": weight percent, such as 3.5 for 35,000 ppm",
    **dict.fromkeys(IMPURITIES, _AS_FRACTION),
}
_UNPAIRED = "only one of TSEP and PSEP is given; give both, or neither"
CONFLICTS = (
    Conflict(
        "the GOR at the bubble point and the bubble point are both missing; give either, or both", (), ("rsb", "pb")
    ),
    _when(symbol("rsb") <= 0, "RSB is 0, and a dead oil has no bubble point; use the BO_ and MUOD_ functions", "rsb"),
    _when(symbol("pb") <= LOWEST_PB, "PB is about atmospheric or less; give it as absolute, and check its unit", "pb"),
    _when(
        symbol("pb") >= HIGHEST_PB,
        "PB is far above that of any oil. Is it psi or kPa taken for bar? Check its unit",
        "pb",
    ),
    _when(symbol("bob") <= 1, "BOB is not above 1, but gas and heat swell an oil; check the value", "bob"),
    _when(
        symbol("muob") >= symbol("muod"),
        "MUOB is not below MUOD, but dissolved gas thins an oil; check the two viscosities",
        "muob",
        "muod",
    ),
    _when(
        IMPURE_FRACTION >= 1,
        "Y_CO2, Y_H2S and Y_N2 add up to 1, or more than 1; give mole fractions, such as 0.05 for 5%",
        *IMPURITIES,
    ),
    _when(
        where(IMPURE_FRACTION > 0, HYDROCARBON_GRAVITY, 1) < _METHANE_GRAVITY,
        "no gas has this GG with so much CO2, H2S and nitrogen, as its hydrocarbons would be lighter than methane; "
        "give the GG of the whole gas, and check the mole fractions",
        "gg",
        *IMPURITIES,
    ),
    Conflict(_UNPAIRED, ("tsep",), ("psep",)),
    Conflict(_UNPAIRED, ("psep",), ("tsep",)),
)


def field_value(key: str, value: object, system: str) -> float:
    """One input in field units. A blank optional one is NaN, or 0 where none is the natural meaning."""
    try:
        amount = checked_value(argument_checks(key, required=key in REQUIRED), {key: value}, system)
    except InputError as error:
        hint = _UNIT_HINTS.get(key, "") if error.cell_error == CellError.IMPOSSIBLE else ""
        raise InputError(error.message.problem, (error.message.remedy, hint), error.cell_error) from None
    return 0.0 if math.isnan(amount) and key in ZERO_IF_BLANK else amount


def read_inputs(given: Mapping[str, object], system: str) -> dict[str, float]:
    inputs = {key: field_value(key, given.get(key), system) for key in INPUTS}
    for conflict in CONFLICTS:
        if conflict.holds(inputs):
            raise InputError(conflict.message)
    return inputs
