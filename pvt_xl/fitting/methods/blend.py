"""A blend of published correlations, with a ridge correction in the logarithms of the inputs.

The ridge is a Bayesian prior: the correction is small until the samples show otherwise. Neither its strength nor the
blend is chosen. Each is averaged, weighted by its posterior probability, which on ten samples is more stable than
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
from pvt_xl.fitting.candidates import blend_members, is_defined_throughout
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
from pvt_xl.fitting.methods.scale import ranked, scale_each
from pvt_xl.fitting.robust import huber_weights
from pvt_xl.fitting.training import FittedEquation, Training, rounded

# The effect of one usual spread of an input, in units of the samples' scatter: the values tried, and their prior.
_EFFECTS = np.geomspace(0.03, 300, 21)
_PRIOR_EFFECT = 0.5
# Samples from one laboratory or one oil are not independent, so each counts for less than one.
_INDEPENDENCE = 0.7
# Blends are tried in quarters. Two more correlations may join the general-purpose ones, each at prior odds of e^-1.5.
_PARTS = 4
MAX_EXTRA_CORRELATIONS, EXTRA_LOG_PRIOR_PENALTY = 2, 1.5
_SMALLEST_SHARE = 0.05
_MAX_MEMBERS = 4  # with more, the longest formula for Rs would not fit in a cell


@dataclass(frozen=True, eq=False)
class Blend:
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

    def fitted(self, training: Training) -> FittedEquation:
        return FittedEquation(self.equation(training), f"{self.description()}.")


def _blends(members: Sequence[Correlation], shares: Floats, training: Training) -> Floats:
    """The excess over the floor for each row of shares: a geometric mean, or a plain one where it may be negative."""
    if not members:
        return np.ones((len(shares), len(training)))
    excess = np.array([training.published[x] for x in members]) - floor_of(training)
    with np.errstate(all="ignore"):
        return np.asarray(shares @ excess if has_floor(training) else np.exp(shares @ np.log(excess)))


def log_misfit(excess: Floats, training: Training) -> tuple[Floats, Floats]:
    """The log of the factor on `excess` that would fit each sample, and the sensitivity of the property to it."""
    wanted = training.measured - floor_of(training)
    usable = (wanted > 0) & (np.atleast_2d(excess) > 0).all(axis=0)
    sensitivity = np.where(usable, wanted / training.measured, 0)
    return np.log(np.where(usable, wanted, 1) / np.where(usable, excess, 1)), sensitivity / (sensitivity.mean() or 1)


def fit_blend(training: Training) -> Blend:
    panel = blend_members(training)
    return _fit(training, panel, _extra_correlations(training, panel))


def fit_power_law(training: Training) -> Blend:
    return _fit(training, [], [])


def _fit(training: Training, panel: Sequence[Correlation], extras: Sequence[Correlation]) -> Blend:
    members, names = [*panel, *extras], training.varying
    shares = _all_shares(len(members))
    prior = -EXTRA_LOG_PRIOR_PENALTY * np.count_nonzero(shares[:, len(panel) :], axis=1)
    # With no correlation to start from, the inputs have the whole property to explain.
    prior = prior[:, None] - 0.5 * np.log(_EFFECTS / (_PRIOR_EFFECT if members else 5 * _PRIOR_EFFECT)) ** 2
    design = log_inputs(training, names) / spreads(names)
    probability, *_ = _robust_ridge(design, _blends(members, shares, training), training, prior)
    kept = _main_shares(dict(zip(members, probability @ shares, strict=True)))
    blend = _blends(list(kept), np.array([list(kept.values())]), training)
    _, intercept, slopes = _robust_ridge(design, blend, training, prior[:1])
    return Blend(kept, names, intercept, slopes / spreads(names))


def _extra_correlations(training: Training, panel: Sequence[Correlation]) -> list[Correlation]:
    """The other correlations that fit these samples best. A regional one may be the best in its own region."""
    others = [x for x, values in training.published.items() if x not in panel and (values > 0).all()]
    best_first = (x.correlation for x in ranked(training, scale_each(training, others))) if others else ()
    return list(itertools.islice((x for x in best_first if is_defined_throughout(x, training)), MAX_EXTRA_CORRELATIONS))


@functools.cache
def _all_shares(members: int) -> Floats:
    choices = itertools.combinations_with_replacement(range(members), _PARTS)
    return np.array([np.bincount(x, minlength=members) for x in choices]) / _PARTS if members else np.zeros((1, 0))


def _main_shares(shares: Mapping[Correlation, float]) -> dict[Correlation, float]:
    """In whole percent, without the small ones, which would only lengthen the formula."""
    main = [x for x in sorted(shares, key=lambda x: -shares[x]) if shares[x] >= _SMALLEST_SHARE][:_MAX_MEMBERS]
    percent = [round(100 * shares[x] / sum(map(shares.__getitem__, main))) for x in main[1:]]
    return {x: share / 100 for x, share in zip(main, [100 - sum(percent), *percent], strict=False)}


def _robust_ridge(design: Floats, blends: Floats, training: Training, prior: Floats) -> tuple[Floats, float, Floats]:
    """The posterior of each row of `blends`, and the mean intercept and slopes. `prior` is by blend and effect."""
    targets, sensitivity = log_misfit(blends, training)
    weights = full_weights = training.sample_weights * sensitivity**2
    probability, intercept, slopes = np.ones(len(targets)) / len(targets), 0.0, np.zeros(design.shape[1])
    samples = float(training.sample_weights @ (sensitivity > 0))
    for _ in range(4 if sensitivity.any() else 0):
        probability, intercept, slopes = _averaged_ridge(design, targets, weights, samples, prior)
        weights = full_weights * huber_weights(sensitivity * (probability @ targets - intercept - design @ slopes))
    return probability, intercept, slopes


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
    probability = np.exp(posterior - posterior.max())
    probability /= probability.sum()
    slopes = right.T @ np.sum(probability @ (_EFFECTS[:, None] ** 2 * sizes / (1 + gain)) * along, axis=0)
    return probability.sum(axis=1), float(probability.sum(axis=1) @ levels - centre @ slopes), slopes
