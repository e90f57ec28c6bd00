import numpy as np
import pytest

from pvt_xl.core.errors import InputError
from pvt_xl.core.units import UNITS, convert, unit_pair


def converted(amount, source, target):
    return float(convert(np.array(float(amount)), *unit_pair(source, target)))


def test_defined_points_convert_exactly():
    assert converted(20, "degC", "degF") == 68
    assert converted(10, "API", "SG") == 1
    assert converted(0, "psig", "psia") == 14.696


# Factors from NIST Special Publication 811, appendix B; the barrel is 42 US gallons.
@pytest.mark.parametrize(
    ("amount", "source", "target", "expected"),
    [
        (1, "psi", "kPa", 6.894757),
        (1, "atm", "MPa", 0.101325),
        (1, "kg/cm2", "kPa", 98.0665),
        (0, "barg", "bar", 1.01325),
        (0, "degC", "K", 273.15),
        (0, "degF", "degR", 459.67),
        (1, "lb/ft3", "kg/m3", 16.01846),
        (1, "m3/m3", "scf/STB", 42 * 231 / 12**3),
        (1, "m3/m3", "bbl/STB", 1),
        (1, "1/kPa", "1/psi", 6.894757),
        (1, "Pa.s", "cP", 1000),
    ],
)
def test_conversion_factors(amount, source, target, expected):
    assert converted(amount, source, target) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("unit", UNITS, ids=str)
def test_every_unit_returns_to_its_start(unit):
    assert unit.from_field(unit.to_field(0.85)) == pytest.approx(0.85, rel=1e-12)


@pytest.mark.parametrize(("target", "reason"), [("degF", "one kind"), ("furlong", "not a known unit")])
def test_a_wrong_unit_is_named(target, reason):
    with pytest.raises(InputError, match=reason):
        unit_pair("psia", target)
