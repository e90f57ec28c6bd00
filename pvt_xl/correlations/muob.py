"""Viscosity of saturated oil, cP. Not every form returns the dead-oil value at RS = 0."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, fixed, ln, log10, sqrt
from pvt_xl.core.units import RANKINE_OFFSET
from pvt_xl.correlations import sources, terms

_CHEW_CONNALLY_1959 = Source("Chew and Connally 1959", "SPE-1092-G")


@correlation(source=sources.BEGGS_ROBINSON_1975, evidence=Evidence.CORROBORATED, fitted_on={"rs": (20, 2070)})
def muob_beggs_robinson(muod: Value, rs: Value) -> Value:
    return 10.715 * (rs + 100) ** -0.515 * muod ** (5.44 * (rs + 150) ** -0.338)


@correlation(
    source=_CHEW_CONNALLY_1959, evidence=Evidence.CORROBORATED, fitted_on={"muod": (0.377, 100), "rs": (0, 1600)}
)
def muob_chew_connally(muod: Value, rs: Value) -> Value:
    """Standing's fit of the chart. Turns upward above 1682 scf/STB."""
    n = 0.68 * 10 ** (-8.62e-5 * rs) + 0.25 * 10 ** (-1.1e-3 * rs) + 0.062 * 10 ** (-3.74e-3 * rs)
    return 10 ** (2.2e-7 * rs**2 - 7.4e-4 * rs) * muod**n


@correlation(source=_CHEW_CONNALLY_1959, evidence=Evidence.CORROBORATED)
def muob_chew_connally_aziz(muod: Value, rs: Value) -> Value:
    """Aziz's fit of the chart."""
    return (0.2 + 0.8 * 10 ** (-8.1e-4 * rs)) * muod ** (0.43 + 0.57 * 10 ** (-7.2e-4 * rs))


@correlation(
    source=sources.KARTOATMODJO_SCHMIDT_1994,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muod": (0.506, 682), "rs": (0, 2890), "muob": (0.097, 586)},
)
def muob_kartoatmodjo_schmidt(muod: Value, rs: Value) -> Value:
    x = (0.2001 + 0.8428 * 10 ** (-8.45e-4 * rs)) * muod ** (0.43 + 0.5165 * 10 ** (-8.1e-4 * rs))
    return -0.06821 + 0.9824 * x + 4.034e-4 * x**2


@correlation(
    source=sources.PETROSKY_FARSHAD_1995,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muod": (0.725, 11.69), "rs": (21, 1885), "muob": (0.211, 7.403)},
)
def muob_petrosky_farshad(muod: Value, rs: Value) -> Value:
    """About 20% below the dead-oil value at RS = 0."""
    return (0.1651 + 0.6165 * 10 ** (-6.0866e-4 * rs)) * muod ** (0.5131 + 0.5109 * 10 ** (-1.1831e-3 * rs))


@correlation(source=Source("Bergman and Sutton 2007", "SPE 110195", "Worldwide"), evidence=Evidence.CORROBORATED)
def muob_bergman_sutton(muod: Value, rs: Value) -> Value:
    """Gives MUOD exactly at RS = 0."""
    one = fixed(1)
    return muod ** (0.382323 + 0.617677 / (one + (rs / 567.953) ** 0.819326)) / (one + (rs / 344.198) ** 0.855344)


@correlation(source=Source("Bergman", "As quoted at second hand, without a year"), evidence=Evidence.CORROBORATED)
def muob_bergman(muod: Value, rs: Value) -> Value:
    """It goes with MUOD_BERGMAN."""
    shifted = rs + 300
    return exp(4.768 - 0.8359 * ln(shifted)) * muod ** (0.555 + 133.5 / shifted)


@correlation(
    source=sources.DE_GHETTO_1994,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muod": (7.7, 1386.9), "rs": (17.21, 640.25), "api": (6, 22.3)},
    caution="Between 10 and 31.1 API it peaks and then falls as MUOD rises, and in the end is negative.",
)
def muob_de_ghetto(muod: Value, rs: Value, api: Value) -> Value:
    """Four API classes, with jumps. The range is that of the two heavy ones."""
    u, v = 10 ** (-8.45e-4 * rs), 10 ** (-8.1e-4 * rs)
    extra_heavy = (-0.0335 + 1.0785 * u) * muod ** (0.5798 + 0.3432 * v)
    heavy = (0.2478 + 0.6114 * u) * muod ** (0.4731 + 0.5158 * v)
    medium = (0.2038 + 0.8591 * u) * muod ** (0.3855 + 0.5664 * v)
    return terms.by_de_ghetto_class(
        api,
        extra_heavy=2.3945 + 0.8927 * extra_heavy + 0.001567 * extra_heavy**2,
        heavy=-0.6311 + 1.078 * heavy - 0.003653 * heavy**2,
        medium=0.0132 + 0.9821 * medium - 0.005215 * medium**2,
        light=25.1921 * (rs + 100) ** -0.6487 * muod ** (2.7516 * (rs + 150) ** -0.2135),
    )


@correlation(
    source=sources.DINDORUK_CHRISTMAN_2001,
    evidence=Evidence.CORROBORATED,
    fitted_on={"muod": (0.896, 62.63), "rs": (133, 3050)},
)
def muob_dindoruk_christman(muod: Value, rs: Value) -> Value:
    a = exp(-4.740729e-4 * rs) - 1.023451e-2 * rs**0.6600358 * exp(-1.07508e-3 * rs)
    b = exp(2.191172e-5 * rs) - 1.660981e-2 * rs**0.4233179 * exp(2.273945e-4 * rs)
    return a * muod**b


@correlation(
    source=sources.KHAN_1987,
    evidence=Evidence.SINGLE_SOURCE,
    fitted_on={"rs": (24, 1901), "t": (75, 240), "api": (14.3, 44.6), "gg": (0.752, 1.367)},
)
def muob_khan(muod: Value, rs: Value, t: Value, api: Value, gg: Value) -> Value:
    """At the bubble point only. Ignores MUOD. No result at or below 10 API."""
    heat = terms.absolute(t) / fixed(RANKINE_OFFSET)
    return 0.09 * sqrt(gg) / (rs ** (1 / 3) * heat**4.5 * (fixed(1) - terms.oil_specific_gravity(api)) ** 3)


@correlation(
    source=sources.AL_KHAFAJI,
    evidence=Evidence.SINGLE_SOURCE,
    caution="Below about 30 scf/STB the viscosity falls as gas is removed, and never reaches MUOD.",
)
def muob_al_khafaji(muod: Value, rs: Value) -> Value:
    x = log10(rs)
    a = 0.247 + 0.2824 * x + 0.5657 * x**2 - 0.4065 * x**3 + 0.0631 * x**4
    return a * muod ** (0.894 + 0.0546 * x + 0.07667 * x**2 - 0.0736 * x**3 + 0.01008 * x**4)


@correlation(
    source=Source("Perez, Heny and Lago 2001", "Thesis, Universidad de Los Andes", "Orinoco belt"),
    evidence=Evidence.SINGLE_SOURCE,
    fitted_on={"rs": (38, 121)},
    caution="For extra-heavy oil only: with MUOD below 1 cP the viscosity rises with RS.",
)
def muob_perez(muod: Value, rs: Value) -> Value:
    return muod ** (0.5704 + 0.4296 * 10 ** (-0.0018 * rs))
