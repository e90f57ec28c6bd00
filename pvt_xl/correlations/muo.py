"""Viscosity of undersaturated oil, cP. MUOB is the viscosity at the bubble point."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, fixed, log10
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.correlations import sources
from pvt_xl.correlations.terms import undersaturated


@correlation(
    source=sources.VAZQUEZ_BEGGS_1980, evidence=Evidence.CORROBORATED, fitted_on={"p": (141, 9515), "muo": (0.117, 148)}
)
def muo_vazquez_beggs(muob: Value, p: Value, pb: Value) -> Value:
    return undersaturated(p, pb, muob * (p / pb) ** (2.6 * p**1.187 * exp(-11.513 - 8.98e-5 * p)))


@correlation(
    source=sources.BEAL_1946,
    evidence=Evidence.CORROBORATED,
    fitted_on={
        "muob": (0.142, 127),
        "p": (1500 + ATMOSPHERE_PSI, 5500 + ATMOSPHERE_PSI),
        "pb": (125 + ATMOSPHERE_PSI, 4120 + ATMOSPHERE_PSI),
        "muo": (0.16, 315),
    },
)
def muo_beal(muob: Value, p: Value, pb: Value) -> Value:
    return undersaturated(p, pb, muob + fixed(0.001) * (p - pb) * (0.024 * muob**1.6 + 0.038 * muob**0.56))


@correlation(
    source=sources.PETROSKY_FARSHAD_1995,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muob": (0.211, 3.546), "p": (1600, 10250), "pb": (1574, 9552), "muo": (0.224, 4.09)},
)
def muo_petrosky_farshad(muob: Value, p: Value, pb: Value) -> Value:
    """The effect of pressure vanishes for viscous oil."""
    x = log10(muob)
    slope = 1.3449e-3 * 10 ** (-1.0146 + 1.3322 * x - 0.4876 * x**2 - 1.15036 * x**3)
    return undersaturated(p, pb, muob + slope * (p - pb))


@correlation(
    source=sources.KARTOATMODJO_SCHMIDT_1994,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muob": (0.168, 184.86), "p": (24.7, 6014.7), "pb": (24.7, 4764.7), "muo": (0.168, 517.03)},
)
def muo_kartoatmodjo_schmidt(muob: Value, p: Value, pb: Value) -> Value:
    """Steps up 0.081% at PB."""
    return undersaturated(p, pb, 1.00081 * muob + 1.127e-3 * (p - pb) * (0.038 * muob**1.59 - 6.517e-3 * muob**1.8148))
