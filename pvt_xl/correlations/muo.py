"""Viscosity of undersaturated oil, cP. MUOB is the viscosity at the bubble point."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, fixed, ln, log10
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.correlations import sources
from pvt_xl.correlations.terms import by_de_ghetto_heavy_class, undersaturated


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


@correlation(source=Source("Bergman and Sutton 2006", "SPE 103144", "Worldwide"), evidence=Evidence.CORROBORATED)
def muo_bergman_sutton(muob: Value, p: Value, pb: Value) -> Value:
    x = ln(muob)
    rise = (6.5698e-7 * x**2 - 1.48211e-5 * x + 2.27877e-4) * (p - pb) ** (0.873204 + 2.24623e-2 * x)
    return undersaturated(p, pb, muob * exp(rise))


@correlation(source=Source("Kouzel 1965", "As quoted at second hand"), evidence=Evidence.CORROBORATED)
def muo_kouzel(muob: Value, p: Value, pb: Value) -> Value:
    return undersaturated(p, pb, muob * 10 ** ((p - pb) / fixed(1000) * (0.0239 + 0.01638 * muob**0.278)))


@correlation(source=sources.HOSSAIN_2005, evidence=Evidence.SINGLE_SOURCE)
def muo_hossain(muob: Value, p: Value, pb: Value) -> Value:
    """For heavy oil."""
    return undersaturated(p, pb, muob + 0.004481 * (p - pb) * (0.555955 * muob**1.068099 - 0.527737 * muob**1.063547))


@correlation(
    source=sources.KHAN_1987,
    evidence=Evidence.SINGLE_SOURCE,
    fitted_on={"muob": (0.13, 17.9), "p": (107, 5015), "pb": (107, 4315)},
)
def muo_khan(muob: Value, p: Value, pb: Value) -> Value:
    return undersaturated(p, pb, muob * exp(9.6e-5 * (p - pb)))


@correlation(source=sources.LABEDI_1992, evidence=Evidence.CORROBORATED)
def muo_labedi(muob: Value, p: Value, pb: Value, muod: Value, api: Value) -> Value:
    return undersaturated(p, pb, muob + (p - pb) / pb * 10 ** (-2.488 - 0.01976 * api) * muod**0.9036 * pb**0.6151)


@correlation(
    source=sources.DE_GHETTO_1994,
    evidence=Evidence.CORROBORATED,
    fitted_on={
        "muob": (2.1, 295.9),
        "p": (1038.49, 7411.54),
        "pb": (208.86, 4021.96),
        "muod": (7.7, 1386.9),
        "api": (6, 22.3),
    },
    caution="Between 10 and 22.3 API, with MUOB above 157 cP, the viscosity falls as pressure rises.",
)
def muo_de_ghetto(muob: Value, p: Value, pb: Value, muod: Value, api: Value) -> Value:
    """No result above 22.3 API."""
    extra_heavy = muob + (p - pb) / pb * 10 ** (-2.19 - 0.0099 * api) * muod**1.055 * pb**0.3132
    heavy = 0.9886 * muob + 0.002763 * (p - pb) * (0.0316 * muob**1.5939 - 0.01153 * muob**1.7933)
    return undersaturated(p, pb, by_de_ghetto_heavy_class(api, extra_heavy, heavy))


@correlation(
    source=sources.DINDORUK_CHRISTMAN_2001,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muob": (0.161, 8.7), "pb": (926, 12230), "rs": (133, 3050)},
)
def muo_dindoruk_christman(muob: Value, p: Value, pb: Value, rs: Value) -> Value:
    """RS is the value at PB. Fitted from 202 to 10140 psi above PB. It grows without bound for viscous oil."""
    rise = p - pb
    x = 0.776644115 + 0.987658646 * log10(muob) + (0.009147711 * muob - 0.190564677) * log10(rs) - 1.9111e-5 * rise
    return undersaturated(p, pb, muob + 6.334e-5 * rise * 10**x)


@correlation(source=sources.AL_MARHOUN_2004, evidence=Evidence.SINGLE_SOURCE)
def muo_al_marhoun(muob: Value, p: Value, pb: Value, rhob: Value) -> Value:
    return undersaturated(p, pb, muob * exp(1.51292e-4 * (rhob / fixed(62.4)) ** 2 * (p - pb)))
