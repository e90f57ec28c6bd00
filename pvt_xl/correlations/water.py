"""Formation water. Every function takes salinity in weight percent."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Value, exp, fixed
from pvt_xl.core.groups import WATER
from pvt_xl.core.units import CUBIC_FEET_PER_BARREL, find_unit
from pvt_xl.correlations.sources import MCCAIN_1990
from pvt_xl.correlations.terms import WITH_FREE_GAS, above_standard, or_zero

MCCOY_1983 = Source("McCoy 1983", "McCoy 1983, Microcomputer Programs for Petroleum Engineers, volume 1")
MEEHAN_1980 = Source("Meehan 1980", "Meehan 1980, Petroleum Engineer")
OSIF_1988 = Source("Osif 1988", "Osif 1988, SPE Reservoir Engineering 3(1), 175")


def _standard_density(salinity: Value) -> Value:
    return 62.368 + 0.438603 * salinity + 1.60074e-3 * salinity**2


@correlation(
    gives="bw",
    group=WATER,
    source=MCCAIN_1990,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (90, 260), "p": (1000, 5000)},
)
def water_bw_mccain(t: Value, p: Value) -> Value:
    """The same for any salinity."""
    by_temperature = -1.0001e-2 + 1.33391e-4 * t + 5.50654e-7 * t**2
    by_pressure = -p * (3.58922e-7 + 1.95301e-9 * t) - p**2 * (2.25341e-10 + 1.72834e-13 * t)
    return (1 + by_temperature) * (1 + by_pressure)


@correlation(
    gives="muw",
    group=WATER,
    source=MCCAIN_1990,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (100, 400), "p": (0, 14000), "salinity": (0, 26)},
    caution="Too high at high pressure: by 19% at 5,000 psia and 55% at 10,000. Prefer WATER_MU_MAO_DUAN.",
)
def water_mu_mccain(t: Value, p: Value, salinity: Value) -> Value:
    """The effect of pressure is based on data from 86.5 to 167 degF."""
    s = salinity
    a = 109.574 - 8.40564 * s + 0.313314 * s**2 + 8.72213e-3 * s**3
    b = -1.12166 + 2.63951e-2 * s - 6.79461e-4 * s**2 - 5.47119e-5 * s**3 + 1.55586e-6 * s**4
    return a * t**b * (0.9994 + 4.0295e-5 * p + 3.1062e-9 * p**2)


@correlation(
    gives="cw",
    group=WATER,
    source=OSIF_1988,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (200, 270), "p": (1000, 20000), "salinity": (0, 17.7)},  # 17.7% is the paper's 200 g/L
)
def water_cw_osif(t: Value, p: Value, salinity: Value) -> Value:
    """For water with no free gas. The paper's g/L is worked out from weight percent with McCain's brine density."""
    grams_per_litre = salinity / fixed(100) * find_unit("kg/m3").from_field(_standard_density(salinity))
    return 1 / (7.033 * p + 541.5 * grams_per_litre - 537 * t + 403300)


@correlation(
    gives="rhow", group=WATER, source=MCCAIN_1990, evidence=Evidence.CORROBORATED, fitted_on={"salinity": (0, 26)}
)
def water_rho_mccain(salinity: Value, bw: Value) -> Value:
    """Give BW = 1 for the density at standard conditions."""
    return _standard_density(salinity) / bw


def _solubility_terms(t: Value, salinity: Value) -> tuple[Value, Value, Value]:
    """The coefficients of P and P^2 in McCain's solubility, and its factor for salt."""
    b = 1.01021e-2 - 7.44241e-5 * t + 3.05553e-7 * t**2 - 2.94883e-10 * t**3
    c = 1e-7 * (-9.02505 + 0.130237 * t - 8.53425e-4 * t**2 + 2.34122e-6 * t**3 - 2.37049e-9 * t**4)
    return b, c, 10 ** (-0.0840655 * salinity * t**-0.285854)


@correlation(
    gives="rsw",
    group=WATER,
    source=MCCAIN_1990,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (77, 340), "p": (1000, 10000), "salinity": (0, 30)},
)
def water_rsw_mccain(t: Value, p: Value, salinity: Value) -> Value:
    """A fit of Culberson and McKetta's solubilities. It does not go to zero at low pressure."""
    a = 8.15839 - 6.12265e-2 * t + 1.91663e-4 * t**2 - 2.1654e-7 * t**3
    b, c, salt = _solubility_terms(t, salinity)
    return (a + b * p + c * p**2) * salt


@correlation(
    gives="cw",
    group=WATER,
    source=Source("Ramey 1964", "Ramey 1964, JPT 16(4), 447-454; McCain 1990"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (100, 250), "p": (500, 5000), "salinity": (0, 30)},
    extremes=WITH_FREE_GAS,
)
def water_cw_below_pb(t: Value, p: Value, salinity: Value, cw: Value, bw: Value, bg: Value) -> Value:
    """Includes the gas that leaves solution. CW is the value without it, and BG is as GAS_BG gives it."""
    b, c, salt = _solubility_terms(t, salinity)
    return cw + bg / (fixed(CUBIC_FEET_PER_BARREL) * bw) * (b + 2 * c * p) * salt


@correlation(
    gives="muw",
    group=WATER,
    source=MEEHAN_1980,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (40, 400), "p": (14.7, 10_000), "salinity": (0, 26)},
)
def water_mu_meehan(t: Value, p: Value, salinity: Value) -> Value:
    """A fit of Matthews and Russell's chart."""
    atmospheric = -0.04518 + 0.009313 * salinity - 0.000393 * salinity**2 + (70.634 + 0.09576 * salinity**2) / t
    return atmospheric * (1 + 3.5e-12 * p**2 * (t - 40))


@correlation(
    gives="muw",
    group=WATER,
    source=Source("Van Wingen 1950", "Van Wingen 1950, as fitted by Brill and Beggs"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (0, 350)},
)
def water_mu_van_wingen(t: Value) -> Value:
    """Ignores salt and pressure. Rises with T above 373 degF."""
    return exp(1.003 - 1.479e-2 * t + 1.982e-5 * t**2)


@correlation(gives="bw", group=WATER, source=MCCOY_1983, evidence=Evidence.CORROBORATED)
def water_bw_mccoy(t: Value, p: Value, salinity: Value) -> Value:
    """For gas-saturated brine."""
    a, b = 0.9911 + 6.35e-5 * t + 8.5e-7 * t**2, -1.093e-6 - 3.497e-9 * t + 4.57e-12 * t**2
    c, heat = -5e-11 + 6.429e-13 * t - 1.43e-15 * t**2, above_standard(t)
    by_salt = 5.1e-8 * p + (5.47e-6 - 1.95e-10 * p) * heat - (3.23e-8 - 8.5e-13 * p) * heat**2
    return (a + b * p + c * p**2) * (1 + salinity * by_salt)


@correlation(
    gives="rsw",
    group=WATER,
    source=MCCOY_1983,
    evidence=Evidence.CORROBORATED,
    caution="It falls with pressure above about 6000 psia, and is negative for strong, cool brine.",
)
def water_rsw_mccoy(t: Value, p: Value, salinity: Value) -> Value:
    a, b = 2.12 + 3.45e-3 * t - 3.59e-5 * t**2, 0.0107 - 5.26e-5 * t + 1.48e-7 * t**2
    c = -8.75e-7 + 3.9e-9 * t - 1.02e-11 * t**2
    return (a + b * p + c * p**2) * (1 - (0.0753 - 1.73e-4 * t) * salinity)


@correlation(
    gives="cw",
    group=WATER,
    source=MEEHAN_1980,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (100, 250), "p": (500, 5000), "salinity": (0.08, 3.5)},
)
def water_cw_meehan(t: Value, p: Value, salinity: Value, rsw: Value = OMITTED) -> Value:
    """For water with no free gas; a fit of Dodson and Standing's charts. An omitted RSW is 0."""
    pure = 3.8546 - 1.34e-4 * p + (4.77e-7 * p - 0.01052) * t + (3.9267e-5 - 8.8e-10 * p) * t**2
    by_salt = -0.052 + 2.7e-4 * t - 1.14e-6 * t**2 + 1.121e-9 * t**3
    return 1e-6 * pure * (1 + 8.9e-3 * or_zero(rsw)) * (1 + salinity**0.7 * by_salt)
