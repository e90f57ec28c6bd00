import json

import numpy as np
import pytest

import pvt_xl
from tests.support import needs

OILS = {"t": [200, 140, 160], "api": [35, 25, 30], "gg": [0.8, 0.7, 0.75], "rs": [600, 250, 400]}
PB = [2400, 1500, 1900]


def entries(result, key):
    return {entry["name"]: entry for entry in result["properties"][key]["ranking"]}


def test_the_bundled_sample_ranks_rs_as_its_paper_does():
    result = pvt_xl.review().to_dict()
    first, second = result["properties"]["rs"]["ranking"][:2]
    assert (result["rows"], list(result["properties"])) == (99, ["pb", "rs"])
    assert (first["name"], second["name"]) == ("RS_ARABLOO", "RS_ABDUL_MAJEED")
    assert first["aapre"] == pytest.approx(10.17, abs=0.005)
    assert json.loads(json.dumps(result, allow_nan=False)) == result


def test_kamari_leads_on_the_bank_that_it_was_fitted_to():
    result = pvt_xl.review(needs.shared("data/clean/world_bank.csv")).to_dict()
    assert result["properties"]["pb"]["best"] == "PB_KAMARI"
    assert entries(result, "pb")["PB_KAMARI"]["aapre"] == pytest.approx(15.49, abs=0.005)
    assert entries(result, "bo")["BO_KAMARI"]["aapre"] == pytest.approx(1.99, abs=0.005)


def test_a_failed_row_costs_100_percent_and_an_incomplete_one_is_skipped():
    exact = pvt_xl.pb_standing(200, 35, 0.8, 600)
    data = {"t": [200, 200, None, 200], "api": [35] * 4, "gg": [0.8] * 4, "rs": [600, 0.5, 600, 600]}
    result = pvt_xl.review(data | {"pb": [exact, 20, exact, 0]}).to_dict()
    standing = entries(result, "pb")["PB_STANDING"]
    assert (result["properties"]["pb"]["n"], result["properties"]["pb"]["skipped"]) == (2, 2)
    assert (standing["n"], standing["failed"]) == (1, 1)
    assert (standing["aapre"], standing["score"]) == pytest.approx((0, 50), abs=1e-9)


def test_a_function_with_a_caution_is_never_best_even_when_exact():
    result = pvt_xl.review(OILS | {"pb": pvt_xl.pb_burgan(**OILS)}).to_dict()
    recommended = [entry["recommended"] for entry in result["properties"]["pb"]["ranking"]]
    assert entries(result, "pb")["PB_BURGAN"]["score"] == pytest.approx(0, abs=1e-9)
    assert result["properties"]["pb"]["best"] != "PB_BURGAN"
    assert recommended == sorted(recommended, reverse=True)


def test_a_correlation_that_lacks_its_extra_input_is_listed_apart():
    result = pvt_xl.review(OILS | {"pb": PB}).to_dict()
    assert {"name": "PB_LABEDI", "inputs": ["tsep"]} in result["properties"]["pb"]["needs"]
    assert "RS_VELARDE" not in entries(result, "rs")


def test_only_separator_conditions_are_passed_as_optional_inputs():
    result = pvt_xl.review(OILS | {"pb": PB, "bo": [1.5, 1.3, 1.4], "tsep": [80] * 3, "psep": [65] * 3}).to_dict()
    expected = {
        "PB_VAZQUEZ_BEGGS": pvt_xl.pb_vazquez_beggs(**OILS, tsep=80, psep=65),
        "PB_ALMEHAIDEB": pvt_xl.pb_almehaideb(**OILS),
    }
    for name, predicted in expected.items():
        assert entries(result, "pb")[name]["aad"] == pytest.approx(np.abs(predicted - PB).mean())


def test_with_p_and_pb_each_row_serves_the_properties_of_its_state():
    constants = {"t": 200, "api": 35, "gg": 0.8, "pb": 2500, "rsb": 600, "muod": 2}
    steps = {
        "p": [1000, 1800, 2500, 3500],
        "rs": [250, 430, 600, 600],
        "bo": [1.17, 1.26, 1.35, 1.33],
        "muo": [0.9, 0.7, 0.6, 0.66],
        "muob": [None, None, None, 0.6],
    }
    review = pvt_xl.review({key: [value] * 4 for key, value in constants.items()} | steps)
    rows = {key: ranking.case.rows.tolist() for key, ranking in review.rankings.items()}
    assert [rows[key] for key in ("pb", "rs", "bo", "muo")] == [[4], [2, 3, 4], [2, 3, 4], [5]]
    assert review.rankings["muob"].case.measured.tolist() == [0.9, 0.7, 0.6]
    assert entries(review.to_dict(), "rs")["RS_VELARDE"]["n"] == 2


def test_sizes_are_reported_in_the_users_units():
    field = pvt_xl.review(OILS | {"pb": PB}).to_dict()
    metric = OILS | {"t": (np.array(OILS["t"]) - 32) / 1.8, "rs": np.array(OILS["rs"]) / 5.614583}
    result = pvt_xl.review(metric | {"pb": np.array(PB) * 0.06894757}, units="metric").to_dict()
    assert result["properties"]["pb"]["unit"] == "bar"
    assert entries(result, "pb")["PB_GLASO"]["rmse"] == pytest.approx(
        entries(field, "pb")["PB_GLASO"]["rmse"] * 0.06894757
    )


def test_a_missing_column_is_named_with_its_remedy():
    with pytest.raises(ValueError, match=r'constants={"gg": "VALUE"}'):
        pvt_xl.review({"t": OILS["t"], "api": OILS["api"], "rs": OILS["rs"], "pb": PB})
