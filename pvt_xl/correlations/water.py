"""Formation water. Every function takes salinity in weight percent."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, fixed
from pvt_xl.core.groups import WATER
from pvt_xl.core.units import find_unit

MCCAIN_1990 = Source("McCain 1990", "McCain 1990, The Properties of Petroleum Fluids, 2nd edition")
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
    b = 1.01021e-2 - 7.44241e-5 * t + 3.05553e-7 * t**2 - 2.94883e-10 * t**3
    c = 1e-7 * (-9.02505 + 0.130237 * t - 8.53425e-4 * t**2 + 2.34122e-6 * t**3 - 2.37049e-9 * t**4)
    return (a + b * p + c * p**2) * 10 ** (-0.0840655 * salinity * t**-0.285854)
