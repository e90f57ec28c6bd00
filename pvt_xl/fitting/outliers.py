"""Find the outliers that a fit leaves out."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.features import log_inputs, spreads
from pvt_xl.fitting.methods.blend import fit_blend
from pvt_xl.fitting.robust import robust_sigma
from pvt_xl.fitting.training import Training

_MIN_SAMPLES = 4
_MAX_FRACTION = 0.25
# Limits in robust standard deviations: of the misfit of an ordinary row, of a flagged row, and of an input.
_OUTLIER_Z, _FLAGGED_Z, _INPUT_Z = 4.5, 2.5, 5.0
# A few rows may agree closely by chance, so the property's usual scatter counts as this many more rows.
PRIOR_SAMPLE_SIZE = 6


@dataclass(frozen=True, eq=False)
class Outliers:
    """One entry for each sample."""

    rows: Mask
    expected: Floats
    """From the trusted rows; NaN where there is no prediction."""
    outlying_input: list[str]
    """The name of an input that is far from the other rows', or empty text."""


def find_outliers(training: Training, random: np.random.Generator) -> Outliers:
    """A wrong input has high leverage on a fit, so the first pass compares with the published correlations."""
    count = len(training)
    if count < _MIN_SAMPLES:
        return Outliers(np.zeros(count, dtype=bool), np.full(count, np.nan), [""] * count)
    outlying_input = _outlying_inputs(training)
    odd = np.array([bool(name) for name in outlying_input])

    consensus = _consensus(training)
    misfit = _misfit(training, consensus)
    outlier_score = misfit / (_FLAGGED_Z * _scatter(training, misfit)) + odd + training.flagged
    trusted = ~_worst(outlier_score, 1.5 * _MAX_FRACTION)

    expected = fit_blend(training.take(trusted).subsampled(random)).predict(training)
    expected = np.where(expected > 0, expected, consensus)
    misfit = _misfit(training, expected)
    limit = np.where(odd | training.flagged, _FLAGGED_Z, _OUTLIER_Z) * _scatter(training, misfit)
    return Outliers(_worst(misfit / limit + (odd & training.flagged), _MAX_FRACTION), expected, outlying_input)


def _scatter(training: Training, misfit: Floats) -> float:
    """The standard deviation of the misfit. It has a floor, so that a row a few percent off is never an outlier."""
    count, usual = len(training), PROPERTIES[training.quantity].scatter
    seen = float(robust_sigma(misfit)) * (1 + 4 / count)  # a fit to few rows understates their scatter
    return max(math.sqrt((count * seen**2 + PRIOR_SAMPLE_SIZE * usual**2) / (count + PRIOR_SAMPLE_SIZE)), 0.4 * usual)


def _consensus(training: Training) -> Floats:
    """The median of the published correlations, scaled to the samples."""
    if not training.published:
        return np.full(len(training), np.median(training.measured))
    values = np.sort(list(training.published.values()), axis=0)  # NaN sorts last
    middle = values[np.count_nonzero(values > 0, axis=0) // 2 % len(values), np.arange(len(training))]
    ratios = (training.measured / middle)[middle > 0]
    return np.asarray(middle * (np.median(ratios) if ratios.size else 1))


def _misfit(training: Training, expected: Floats) -> Floats:
    return np.nan_to_num(np.abs(np.log(training.measured / expected)), nan=10, posinf=10)


def _worst(outlier_score: Floats, share: float) -> Mask:
    """The rows whose score reaches 1, but no more than this share of the rows."""
    worst = np.zeros(len(outlier_score), dtype=bool)
    worst[np.argsort(-outlier_score, kind="stable")[: int(share * len(outlier_score))]] = True
    return worst & (outlier_score >= 1)


def _outlying_inputs(training: Training) -> list[str]:
    if not (names := training.varying):
        return [""] * len(training)
    logs = log_inputs(training, names)
    offsets = logs - np.median(logs, axis=0)
    distance = np.abs(offsets) / np.maximum(robust_sigma(offsets.T), 0.5 * spreads(names))
    return [names[row.argmax()] if row.max() > _INPUT_Z else "" for row in distance]
