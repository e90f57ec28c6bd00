"""Outliers: measurements that are far from every correlation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pvt_xl.analysis.screening.misfit import comparisons
from pvt_xl.analysis.screening.pressure_steps import liberation_steps
from pvt_xl.core.evaluation import Mask
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue
from pvt_xl.lab.samples import Flag, Samples

# In standard deviations of real oils about the usual correlations.
_OUTLIER_Z = 3.0
_NEAR_Z = 1.5
_FAR_FROM_MOST_Z = 4.5


def outlying_measurements(samples: Samples, rows: Mask) -> Iterator[Flag]:
    """The outliers among `rows`. One of many correlations is often near by chance, so far from most counts too."""
    for whole in comparisons(samples.columns, liberation_steps(samples)):
        places = np.flatnonzero(rows & (np.abs(whole.z_score) > _OUTLIER_Z))
        if not len(places):
            continue
        inputs = {key: values[places] for key, values in whole.inputs.items()}
        sigma = whole.sigma[places]
        comparison = replace(whole, measured=whole.measured[places], expected=whole.expected[places], sigma=sigma)
        predictions = [x.evaluate(inputs) for x in catalogue(comparison.quantity) if x.recommended and not x.extra]
        nearest = np.fmin.reduce(np.abs([comparison.z_score_against(predicted) for predicted in predictions]), axis=0)
        for index in np.flatnonzero((nearest > _NEAR_Z) | (np.abs(comparison.z_score) > _FAR_FROM_MOST_Z)).tolist():
            place, measured = places[index], comparison.measured[index]
            sources = (x.column for x in PROPERTIES[comparison.quantity].sources[comparison.quantity])
            keys = (comparison.quantity, *sources, "p")
            key = next(x for x in keys if samples.column(x)[place] == measured)
            symbol, unit = QUANTITIES[key].symbol, samples.unit(key)
            who = "no correlation comes" if nearest[index] > _NEAR_Z else "few correlations come"
            reason = (
                f"{symbol} is {unit.text(measured)}, and {who} near it: "
                f"the usual ones give about {unit.text(comparison.expected[index], 3)}; "
                "it or an input may be mistyped, or the oil is very unusual"
            )
            yield Flag(int(samples.rows[place]), key, reason, f"{symbol} is far from the correlations")
