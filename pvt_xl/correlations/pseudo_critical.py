"""Pseudo-critical temperature and pressure of gas, and their corrections for CO2, H2S and nitrogen."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import (
    Value,
    fixed,
    sqrt,
    undefined,
    where,
)
from pvt_xl.core.groups import GAS
from pvt_xl.correlations import sources
from pvt_xl.correlations.terms import (
    if_hydrocarbons_remain,
)

SUTTON_1985 = Source("Sutton 1985", "Sutton 1985, SPE 14265")
STANDING_1977 = Source("Standing 1977", "Standing 1977")
WICHERT_AZIZ_1972 = Source("Wichert and Aziz 1972", "Wichert and Aziz 1972, Hydrocarbon Processing 51")
_SUTTON_RANGE = {"gg": (0.571, 1.679)}
_DRY_RANGE = {"gg": (0.55, 1.67)}
_WET_RANGE = {"gg": (0.58, 1.3)}
_SOUR_RANGE = {"y_co2": (0, 0.544), "y_h2s": (0, 0.738)}
_ASSOCIATED_RANGE, _CONDENSATE_RANGE = {"gg": (0.554, 1.861)}, {"gg": (0.554, 2.667)}
_PIPER_1993 = Source("Piper, McCain and Corredor 1993", "Piper, McCain and Corredor 1993, SPE 26668")
_KAY_1936 = Source("Kay 1936", "Kay 1936, Industrial and Engineering Chemistry 28, 1014-1019; Standing 1977")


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


@correlation(
    gives="ppc", group=GAS, source=sources.SUTTON_2007, evidence=Evidence.CORROBORATED, fitted_on=_ASSOCIATED_RANGE
)
def gas_ppc_sutton_associated(gg: Value) -> Value:
    """For the gas of an oil. GG is that of the hydrocarbons."""
    return 671.1 + 14 * gg - 34.3 * gg**2


@correlation(
    gives="tpc",
    group=GAS,
    partner=gas_ppc_sutton_associated,
    source=sources.SUTTON_2007,
    evidence=Evidence.CORROBORATED,
    fitted_on=_ASSOCIATED_RANGE,
)
def gas_tpc_sutton_associated(gg: Value) -> Value:
    """For the gas of an oil. GG is that of the hydrocarbons. The result is absolute."""
    return 120.1 + 429 * gg - 62.9 * gg**2


@correlation(
    gives="ppc", group=GAS, source=sources.SUTTON_2007, evidence=Evidence.CORROBORATED, fitted_on=_CONDENSATE_RANGE
)
def gas_ppc_sutton_condensate(gg: Value) -> Value:
    """For gas condensate. GG is that of the hydrocarbons in the well stream."""
    return 744 - 125.4 * gg + 5.9 * gg**2


@correlation(
    gives="tpc",
    group=GAS,
    partner=gas_ppc_sutton_condensate,
    source=sources.SUTTON_2007,
    evidence=Evidence.CORROBORATED,
    fitted_on=_CONDENSATE_RANGE,
)
def gas_tpc_sutton_condensate(gg: Value) -> Value:
    """For gas condensate. GG is that of the hydrocarbons in the well stream. The result is absolute."""
    return 164.3 + 357.7 * gg - 67.7 * gg**2


def _piper(gg: Value, y_co2: Value, y_h2s: Value, y_n2: Value) -> tuple[Value, Value]:
    """TPC and J, which is TPC over PPC."""
    j, k = 0.11582 + 0.70729 * gg - 0.099397 * gg**2, 3.8216 + 17.438 * gg - 3.2191 * gg**2
    for fraction, in_j, in_k, tc, pc in (
        (y_h2s, 0.4582, 0.06534, 672.3, 1306),
        (y_co2, 0.90348, 0.42113, 547.5, 1071),
        (y_n2, 0.66026, 0.91249, 227.16, 492.4),
    ):
        j, k = j - in_j * fraction * fixed(tc) / fixed(pc), k - in_k * fraction * fixed(tc) / sqrt(fixed(pc))
    return if_hydrocarbons_remain(y_co2, y_h2s, y_n2, k**2 / j), j


@correlation(gives="ppc", group=GAS, source=_PIPER_1993, evidence=Evidence.CORROBORATED)
def gas_ppc_piper(gg: Value, y_co2: Value, y_h2s: Value, y_n2: Value) -> Value:
    """GG is that of the whole gas. Do not apply Wichert-Aziz afterwards."""
    tpc, j = _piper(gg, y_co2, y_h2s, y_n2)
    return tpc / j


@correlation(gives="tpc", group=GAS, partner=gas_ppc_piper, source=_PIPER_1993, evidence=Evidence.CORROBORATED)
def gas_tpc_piper(gg: Value, y_co2: Value, y_h2s: Value, y_n2: Value) -> Value:
    """GG is that of the whole gas. The result is absolute. Do not apply Wichert-Aziz afterwards."""
    return _piper(gg, y_co2, y_h2s, y_n2)[0]


@correlation(gives="gg", group=GAS, source=_KAY_1936, evidence=Evidence.CORROBORATED)
def gas_gg_hydrocarbon(gg: Value, y_co2: Value, y_h2s: Value, y_n2: Value) -> Value:
    """The gravity without CO2, H2S and nitrogen. Next come a Sutton or Standing pair, Kay's rule, and Wichert-Aziz."""
    gravity = (gg - 1.52 * y_co2 - 1.18 * y_h2s - 0.967 * y_n2) / (1 - y_co2 - y_h2s - y_n2)
    return if_hydrocarbons_remain(y_co2, y_h2s, y_n2, gravity)


@correlation(gives="tpc", group=GAS, source=_KAY_1936, evidence=Evidence.CORROBORATED)
def gas_tpc_kay(tpc: Value, y_co2: Value, y_h2s: Value, y_n2: Value) -> Value:
    """The mixture's TPC from that of its hydrocarbons. The result is absolute."""
    mixture = (1 - y_co2 - y_h2s - y_n2) * tpc + 548 * y_co2 + 672 * y_h2s + 227 * y_n2
    return if_hydrocarbons_remain(y_co2, y_h2s, y_n2, mixture)


@correlation(gives="ppc", group=GAS, source=_KAY_1936, evidence=Evidence.CORROBORATED)
def gas_ppc_kay(ppc: Value, y_co2: Value, y_h2s: Value, y_n2: Value) -> Value:
    """The mixture's PPC from that of its hydrocarbons."""
    mixture = (1 - y_co2 - y_h2s - y_n2) * ppc + 1071 * y_co2 + 1306 * y_h2s + 493 * y_n2
    return if_hydrocarbons_remain(y_co2, y_h2s, y_n2, mixture)
