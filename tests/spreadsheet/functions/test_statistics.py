import pytest

from tests.support.xlwings_shim import call

# By hand: E is -10, 10 and 5 percent; the errors are -10, 20 and 15; the measured values' spread is 20,000.
MEASURED, PREDICTED = [100, 200, 300], [110, 180, 285]
BY_HAND = {"PVT_AAPRE": 25 / 3, "PVT_APRE": 5 / 3, "PVT_RMSE": (725 / 3) ** 0.5, "PVT_R2": 1 - 725 / 20_000}
INCOMPLETE = [("Pb", "Standing"), (None, None), (None, 1), (1, ""), (0, 5), (1, "#NUM!"), ("#SPILL!", 1), (True, 1)]

each_statistic = pytest.mark.parametrize("name", BY_HAND)


def with_incomplete_pairs():
    return [[pair[side] for pair in INCOMPLETE] + sound for side, sound in enumerate((MEASURED, PREDICTED))]


@each_statistic
def test_against_a_hand_calculation(name):
    assert call(name, MEASURED, PREDICTED) == pytest.approx(BY_HAND[name])
    assert call(name, [MEASURED], [PREDICTED]) == pytest.approx(BY_HAND[name])


@each_statistic
def test_only_complete_pairs_count(name):
    assert call(name, *with_incomplete_pairs()) == pytest.approx(BY_HAND[name])


@each_statistic
@pytest.mark.parametrize(
    ("measured", "predicted", "error"),
    [
        (MEASURED, PREDICTED[:2], "#VALUE!"),
        (MEASURED, [PREDICTED], "#VALUE!"),
        (MEASURED, 100, "#VALUE!"),
        (MEASURED, "#SPILL!", "#SPILL!"),
        ("#REF!", "#SPILL!", "#REF!"),
        (None, PREDICTED, "#N/A"),
        ([1, None], [None, 1], "#N/A"),
    ],
)
def test_ranges_that_cannot_be_compared(name, measured, predicted, error):
    assert call(name, measured, predicted) == error


def test_one_pair_has_an_error_but_no_r2():
    assert (call("PVT_AAPRE", 100, 90), call("PVT_R2", 100, 90)) == (10, "#NUM!")


def test_an_overflow_is_an_error():
    assert call("PVT_RMSE", [1e300, 1], [-1e300, 2]) == "#NUM!"


def test_stats_spills_them_all_and_counts_what_it_skipped():
    stats = dict(zip(*call("PVT_STATS", *with_incomplete_pairs()), strict=True))
    assert list(stats) == [
        *("n", "AAPRE %", "APRE %", "RMSE", "R2", "CC", "R2 Pearson", "R2 predicted", "StDev"),
        *("AAD", "Max dev", "Min dev", "Skipped"),
    ]
    assert [stats[title] for title in ("AAPRE %", "APRE %", "RMSE", "R2")] == pytest.approx(list(BY_HAND.values()))
    assert [stats[title] for title in ("n", "AAD", "Max dev", "Min dev", "Skipped")] == [3, 15, 20, 10, 6]


def test_an_undefined_statistic_spoils_only_its_own_cell():
    stats = dict(zip(*call("PVT_STATS", [1, 2], [5, 1]), strict=True))
    assert (stats["R2"], stats["CC"]) == (-33, "#NUM!")


def test_a_table_says_why_beside_its_error():
    [[error, reason]] = call("PVT_STATS", MEASURED, PREDICTED[:2])
    assert error == "#VALUE!"
    assert reason.endswith("give two ranges of one shape")
