"""The defaults of a fluid that are not one published function as it stands. No constant here was fitted.

Each is continuous in every input. docs/fluids.md has the evidence, checked by the tests.
"""

from __future__ import annotations

from pvt_xl.core.correlation import Combination, Source
from pvt_xl.core.expression import Expr, maximum, minimum, symbol, symbols
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.correlations import find
from pvt_xl.correlations.brine import brine_compressibility
from pvt_xl.correlations.gas import STANDARD_TEMPERATURE
from pvt_xl.correlations.rs import velarde_first_weight
from pvt_xl.correlations.terms import held_between

T, API, GG, RS, RSB, P, PB, SALINITY = map(symbol, ("t", "api", "gg", "rs", "rsb", "p", "pb", "salinity"))

# Kamari's equation collapses near GG = 2.96.
_HIGHEST_KAMARI_GG = 2.5
# Below these, Spivey's compressibility rises as gas is removed. Beyond this P/Pb it rises with pressure.
LEANEST_RS, _LOWEST_PB, _HIGHEST_RATIO = 20.0, 150.0, 12.0


def _combination(name: str, quantity: str, main: str, expression: Expr, method: str) -> Combination:
    """It has the fitted range and the evidence of its `main` function."""
    like, used = find(main), symbols(expression)
    return Combination(
        name=f"Default {name}",
        quantity=quantity,
        required=tuple(x for x in ("t", "api", "gg", "rs", "rsb", "p", "pb", "salinity") if x in used),
        expression=expression,
        source=Source(method, method),
        evidence=like.evidence,
        fitted_on={key: limits for key, limits in like.fitted_on.items() if key in used},
        group=like.group,
    )


def _ramp(x: Expr, start: float, end: float) -> Expr:
    """0 up to `start`, 1 from `end`, and linear between them."""
    return held_between((x - start) / (end - start), 0, 1)


BUBBLE_POINT = _combination(
    "Pb",
    "pb",
    "PB_KAMARI",
    (find("PB_KAMARI").of(T, API, minimum(GG, _HIGHEST_KAMARI_GG), RS) * find("PB_JARRAHIAN").of(T, API, GG, RS))
    ** 0.5,
    "the geometric mean of PB_KAMARI and PB_JARRAHIAN",
)

STANDING_SHARE = _ramp(velarde_first_weight(T, API, GG, PB - ATMOSPHERE_PSI), 0.85, 1)
"""Velarde's Rs turns negative once the weight of its first term passes 1, so Standing's shape takes over."""


def _solution_gas() -> Expr:
    at_p, at_pb, at_atmosphere = (find("RS_STANDING").of(T, API, GG, p) for p in (P, PB, ATMOSPHERE_PSI))
    standing = RSB * (at_p - at_atmosphere) / (at_pb - at_atmosphere)
    velarde = find("RS_VELARDE").of(T, API, GG, P, PB, RSB)
    return velarde + STANDING_SHARE * (standing - velarde)


SOLUTION_GAS = _combination(
    "Rs", "rs", "RS_VELARDE", _solution_gas(), "RS_VELARDE, or the shape of RS_STANDING where that turns negative"
)


def _dead_oil_viscosity() -> Expr:
    share = 0.5 * _ramp(API, 25, 35)
    return find("MUOD_BERGMAN_SUTTON").of(T, API) ** (1 - share) * find("MUOD_NG_EGBOGAH").of(T, API) ** share


DEAD_OIL_VISCOSITY = _combination(
    "MuOD",
    "muod",
    "MUOD_BERGMAN_SUTTON",
    _dead_oil_viscosity(),
    "MUOD_BERGMAN_SUTTON up to 25 API, and its geometric mean with MUOD_NG_EGBOGAH from 35 API",
)


def _compressibility() -> Expr:
    pb = maximum(PB, _LOWEST_PB)
    p = pb + minimum(maximum(P - PB, 0), (_HIGHEST_RATIO - 1) * pb)
    return find("CO_SPIVEY").of(T, API, GG, maximum(RS, LEANEST_RS), p, pb)


COMPRESSIBILITY = _combination("Co", "co", "CO_SPIVEY", _compressibility(), "CO_SPIVEY")

STANDARD_WATER_DENSITY = find("WATER_RHO_SPIVEY").of(STANDARD_TEMPERATURE, ATMOSPHERE_PSI, SALINITY)
WATER_VOLUME_FACTOR = _combination(
    "Bw",
    "bw",
    "WATER_RHO_SPIVEY",
    STANDARD_WATER_DENSITY / find("WATER_RHO_SPIVEY").of(T, P, SALINITY),
    "a ratio of WATER_RHO_SPIVEY",
)
WATER_COMPRESSIBILITY = _combination(
    "Cw", "cw", "WATER_RHO_SPIVEY", brine_compressibility(T, P, SALINITY), "the slope of WATER_RHO_SPIVEY"
)
