from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import pvt_xl
from pvt_xl.core.fitted_range import outside_range, range_warnings

OIL = {"t": 200, "api": 35, "gg": 0.75, "rs": 500}
STANDING = 18.2 * ((500 / 0.75) ** 0.83 * 10 ** (0.00091 * 200 - 0.0125 * 35) - 1.4)


@pytest.mark.parametrize("t", [200, np.float32(200), np.int64(200), Decimal(200), np.array(200.0)])
def test_any_single_number_gives_a_float(t):
    result = pvt_xl.pb_standing(**OIL | {"t": t})
    assert type(result) is float
    assert result == pytest.approx(STANDING)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"t": None}, "T is blank"),
        ({"t": float("nan")}, "T is blank"),
        ({"api": "35"}, "API is the text '35'"),
        ({"gg": True}, "GG is True"),
        ({"gg": 0}, "GG is 0; it must be above 0"),
        ({"rs": float("inf")}, "RS is inf"),
        ({"rs": 10**400}, "RS is inf"),
        ({"t": -274, "units": "metric"}, "absolute zero"),
        ({"units": "SI"}, "UNITS is 'SI'"),
        ({"rs": 0}, "impossible bubble point"),
        ({"api": -1, "rs": "x"}, "API is -1"),
    ],
)
def test_a_bad_single_value_raises_the_reason(change, reason):
    with pytest.raises(ValueError, match=reason):
        pvt_xl.pb_standing(**OIL | change)


@pytest.mark.parametrize(
    "column",
    [
        [200, True],
        [200, "200"],
        (200, None),
        np.ma.array([200, 200], mask=[False, True]),
        pd.Series([200, None], dtype="Int64"),
        pd.Series([200, "200"]),
    ],
)
def test_what_is_not_a_number_in_an_array_is_never_taken_for_one(column):
    assert pvt_xl.pb_standing(**OIL | {"t": column}) == pytest.approx([STANDING, np.nan], nan_ok=True)


def test_arrays_broadcast_and_mismatched_ones_are_refused():
    assert pvt_xl.pb_standing([[200], [150]], [35, 30, 25], 0.75, 500).shape == (2, 3)
    assert pvt_xl.pb_standing([], 35, 0.75, 500).shape == (0,)
    with pytest.raises(ValueError, match="differ in size"):
        pvt_xl.pb_standing([200, 150], [35, 30, 25], 0.75, 500)


def test_a_long_array_is_right_across_its_blocks():
    gg = np.full(30_001, 0.75)
    gg[[0, 16_000, 30_000]] = -1
    result = pvt_xl.pb_standing(200, 35, gg, 500)
    assert np.flatnonzero(np.isnan(result)).tolist() == [0, 16_000, 30_000]
    assert result[gg > 0] == pytest.approx(STANDING)


def test_optional_arguments_are_omitted_row_by_row():
    plain, corrected = pvt_xl.pb_vazquez_beggs(**OIL), pvt_xl.pb_vazquez_beggs(**OIL, tsep=80, psep=65)
    result = pvt_xl.pb_vazquez_beggs(**OIL, tsep=[None, 80, 80, None, "x"], psep=[None, 65, None, 65, "x"])
    assert plain != pytest.approx(corrected)
    assert result == pytest.approx([plain, corrected, np.nan, np.nan, np.nan], nan_ok=True)


def test_the_range_is_checked_at_the_pressure_that_rs_is_evaluated_at():
    oil = {"t": 200, "api": 35, "gg": 0.75, "p": 9000}
    assert outside_range(pvt_xl.rs_standing, oil | {"pb": [3000, np.nan]}).tolist() == [False, True]
    assert range_warnings(pvt_xl.rs_standing, oil) == ["P 9000 is above the fitted range, 130 to 7000 psia"]


@pytest.mark.parametrize("t", [90, [90, 95]])
def test_a_unit_system_in_an_ignored_argument_is_refused(t):
    with pytest.raises(ValueError, match="RS is 'metric', which belongs in UNITS"):
        pvt_xl.pb_sade_ann(t, 33, 0.8, "metric")
