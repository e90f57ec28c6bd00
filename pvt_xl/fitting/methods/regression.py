"""Multiple linear and log-linear regression with interaction terms, as Burgan used.

Where he tried terms by hand, they are added one at a time for as long as they help on held-out samples.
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
from pvt_xl.fitting.training import FittedEquation, Search, Training, rounded, score

_FOLDS = 5
_SAMPLES_PER_TERM, _MAX_TERMS = 5, 14
# A term must remove this part of the error; and the linear form this part, as it can turn negative.
_MIN_IMPROVEMENT, _LINEAR_PENALTY = 0.01, 0.05


@dataclass(frozen=True, eq=False)
class _Regression:
    error: float
    fitted: FittedEquation


def search(training: Training, random: np.random.Generator) -> Search:
    held_out_rows, names = training.validation_sets(_FOLDS, random), training.varying
    centres = np.exp(log_inputs(training, names).mean(axis=0))
    logs = [ln(shifted(name) / fixed(rounded(centre, 3))) for name, centre in zip(names, centres, strict=True)]
    log_linear = _stepwise(training, logs, _products(logs), held_out_rows, in_logs=True)
    yield lambda: log_linear.fitted
    plain = [symbol(name) for name in names]
    ratio = [symbol("api") / symbol("gg")] if {"api", "gg"} <= set(names) else []
    offsets = [symbol(name) - fixed(rounded(training.inputs[name].mean(), 3)) for name in names]
    linear = _stepwise(training, plain, [*logs, *ratio, *_products(offsets)], held_out_rows, in_logs=False)
    best = linear if linear.error < (1 - _LINEAR_PENALTY) * log_linear.error else log_linear
    yield lambda: best.fitted


def _products(terms: Sequence[Expr]) -> list[Expr]:
    return [a**2 if a is b else a * b for a, b in itertools.combinations_with_replacement(terms, 2)]


def _stepwise(
    training: Training, main: Sequence[Expr], further: Sequence[Expr], held_out_rows: Sequence[Mask], *, in_logs: bool
) -> _Regression:
    terms, measured = [*main, *further], training.measured
    columns = np.column_stack([np.ones(len(training)), *(evaluate(x, training.inputs) for x in terms)])
    # Either way a residual is a relative error.
    design, target = (columns, np.log(measured)) if in_logs else (columns / measured[:, None], np.ones(len(training)))
    design = np.nan_to_num(design)

    def error_with(chosen: list[int]) -> float:
        predictions = np.empty(len(training))
        for rows in held_out_rows:
            coefficients = weighted_solution(design[:, chosen], target, training.sample_weights * ~rows)
            predictions[rows] = columns[rows][:, chosen] @ coefficients
        return score(measured, np.exp(predictions) if in_logs else predictions)

    chosen = list(range(len(main) + 1))
    error = error_with(chosen)
    # Among many terms tried on few samples, one helps by chance.
    needed = _MIN_IMPROVEMENT + 2 / training.sample_weights.sum()
    while len(chosen) <= min(training.total_samples // _SAMPLES_PER_TERM, _MAX_TERMS, len(terms)):
        better, term = min((error_with([*chosen, x]), x) for x in range(len(terms) + 1) if x not in chosen)
        if better >= (1 - needed) * error or error < 1e-6:
            break
        chosen, error = [*chosen, term], better
    intercept, *slopes = robust_solution(design[:, chosen], target, training.sample_weights)
    total = weighted_sum(intercept, {terms[x - 1]: slope for x, slope in zip(chosen[1:], slopes, strict=True)})
    added = len(chosen) - len(main) - 1
    description = f"{'Log-linear' if in_logs else 'Linear'} regression on {', '.join(training.varying).upper()}"
    description += f", with {added} interaction or curvature term{'s' * (added > 1)}." if added else "."
    return _Regression(error, FittedEquation(exp(total) if in_logs else total, description))
