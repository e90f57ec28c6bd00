import numpy as np
import pytest

from pvt_xl.core.expression import exp
from pvt_xl.core.quantities import PROPERTIES
from pvt_xl.fitting import ann, auto, correction
from pvt_xl.fitting.committee import Lesson
from pvt_xl.fitting.model import build_model
from pvt_xl.fitting.network import WEIGHT_LIMIT, Network, Shape
from pvt_xl.fitting.panel import panel_of
from pvt_xl.spreadsheet.formula import FORMULA_LIMIT, cell_formula
from tests.support.made_up_field import field, training_of


def length(model):
    """At its longest: converting units, with the optional PB, and reading another sheet."""
    return len(cell_formula(model, dict.fromkeys(model.used, "Input!$AB$1234"), "metric"))


def mean_of_networks(training, neurons, count):
    shape, random = Shape(len(training.varying), (neurons,), "logistic"), np.random.default_rng(0)
    lesson = Lesson(training, np.log(training.measured), training.importance)
    return exp(lesson.mean_of([Network(shape, -random.random(shape.size)) for _ in range(count)]))


@pytest.mark.parametrize("quantity", PROPERTIES)
def test_the_longest_model_that_auto_can_make_fits_in_a_cell(quantity):
    training = training_of(field(30, quantity), quantity)
    longest_first, panel = sorted(training.published, key=length, reverse=True), panel_of(training)
    guests = [x for x in longest_first if x not in panel][: correction._GUESTS]
    members = [x for x in longest_first if x in (*panel, *guests)][: correction._MOST_MEMBERS]
    blend = correction.Corrected(
        dict.fromkeys(members, 0.17), training.varying, 0.1, np.full(len(training.varying), -1 / 7)
    )
    equation = blend.equation(training, mean_of_networks(training, auto._NEURONS * auto._FOLDS, 1))
    assert length(build_model(quantity, equation)) < FORMULA_LIMIT


@pytest.mark.parametrize("quantity", PROPERTIES)
def test_the_largest_committee_fits_in_a_cell(quantity):
    training = training_of(field(30, quantity), quantity)
    neurons = WEIGHT_LIMIT // ann._COMMITTEE // (len(training.varying) + 2) + 1
    trend = correction.Corrected({}, training.varying, 0.1, np.full(len(training.varying), -1 / 7))
    equation = trend.equation(training, mean_of_networks(training, neurons, ann._COMMITTEE))
    assert length(build_model(quantity, equation)) < FORMULA_LIMIT
