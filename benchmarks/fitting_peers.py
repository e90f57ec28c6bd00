"""geppy and pyoperon, set up to do their best: like ours, they fit ln Pb and may use the logarithms of the inputs.

Each takes inputs with a row for each sample, the measured values, and a budget in seconds of CPU time.
It returns a function that predicts.
"""

import operator
import random
import time
import warnings

import numpy as np


def geppy(inputs, measured, seconds):
    """GEP with numeric constants and linear scaling, at the rates of geppy's own examples."""
    import geppy as gep
    from deap import base, creator, tools

    deadline, target, centre = time.process_time() + seconds, np.log(measured), np.median(inputs, axis=0)
    random.seed(0)
    primitives = gep.PrimitiveSet("pb", input_names=[f"x{index}" for index in range(inputs.shape[1])])
    for function in (operator.add, operator.sub, operator.mul, np.divide):
        primitives.add_function(function, 2, name=function.__name__)
    for function in (np.sqrt, np.log, np.exp):
        primitives.add_function(function, 1, name=function.__name__)
    primitives.add_rnc_terminal()
    if not hasattr(creator, "Individual"):
        creator.create("Least", base.Fitness, weights=(-1,))
        creator.create("Individual", gep.Chromosome, fitness=creator.Least)

    def values(individual, rows):
        return gep.compile_(individual, primitives)(*(rows / centre).T) + np.zeros(len(rows))

    def scaling(raw):
        slope = np.mean((raw - raw.mean()) * target) / raw.var()
        return slope, target.mean() - slope * raw.mean()

    def error(individual):
        raw = values(individual, inputs)
        return (np.nan_to_num(np.abs(np.polyval(scaling(raw), raw) - target).mean(), nan=np.inf),)

    def constant():
        return random.uniform(-2, 2)

    def gene():
        return gep.GeneDc(primitives, 7, constant, 8)

    toolbox = gep.Toolbox()
    toolbox.register("evaluate", error)
    toolbox.register("select", tools.selTournament, tournsize=3)
    toolbox.register("mut_uniform", gep.mutate_uniform, pset=primitives, ind_pb=0.05, pb=1)
    toolbox.register("mut_dc", gep.mutate_uniform_dc, ind_pb=0.05, pb=1)
    toolbox.register("mut_constants", gep.mutate_rnc_array_dc, rnc_gen=constant, ind_pb="0.5p", pb=1)
    for change in (gep.invert, gep.is_transpose, gep.ris_transpose, gep.gene_transpose):
        toolbox.register(f"mut_{change.__name__}", change, pb=0.1)
    for change, rate in ((gep.crossover_one_point, 0.3), (gep.crossover_two_point, 0.2), (gep.crossover_gene, 0.1)):
        toolbox.register(f"cx_{change.__name__}", change, pb=rate)
    population = [creator.Individual(gene, 4, lambda *genes: sum(genes)) for _ in range(100)]
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        while time.process_time() < deadline:
            population, _ = gep.gep_simple(population, toolbox, n_generations=1, n_elites=2, verbose=False)
    [best] = tools.selBest(population, 1)
    return lambda rows: np.exp(np.polyval(scaling(values(best, inputs)), values(best, rows)))


def pyoperon(inputs, measured, seconds):
    """Its own time limit is by the wall clock, so a short trial turns the CPU time into a number of evaluations."""
    from pyoperon.sklearn import SymbolicRegressor

    centre = np.median(inputs, axis=0)

    def run(evaluations):
        regressor = SymbolicRegressor(
            allowed_symbols="add,sub,mul,div,sqrt,square,log,exp,constant,variable",
            objectives=["mae"],
            optimizer_iterations=5,
            population_size=500,
            generations=10**6,
            max_evaluations=evaluations,
            n_threads=1,
            random_state=0,
        )
        return regressor.fit(np.log(inputs / centre), np.log(measured))

    trial, start = 50_000, time.process_time()
    run(trial)
    regressor = run(int(trial * seconds / (time.process_time() - start)))
    return lambda rows: np.exp(regressor.predict(np.log(rows / centre)))
