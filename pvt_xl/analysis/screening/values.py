"""Findings that one value, or two in a row, give by themselves: impossible, implausible or contradictory."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit, find_unit, units_of
from pvt_xl.lab.samples import Flag, Samples

_CANNOT_EXCEED = (
    ("rs", "rsb", "no more gas dissolves than at the bubble point"),
    ("muob", "muod", "dissolved gas lowers the viscosity"),
)
_API_SLACK = 0.3


def in_user_units(values: Floats, unit: Unit) -> Floats:
    """The numbers as the user's file has them."""
    with np.errstate(all="ignore"):
        return unit.from_field(values)


def statement(samples: Samples, key: str, place: int) -> str:
    """Such as "Pb is 2620 psig"."""
    return f"{QUANTITIES[key].symbol} is {samples.unit(key).text(samples.columns[key][place])}"


def _likely_cause(key: str, value: float, unit: Unit) -> str:
    number = in_user_units(np.array(value), unit)
    if number < 0 and unit.dimension != "temperature":
        gauge = unit.dimension == "pressure" and not unit.gauge and value > -15
        return "it may be a gauge pressure" if gauge else "the sign may be wrong, or a mark for not measured"
    if key == "gg" and 16 <= value <= 100:
        return "it may be a molar mass, which is 28.97 times the gravity"
    if key == "api" and 600 <= number <= 1100:
        return "it may be a density in kg/m3"
    if key == "bo" and 0.3 < value < 1:
        return "it may be a shrinkage factor, 1/Bo, or belong to another column"
    with np.errstate(all="ignore"):
        others = (x for x in units_of(unit.dimension) if not x.gauge and x.name not in ("kg/cm2", "atm"))
        if names := [x.name for x in others if QUANTITIES[key].is_plausible(x.to_field(number))]:
            return f"it may be in {' or '.join(names[:2])}"
        if any(QUANTITIES[key].is_plausible(unit.to_field(number * 10.0**power)) for power in (-3, -2, -1, 1, 2, 3)):
            return "a digit or its decimal mark may be wrong"
    return "it may be mistyped, or belong to another column"


def value_finding(key: str, value: float, unit: Unit) -> str:
    """What is wrong with an implausible value, in field units, and the likely cause. Empty for a plausible one."""
    quantity = QUANTITIES[key]
    if np.isnan(value) or quantity.is_plausible(value):
        return ""
    if quantity.possible(value):
        low = value < QUANTITIES[key].plausible_range[0]
        fault = f"but real fluids are not {'below' if low else 'above'} {unit.text(quantity.plausible_range[not low])}"
        fault = "which no real oil has" if unit.reciprocal else fault
    else:
        fault = "which is impossible"
    return f"{quantity.symbol} is {unit.text(value)}, {fault}; {_likely_cause(key, value, unit)}"


def implausible_values(samples: Samples) -> Iterator[Flag]:
    for key, values in samples.columns.items():
        quantity = QUANTITIES[key]
        for place in np.flatnonzero(~QUANTITIES[key].is_plausible(values) & ~np.isnan(values)).tolist():
            kind = f"{quantity.symbol} is {'implausible' if quantity.possible(values[place]) else 'impossible'}"
            yield Flag(int(samples.rows[place]), key, value_finding(key, values[place], samples.unit(key)), kind)


def contradictions(samples: Samples) -> Iterator[Flag]:
    for key, limit, why in _CANNOT_EXCEED:
        for place in np.flatnonzero(samples.column(key) > 1.02 * samples.column(limit)).tolist():
            reason = (
                f"{statement(samples, key, place)} and {statement(samples, limit, place)}, but {why}; "
                "they may be swapped, or on different bases"
            )
            kind = f"{QUANTITIES[key].symbol} is above {QUANTITIES[limit].symbol}"
            yield Flag(int(samples.rows[place]), key, reason, kind)


def decimals(values: Floats) -> int:
    """The decimal places that a column uses, up to 9."""
    known = values[np.isfinite(values)]
    return next((n for n in range(9) if np.allclose(known, known.round(n), rtol=0, atol=1e-10)), 9)


def api_disagreements(samples: Samples, implied_api: Floats) -> Iterator[Flag]:
    """`implied_api` comes from a column of oil specific gravity."""
    api, gravity = samples.column("api"), in_user_units(implied_api, find_unit("SG"))
    with np.errstate(all="ignore"):
        slack = _API_SLACK + 0.5 / 10 ** decimals(api) + 141.5 / gravity**2 * 0.5 / 10 ** decimals(gravity)
        differs = np.abs(api - implied_api) > slack
    for place in np.flatnonzero(differs).tolist():
        reason = (
            f"API is {api[place]:.4g}, but the oil specific gravity of {gravity[place]:.4g} means "
            f"{implied_api[place]:.1f} API; one is mistyped or belongs to another sample, and the API was used"
        )
        yield Flag(int(samples.rows[place]), "api", reason, "API disagrees with the oil specific gravity")
