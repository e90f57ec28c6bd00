"""The FLUID_ functions through xlwings, against the Python fluid and the definitions of Bt and voidage."""

import numpy as np
import pytest

import pvt_xl
from pvt_xl.fluid.columns import COLUMNS
from tests.support.xlwings_shim import OMITTED, call

BLOCK = [
    ["NAME", "A-1", "A-2"],
    ["UNITS", "field", "metric"],
    ["T", 200, 100],
    ["API", 35, 31],
    ["GG", 0.75, 0.8],
    ["RSB", 600, 80],
    ["PB", 2500, None],
]
ONE = [row[:2] for row in BLOCK]
A1, A2 = pvt_xl.black_oil(200, 35, 0.75, 600, 2500), pvt_xl.black_oil(100, 31, 0.8, 80, units="metric")
BO = pytest.approx(A1.table(1000)["bo"])


def column(*cells):
    return [[cell] for cell in cells]


@pytest.mark.parametrize("key", list(COLUMNS)[1:])
def test_each_function_is_its_column_of_the_table(key):
    result = call(
        f"FLUID_{key.upper()}",
        BLOCK,
        column(1000, 4000, 70, 300),
        column("A-1", " a-1", "A-2", "A-2"),
        column(None, 150, 60, None),
    )
    expected = [*A1.table([1000, 4000], [200, 150])[key], *A2.table([70, 300], [60, 100])[key]]
    assert np.ravel(result) == pytest.approx(expected, rel=1e-8)


def test_the_names_may_be_a_header_row_and_notes_are_ignored():
    noted = [[*row, "Note" if row[0] == "NAME" else "any"] for row in [*BLOCK, ["Note", "a", 1], [None] * 3]]
    for block in (noted, [list(row) for row in zip(*noted, strict=True)]):
        assert call("FLUID_BO", block, 1000, "A-1") == BO


def test_the_bubble_point_falls_with_temperature():
    own, cold = np.ravel(call("FLUID_PB", ONE, OMITTED, column(None, 100)))
    assert own == pytest.approx(2500) and 1800 < cold < 2400


def test_bt_and_voidage_follow_their_definitions():
    x = {key: float(value) for key, value in A1.table(1000).items()}
    bg = x["bg"] / 5.614583
    assert call("FLUID_BT", ONE, 1000) == pytest.approx(x["bo"] + (600 - x["rs"]) * bg)
    liquids = 500 * x["bo"] + 200 * x["bw"]
    assert call("FLUID_VOIDAGE", ONE, 1000, 500, 400, 200) == pytest.approx(liquids + (400e3 - 500 * x["rs"]) * bg)
    assert call("FLUID_VOIDAGE", ONE, 1000, 500, 1, 200) == pytest.approx(liquids)
    y = {key: float(value) for key, value in A2.table(70).items()}
    expected = 50 * y["bo"] + (9000 - 50 * y["rs"]) * y["bg"] + 20 * y["bw"]
    assert call("FLUID_VOIDAGE", BLOCK, 70, 50, 9000, 20, "A-2") == pytest.approx(expected)


def test_gas_and_water_need_only_their_own_inputs():
    assert call("FLUID_Z", [["T", 200], ["GG", 0.75]], 1000) == pytest.approx(A1.table(1000)["z"])
    assert call("FLUID_BW", [["T", 200]], 1000) == pytest.approx(A1.table(1000)["bw"])
    assert call("PVT_CHECK", "FLUID_Z", [["T", 200], ["GG", 0.75]], 1000) == "OK"


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((BLOCK, 1000), "#N/A", "NAME is blank"),
        ((BLOCK, 1000, "B"), "#N/A", "no oil named 'B'"),
        (([["NAME", "A", "a"], ["T", 1, 2]], 1000, "A"), "#VALUE!", "2 oils named"),
        (([*ONE, ["RBS", 5]], 1000), "#VALUE!", "'RBS' is not a name"),
        (([*ONE, ["T", 5]], 1000), "#VALUE!", "T is given twice"),
        (([*ONE, ["BOB", "1,3"]], 1000), "#VALUE!", "BOB is the text"),
        (([*ONE, ["BOB", True]], 1000), "#VALUE!", "BOB is True"),
        (([*ONE, ["BO", 1.3]], 1000), "#VALUE!", "is BOB"),
        (([*ONE, ["BOB", 0.9]], 1000), "#NUM!", "BOB is not above 1"),
        (([*ONE, ["TSEP", 80]], 1000), "#N/A", "TSEP and PSEP"),
        (([*ONE, ["BO", "BO_KAMARI"], ["RS", "RS_HANAFY"], ["BO_D", 1]], 1000), "#N/A", "BO_DEAD"),
        ((ONE[:5], 1000), "#N/A", "both missing"),
        (([["T", 200], ["GG", 0.75]], 1000), "#N/A", "API is blank"),
        ((ONE, None), "#N/A", "P is blank"),
        ((ONE, "x"), "#VALUE!", "P is the text"),
        ((ONE, 0), "#NUM!", "P is 0"),
        ((ONE, 1e6), "#NUM!", "P is beyond"),
        ((ONE, 1000, OMITTED, -500), "#NUM!", "absolute zero"),
        ((None, 1000), "#N/A", "FLUID is blank"),
    ],
)
def test_each_error_is_explained(arguments, error, words):
    assert call("FLUID_BO", *arguments) == error
    text = call("PVT_CHECK", "FLUID_BO", *arguments)
    assert text.startswith(f"Error {error}") and words in text


def test_a_bad_oil_spoils_only_its_own_rows():
    block = [["NAME", "T", "API", "GG", "RSB", "PB"], [101, 200, 35, 0.75, 600, 2500], [102, 200, -1, 0.75, 600, None]]
    assert call("FLUID_BO", block, 1000, column(101, 102, "101")) == [[BO], ["#NUM!"], [BO]]
    assert [x[:11] for [x] in call("PVT_CHECK", "FLUID_BO", block, 1000, column(101, 102))] == ["OK", "Error #NUM!"]


def test_a_bad_oil_is_explained_in_rows_whose_pressure_is_bad_too():
    texts = call("PVT_CHECK", "FLUID_BO", [["T", 200], ["API", "x"], ["GG", 0.8], ["RSB", 600]], column(1000, "a"))
    assert [x.startswith("Error #VALUE!: API is the text") for [x] in texts] == [True, True]


def test_a_correlation_that_cannot_give_a_table_gives_no_number():
    block = [["T", 200], ["API", 45], ["GG", 1.0], ["RSB", 2000], ["PB", 6000], ["RS", "RS_VELARDE"]]
    assert call("FLUID_BO", block, 5000) == "#NUM!"
    assert "RS_VELARDE cannot give a valid table" in call("PVT_CHECK", "FLUID_BO", block, 5000)


def test_check_gives_the_fluids_warnings():
    assert "volatile oil" in call("PVT_CHECK", "FLUID_BO", [["T", 250], ["API", 45], ["GG", 0.8], ["RSB", 2200]], 3000)
    assert "T is outside" in call("PVT_CHECK", "FLUID_BO", ONE, 1000, OMITTED, 45)


def test_pvt_eclipse_spills_the_file_of_the_command(cli, tmp_path):
    cli(
        "table",
        "--t",
        200,
        "--api",
        35,
        "--gg",
        0.75,
        "--rs",
        600,
        "--pb",
        2500,
        "--p-max",
        5000,
        "--rs-max",
        900,
        "-o",
        "a.inc",
    )
    assert [x for [x] in call("PVT_ECLIPSE", BLOCK, 5000, 900, "A-1")] == (tmp_path / "a.inc").read_text().splitlines()
    [[error, reason]] = call("PVT_ECLIPSE", ONE, 5000, 500)
    assert (error, "RS_MAX is not above" in reason) == ("#NUM!", True)
