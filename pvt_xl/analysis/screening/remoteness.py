"""Measurements that no correlation comes near."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pvt_xl.analysis.screening.misfit import checks
from pvt_xl.analysis.screening.pressure_steps import liberation_steps
from pvt_xl.analysis.screening.values import amount
from pvt_xl.core.evaluation import Mask
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue
from pvt_xl.lab.samples import Flag, Samples

# In standard deviations of real oils about the usual correlations.
_SUSPECT = 3.0
_NEAR = 1.5
_FAR_FROM_MOST = 4.5


def remote_measurements(samples: Samples, rows: Mask) -> Iterator[Flag]:
    """Among `rows`. With dozens of correlations one is often near by luck, so far from most of them counts too."""
    for whole in checks(samples.columns, liberation_steps(samples)):
        places = np.flatnonzero(rows & (np.abs(whole.surprise) > _SUSPECT))
        if not len(places):
            continue
        inputs = {key: values[places] for key, values in whole.inputs.items()}
        spread = whole.spread[places]
        check = replace(whole, measured=whole.measured[places], expected=whole.expected[places], spread=spread)
        rivals = [x.evaluate(inputs) for x in catalogue(check.quantity) if x.recommended and not x.extra]
        nearest = np.fmin.reduce(np.abs([check.distance(predicted) for predicted in rivals]), axis=0)
        for index in np.flatnonzero((nearest > _NEAR) | (np.abs(check.surprise) > _FAR_FROM_MOST)).tolist():
            place, measured = places[index], check.measured[index]
            keys = {"pb": ("pb", "p"), "muob": ("muob", "muo")}.get(check.quantity, (check.quantity,))
            key = next(x for x in keys if samples.column(x)[place] == measured)
            symbol, unit = QUANTITIES[key].symbol, samples.unit(key)
            who = "no correlation comes" if nearest[index] > _NEAR else "few correlations come"
            expected = unit.to_field(float(f"{unit.from_field(check.expected[index]):.3g}"))
            reason = (
                f"{symbol} is {amount(key, measured, unit)}, and {who} near it: the usual ones give about "
                f"{amount(key, expected, unit)}; it or an input may be mistyped, or the oil is very unusual"
            )
            yield Flag(int(samples.rows[place]), key, reason, f"{symbol} is far from the correlations")
