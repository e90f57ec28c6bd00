import numpy as np
import pytest

from tests.support.xlwings_shim import call

RANDOM = np.random.default_rng(3)
INPUTS = np.vstack([RANDOM.uniform((100, 20), (250, 45), (29, 2)), [600, 90]])
MEASURED = INPUTS @ [5, -20] + 2000
PREDICTED = MEASURED + np.r_[400, RANDOM.normal(0, 20, 29)]


def leverage(*arguments):
    return call("PVT_LEVERAGE", *(x.tolist() if isinstance(x, np.ndarray) else x for x in arguments))


def test_the_williams_plot_is_the_textbook_hat_matrix():
    design = np.column_stack([np.ones(30), INPUTS])
    hat = np.diag(design @ np.linalg.inv(design.T @ design) @ design.T)
    error = MEASURED - PREDICTED
    header, *rows = leverage(INPUTS, MEASURED, PREDICTED)
    h, limit, residual, verdict = zip(*rows, strict=True)
    assert header == ["Leverage", "Leverage limit", "Standardised residual", "Verdict"]
    assert h == pytest.approx(hat)
    assert limit == pytest.approx([3 * 3 / 30] * 30)
    assert residual == pytest.approx(error / np.sqrt(np.mean(error**2) * (1 - hat)))
    assert verdict == ("large residual", *["OK"] * 28, "high leverage")


def test_inputs_alone_give_no_residuals():
    rows = leverage(INPUTS)[1:]
    assert sum(row[0] for row in rows) == pytest.approx(3)
    assert {row[2] for row in rows} == {""}


def test_headers_may_be_given_or_not():
    expected, headed = leverage(INPUTS, MEASURED, PREDICTED), [["T", "API"], *INPUTS.tolist()]
    assert leverage(headed, ["Pb", *MEASURED.tolist()], [None, *PREDICTED.tolist()]) == expected
    assert leverage(headed, MEASURED, PREDICTED) == expected
    assert leverage(INPUTS, ["Pb", *MEASURED.tolist()], PREDICTED) == expected


def test_an_incomplete_row_keeps_its_place_and_changes_no_other():
    header, *expected = leverage(INPUTS, MEASURED, PREDICTED)
    result = leverage([*INPUTS.tolist(), [150, "?"], [150, 30]], np.r_[MEASURED, 1, 1], [*PREDICTED, 1, "#NUM!"])
    assert result == [header, *expected, *[["#N/A", pytest.approx(0.3), "#N/A", "incomplete"]] * 2]


def test_a_constant_input_is_dropped():
    with_constant = leverage(np.column_stack([INPUTS, np.full(30, 0.8)]))
    assert [row[:2] for row in with_constant[1:]] == [pytest.approx(row[:2]) for row in leverage(INPUTS)[1:]]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((INPUTS[:3],), "#NUM!", "at least 4 complete samples"),
        ((INPUTS, MEASURED), "#N/A", "PREDICTED is blank"),
        ((INPUTS, MEASURED[1:], PREDICTED), "#VALUE!", "INPUTS has 30 samples and MEASURED has 29"),
        (([["T"], [1], [2], [4]], [1, 2, 3, 4], [1, 2, 3, 4]), "#VALUE!", "INPUTS has 3 samples and MEASURED has 4"),
        ((INPUTS, INPUTS, PREDICTED), "#VALUE!", "MEASURED has 2 columns"),
        (([["Well", "T"], ["A", 1], ["B", 2]],), "#VALUE!", "'Well' of INPUTS holds no numbers"),
        (("#REF!",), "#REF!", "INPUTS is the error #REF!"),
        ((INPUTS, "#SPILL!", PREDICTED), "#SPILL!", "MEASURED is the error"),
    ],
)
def test_leverage_says_why_it_has_no_answer(arguments, error, words):
    [[shown, reason]] = leverage(*arguments)
    assert shown == error
    assert words in reason


def test_relevancy_is_pearsons_coefficient():
    factors = [np.corrcoef(column, MEASURED)[0, 1] for column in INPUTS.T]
    table = [["T", "T", None], *np.column_stack([INPUTS, np.ones(30)]).tolist(), [None, "?", 1]]
    assert call("PVT_RELEVANCY", table, ["Pb", *MEASURED.tolist(), 5]) == [
        ["Input", "Relevancy", "n"],
        ["T", pytest.approx(factors[0]), 30],
        ["T", pytest.approx(factors[1]), 30],
        ["Input 3", "#NUM!", 31],
        ["cCC", pytest.approx(np.abs(factors).mean()), ""],
    ]


def test_relevancy_needs_results_that_differ():
    [[error, reason]] = call("PVT_RELEVANCY", [1, 2, 3], [5, 5, 5])
    assert (error, reason[:15]) == ("#NUM!", "relevancy needs")
