"""Fit a model, and repeat the whole procedure without each fold to learn its error on samples that it has not seen."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask, evaluate
from pvt_xl.fitting.budget import Budget, Progress
from pvt_xl.fitting.methods import Method
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.fitting.suspects import Suspects, find_suspects
from pvt_xl.fitting.training import Draft, Indices, Search, Training, assign_folds, rounded

_FOLDS, _FOLDS_FOR_FEW, _FEW = 5, 10, 30


@dataclass(frozen=True, eq=False)
class Validated:
    draft: Draft
    suspects: Suspects
    folds: Indices | None
    held_out: Floats | None
    steps: int
    interrupted: bool


def cross_validate(
    training: Training, method: Method, seed: int, budget: Budget, progress: Progress | None, *, measure: bool
) -> Validated:
    """Everything that looks at the measurements, from setting rows aside to picking a correlation, is done in each
    fold afresh. The model itself is the same with or without `measure`.
    """
    count = _FOLDS_FOR_FEW if len(training) < _FEW and not method.open_ended else _FOLDS
    for_model, for_split, *for_folds = np.random.default_rng(seed).spawn(count + 2)
    folds = assign_folds(training.groups, count, for_split) if measure else None
    withheld = [] if folds is None else [folds == fold for fold in range(folds.max() + 1)]
    if withheld and (left := min(int((~rows).sum()) for rows in withheld)) < method.fewest_samples / 2:
        raise InputError(
            f"holding out the largest group leaves {left} of {len(training)} samples, too few for {method.name}; "
            "use --group with a column that parts them more evenly, or the method auto"
        )
    suspects = find_suspects(training, for_model)
    searches = [_search(method, training, suspects, for_model)]
    for rows, random in zip(withheld, for_folds, strict=False):
        seen = training.take(~rows)
        searches.append(_search(method, seen, find_suspects(seen, random), random))
    outcome = budget.run(searches, progress)
    held_out = np.full(len(training), np.nan)
    for rows, draft in zip(withheld, outcome.drafts[1:], strict=True):
        predicted = evaluate(draft.equation, training.take(rows).inputs)
        held_out[rows] = np.where(predicted > 0, predicted, np.nan)
    draft = outcome.drafts[0]
    return Validated(draft, suspects, folds, held_out if measure else None, outcome.steps, outcome.interrupted)


def _search(method: Method, training: Training, suspects: Suspects, random: np.random.Generator) -> Search:
    return method.search(training.take(~suspects.rows).thinned(random), random)


def interval_factors(measured: Floats, held_out: Floats, suspect: Mask) -> tuple[float, float] | None:
    """A conformal interval: a new sample's misfit is as likely to take any rank among the held-out ones.

    Suspect and failed rows count as misses, but never set the width.
    """
    misfit = np.abs(np.log(measured / held_out))
    sound = np.sort(misfit[np.isfinite(misfit) & ~suspect])
    if not sound.size:
        return None
    rank = INTERVAL_PERCENT / 100 * (len(measured) + 1)
    width = min(float(np.interp(rank, np.arange(1, len(sound) + 1), sound)), 100)
    return rounded(math.exp(-width), 4), rounded(math.exp(width), 4)
