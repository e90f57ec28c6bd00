"""Laboratory tests: checks on them, and a liberation moved to the separator basis that the correlations use.

The textbook conversions subtract a constant from Rs and multiply Bo by one, which at low pressure gives a negative Rs
and a Bo below 1. The FROM_LIBERATION pair scales what the gas adds, so both ends stay physical.
"""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Value, given, undefined, where
from pvt_xl.core.groups import OIL
from pvt_xl.core.row_states import SATURATED
from pvt_xl.correlations.sources import DEFINITION

SEPARATOR_SCALING = Source("Scaling to a separator test", "Proportional scaling to a separator test; no paper is cited")


@correlation(gives="rs", group=OIL, source=SEPARATOR_SCALING, evidence=Evidence.UNVERIFIED)
def oil_rs_from_liberation(rsd: Value, rsdb: Value, rsb: Value) -> Value:
    """Scales the liberation's GOR to the separator test's RSB. It reaches 0 with RSD, and is never negative."""
    return where(rsd > rsdb, undefined("RSD is above RSDB, its value at the bubble point"), rsb * (rsd / rsdb))


@correlation(gives="bo", group=OIL, states=SATURATED, source=SEPARATOR_SCALING, evidence=Evidence.UNVERIFIED)
def oil_bo_from_liberation(bod: Value, bodb: Value, bob: Value, p: Value = OMITTED, pb: Value = OMITTED) -> Value:
    """Scales BOD - 1 to the separator test's BOB, so Bo stays above 1. For rows above PB, also give P and PB."""
    swollen = where(bodb > 1, where(bob < 1, 0, where(bod < 1, 0, 1)), 0)
    saturated = where(
        swollen > 0, 1 + (bob - 1) * ((bod - 1) / (bodb - 1)), undefined("BOD, BODB and BOB must be above 1")
    )
    # No gas leaves above the bubble point, so relative volumes are the same on either basis.
    by_state = where(p > pb, bob * (bod / bodb), saturated)
    unpaired = undefined("only one of P and PB is given; give both, or neither")
    converted = where(given(p), where(given(pb), by_state, unpaired), where(given(pb), unpaired, saturated))
    return where(bod > bodb, undefined("BOD is above BODB, its value at the bubble point"), converted)


_AMYX = Source("Amyx's adjustment", "Amyx's adjustment, in Ahmed, Reservoir Engineering Handbook")


@correlation(
    gives="rs",
    group=OIL,
    source=_AMYX,
    evidence=Evidence.CORROBORATED,
    caution="Near atmospheric pressure it turns negative. Prefer OIL_RS_FROM_LIBERATION.",
)
def oil_rs_from_liberation_amyx(rsd: Value, rsdb: Value, rsb: Value, bodb: Value, bob: Value) -> Value:
    """The textbook conversion."""
    return where(
        rsd > rsdb, undefined("RSD is above RSDB, its value at the bubble point"), rsb - (rsdb - rsd) * bob / bodb
    )


@correlation(
    gives="bo",
    group=OIL,
    source=_AMYX,
    evidence=Evidence.CORROBORATED,
    caution="Near atmospheric pressure it falls below 1. Prefer OIL_BO_FROM_LIBERATION.",
)
def oil_bo_from_liberation_amyx(bod: Value, bodb: Value, bob: Value) -> Value:
    """The textbook conversion."""
    return where(bod > bodb, undefined("BOD is above BODB, its value at the bubble point"), bod * bob / bodb)


@correlation(
    gives="rho", group=OIL, source=Source("Mass balance", "Conservation of mass"), evidence=Evidence.CORROBORATED
)
def oil_rho_from_liberation_step(
    rho_below: Value, bod_below: Value, rsd_below: Value, bod: Value, rsd: Value, gg_step: Value
) -> Value:
    """The mass balance of one step, to compare with the reported density. Reports list GG_STEP on the lower row."""
    density = (rho_below * bod_below + 0.0136 * gg_step * (rsd - rsd_below)) / bod
    return where(rsd < rsd_below, undefined("RSD is below RSD_BELOW"), density)


@correlation(gives="y_function", group=OIL, states=SATURATED, source=DEFINITION, evidence=Evidence.SINGLE_SOURCE)
def oil_y_function(p: Value, pb: Value, v_rel: Value) -> Value:
    """Good expansion data lie near a straight line against P. A bend just below PB suggests a wrong PB."""
    y = where(v_rel > 1, (pb - p) / (p * (v_rel - 1)), undefined("V_REL is not above 1"))
    return where(p < pb, y, undefined("P is not below PB"))
