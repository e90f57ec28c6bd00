import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import evaluate
from pvt_xl.core.expression import symbols, written_size
from pvt_xl.correlations import catalogue
from pvt_xl.fitting.equation_text import read_equation, write_equation

POINT = {"t": 200, "api": 35, "gg": 0.8, "rs": 600, "p": [1500, 4000], "pb": 2500, "rsb": 600, "bo": 1.35}
POINT |= {"tsep": 100, "psep": 64.7, "muod": 2, "muob": 0.6, "bob": 1.35, "rhob": 44}


def read(*lines):
    return read_equation(lines, "pb", ("t", "api", "gg", "rs"), {})


@pytest.mark.parametrize("correlation", [x for x in catalogue() if x.ranked and written_size(x.of()) < 20_000], ids=str)
def test_every_published_equation_reads_back_exactly(correlation):
    equation = correlation.of()
    lines, networks = write_equation(equation, correlation.quantity)
    again = read_equation(lines, correlation.quantity, symbols(equation), networks)
    np.testing.assert_allclose(evaluate(again, POINT), evaluate(equation, POINT), rtol=1e-14)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("T - API - 5", 160),
        ("T/5/4*2", 20),
        ("2*API^2", 2450),
        ("T^-1*3", 0.015),
        ("=t**2", 40000),
        ("-(T^2) + (-T)^2 + T*-2", -400),
        ("Pb = 1.5E+2 + .5 + 1.*T", 350.5),
        ("T \N{MINUS SIGN} 2\N{MULTIPLICATION SIGN}API", 130),
        ("LOG10(T/2) + Ln(exp(GG)) + abs(-API)", 37.8),
        ("if(API > 30, min(T, RS), undefined())", 200),
        ("if(API < 30, T, undefined())", math.nan),
    ],
)
def test_text_means_what_it_does_on_paper(text, value):
    assert evaluate(read(text), POINT) == pytest.approx(value, nan_ok=True)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["-T^2"], r"write -\(a\^b\)"),
        (["API - T^2^3"], r"a\^b\^c"),
        (["log(T)"], "ln or log10"),
        (["0,83*T"], "1234.5"),
        (["exp(0,83*T)"], "1234.5"),
        (["2 T"], r"character 3 .* 2\*T"),
        (["T(API)"], "operator is expected"),
        (["(T"], "at its end"),
        (["T)"], "never opened"),
        (["T > 3"], "operator is expected"),
        (["if(T, 1, 2)"], "comparison"),
        (["1e999*T"], "too large"),
        (["P*2"], "pressure is no input"),
        (["x = y", "y = T", "x"], "line 1 .* unknown"),
        (["T = T + 460", "T"], "already taken"),
        (["T + 1", "+ API"], "no name"),
        (["RS = T"], "must give PB"),
        ([" "], "empty"),
        (["T.real"], "operator is expected"),
        (["open('made.txt', 'w')"], "function is unknown"),
        (["(" * 5000 + "T" + ")" * 5000], "nested"),
        (["T" + "+T" * 10_000], "longer than"),
        (["x0 = T", *(f"x{n + 1} = x{n}*x{n}" for n in range(200)), "x200"], "written out"),
        (["max(" * 40 + "T" + ", 1)" * 40], "written out"),
    ],
    ids=lambda x: str(x)[:30],
)
def test_what_is_ambiguous_or_no_equation_is_refused(lines, message):
    with pytest.raises(InputError, match=message):
        read(*lines)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.sampled_from([*"()+-*/^,<=.T2 é²٣", "exp(", "if(", "min(", "PB", "1e", "undefined("]), max_size=12))
def test_any_text_is_read_or_refused_plainly(pieces):
    try:
        equation = read("".join(pieces))
    except InputError as error:
        assert "; " in str(error)
    else:
        assert symbols(equation) <= {"t"}
