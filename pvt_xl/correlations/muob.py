"""Viscosity of saturated oil, cP. Not every form returns the dead-oil value at RS = 0."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value
from pvt_xl.correlations import sources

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
