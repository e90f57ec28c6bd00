"""A differential liberation, moved to the separator basis that the correlations and simulators use.

The textbook conversions subtract a constant from Rs and multiply Bo by one, which at low pressure gives a negative Rs
and a Bo below 1. These scale what the gas adds, so both ends stay physical.
"""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Value, given, undefined, where
from pvt_xl.core.groups import OIL
from pvt_xl.core.row_states import SATURATED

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
