"""How unlike a real oil each row is: a sum of squared z-scores, of its values alone and against correlations.

The standard deviations and the usual ranges are round figures, chosen so that published data sets raise few findings.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.cases import columns_for
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import find
from pvt_xl.lab.samples import Samples

IMPLAUSIBLE = 50.0
"""The misfit of a value that no real fluid has, and the most that any one term adds."""

_LOW_PRESSURE_PSI = 60.0
"""Added to both pressures before they are compared, as every correlation is far off in ratio near 1 atm."""
_USUAL = {"api": (8, 58), "gg": (0.55, 2), "rs": (8, 3000), "rsb": (8, 3000), "pb": (60, 6500), "p": (14, 12_000)}


@dataclass(frozen=True, eq=False)
class Comparison:
    """One property in every row. The z-score is NaN where the row does not allow it."""

    quantity: str
    inputs: Mapping[str, Floats]
    measured: Floats
    expected: Floats
    sigma: Floats

    def z_score_against(self, predicted: Floats) -> Floats:
        shift = _LOW_PRESSURE_PSI if self.quantity == "pb" else 0
        with np.errstate(all="ignore"):
            return np.asarray(np.log((self.measured + shift) / (predicted + shift)) / self.sigma)

    @property
    def z_score(self) -> Floats:
        return self.z_score_against(self.expected)


def _sigma(quantity: str, inputs: Mapping[str, Floats], expected: Floats) -> Floats | float:
    """The property's usual scatter, widened where its correlations are known to be worse."""
    usual = PROPERTIES[quantity].screening_scatter
    if quantity == "pb":
        return np.asarray(usual + 0.2 * np.clip(inputs["gg"] - 1, 0, 2) + 0.15 * (expected < 400))
    if quantity == "bo":
        return usual + 0.04 * np.clip(expected - 1, 0, 1.5)
    if quantity == "muod":
        return np.asarray(usual + 0.2 * np.clip(np.log(expected), 0, 6) + 0.4 * (inputs["t"] < 80))
    return usual


def comparisons(columns: Mapping[str, Floats], depleted: Mask | bool = False) -> Iterator[Comparison]:
    """`depleted` are rows known to be steps of a liberation, though the data give no bubble point above them."""
    samples = Samples.from_columns(columns)
    for quantity, panel in ((x.key, x.screening) for x in PROPERTIES.values() if x.screening):
        inputs = columns_for(samples, quantity)
        measured = inputs.pop(quantity)
        # Below Pb the oil is saturated at P, but it is no longer the oil that the correlations were fitted to.
        below = np.isnan(measured) & (quantity == "pb")
        measured = np.where(below, inputs["p"], measured)
        if np.isnan(measured).all():
            continue
        predictions = np.sort([find(name).evaluate(inputs) for name in panel], axis=0)
        middle = predictions[len(panel) // 2]
        expected = np.where(np.isnan(middle), predictions[0], middle)
        with np.errstate(all="ignore"):
            sigma = _sigma(quantity, inputs, expected) * np.where((below | depleted) & (quantity == "pb"), 2, 1)
        yield Comparison(quantity, inputs, measured, expected, sigma)


def _value_misfit(key: str, columns: Mapping[str, Floats]) -> Floats:
    values = columns[key]
    beyond: Floats = np.zeros(len(values))
    if key == "t":
        # Oil that is saturated at a high pressure lies deep, where it is warm.
        pressure = np.minimum(columns.get("pb", columns.get("p", np.nan)), 4000)
        beyond = np.fmax((values - 290) / 25, (65 + 0.02 * pressure - values) / 25)
    elif key in _USUAL:
        low, high = _USUAL[key]
        beyond = np.where(values > 0, np.fmax(np.log(low / values), np.log(values / high)) / 0.4, 0)
    return np.where(
        QUANTITIES[key].is_plausible(values) | np.isnan(values), np.fmin(np.fmax(beyond, 0) ** 2, 12), IMPLAUSIBLE
    )


def misfit(columns: Mapping[str, Floats]) -> Floats:
    """About 2 for an ordinary oil, and rarely above 15."""
    with np.errstate(all="ignore"):
        terms = [_value_misfit(key, columns) for key in columns]
        terms += [np.nan_to_num(np.minimum(comparison.z_score**2, IMPLAUSIBLE)) for comparison in comparisons(columns)]
    return np.asarray(np.sum(terms, axis=0))
