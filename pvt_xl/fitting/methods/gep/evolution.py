"""Select, breed and keep the best. Genes are linked by addition, each with a least-squares coefficient.

The sum is the logarithm of the property, so the equation is never negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.fitting.methods.gep.chromosome import Breeder, Chromosome, Tree
from pvt_xl.fitting.methods.gep.phenotype import Phenotypes
from pvt_xl.fitting.methods.gep.simplify import simplified
from pvt_xl.fitting.robust import robust_solution, weighted_solution
from pvt_xl.fitting.training import FittedEquation, Search, Training

POPULATION, ELITE, TOURNAMENT = 60, 2, 3
GENERATIONS_PER_STEP = 4
FIRST_GENES, GENERATIONS_PER_NEUTRAL_GENE = 3, 12
# The search has converged after this many generations with no gain.
_PATIENCE = 1000
# A node must remove this part of the error to be kept, and more where samples are few.
_NODE_COST, _NODE_COST_IN_SAMPLES = 0.001, 0.7
_NODES_PER_GENE = 2
_EXACT = 1e-5


def max_genes(samples: int) -> int:
    return 4 if samples < 40 else 5 if samples < 200 else 6


class _Fitness:
    def __init__(self, training: Training) -> None:
        self.phenotypes, self.sample_weights = Phenotypes(training), training.sample_weights
        self.target = np.log(training.measured)
        self.node_cost = _NODE_COST + _NODE_COST_IN_SAMPLES / self.sample_weights.sum()

    def expressed(self, chromosome: Chromosome) -> dict[Tree, tuple[Floats, int]]:
        """The usable genes, each once."""
        return {x.tree: column for x in chromosome if (column := self.phenotypes.column(x.tree))}

    def costs(self, population: Sequence[Chromosome]) -> list[float]:
        """The logarithm of the mean size of the error, plus a cost for length."""
        designs = np.zeros((len(population), len(population[0]) + 1, len(self.target)))
        designs[:, 0], nodes = 1, np.zeros(len(population))
        for index, chromosome in enumerate(population):
            for place, (values, size) in enumerate(self.expressed(chromosome).values(), 1):
                designs[index, place] = values
                nodes[index] += size + _NODES_PER_GENE
        coefficients = weighted_solution(designs.swapaxes(1, 2), self.target, self.sample_weights)
        misfit = np.abs((coefficients[:, None] @ designs)[:, 0] - self.target) @ self.sample_weights
        costs = np.log(misfit / self.sample_weights.sum() + _EXACT) + self.node_cost * nodes
        return list(np.nan_to_num(costs, nan=np.inf).tolist())

    def build(self, chromosome: Chromosome, generations: int) -> FittedEquation:
        genes = self.expressed(chromosome)
        design = np.column_stack([np.ones(len(self.target)), *(values for values, _ in genes.values())])
        intercept, *coefficients = robust_solution(design, self.target, self.sample_weights).tolist()
        equation = simplified(intercept, zip(coefficients, genes, strict=True), self.phenotypes.terminals)
        count = f"{len(genes)} gene{'s' * (len(genes) != 1)}"
        return FittedEquation(equation, f"An equation of {count}, evolved over {generations} generations.")


def search(training: Training, random: np.random.Generator) -> Search:
    fitness, chance = _Fitness(training), Random(int(random.integers(2**62)))
    breeder = Breeder(tuple(fitness.phenotypes.terminals), chance)
    population = [tuple(breeder.gene() for _ in range(FIRST_GENES)) for _ in range(POPULATION)]
    record, generation, last_gain = np.inf, 0, 0
    while generation - last_gain < _PATIENCE:
        generation += 1
        costs = fitness.costs(population)
        # Among equals the newest comes first, so that unexpressed changes can drift into the elite.
        best_first = [population[x] for x in sorted(range(POPULATION), key=lambda x: (round(costs[x], 9), -x))]
        if min(costs) < record - 1e-4:
            record, last_gain = min(costs), generation
        if generation % GENERATIONS_PER_STEP == 0:
            yield partial(fitness.build, best_first[0], generation)
        winners = random.integers(POPULATION, size=(POPULATION - ELITE, 2, TOURNAMENT)).min(axis=2).tolist()
        population = [*best_first[:ELITE], *(breeder.child(best_first[a], best_first[b]) for a, b in winners)]
        if generation % GENERATIONS_PER_NEUTRAL_GENE == 0 and len(population[0]) < max_genes(training.total_samples):
            population = [(*chromosome, breeder.neutral_gene()) for chromosome in population]
