from dataclasses import replace

import numpy as np
import pytest

from pvt_xl.core.evaluation import evaluate
from pvt_xl.core.expression import symbol
from pvt_xl.fitting.methods.ann import Individual
from pvt_xl.fitting.methods.network import Network, Shape

SHAPES = [Shape(2, (4,), "tanh"), Shape(2, (3, 4, 2), "logistic")]
INPUTS = np.random.default_rng(0).normal(size=(30, 2))


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_jacobian_matches_finite_differences(shape):
    network = Network.at_random(shape, np.random.default_rng(1))
    perturbed = [replace(network, weights=network.weights + step)(INPUTS) for step in 1e-7 * np.eye(shape.size)]
    np.testing.assert_allclose(network.jacobian(INPUTS, np.ones(30)), (perturbed - network(INPUTS)).T / 1e-7, atol=1e-6)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_expression_is_the_network_with_its_scaling(shape):
    network, centres, spreads = (
        Network.at_random(shape, np.random.default_rng(1)),
        np.array([6, -1]),
        np.array([2, 0.5]),
    )
    expression = network.rescaled(centres, spreads, 3, 7).expression([symbol("a"), symbol("b")])
    raw = dict(zip("ab", (centres + spreads * INPUTS).T, strict=True))
    np.testing.assert_allclose(evaluate(expression, raw), 7 + 3 * network(INPUTS), atol=1e-4)


def test_regularisation_keeps_a_large_network_from_learning_noise():
    random = np.random.default_rng(2)
    noisy = 0.8 * INPUTS[:, 0] + random.normal(0, 0.5, 30)
    network = Network.at_random(Shape(2, (20,), "tanh"), random).trained(INPUTS, noisy, np.ones(30), 60)
    fresh = random.normal(size=(200, 2))
    assert np.std(network(fresh) - 0.8 * fresh[:, 0]) < 0.3


def test_differential_evolution_closes_in_on_the_best_shape():
    def judged(individual):
        return replace(individual, error=np.abs(individual.code - [0.5, 0.2, 0.9, 0.1, 0.5]).sum())

    random = np.random.default_rng(0)
    population = [judged(Individual.at_random(random)) for _ in range(12)]
    for place in list(range(12)) * 60:
        trial = judged(population[place].trial(population, random))
        population[place] = min(trial, population[place], key=lambda x: x.error)
    assert min(population, key=lambda x: x.error).shape(2) == Shape(2, (13, 3), "tanh")


def test_one_wide_network_is_the_mean_of_several():
    networks = [Network.at_random(Shape(2, (size,), "tanh"), np.random.default_rng(size)) for size in (2, 3, 5)]
    np.testing.assert_allclose(Network.mean_of(networks)(INPUTS), np.mean([x(INPUTS) for x in networks], axis=0))
