"""Fit a model, and repeat the whole procedure without each fold to learn its error on samples that it has not seen."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask, evaluate
from pvt_xl.core.messages import Option
from pvt_xl.fitting.budget import Budget, Progress
from pvt_xl.fitting.methods import Method
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.fitting.outliers import Outliers, find_outliers
from pvt_xl.fitting.training import FittedEquation, Indices, Search, Training, assign_folds, rounded

_FOLDS, _FOLDS_FOR_FEW, _FEW = 5, 10, 30


@dataclass(frozen=True, eq=False)
class Validated:
    fitted: FittedEquation
    outliers: Outliers
    folds: Indices | None
    held_out: Floats | None
    steps: int
    interrupted: bool


def cross_validate(
    training: Training, method: Method, seed: int, budget: Budget, progress: Progress | None, *, measure: bool
) -> Validated:
    """Everything that looks at the measurements, from finding outliers to choosing a correlation, is repeated in
    each fold. The model itself is the same with or without `measure`.
    """
    count = _FOLDS_FOR_FEW if len(training) < _FEW and not method.open_ended else _FOLDS
    for_model, for_split, *for_folds = np.random.default_rng(seed).spawn(count + 2)
    folds = assign_folds(training.groups, count, for_split) if measure else None
    held_out_rows = [] if folds is None else [folds == fold for fold in range(folds.max() + 1)]
    if held_out_rows and (left := min(int((~rows).sum()) for rows in held_out_rows)) < method.min_samples / 2:
        raise InputError(
            f"holding out the largest group leaves {left} of {len(training)} samples, too few for {method.name}",
            ("give ", Option("group"), " a column with groups of more equal size, or use the method auto"),
        )
    outliers = find_outliers(training, for_model)
    searches = [_search(method, training, outliers, for_model)]
    for rows, random in zip(held_out_rows, for_folds, strict=False):
        seen = training.take(~rows)
        searches.append(_search(method, seen, find_outliers(seen, random), random))
    outcome = budget.run(searches, progress)
    held_out = np.full(len(training), np.nan)
    for rows, fitted in zip(held_out_rows, outcome.equations[1:], strict=True):
        predicted = evaluate(fitted.equation, training.take(rows).inputs)
        held_out[rows] = np.where(predicted > 0, predicted, np.nan)
    fitted = outcome.equations[0]
    return Validated(fitted, outliers, folds, held_out if measure else None, outcome.steps, outcome.interrupted)


def _search(method: Method, training: Training, outliers: Outliers, random: np.random.Generator) -> Search:
    return method.search(training.take(~outliers.rows).subsampled(random), random)


def interval_factors(measured: Floats, held_out: Floats, is_outlier: Mask) -> tuple[float, float] | None:
    """A conformal interval: a new sample's misfit is as likely to take any rank among the held-out ones.

    Outliers and failed rows count as misses, but never set the width.
    """
    misfit = np.abs(np.log(measured / held_out))
    usable = np.sort(misfit[np.isfinite(misfit) & ~is_outlier])
    if not usable.size:
        return None
    rank = INTERVAL_PERCENT / 100 * (len(measured) + 1)
    width = min(float(np.interp(rank, np.arange(1, len(usable) + 1), usable)), 100)
    return rounded(math.exp(-width), 4), rounded(math.exp(width), 4)
