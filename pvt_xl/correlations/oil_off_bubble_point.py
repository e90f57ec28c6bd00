"""Oil above and below its bubble point."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import Value, exp, ln, undefined, where
from pvt_xl.core.groups import OIL
from pvt_xl.core.row_states import SATURATED, UNDERSATURATED
from pvt_xl.correlations.terms import rankine, undersaturated

COMPRESSIBILITY = Source("Definition of compressibility", "The definition of the average isothermal compressibility")
MCCAIN_ROLLINS_VILLENA_1988 = Source(
    "McCain, Rollins and Villena 1988", "McCain, Rollins and Villena 1988, SPE Formation Evaluation 3"
)


def _compression(co: Value, p: Value, pb: Value) -> Value:
    return undersaturated(p, pb, exp(co * (p - pb)))


@correlation(gives="bo", group=OIL, states=UNDERSATURATED, source=COMPRESSIBILITY, evidence=Evidence.CORROBORATED)
def oil_bo_above_pb(bob: Value, co: Value, p: Value, pb: Value) -> Value:
    """CO is the average from PB to P, such as CO_SPIVEY_AVERAGE."""
    return bob / _compression(co, p, pb)


@correlation(gives="rho", group=OIL, states=UNDERSATURATED, source=COMPRESSIBILITY, evidence=Evidence.CORROBORATED)
def oil_rho_above_pb(rhob: Value, co: Value, p: Value, pb: Value) -> Value:
    """CO is the average from PB to P, such as CO_SPIVEY_AVERAGE."""
    return rhob * _compression(co, p, pb)


@correlation(
    gives="co",
    group=OIL,
    states=SATURATED,
    source=MCCAIN_ROLLINS_VILLENA_1988,
    evidence=Evidence.CORROBORATED,
    fitted_on={
        "t": (78, 330),
        "api": (18, 52),
        "rsb": (15, 1947),
        "p": (500, 5300),
        "pb": (763, 5300),
        "co": (31e-6, 6600e-6),
    },
)
def oil_co_below_pb(t: Value, api: Value, rsb: Value, p: Value, pb: Value) -> Value:
    """Includes the gas that leaves solution, so it is many times the compressibility above PB."""
    logarithm = -7.573 - 1.450 * ln(p) - 0.383 * ln(pb) + 1.402 * ln(rankine(t)) + 0.256 * ln(api) + 0.449 * ln(rsb)
    return where(p > pb, undefined("P is above PB, and the equation is for saturated oil"), exp(logarithm))
