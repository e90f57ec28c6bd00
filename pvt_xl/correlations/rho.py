"""Density of saturated oil, lb/ft3."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, fixed
from pvt_xl.correlations import sources
from pvt_xl.correlations.bo import bo_hanafy, bo_standing_1175
from pvt_xl.correlations.terms import oil_specific_gravity


@correlation(
    source=Source("Mass balance", "The mass of the oil and its dissolved gas, over their volume"),
    evidence=Evidence.CORROBORATED,
)
def rho_mass_balance(t: Value, api: Value, gg: Value, rs: Value, bo: Value) -> Value:
    """As good as the BO that it is given. Does not use T."""
    return (62.4 * oil_specific_gravity(api) + 0.0136 * rs * gg) / bo


@correlation(source=sources.STANDING_1947, evidence=Evidence.CORROBORATED, fitted_on=sources.STANDING_OILS)
def rho_standing(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """The mass balance with BO_STANDING_1175."""
    return rho_mass_balance.of(t, api, gg, rs, bo_standing_1175.of(t, api, gg, rs))


@correlation(source=sources.HANAFY_1997, evidence=Evidence.SINGLE_SOURCE, fitted_on=sources.HANAFY_OILS)
def rho_hanafy(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """From BO_HANAFY, so it uses RS alone."""
    return fixed(62.42796) / (2.366 - 1.358 / bo_hanafy.of(t, api, gg, rs))


@correlation(
    source=sources.BURGAN,
    evidence=Evidence.SINGLE_SOURCE,
    caution="Rises with temperature, against physics, and is about 13% off on oils from elsewhere.",
)
def rho_burgan(t: Value, api: Value, gg: Value, rs: Value, bo: Value) -> Value:
    """Uses T and BO alone."""
    return 49.96 + 0.01545 * t - 0.6996 * bo**1.538
