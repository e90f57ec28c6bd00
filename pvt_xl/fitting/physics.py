"""Warnings about unphysical trends of a model, inside the range of its samples."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES, RISES

_STEP = 0.05
_NOTICEABLE_CHANGE = 1e-4
_NOTICEABLE_SHARE = 0.05
_BO_TOLERANCE = 0.03
STOCK_TANK_OIL = {"t": 60.0, "api": 35.0, "gg": 0.8, "rs": 0.0}


def stock_tank_bo(correlation: Correlation) -> float:
    return float(correlation.evaluate(STOCK_TANK_OIL))


@cache
def tends_to_one(published: Correlation) -> bool:
    return abs(stock_tank_bo(published) - 1) <= _BO_TOLERANCE


def physics_warnings(model: Correlation, inputs: Mapping[str, Floats]) -> Iterator[str]:
    """`inputs` are the samples'. From each, one input at a time takes a small step towards the middle of its range."""
    result, here = model.quantity.upper(), model.evaluate(inputs)
    for name, trend in PROPERTIES[model.quantity].trends.items():
        if name not in model.used or not (width := np.ptp(inputs[name])):
            continue
        step = np.where(inputs[name] < inputs[name].min() + width / 2, _STEP, -_STEP) * width
        with np.errstate(all="ignore"):
            change = np.sign(step) * (model.evaluate({**inputs, name: inputs[name] + step}) / here - 1)
        if (wrong := int(np.sum(change * trend < -_NOTICEABLE_CHANGE))) > _NOTICEABLE_SHARE * len(here):
            yield (
                f"Unphysical: {result} {'falls' if trend == RISES else 'rises'} as {name.upper()} rises, at "
                f"{wrong} of {len(here)} samples. Do not use this model to study a change in {name.upper()}."
            )
    if model.quantity == "bo" and not model.extra and not abs((bo := stock_tank_bo(model)) - 1) <= _BO_TOLERANCE:
        value = "undefined" if np.isnan(bo) else f"{bo:.3g}"
        yield (
            f"Unphysical: BO is {value} for dead oil at 60 degF, where it should be 1. "
            "Do not use this model at a lower RS than its samples have."
        )
