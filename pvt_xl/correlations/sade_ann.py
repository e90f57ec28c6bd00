"""The two published SaDE-ANN networks. Their weights, from Tables 2 to 5 of the paper, are in sade_ann.json."""

from __future__ import annotations

import json
from pathlib import Path

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Layer, Value, fixed, network
from pvt_xl.correlations.sources import Ranges, for_rs

_SADE_ANN_2018 = Source("SaDE-ANN 2018", "Energies 11, 3490", "Middle East, Malaysia, North Sea and others")
_OILS: Ranges = {"t": (74, 294), "api": (15.3, 56.2), "gg": (0.589, 1.367), "rs": (9, 1718), "pb": (126, 4735)}
_LAYERS = {
    quantity: [Layer(tuple(map(tuple, x["weights"])), tuple(x["biases"]), x["activation"]) for x in layers]
    for quantity, layers in json.loads(Path(__file__).with_suffix(".json").read_bytes()).items()
}


def _scaled(x: Value, factor: float, lowest: float) -> Value:
    return fixed(factor) * (x - fixed(lowest)) - fixed(1)


def _scaled_oil(t: Value, api: Value, gg: Value) -> list[Value]:
    return [_scaled(gg, 2.5707, 0.589), _scaled(api, 0.0453, 15.3), _scaled(t, 0.0091, 74)]


@correlation(
    source=_SADE_ANN_2018,
    evidence=Evidence.REPAIRED,
    fitted_on=_OILS,
    caution="Overfitted: about 91% off on other oils inside its range, and negative for one in ten.",
)
def pb_sade_ann(t: Value, api: Value, gg: Value, rs: Value = OMITTED) -> Value:
    """A neural network. Ignores RS."""
    return (network(_scaled_oil(t, api, gg), _LAYERS["pb"]) + fixed(1)) / 0.000286 + 126


@correlation(
    source=_SADE_ANN_2018,
    evidence=Evidence.REPAIRED,
    fitted_on=for_rs(_OILS),
    caution="Falls with pressure somewhere for two oils in three.",
)
def rs_sade_ann(t: Value, api: Value, gg: Value, p: Value) -> Value:
    """A neural network. Without a pressure: RS_SADE_ANN(T,API,GG,PB_SADE_ANN(T,API,GG))."""
    return (network([*_scaled_oil(t, api, gg), _scaled(p, 0.00029, 161.96)], _LAYERS["rs"]) + fixed(1)) / 0.000765 + 21
