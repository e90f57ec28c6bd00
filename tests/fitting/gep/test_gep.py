import itertools
from random import Random

import numpy as np
import pytest

import pvt_xl
from pvt_xl.core.evaluation import evaluate
from pvt_xl.core.notation import Notation
from pvt_xl.fitting import fit_samples
from pvt_xl.fitting.budget import Budget
from pvt_xl.fitting.methods import gep
from pvt_xl.fitting.methods.gep.chromosome import ARITY, HEAD, TAIL, Breeder, Gene
from pvt_xl.fitting.methods.gep.phenotype import Phenotypes
from pvt_xl.fitting.methods.gep.simplify import simplified
from pvt_xl.lab.samples import Samples
from tests.support.made_up_field import field, training_of, true_error

TRAINING = training_of(field(30, scatter=0.1))
PHENOTYPES = Phenotypes(TRAINING)


def throughout(limits):
    axes = (np.linspace(*limits[name], 9) for name in TRAINING.inputs)
    return dict(zip(TRAINING.inputs, np.array(list(itertools.product(*axes))).T, strict=True))


def test_a_gene_is_read_level_by_level():
    # Ferreira 2001, the first example: Q*+-abcd is sqrt((a + b)*(c - d)).
    gene = Gene(("sqrt", "*", "+", "-", "a", "?", "c", "?", "a", "a", "a", "a", "a"), (0.5, 0.25, 0.1))
    assert gene.tree == ("sqrt", ("*", ("+", "a", 0.5), ("-", "c", 0.25)))


def test_no_operator_changes_a_length_or_puts_a_function_in_a_tail():
    breeder = Breeder(("a", "b"), Random(0))
    mother, father = (tuple(breeder.gene() for _ in range(3)) for _ in range(2))
    seen = set()
    for _ in range(2000):
        mother, father = breeder.child(mother, father), mother
        assert [len(x.symbols) for x in mother] == [HEAD + TAIL] * 3
        assert not any(symbol in ARITY for x in mother for symbol in x.symbols[HEAD:])
        seen.update(x.tree for x in mother)
    assert len(seen) > 500


def test_a_neutral_gene_adds_nothing():
    assert PHENOTYPES.column(Breeder(("t",), Random(0)).neutral_gene().tree) is None


def test_inputs_are_normalised_by_kamaris_equation_4():
    rs = TRAINING.inputs["rs"]
    np.testing.assert_allclose(PHENOTYPES.column("rs")[0], rs / (1.5 * rs.max()) * 0.8 + 0.1)


def test_a_pole_between_the_samples_is_seen():
    assert PHENOTYPES.column(("/", "t", ("-", "rs", 0.4))) is None
    assert PHENOTYPES.column(("/", "t", ("+", "rs", 0.4))) is not None


def test_any_accepted_gene_simplifies_to_the_same_values_and_is_defined_throughout_the_range():
    breeder, accepted = Breeder(tuple(PHENOTYPES.terminals), Random(1)), 0
    grid = throughout({name: (x.min(), x.max()) for name, x in TRAINING.inputs.items()})
    for tree in {breeder.gene().tree for _ in range(1500)}:
        if column := PHENOTYPES.column(tree):
            values, accepted = column[0] / (size := np.abs(column[0]).max()), accepted + 1
            equation = simplified(0.5, [(1 / size, tree)], PHENOTYPES.terminals)
            np.testing.assert_allclose(np.log(evaluate(equation, TRAINING.inputs)), 0.5 + values, atol=2e-3)
            assert (evaluate(equation, grid) > 0).all()
    assert accepted > 300


@pytest.mark.parametrize(
    ("genes", "text"),
    [
        ([("/", ("*", "t", "rs"), "t"), ("-", 0.5, "rs")], "1.64872"),
        ([("-", ("square", ("sqrt", "gg")), ("ln", ("exp", "gg")))], "1"),
    ],
)
def test_what_cancels_is_cancelled(genes, text):
    assert Notation().print(simplified(0, [(1, x) for x in genes], PHENOTYPES.terminals)) == text


def test_evolution_finds_a_law_and_states_it_briefly():
    def law(t, api, gg, rs):
        return 40 * (rs + 20) ** 0.8 * gg**-1.2 * np.exp(-0.03 * api)

    samples = Samples.from_columns(field(60, law=law))
    model = fit_samples(samples, "pb", "gep", budget=Budget(steps=40), measure=False)
    assert true_error(model, law) < 0.01
    assert len(model.to_dict()["equation"][0]) < 65


def test_the_best_is_never_lost_and_neutral_genes_come_to_life():
    def law(t, api, gg, rs):
        return pvt_xl.pb_standing(t, api, gg, rs) * (1 + 0.2 * np.sin(t / 25))

    training = training_of(field(100, law=law))
    equations = [build() for build in itertools.islice(gep.search(training, np.random.default_rng(0)), 30)]
    errors = [np.abs(np.log(evaluate(x.equation, training.inputs) / training.measured)).mean() for x in equations]
    assert all(later < 1.15 * earlier for earlier, later in itertools.pairwise(errors))
    assert errors[-1] < errors[0] / 3
    assert "5 genes" in equations[-1].description
