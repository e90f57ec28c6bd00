"""SaDE-ANN (Moussa and others 2018): self-adaptive differential evolution chooses the network's shape.

Each shape is trained with Bayesian regularisation and judged on validation samples. The paper keeps the single best
network. Here the best few are averaged, because one that wins on a small validation set has partly been lucky.
They learn only what a power law misses, so that an oil unlike the samples still gets the trend.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.expression import Activation, exp
from pvt_xl.fitting.committee import Lesson
from pvt_xl.fitting.correction import Corrected, fit_power_law
from pvt_xl.fitting.features import floor_of
from pvt_xl.fitting.network import WEIGHT_LIMIT, Network, Shape
from pvt_xl.fitting.training import Draft, Search, Training, score

# The paper's stopping rule.
GOOD_ENOUGH_PERCENT, MOST_EVALUATIONS = 5.0, 1000
POPULATION = 8
_VALIDATION_SETS = 5
_TRAINING_STEPS, _RETRAINING_STEPS = 30, 15
_COMMITTEE = 6
_MOST_LAYERS, _FEWEST_NEURONS, _MOST_NEURONS = 3, 2, 14
_MOST_WEIGHTS = WEIGHT_LIMIT // 4
_ACTIVATIONS: tuple[Activation, ...] = ("tanh", "logistic")
_RENEWAL = 0.2


@dataclass(frozen=True, eq=False)
class Individual:
    """A shape, coded from 0 to 1, with the controls that made it. Good controls spread with the shapes they find."""

    code: Floats
    """The number of layers, the activation, then the neurons of each layer."""
    scale_factor: float
    crossover: float
    towards_best: bool
    error: float = np.inf

    @classmethod
    def at_random(cls, random: np.random.Generator) -> Individual:
        return cls(random.random(2 + _MOST_LAYERS), random.uniform(0.1, 1), random.random(), random.random() < 0.5)

    def shape(self, inputs: int) -> Shape:
        layers, activation, *widths = np.minimum(self.code, 0.999)
        span = _MOST_NEURONS - _FEWEST_NEURONS + 1
        hidden = [_FEWEST_NEURONS + int(x * span) for x in widths[: 1 + int(layers * _MOST_LAYERS)]]
        while (shape := Shape(inputs, tuple(hidden), _ACTIVATIONS[int(2 * activation)])).size > _MOST_WEIGHTS:
            hidden[hidden.index(max(hidden))] -= 1
        return shape

    def trial(self, population: Sequence[Individual], random: np.random.Generator) -> Individual:
        """DE/rand/1 or DE/current-to-best/1, then binomial crossover. Now and then a control is drawn afresh."""
        fresh, controls = Individual.at_random(random), ("scale_factor", "crossover", "towards_best")
        child = replace(self, **{name: getattr(fresh, name) for name in controls if random.random() < _RENEWAL})
        others = [x.code for x in population if x is not self]
        a, b, c = (others[index] for index in random.permutation(len(others))[:3])
        best = min(population, key=lambda x: x.error).code
        base = self.code + child.scale_factor * (best - self.code) if child.towards_best else c
        mutant = np.clip(base + child.scale_factor * (a - b), 0, 1)
        crossed = random.random(len(mutant)) < child.crossover
        crossed[random.integers(len(mutant))] = True
        return replace(child, code=np.where(crossed, mutant, self.code))


def search(training: Training, random: np.random.Generator) -> Search:
    """One step trains one network."""
    trend = fit_power_law(training)
    excess = trend.excess(training)
    lesson = Lesson.to_correct(excess, training)
    validation = training.validation_sets(_VALIDATION_SETS, random)[-1]
    population = [Individual.at_random(random) for _ in range(POPULATION)]
    leaders: list[tuple[float, Network]] = []
    for evaluation in range(MOST_EVALUATIONS):
        place = evaluation % POPULATION
        trial = population[place] if evaluation < POPULATION else population[place].trial(population, random)
        network = Network.at_random(trial.shape(len(training.varying)), random)
        network = lesson.teach(network, _TRAINING_STEPS, validation)
        predicted = floor_of(training)[validation] + excess[validation] * np.exp(lesson.answer(network, validation))
        error = score(training.measured[validation], predicted)
        if error <= population[place].error:
            population[place] = replace(trial, error=error)
        if len(leaders) < _COMMITTEE or error < leaders[-1][0]:
            entrant = error, lesson.teach(network, _RETRAINING_STEPS)
            leaders = sorted([*leaders, entrant], key=lambda x: x[0])[:_COMMITTEE]
        yield partial(_write_out, training, trend, lesson, leaders)
        if place == POPULATION - 1 and leaders[0][0] < GOOD_ENOUGH_PERCENT:
            return


def _write_out(training: Training, trend: Corrected, lesson: Lesson, leaders: Sequence[tuple[float, Network]]) -> Draft:
    networks: list[Network] = []
    for error, network in leaders:
        if error <= 1.5 * leaders[0][0] and sum(x.shape.size for x in (*networks, network)) <= WEIGHT_LIMIT:
            networks.append(network)
    what = f"the mean of {len(networks)} networks" if len(networks) > 1 else "a network"
    shapes = "; ".join(str(x.shape) for x in networks)
    equation = trend.equation(training, exp(lesson.mean_of(networks)))
    return Draft(equation, f"{trend.description()}, refined by {what} ({shapes}).")
