"""SaDE-ANN (Moussa and others 2018): self-adaptive differential evolution chooses the network's shape.

Each shape is trained with Bayesian regularisation and scored on validation samples. The paper keeps the single best
network. Here the best few are averaged, because one that wins on a small validation set wins partly by chance.
They learn only what a power law misses, so that an oil unlike the samples still gets the trend.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.expression import Activation, exp
from pvt_xl.fitting.features import floor_of
from pvt_xl.fitting.methods.blend import Blend, fit_power_law
from pvt_xl.fitting.methods.ensemble import NetworkTarget
from pvt_xl.fitting.methods.network import WEIGHT_LIMIT, Network, Shape
from pvt_xl.fitting.training import FittedEquation, Search, Training, score

# The paper's stopping rule.
GOOD_ENOUGH_PERCENT, MAX_EVALUATIONS = 5.0, 1000
POPULATION = 8
_VALIDATION_SETS = 5
_TRAINING_STEPS, _RETRAINING_STEPS = 30, 15
_ENSEMBLE_SIZE = 6
_MAX_LAYERS, _MIN_NEURONS, _MAX_NEURONS = 3, 2, 14
_MAX_WEIGHTS = WEIGHT_LIMIT // 4
_ACTIVATIONS: tuple[Activation, ...] = ("tanh", "logistic")
_RESAMPLING_RATE = 0.2


@dataclass(frozen=True, eq=False)
class Individual:
    """A shape, coded from 0 to 1, with the controls that made it. The controls are inherited with the shape."""

    code: Floats
    """The number of layers, the activation, then the neurons of each layer."""
    scale_factor: float
    crossover: float
    towards_best: bool
    error: float = np.inf

    @classmethod
    def at_random(cls, random: np.random.Generator) -> Individual:
        return cls(random.random(2 + _MAX_LAYERS), random.uniform(0.1, 1), random.random(), random.random() < 0.5)

    def shape(self, inputs: int) -> Shape:
        layers, activation, *widths = np.minimum(self.code, 0.999)
        span = _MAX_NEURONS - _MIN_NEURONS + 1
        hidden = [_MIN_NEURONS + int(x * span) for x in widths[: 1 + int(layers * _MAX_LAYERS)]]
        while (shape := Shape(inputs, tuple(hidden), _ACTIVATIONS[int(2 * activation)])).size > _MAX_WEIGHTS:
            hidden[hidden.index(max(hidden))] -= 1
        return shape

    def trial(self, population: Sequence[Individual], random: np.random.Generator) -> Individual:
        """DE/rand/1 or DE/current-to-best/1, then binomial crossover. Each control is sometimes drawn again."""
        fresh, controls = Individual.at_random(random), ("scale_factor", "crossover", "towards_best")
        child = replace(self, **{name: getattr(fresh, name) for name in controls if random.random() < _RESAMPLING_RATE})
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
    target_data = NetworkTarget.to_correct(excess, training)
    validation = training.validation_sets(_VALIDATION_SETS, random)[-1]
    population = [Individual.at_random(random) for _ in range(POPULATION)]
    best_networks: list[tuple[float, Network]] = []
    for evaluation in range(MAX_EVALUATIONS):
        place = evaluation % POPULATION
        trial = population[place] if evaluation < POPULATION else population[place].trial(population, random)
        network = Network.at_random(trial.shape(len(training.varying)), random)
        network = target_data.train(network, _TRAINING_STEPS, validation)
        predicted = floor_of(training)[validation] + excess[validation] * np.exp(
            target_data.predict(network, validation)
        )
        error = score(training.measured[validation], predicted)
        if error <= population[place].error:
            population[place] = replace(trial, error=error)
        if len(best_networks) < _ENSEMBLE_SIZE or error < best_networks[-1][0]:
            retrained = error, target_data.train(network, _RETRAINING_STEPS)
            best_networks = sorted([*best_networks, retrained], key=lambda x: x[0])[:_ENSEMBLE_SIZE]
        yield partial(_build, training, trend, target_data, best_networks)
        if place == POPULATION - 1 and best_networks[0][0] < GOOD_ENOUGH_PERCENT:
            return


def _build(
    training: Training, trend: Blend, target_data: NetworkTarget, best_networks: Sequence[tuple[float, Network]]
) -> FittedEquation:
    networks: list[Network] = []
    for error, network in best_networks:
        if error <= 1.5 * best_networks[0][0] and sum(x.shape.size for x in (*networks, network)) <= WEIGHT_LIMIT:
            networks.append(network)
    what = f"the mean of {len(networks)} networks" if len(networks) > 1 else "a network"
    shapes = "; ".join(str(x.shape) for x in networks)
    equation = trend.equation(training, exp(target_data.mean_of(networks)))
    return FittedEquation(equation, f"{trend.description()}, refined by {what} ({shapes}).")
