"""A blend of published correlations, with a ridge correction in the logarithms of the inputs.

The ridge is a Bayesian prior: the correction is small until the samples show otherwise. Neither its strength nor the
blend is chosen. Each is averaged, counting by how probable it makes the samples, which on ten samples is steadier than
any choice by cross-validation.
"""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.expression import Expr, as_expr, fixed
from pvt_xl.fitting.features import (
    excess_times,
    floor_of,
    floor_term,
    has_floor,
    log_inputs,
    shifted,
    spreads,
    weighted_sum,
)
from pvt_xl.fitting.panel import dependable, panel_of
from pvt_xl.fitting.robust import huber_weights
from pvt_xl.fitting.scale import ranked, scale_each
from pvt_xl.fitting.training import Draft, Training, rounded

# The effect of one usual spread of an input, in units of the samples' scatter: the values tried, and their prior.
_EFFECTS = np.geomspace(0.03, 300, 21)
_USUAL_EFFECT = 0.5
# Samples from one laboratory or one oil are not independent, so each counts for less than one.
_INDEPENDENCE = 0.7
# Blends are tried in quarters. Two correlations from outside the panel may join, each against odds of e^1.5.
_PARTS = 4
_GUESTS, _GUEST_DOUBT = 2, 1.5
_SMALLEST_SHARE = 0.05
_MOST_MEMBERS = 4  # with more, the longest formula for Rs would not fit in a cell


@dataclass(frozen=True, eq=False)
class Corrected:
    """The blend, times ``exp(intercept)`` and a power of each input. The shares add up to 1, or there are none."""

    shares: Mapping[Correlation, float]
    names: Sequence[str]
    intercept: float
    exponents: Floats

    def excess(self, training: Training) -> Floats:
        [blend] = _blends(list(self.shares), np.array([list(self.shares.values())]), training)
        with np.errstate(all="ignore"):
            return np.asarray(blend * np.exp(self.intercept + log_inputs(training, self.names) @ self.exponents))

    def predict(self, training: Training) -> Floats:
        return floor_of(training) + self.excess(training)

    def equation(self, training: Training, further: Expr | None = None) -> Expr:
        """`further` is one more factor of the correction."""
        centres = np.array([rounded(x, 3) for x in np.exp(log_inputs(training, self.names).mean(axis=0))])
        factor = as_expr(rounded(np.exp(self.intercept + np.log(centres) @ self.exponents)))
        for name, centre, exponent in zip(self.names, centres, self.exponents.round(5), strict=True):
            if exponent:
                factor = factor * (shifted(name) / fixed(centre)) ** float(exponent)
        factor = factor if further is None else factor * further
        members = {x.of(): share for x, share in self.shares.items()}
        if not members:
            return floor_term(training) + factor if has_floor(training) else factor
        if len(members) == 1:
            return excess_times(factor, next(iter(members)), training)
        if has_floor(training):
            return excess_times(factor, weighted_sum(0, members), training)
        return functools.reduce(operator.mul, (x**share for x, share in members.items()), factor)

    def description(self) -> str:
        inputs = ", ".join(self.names).upper()
        if not self.shares:
            return f"A power law in {inputs}" if inputs else "A constant"
        parts = ", ".join(f"{x.name} {share:.0%}" for x, share in self.shares.items())
        base = f"A blend of {parts}" if len(self.shares) > 1 else next(iter(self.shares)).name
        return f"{base}, times {f'a power law in {inputs}' if inputs else 'a constant'}"

    def draft(self, training: Training) -> Draft:
        return Draft(self.equation(training), f"{self.description()}.")


def _blends(members: Sequence[Correlation], shares: Floats, training: Training) -> Floats:
    """The excess over the floor for each row of shares: a geometric mean, or a plain one where it may be negative."""
    if not members:
        return np.ones((len(shares), len(training)))
    excess = np.array([training.published[x] for x in members]) - floor_of(training)
    with np.errstate(all="ignore"):
        return np.asarray(shares @ excess if has_floor(training) else np.exp(shares @ np.log(excess)))


def log_misfit(excess: Floats, training: Training) -> tuple[Floats, Floats]:
    """The log of the factor on `excess` that each sample asks for, and the part of it that reaches the property."""
    wanted = training.measured - floor_of(training)
    telling = (wanted > 0) & (np.atleast_2d(excess) > 0).all(axis=0)
    reach = np.where(telling, wanted / training.measured, 0)
    return np.log(np.where(telling, wanted, 1) / np.where(telling, excess, 1)), reach / (reach.mean() or 1)


def fit_correction(training: Training) -> Corrected:
    panel = panel_of(training)
    return _fit(training, panel, _guests(training, panel))


def fit_power_law(training: Training) -> Corrected:
    return _fit(training, [], [])


def _fit(training: Training, panel: Sequence[Correlation], guests: Sequence[Correlation]) -> Corrected:
    members, names = [*panel, *guests], training.varying
    shares = _all_shares(len(members))
    prior = -_GUEST_DOUBT * np.count_nonzero(shares[:, len(panel) :], axis=1)
    # With no correlation to start from, the inputs have the whole property to explain.
    prior = prior[:, None] - 0.5 * np.log(_EFFECTS / (_USUAL_EFFECT if members else 5 * _USUAL_EFFECT)) ** 2
    design = log_inputs(training, names) / spreads(names)
    belief, *_ = _robust_ridge(design, _blends(members, shares, training), training, prior)
    kept = _main_shares(dict(zip(members, belief @ shares, strict=True)))
    blend = _blends(list(kept), np.array([list(kept.values())]), training)
    _, intercept, slopes = _robust_ridge(design, blend, training, prior[:1])
    return Corrected(kept, names, intercept, slopes / spreads(names))


def _guests(training: Training, panel: Sequence[Correlation]) -> list[Correlation]:
    """The other correlations that fit these samples best. A regional one may beat the whole panel at home."""
    others = [x for x, values in training.published.items() if x not in panel and (values > 0).all()]
    best_first = (x.correlation for x in ranked(training, scale_each(training, others))) if others else ()
    return list(itertools.islice((x for x in best_first if dependable(x, training)), _GUESTS))


@functools.cache
def _all_shares(members: int) -> Floats:
    choices = itertools.combinations_with_replacement(range(members), _PARTS)
    return np.array([np.bincount(x, minlength=members) for x in choices]) / _PARTS if members else np.zeros((1, 0))


def _main_shares(shares: Mapping[Correlation, float]) -> dict[Correlation, float]:
    """In whole percent, without the small ones, which would only lengthen the formula."""
    main = [x for x in sorted(shares, key=lambda x: -shares[x]) if shares[x] >= _SMALLEST_SHARE][:_MOST_MEMBERS]
    percent = [round(100 * shares[x] / sum(map(shares.__getitem__, main))) for x in main[1:]]
    return {x: share / 100 for x, share in zip(main, [100 - sum(percent), *percent], strict=False)}


def _robust_ridge(design: Floats, blends: Floats, training: Training, prior: Floats) -> tuple[Floats, float, Floats]:
    """The belief in each row of `blends`, and the mean intercept and slopes. `prior` is by blend and effect."""
    targets, reach = log_misfit(blends, training)
    weights = full_weights = training.importance * reach**2
    belief, intercept, slopes = np.ones(len(targets)) / len(targets), 0.0, np.zeros(design.shape[1])
    samples = float(training.importance @ (reach > 0))
    for _ in range(4 if reach.any() else 0):
        belief, intercept, slopes = _averaged_ridge(design, targets, weights, samples, prior)
        weights = full_weights * huber_weights(reach * (belief @ targets - intercept - design @ slopes))
    return belief, intercept, slopes


def _averaged_ridge(
    design: Floats, targets: Floats, weights: Floats, samples: float, prior: Floats
) -> tuple[Floats, float, Floats]:
    centre, levels, root = weights @ design / weights.sum(), targets @ weights / weights.sum(), np.sqrt(weights)
    centred = root * (targets - levels[:, None])
    left, sizes, right = np.linalg.svd(root[:, None] * (design - centre), full_matrices=False)
    along, gain = centred @ left, (_EFFECTS[:, None] * sizes) ** 2
    unexplained = np.maximum(np.sum(centred**2, axis=1)[:, None] - along**2 @ (gain / (1 + gain)).T, 1e-20)
    evidence = -0.5 * (np.log1p(gain).sum(axis=1) + (samples - 1) * np.log(unexplained))
    posterior = _INDEPENDENCE * evidence + prior
    belief = np.exp(posterior - posterior.max())
    belief /= belief.sum()
    slopes = right.T @ np.sum(belief @ (_EFFECTS[:, None] ** 2 * sizes / (1 + gain)) * along, axis=0)
    return belief.sum(axis=1), float(belief.sum(axis=1) @ levels - centre @ slopes), slopes
