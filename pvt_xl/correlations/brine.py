"""The density and viscosity of sodium chloride brine, from fits of reference data."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import (
    Value,
    exp,
    sqrt,
)
from pvt_xl.core.groups import WATER
from pvt_xl.correlations import terms
from pvt_xl.correlations.terms import (
    absolute,
)

_REFERENCE_PSIA = 70 * 145.0377377


def _molality(salinity: Value) -> Value:
    return 1000 * salinity / (58.4428 * (100 - salinity))


def _spivey(t: Value, salinity: Value | None) -> tuple[Value, Value, Value]:
    """The density at 70 MPa in g/cc, and the coefficients E and F of the bulk modulus. None is pure water."""
    x = (t - 32) / 180

    def rational(a: float, b: float, c: float, d: float = 0, e: float = 0) -> Value:
        numerator = terms.polynomial(x, c, b, a)
        return numerator / terms.polynomial(x, 1, e, d) if e else numerator

    density = rational(-0.127213, 0.645486, 1.03265, -0.070291, 0.639589)
    e, f = rational(4.221, -3.478, 6.221, 0.5182, -0.4405), rational(-11.403, 29.932, 27.952, 0.20684, 0.3768)
    if salinity is None:
        return density, e, f
    m = _molality(salinity)
    density += rational(-1.1149e-4, 1.7105e-4, -4.3766e-4) * m**2
    density += rational(-8.878e-4, -1.388e-4, -2.96318e-3, 0, 0.51103) * m**1.5
    density += rational(2.1466e-3, 1.2427e-2, 4.2648e-2, -8.1009e-2, 0.525417) * m
    density += rational(2.356e-4, -3.636e-4, -2.278e-4) * sqrt(m)
    f += rational(-0.617, -0.747, -0.4339, 0, 10.26) * m**1.5 + rational(0, 9.917, 5.1128, 0, 3.892) * m
    return density, e + 0.1249 * m, f + rational(0.0365, -0.0369, 0) * sqrt(m)


def _grams_per_cc(t: Value, p: Value, salinity: Value | None) -> Value:
    density, e, f = _spivey(t, salinity)
    return density * ((e * p / _REFERENCE_PSIA + f) / (e + f)) ** (1 / e)


def brine_compressibility(t: Value, p: Value, salinity: Value) -> Value:
    """The derivative of the logarithm of WATER_RHO_SPIVEY, in 1/psi."""
    _, e, f = _spivey(t, salinity)
    return 1 / (e * p + f * _REFERENCE_PSIA)


@correlation(
    gives="rhow",
    group=WATER,
    source=Source("Spivey, McCain and North 2004", "Spivey, McCain and North 2004, JCPT 43; coefficients of 2011"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (32, 527), "p": (14.5, 29_000), "salinity": (0, 25)},
)
def water_rho_spivey(t: Value, p: Value, salinity: Value) -> Value:
    """For gas-free brine. It does not know that water boils: P must be above the vapour pressure."""
    return 62.42796 * _grams_per_cc(t, p, salinity)


@correlation(
    gives="muw",
    group=WATER,
    source=Source("Mao and Duan 2009", "Mao and Duan 2009, International Journal of Thermophysics 30, 1510-1523"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (32, 527), "p": (0, 14_500), "salinity": (0, 25.9)},
)
def water_mu_mao_duan(t: Value, p: Value, salinity: Value) -> Value:
    """Within 0.4% of reference data for pure water."""
    k, m = absolute(t) / 1.8, _molality(salinity)
    dilute = 2885317 / k**2 - 11072.577 / k - 9.0834095 + 0.030925651 * k - 2.74071e-5 * k**2
    per_density = -1928385.1 / k**2 + 5621.6046 / k + 13.82725 - 0.047609523 * k + 3.5545041e-5 * k**2
    a, b = -0.21319213 + 1.3651589e-3 * k - 1.2191756e-6 * k**2, 0.069161945 - 2.7292263e-4 * k + 2.0852448e-7 * k**2
    by_salt = a * m + b * m**2 + (-2.5988855e-3 + 7.7989227e-6 * k) * m**3
    return 1000 * exp(dilute + _grams_per_cc(t, p, None) * per_density + by_salt)
