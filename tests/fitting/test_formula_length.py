import numpy as np
import pytest

from pvt_xl.core.expression import exp
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.candidates import blend_members
from pvt_xl.fitting.methods import ann, auto, blend
from pvt_xl.fitting.methods.ensemble import NetworkTarget
from pvt_xl.fitting.methods.network import WEIGHT_LIMIT, Network, Shape
from pvt_xl.fitting.model import build_model
from pvt_xl.spreadsheet.formula import FORMULA_LIMIT, cell_formula
from tests.support.made_up_field import field, training_of


def length(model):
    """At its longest: converting units, with the optional PB, and reading another sheet."""
    return len(cell_formula(model, dict.fromkeys(model.used, "Input!$AB$1234"), "metric"))


def mean_of_networks(training, neurons, count):
    shape, random = Shape(len(training.varying), (neurons,), "logistic"), np.random.default_rng(0)
    target_data = NetworkTarget(training, np.log(training.measured), training.sample_weights)
    return exp(target_data.mean_of([Network(shape, -random.random(shape.size)) for _ in range(count)]))


@pytest.mark.parametrize("quantity", PROPERTIES)
def test_the_longest_model_that_auto_can_make_fits_in_a_cell(quantity):
    training = training_of(field(30, quantity), quantity)
    longest_first, panel = sorted(training.published, key=length, reverse=True), blend_members(training)
    extras = [x for x in longest_first if x not in panel][: blend.MAX_EXTRA_CORRELATIONS]
    members = [x for x in longest_first if x in (*panel, *extras)][: blend._MAX_MEMBERS]
    longest = blend.Blend(dict.fromkeys(members, 0.17), training.varying, 0.1, np.full(len(training.varying), -1 / 7))
    equation = longest.equation(training, mean_of_networks(training, auto._NEURONS * auto._FOLDS, 1))
    assert length(build_model(quantity, equation)) < FORMULA_LIMIT


@pytest.mark.parametrize("quantity", PROPERTIES)
def test_the_largest_committee_fits_in_a_cell(quantity):
    training = training_of(field(30, quantity), quantity)
    neurons = WEIGHT_LIMIT // ann._ENSEMBLE_SIZE // (len(training.varying) + 2) + 1
    trend = blend.Blend({}, training.varying, 0.1, np.full(len(training.varying), -1 / 7))
    equation = trend.equation(training, mean_of_networks(training, neurons, ann._ENSEMBLE_SIZE))
    assert length(build_model(quantity, equation)) < FORMULA_LIMIT
