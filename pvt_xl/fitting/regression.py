"""Multiple linear and log-linear regression with interaction terms, as Burgan used.

Where he tried terms by hand, they are added one at a time for as long as they help on withheld samples.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.evaluation import Mask, evaluate
from pvt_xl.core.expression import Expr, exp, fixed, ln, symbol
from pvt_xl.fitting.features import log_inputs, shifted, weighted_sum
from pvt_xl.fitting.robust import robust_solution, weighted_solution
from pvt_xl.fitting.training import Draft, Search, Training, rounded, score

_FOLDS = 5
_SAMPLES_PER_TERM, _MOST_TERMS = 5, 14
# A term must remove this part of the error; and the linear form this part, as it can turn negative.
_WORTHWHILE, _LINEAR_HANDICAP = 0.01, 0.05


@dataclass(frozen=True, eq=False)
class _Regression:
    error: float
    draft: Draft


def search(training: Training, random: np.random.Generator) -> Search:
    withheld, names = training.validation_sets(_FOLDS, random), training.varying
    centres = np.exp(log_inputs(training, names).mean(axis=0))
    logs = [ln(shifted(name) / fixed(rounded(centre, 3))) for name, centre in zip(names, centres, strict=True)]
    log_linear = _stepwise(training, logs, _products(logs), withheld, in_logs=True)
    yield lambda: log_linear.draft
    plain = [symbol(name) for name in names]
    ratio = [symbol("api") / symbol("gg")] if {"api", "gg"} <= set(names) else []
    offsets = [symbol(name) - fixed(rounded(training.inputs[name].mean(), 3)) for name in names]
    linear = _stepwise(training, plain, [*logs, *ratio, *_products(offsets)], withheld, in_logs=False)
    best = linear if linear.error < (1 - _LINEAR_HANDICAP) * log_linear.error else log_linear
    yield lambda: best.draft


def _products(terms: Sequence[Expr]) -> list[Expr]:
    return [a**2 if a is b else a * b for a, b in itertools.combinations_with_replacement(terms, 2)]


def _stepwise(
    training: Training, main: Sequence[Expr], further: Sequence[Expr], withheld: Sequence[Mask], *, in_logs: bool
) -> _Regression:
    terms, measured = [*main, *further], training.measured
    columns = np.column_stack([np.ones(len(training)), *(evaluate(x, training.inputs) for x in terms)])
    # Either way a residual is a relative error.
    design, target = (columns, np.log(measured)) if in_logs else (columns / measured[:, None], np.ones(len(training)))
    design = np.nan_to_num(design)

    def error_with(chosen: list[int]) -> float:
        answers = np.empty(len(training))
        for rows in withheld:
            coefficients = weighted_solution(design[:, chosen], target, training.importance * ~rows)
            answers[rows] = columns[rows][:, chosen] @ coefficients
        return score(measured, np.exp(answers) if in_logs else answers)

    chosen = list(range(len(main) + 1))
    error = error_with(chosen)
    # Among many terms tried on few samples, one helps by chance.
    needed = _WORTHWHILE + 2 / training.importance.sum()
    while len(chosen) <= min(training.whole_size // _SAMPLES_PER_TERM, _MOST_TERMS, len(terms)):
        better, term = min((error_with([*chosen, x]), x) for x in range(len(terms) + 1) if x not in chosen)
        if better >= (1 - needed) * error or error < 1e-6:
            break
        chosen, error = [*chosen, term], better
    intercept, *slopes = robust_solution(design[:, chosen], target, training.importance)
    total = weighted_sum(intercept, {terms[x - 1]: slope for x, slope in zip(chosen[1:], slopes, strict=True)})
    added = len(chosen) - len(main) - 1
    description = f"{'Log-linear' if in_logs else 'Linear'} regression on {', '.join(training.varying).upper()}"
    description += f", with {added} interaction or curvature term{'s' * (added > 1)}." if added else "."
    return _Regression(error, Draft(exp(total) if in_logs else total, description))
