import pytest

from tests.support.xlwings_shim import call


def test_round_conversions_are_exact():
    assert call("PVT_CONVERT", 20, "degC", "degF") == 68
    assert call("PVT_CONVERT", 10, "API", "SG") == 1


@pytest.mark.parametrize(
    ("amount", "source", "target", "expected"),
    [
        (0, "psig", "psia", 14.696),
        (100, "BARG", "bar", 101.01325),
        (-5, "psig", "psia", 9.696),
        (1, "MPa", "psia", 145.037738),
        (0, "°C", "K", 273.15),
        (1, "m3/m3", "scf/STB", 5.614583),
        (1, "g/cc", "lb/ft3", 62.427961),
        (1e-5, "1/psi", "1/bar", 1.45037738e-4),
    ],
)
def test_defined_factors(amount, source, target, expected):
    assert call("PVT_CONVERT", amount, source, target) == pytest.approx(expected, rel=1e-8)


def test_every_argument_may_be_a_range():
    assert call("PVT_CONVERT", [1, 200, 3], ["bar", "kPa"], [["kPa", "MPa"]]) == [
        pytest.approx([100, 0.1]),
        pytest.approx([200, 0.2]),
        ["#N/A", "#N/A"],
    ]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ((None, "furlong", "bar"), "#N/A"),
        (("5", "psia", "bar"), "#VALUE!"),
        ((True, None, "bar"), "#VALUE!"),
        (("#CALC!", "#REF!", "bar"), "#CALC!"),
        ((5, None, "furlong"), "#N/A"),
        ((5, "furlong", "#REF!"), "#VALUE!"),
        ((5, "psia", "#REF!"), "#REF!"),
        ((5, "psia", 3), "#VALUE!"),
        ((5, "psia", "degC"), "#VALUE!"),
        ((0, "SG", "API"), "#NUM!"),
    ],
)
def test_the_first_bad_argument_decides_and_check_agrees(arguments, error):
    assert call("PVT_CONVERT", *arguments) == error
    assert call("PVT_CHECK", "PVT_CONVERT", *arguments).startswith(f"Error {error}: ")


def test_every_listed_unit_converts():
    for unit, _, spellings in call("PVT_LIST", "units")[1:]:
        for spelling in filter(None, [unit, *spellings.split(", ")]):
            assert call("PVT_CONVERT", 2, spelling, unit) == pytest.approx(2), spelling
