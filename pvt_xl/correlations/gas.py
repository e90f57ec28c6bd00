"""Gas: pseudo-critical properties, volume factor, density and viscosity. Z is in z_factor.py."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, fixed, sqrt, undefined, where
from pvt_xl.core.groups import GAS
from pvt_xl.core.units import ATMOSPHERE_PSI, RANKINE_OFFSET, find_unit

SUTTON_1985 = Source("Sutton 1985", "Sutton 1985, SPE 14265")
STANDING_1977 = Source("Standing 1977", "Standing 1977")
WICHERT_AZIZ_1972 = Source("Wichert and Aziz 1972", "Wichert and Aziz 1972, Hydrocarbon Processing 51")
LEE_GONZALEZ_EAKIN_1966 = Source(
    "Lee, Gonzalez and Eakin 1966", "Lee, Gonzalez and Eakin 1966, Journal of Petroleum Technology 18"
)
REAL_GAS_LAW = Source("Real-gas law", "The real-gas law, with standard conditions of 14.696 psia and 60 degF")

STANDARD_TEMPERATURE = 60.0
_AIR_MOLAR_MASS = 28.967
_SUTTON_RANGE = {"gg": (0.571, 1.679)}
_DRY_RANGE = {"gg": (0.55, 1.67)}
_WET_RANGE = {"gg": (0.58, 1.3)}
_SOUR_RANGE = {"y_co2": (0, 0.544), "y_h2s": (0, 0.738)}
_VISCOSITY_RANGE = {"t": (100, 340), "p": (100, 8000)}


def _absolute(t: Value) -> Value:
    return t + fixed(RANKINE_OFFSET)


@correlation(gives="ppc", group=GAS, source=SUTTON_1985, evidence=Evidence.CORROBORATED, fitted_on=_SUTTON_RANGE)
def gas_ppc_sutton(gg: Value) -> Value:
    """Use it with GAS_TPC_SUTTON."""
    return 756.8 - 131.0 * gg - 3.6 * gg**2


@correlation(
    gives="tpc",
    group=GAS,
    partner=gas_ppc_sutton,
    source=SUTTON_1985,
    evidence=Evidence.CORROBORATED,
    fitted_on=_SUTTON_RANGE,
)
def gas_tpc_sutton(gg: Value) -> Value:
    """The result is an absolute temperature. Use it with GAS_PPC_SUTTON."""
    return 169.2 + 349.5 * gg - 74.0 * gg**2


@correlation(gives="ppc", group=GAS, source=STANDING_1977, evidence=Evidence.CORROBORATED, fitted_on=_DRY_RANGE)
def gas_ppc_standing_dry(gg: Value) -> Value:
    """For dry gas."""
    return 677 + 15 * gg - 37.5 * gg**2


@correlation(
    gives="tpc",
    group=GAS,
    partner=gas_ppc_standing_dry,
    source=STANDING_1977,
    evidence=Evidence.CORROBORATED,
    fitted_on=_DRY_RANGE,
)
def gas_tpc_standing_dry(gg: Value) -> Value:
    """For dry gas. The result is an absolute temperature."""
    return 168 + 325 * gg - 12.5 * gg**2


@correlation(gives="ppc", group=GAS, source=STANDING_1977, evidence=Evidence.CORROBORATED, fitted_on=_WET_RANGE)
def gas_ppc_standing_wet(gg: Value) -> Value:
    """For condensate gas."""
    return 706 - 51.7 * gg - 11.1 * gg**2


@correlation(
    gives="tpc",
    group=GAS,
    partner=gas_ppc_standing_wet,
    source=STANDING_1977,
    evidence=Evidence.CORROBORATED,
    fitted_on=_WET_RANGE,
)
def gas_tpc_standing_wet(gg: Value) -> Value:
    """For condensate gas. The result is an absolute temperature."""
    return 187 + 330 * gg - 71.5 * gg**2


def _sour_shift(y_co2: Value, y_h2s: Value) -> Value:
    acid = y_co2 + y_h2s
    shift = 120 * (acid**0.9 - acid**1.6) + 15 * (sqrt(y_h2s) - y_h2s**4)
    return where(acid > 1, undefined("Y_CO2 and Y_H2S add up to more than 1"), shift)


@correlation(gives="tpc", group=GAS, source=WICHERT_AZIZ_1972, evidence=Evidence.CORROBORATED, fitted_on=_SOUR_RANGE)
def gas_tpc_wichert_aziz(tpc: Value, y_co2: Value, y_h2s: Value) -> Value:
    """Corrects the TPC of the whole mixture for sour gas. The result is an absolute temperature."""
    return tpc - _sour_shift(y_co2, y_h2s)


@correlation(gives="ppc", group=GAS, source=WICHERT_AZIZ_1972, evidence=Evidence.CORROBORATED, fitted_on=_SOUR_RANGE)
def gas_ppc_wichert_aziz(tpc: Value, ppc: Value, y_co2: Value, y_h2s: Value) -> Value:
    """Corrects the PPC of the whole mixture for sour gas. Give the uncorrected TPC."""
    shift = _sour_shift(y_co2, y_h2s)
    return ppc * (tpc - shift) / (tpc + y_h2s * (1 - y_h2s) * shift)


@correlation(gives="tpr", group=GAS, source=REAL_GAS_LAW, evidence=Evidence.CORROBORATED)
def gas_tpr(t: Value, tpc: Value) -> Value:
    """The first argument of the Z functions. T is in degF or degC, and TPC is absolute."""
    return _absolute(t) / tpc


@correlation(gives="ppr", group=GAS, source=REAL_GAS_LAW, evidence=Evidence.CORROBORATED)
def gas_ppr(p: Value, ppc: Value) -> Value:
    """The second argument of the Z functions."""
    return p / ppc


@correlation(gives="bg", group=GAS, source=REAL_GAS_LAW, evidence=Evidence.CORROBORATED)
def gas_bg(t: Value, p: Value, z: Value) -> Value:
    """In field units it is ft3/scf, not bbl/Mscf."""
    return fixed(ATMOSPHERE_PSI) / (fixed(STANDARD_TEMPERATURE) + fixed(RANKINE_OFFSET)) * z * _absolute(t) / p


def _grams_per_cc(t: Value, gg: Value, p: Value, z: Value) -> Value:
    return fixed(1.4926e-3) * p * fixed(_AIR_MOLAR_MASS) * gg / (z * _absolute(t))


@correlation(gives="rhog", group=GAS, source=REAL_GAS_LAW, evidence=Evidence.CORROBORATED)
def gas_rho(t: Value, gg: Value, p: Value, z: Value) -> Value:
    """Air is taken to weigh 28.967 g/mol."""
    return find_unit("g/cc").to_field(_grams_per_cc(t, gg, p, z))


@correlation(
    gives="mug", group=GAS, source=LEE_GONZALEZ_EAKIN_1966, evidence=Evidence.CORROBORATED, fitted_on=_VISCOSITY_RANGE
)
def gas_mu_lee_gonzalez_eakin(t: Value, gg: Value, p: Value, z: Value) -> Value:
    """With the short coefficients, as in most textbooks."""
    mass, absolute = fixed(_AIR_MOLAR_MASS) * gg, _absolute(t)
    k = (9.4 + 0.02 * mass) * absolute**1.5 / (209 + 19 * mass + absolute)
    x = 3.5 + 986 / absolute + 0.01 * mass
    return 1e-4 * k * exp(x * _grams_per_cc(t, gg, p, z) ** (2.4 - 0.2 * x))


@correlation(
    gives="mug", group=GAS, source=LEE_GONZALEZ_EAKIN_1966, evidence=Evidence.CORROBORATED, fitted_on=_VISCOSITY_RANGE
)
def gas_mu_lee_gonzalez_eakin_long(t: Value, gg: Value, p: Value, z: Value) -> Value:
    """With the long coefficients, which differ from the short ones by a few percent in the result."""
    mass, absolute = fixed(_AIR_MOLAR_MASS) * gg, _absolute(t)
    k = (9.379 + 0.01607 * mass) * absolute**1.5 / (209.2 + 19.26 * mass + absolute)
    x = 3.448 + 986.4 / absolute + 0.01009 * mass
    return 1e-4 * k * exp(x * _grams_per_cc(t, gg, p, z) ** (2.447 - 0.2224 * x))
