"""Rows that are so far from what the others imply that a fit is better off without them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.fitting.correction import fit_correction
from pvt_xl.fitting.features import log_inputs, spreads
from pvt_xl.fitting.robust import robust_sigma
from pvt_xl.fitting.training import Training

_FEWEST = 4
_LARGEST_SHARE = 0.25
# In robust deviations: of the misfit of an ordinary row, of one that is already in doubt, and of an input.
_FAR, _FAR_IF_DOUBTED, _ODD_INPUT = 4.5, 2.5, 5.0
# How far sound samples usually scatter about a tuned correlation, in the logarithm. A few rows may agree more closely
# by chance, so this counts as so many rows beside them.
_USUAL_SCATTER = {"pb": 0.15, "rs": 0.15, "bo": 0.025, "rho": 0.025, "muod": 0.4, "muob": 0.2, "muo": 0.08, "co": 0.2}
_WORTH_IN_ROWS = 6


@dataclass(frozen=True, eq=False)
class Suspects:
    """One entry for each sample."""

    rows: Mask
    expected: Floats
    """From the trusted rows; NaN where there is no telling."""
    odd_input: list[str]
    """The name of an input that is far from the other rows', or empty text."""


def find_suspects(training: Training, random: np.random.Generator) -> Suspects:
    """A wrong input has the leverage to bend a fit towards itself, so the published correlations judge first."""
    count = len(training)
    if count < _FEWEST:
        return Suspects(np.zeros(count, dtype=bool), np.full(count, np.nan), [""] * count)
    odd_input = _odd_inputs(training)
    odd = np.array([bool(name) for name in odd_input])

    consensus = _consensus(training)
    misfit = _misfit(training, consensus)
    doubt = misfit / (_FAR_IF_DOUBTED * _scatter(training, misfit)) + odd + training.flagged
    trusted = ~_worst(doubt, 1.5 * _LARGEST_SHARE)

    expected = fit_correction(training.take(trusted).thinned(random)).predict(training)
    expected = np.where(expected > 0, expected, consensus)
    misfit = _misfit(training, expected)
    limit = np.where(odd | training.flagged, _FAR_IF_DOUBTED, _FAR) * _scatter(training, misfit)
    return Suspects(_worst(misfit / limit + (odd & training.flagged), _LARGEST_SHARE), expected, odd_input)


def _scatter(training: Training, misfit: Floats) -> float:
    """Never far below the usual: however well the others agree, a row that is a few percent off is not at fault."""
    count, usual = len(training), _USUAL_SCATTER[training.quantity]
    seen = float(robust_sigma(misfit)) * (1 + 4 / count)  # a fit to few rows flatters them
    return max(math.sqrt((count * seen**2 + _WORTH_IN_ROWS * usual**2) / (count + _WORTH_IN_ROWS)), 0.4 * usual)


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


def _worst(doubt: Floats, share: float) -> Mask:
    """Those whose doubt reaches 1, but no more than this share of the rows."""
    worst = np.zeros(len(doubt), dtype=bool)
    worst[np.argsort(-doubt, kind="stable")[: int(share * len(doubt))]] = True
    return worst & (doubt >= 1)


def _odd_inputs(training: Training) -> list[str]:
    if not (names := training.varying):
        return [""] * len(training)
    logs = log_inputs(training, names)
    offsets = logs - np.median(logs, axis=0)
    distance = np.abs(offsets) / np.maximum(robust_sigma(offsets.T), 0.5 * spreads(names))
    return [names[row.argmax()] if row.max() > _ODD_INPUT else "" for row in distance]
