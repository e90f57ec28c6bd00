"""McCain and Hill's density of saturated oil, and the Bo that follows from it."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import (
    Value,
    fixed,
    undefined,
    where,
)
from pvt_xl.correlations.terms import (
    above_standard,
    oil_specific_gravity,
)

_MCCAIN_HILL_1995 = Source("McCain and Hill 1995", "SPE 30773")
_PASSES = 20
_SETTLED = 1e-6


def _pseudo_liquid_density(api: Value, gg: Value, rs: Value) -> Value:
    """Of the oil with its gas at standard conditions, by successive substitution."""
    gas = rs * gg
    mass = gas + fixed(4600) * oil_specific_gravity(api)
    a, b, c = -49.893 + 85.0149 * gg, 2.98914 - 3.70373 * gg, 0.0479818 * gg - 0.0356888
    previous = density = fixed(52.8) - fixed(0.01) * rs
    for _ in range(_PASSES):
        previous, density = density, mass / (fixed(73.71) + gas / (a + density * (b + c * density)))
    unsettled = undefined("the iteration for the density does not converge at these inputs")
    return where(abs(density - previous) < fixed(_SETTLED) * density, density, unsettled)


@correlation(source=_MCCAIN_HILL_1995, evidence=Evidence.CORROBORATED)
def rho_mccain_hill(t: Value, api: Value, gg: Value, rs: Value, p: Value) -> Value:
    """P is the pressure at which the oil holds RS. No result below 60 degF."""
    r, k, heat = _pseudo_liquid_density(api, gg, rs), p / fixed(1000), above_standard(t)
    s = r + (0.167 + 16.181 * 10 ** (-0.0425 * r)) * k - fixed(0.01) * (0.299 + 263 * 10 ** (-0.0603 * r)) * k**2
    return s - (0.00302 + 1.505 * s**-0.951) * heat**0.938 + (0.0216 - 0.0233 * 10 ** (-0.0161 * s)) * heat**0.475


@correlation(source=_MCCAIN_HILL_1995, evidence=Evidence.CORROBORATED)
def bo_mccain_hill(t: Value, api: Value, gg: Value, rs: Value, p: Value) -> Value:
    """A mass balance with RHO_MCCAIN_HILL. P is the pressure at which the oil holds RS."""
    mass = fixed(62.372) * oil_specific_gravity(api) + fixed(0.01357) * rs * gg
    return mass / rho_mccain_hill.of(t, api, gg, rs, p)
