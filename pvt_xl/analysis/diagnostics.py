"""Which samples are unusual, and which inputs matter: the Williams plot, the 3-sigma rule and relevancy factors."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.analysis.statistics import pearson, varies
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask

RESIDUAL_LIMIT = 3.0
SIGMA_LIMIT = 3.0


@dataclass(frozen=True, eq=False)
class WilliamsPlot:
    """One entry per sample, NaN for those that are incomplete."""

    leverage: Floats
    leverage_limit: float
    residual: Floats

    @property
    def high_leverage(self) -> Mask:
        return self.leverage > self.leverage_limit

    @property
    def large_residual(self) -> Mask:
        return np.abs(self.residual) > RESIDUAL_LIMIT


def williams_plot(
    inputs: Sequence[Floats], measured: Floats | None = None, predicted: Floats | None = None
) -> WilliamsPlot:
    """The hat matrix's diagonal h, with an intercept, and the residuals (m - p)/sqrt(MSE*(1 - h)).

    It covers the rows where everything given is a number. An input that is constant there, or a linear
    combination of the others, is dropped and does not count towards k in the limit 3*(k + 1)/n.
    """
    error = None if measured is None or predicted is None else measured - predicted
    complete = np.isfinite(np.column_stack([*inputs, *([] if error is None else [error])])).all(axis=1)
    columns = [x[complete] for x in inputs if varies(x[complete])]
    n = int(complete.sum())
    if n < len(columns) + 2:
        raise InputError(
            f"leverage needs at least {len(columns) + 2} complete samples and there are {n}", "add samples"
        )
    scaled = [x / np.abs(x).max() for x in columns]
    design = np.column_stack([np.ones(n), *((x - x.mean()) / x.std() for x in scaled)])
    basis, sizes, _ = np.linalg.svd(design, full_matrices=False)
    basis = basis[:, sizes > 1e-7 * sizes[0]]
    leverage, residual = np.full((2, len(complete)), np.nan)
    leverage[complete] = np.sum(basis**2, axis=1)
    if error is not None:
        with np.errstate(all="ignore"):
            variance = np.mean(error[complete] ** 2) * (1 - leverage)
            residual = np.where((leverage < 1 - 1e-9) & (variance > 0), error / np.sqrt(variance), np.nan)
    return WilliamsPlot(leverage, 3 * basis.shape[1] / n, residual)


def beyond_three_sigma(values: Floats) -> Mask:
    """More than three sample standard deviations from the mean."""
    known = values[np.isfinite(values)]
    if not varies(known):
        return np.zeros(len(values), dtype=bool)
    with np.errstate(all="ignore"):
        return np.asarray(np.abs(values - known.mean()) > SIGMA_LIMIT * known.std(ddof=1))


def relevancy(inputs: Mapping[str, Floats], results: Floats) -> dict[str, float]:
    """The Pearson coefficient of each input with the results; NaN for a constant input."""
    return {name: pearson(values, results) for name, values in inputs.items()}


def combined_relevancy(factors: Mapping[str, float]) -> float:
    """cCC: the mean size of the factors that are defined."""
    sizes = [abs(factor) for factor in factors.values() if not math.isnan(factor)]
    return sum(sizes) / len(sizes) if sizes else math.nan
