"""Choose by cross-validation among the forms that the amount of data can support."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.expression import exp
from pvt_xl.fitting import scale
from pvt_xl.fitting.committee import Lesson
from pvt_xl.fitting.correction import Corrected, fit_correction, fit_power_law
from pvt_xl.fitting.features import floor_of
from pvt_xl.fitting.network import Network, Shape
from pvt_xl.fitting.training import FEWEST_TO_VALIDATE, Draft, Search, Training, error_sizes, score

FEWEST_FOR_NETWORKS = 40
_FOLDS = 5
_NEURONS, _TRAINING_STEPS = 8, 25
_NETWORK_SHARES = (0.5, 0.75, 1.0)
# Networks make a formula long, so they must remove this part of the error.
_WORTHWHILE = 0.04
# Cross-validation on few samples is noisy. Another form replaces the usual one only if it wins by this many standard
# errors, and by a margin that shrinks with the samples: at this number of them it must halve the error.
_CLEAR_WIN, _SAMPLES_TO_HALVE = 2.0, 10


@dataclass(frozen=True, eq=False)
class _Contender:
    errors: Floats
    """In percent, of each sample while it was withheld."""
    write_out: Callable[[], Draft]


def search(training: Training, random: np.random.Generator) -> Search:
    if training.whole_size < FEWEST_TO_VALIDATE and training.published:
        yield from scale.search(training, random)
        return
    corrected = fit_correction(training)
    yield partial(corrected.draft, training)
    if len(training) < 3:
        return
    withheld = training.validation_sets(_FOLDS, random)
    best = _best_formula(training, corrected, withheld)
    yield best.write_out
    if training.whole_size < FEWEST_FOR_NETWORKS or not training.varying:
        return
    # The networks start from a fit to all the samples, so they have that fit's own error to beat as well.
    to_beat = (1 - _WORTHWHILE) * min(best.errors.mean(), score(training.measured, corrected.predict(training)))
    for base in (corrected, fit_power_law(training)) if corrected.shares else (corrected,):
        contender = _with_networks(training, base, withheld, random)
        if contender.errors.mean() < to_beat:
            best, to_beat = contender, contender.errors.mean()
        yield best.write_out


def _best_formula(training: Training, corrected: Corrected, withheld: Sequence[Mask]) -> _Contender:
    parts = [(rows, training.take(~rows), training.take(rows)) for rows in withheld]

    def errors_of(fitter: Callable[[Training], Corrected | scale.Scaled]) -> Floats:
        predicted = np.empty(len(training))
        for rows, seen, unseen in parts:
            predicted[rows] = fitter(seen).predict(unseen)
        return error_sizes(training.measured, predicted)

    best = usual = _Contender(errors_of(fit_correction), partial(corrected.draft, training))
    to_beat = usual.errors.mean() * len(training) / (len(training) + _SAMPLES_TO_HALVE)
    fitters: list[Callable[[Training], scale.Scaled]] = [scale.best_unscaled, scale.best_scaled]
    for fitter in fitters if training.published else []:
        errors = errors_of(fitter)
        gains = usual.errors - errors
        clear = gains.mean() > _CLEAR_WIN * gains.std(ddof=1) / np.sqrt(training.importance.sum())
        if clear and errors.mean() < min(to_beat, best.errors.mean()):
            best = _Contender(errors, partial(fitter(training).draft, training))
    return best


def _with_networks(
    training: Training, base: Corrected, withheld: Sequence[Mask], random: np.random.Generator
) -> _Contender:
    """One network for each fold learns what `base` misses. Together they are the model; apart, they are its test."""
    excess = base.excess(training)
    lesson = Lesson.to_correct(excess, training)
    shape = Shape(len(training.varying), (_NEURONS,), "tanh")
    networks = [lesson.teach(Network.at_random(shape, random), _TRAINING_STEPS, rows) for rows in withheld]
    answers = np.empty(len(training))
    for network, rows in zip(networks, withheld, strict=True):
        answers[rows] = lesson.answer(network, rows)
    predicted = floor_of(training) + excess * np.exp(np.outer(_NETWORK_SHARES, answers))
    errors = error_sizes(training.measured, predicted)
    choice = int(errors.mean(axis=1).argmin())

    def write_out() -> Draft:
        wide = Network.mean_of(networks)
        equation = base.equation(training, exp(lesson.mean_of([wide], _NETWORK_SHARES[choice])))
        return Draft(equation, f"{base.description()}, refined by a network ({wide.shape}).")

    return _Contender(errors[choice], write_out)
