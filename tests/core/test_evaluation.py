import math

import numpy as np
import pytest

from pvt_xl.core.evaluation import Program, evaluate
from pvt_xl.core.expression import (
    OMITTED,
    Layer,
    constants,
    count_constants,
    exp,
    fixed,
    given,
    ln,
    minimum,
    network,
    sqrt,
    substitute,
    symbol,
    symbols,
    undefined,
    where,
    with_constants,
)

x, y = symbol("x"), symbol("y")


@pytest.mark.parametrize(
    ("equation", "bad", "reason"),
    [
        (1 / (1 + 1 / x), 0, "divides by zero"),
        (1 / x**-0.5, 0, "divides by zero"),
        (exp(ln(x)), 0, "logarithm"),
        (1 / exp(x), 1000, "overflows"),
        (minimum(1 / x, 5), 0, "divides by zero"),
        (sqrt(x) ** 0, -1, "root of a negative"),
        (where(ln(x) < 1, 1, 2), -1, "logarithm"),
        (where(x < 0, undefined("no such oil"), x) ** 0, -1, "no such oil"),
    ],
)
def test_a_failure_on_the_way_spoils_its_row_and_no_other(equation, bad, reason):
    program = Program(equation)
    assert np.isnan(program({"x": np.array([2.0, bad, 3.0])})).tolist() == [False, True, False]
    assert reason in program.reasons({"x": np.float64(bad)}).item()


def test_the_branch_not_taken_may_be_undefined():
    result = Program(where(x > 0, ln(x), 7))({"x": np.array([math.e, 0, -1])})
    assert result.tolist() == [1, 7, 7]


def test_python_conditions_are_refused_because_they_would_freeze_one_branch():
    with pytest.raises(TypeError, match="where"):
        max(x, 1)


def test_an_omitted_argument_drops_its_branch_and_a_blank_one_skips_it():
    equation = where(given(y), x * y, x)
    assert symbols(substitute(equation, {"y": OMITTED})) == {"x"}
    assert evaluate(substitute(equation, {"y": y + 1}), {"x": 2, "y": [4, math.nan]}).tolist() == [10, 2]


def test_a_refit_moves_coefficients_but_not_the_form():
    equation = where(x < 30, 1.5 * x**2, 10 ** (0.25 * (x + fixed(460))) * x**0.5)
    assert [node.value for node in constants(equation)] == [1.5, 0.25, 0.5]
    assert evaluate(with_constants(equation, [3, 0, 1]), {"x": [2, 40]}).tolist() == [12, 40]


def test_a_network_is_the_usual_feed_forward_sum():
    layers = [Layer(((1, 2), (3, -4)), (0.5, -0.5), "logistic"), Layer(((2, -1),), (10,), "linear")]
    hidden = [1 / (1 + math.exp(-z)) for z in (0.1 + 0.4 + 0.5, 0.3 - 0.8 - 0.5)]
    equation = network([x, y], layers)
    assert evaluate(equation, {"x": 0.1, "y": 0.2}) == pytest.approx(10 + 2 * hidden[0] - hidden[1], rel=1e-14)
    assert count_constants(equation) == 9
    with pytest.raises(ValueError, match="do not match"):
        network([x], layers)
