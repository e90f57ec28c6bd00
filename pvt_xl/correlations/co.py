"""Compressibility of undersaturated oil, 1/psi. RS is the value at the bubble point."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Value, as_expr, exp, fixed, ln
from pvt_xl.correlations import sources, terms

_SPIVEY_2007 = Source("Spivey, Valko and McCain 2007", "SPE 96415")


@correlation(
    source=sources.VAZQUEZ_BEGGS_1980,
    evidence=Evidence.CORROBORATED,
    fitted_on={"api": (15.3, 59.5), "gg": (0.511, 1.351), "rs": (9.3, 2199), "p": (141, 9515)},
)
def co_vazquez_beggs(
    t: Value, api: Value, gg: Value, rs: Value, p: Value, tsep: Value = OMITTED, psep: Value = OMITTED
) -> Value:
    """For P at or above the bubble point. No result for cool, heavy oil with little gas."""
    gravity = terms.vazquez_beggs_gravity(api, gg, tsep, psep)
    return (5 * rs + 17.2 * t - 1180 * gravity + 12.61 * api - 1433) / (fixed(1e5) * p)


@correlation(
    source=sources.PETROSKY_FARSHAD_1993,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.PETROSKY_FARSHAD_OILS | {"p": (1700, 10692), "co": (3.507e-6, 24.64e-6)},
)
def co_petrosky_farshad(t: Value, api: Value, gg: Value, rs: Value, p: Value) -> Value:
    """For P at or above the bubble point."""
    return 1.705e-7 * rs**0.69357 * gg**0.1885 * api**0.3272 * t**0.6729 * p**-0.5906


def _spivey(t: Value, api: Value, gg: Value, rs: Value, p: Value, pb: Value) -> tuple[Value, Value]:
    """The average compressibility from PB to P, and the slope of its logarithm against ln(P)."""

    def transformed(x: Value, a: float, b: Value | float, c: Value | float) -> Value:
        return a + b * x + c * x**2

    # The slope is the derivative of the average, so a refit must move these in both.
    ratio_linear, ratio_square, z_linear, z_square = map(as_expr, (-0.608, 0.0911, 0.475, 0.048))
    ratio = ln(p / pb)
    z = (
        transformed(ln(api), 3.011, -2.6254, 0.497)
        + transformed(ln(gg), -0.0835, -0.259, 0.382)
        + transformed(ln(pb), 3.51, -0.0289, -0.0584)
        + transformed(ratio, 0.327, ratio_linear, ratio_square)
        + transformed(ln(rs), -1.918, -0.642, 0.154)
        + transformed(ln(t), 2.52, -2.73, 0.429)
    )
    slope = (z_linear + fixed(2) * z_square * z) * (ratio_linear + fixed(2) * ratio_square * ratio)
    return fixed(1e-6) * exp(transformed(z, 2.434, z_linear, z_square)), slope


@correlation(source=_SPIVEY_2007, evidence=Evidence.CORROBORATED)
def co_spivey(t: Value, api: Value, gg: Value, rs: Value, p: Value, pb: Value) -> Value:
    """The value at P. Fitted on separator gas gravity."""
    average, slope = _spivey(t, api, gg, rs, p, pb)
    return terms.undersaturated(p, pb, average * (fixed(1) + (p - pb) * slope / p))


@correlation(source=_SPIVEY_2007, evidence=Evidence.CORROBORATED)
def co_spivey_average(t: Value, api: Value, gg: Value, rs: Value, p: Value, pb: Value) -> Value:
    """The average from PB to P, which Bo and density above PB need. Fitted on separator gas gravity."""
    average, _ = _spivey(t, api, gg, rs, p, pb)
    return terms.undersaturated(p, pb, average)
