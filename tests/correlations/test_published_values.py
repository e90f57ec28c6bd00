"""The catalogue against numbers from outside it: check values, worked examples and a paper's own table."""

import csv

import numpy as np
import pytest

import pvt_xl
from pvt_xl.analysis.statistics import compare
from pvt_xl.core.fitted_range import outside_range, range_warnings
from pvt_xl.correlations import catalogue, find
from tests.support import needs

CHECK_OILS = [(200, 35, 0.8, 600), (140, 25, 0.7, 250), (160, 16, 0.7, 150), (180, 9, 0.65, 110), (240, 48, 0.9, 1200)]
CHECK_EXTRAS = {"pb": 2500, "rsb": 600, "bo": 1.35, "tsep": 100, "psep": 64.7, "muod": 2, "muob": 0.6}
CHECK_EXTRAS |= {
    "bob": 1.35, "rhob": 44, "t_a": 100, "muod_a": 50, "t_b": 210, "muod_b": 7, "v_rel": 1.3, "bg": 0.01, "rsd": 400,
    "rsdb": 660, "bod": 1.3, "bodb": 1.42, "rho_below": 46, "bod_below": 1.27, "rsd_below": 330, "gg_step": 0.85,
    "gg_sp": 0.7, "rsp": 20000, "gor": 20000, "tpc": 400, "ppc": 650, "z": 0.9, "y_co2": 0.05, "y_h2s": 0.1,
    "y_n2": 0.02, "salinity": 5, "cw": 3e-6, "bw": 1.03, "tpr": [1.5, 1.3, 1.7, 2, 2.3], "ppr": [3, 1, 6, 10, 0.5],
}  # fmt: skip


def reference(name):
    with (needs.ROOT / "tests" / "data" / name).open(newline="") as file:
        return list(csv.DictReader(file))


LISTED = {row["name"]: row for name in ("functions.csv", "more-functions.csv") for row in reference(name)}


def inputs_of(row):
    return {key.lower(): float(value) for key, value in (pair.split("=") for pair in row["inputs"].split())}


def test_every_ranked_function_has_check_values():
    assert {x.name for x in catalogue() if x.ranked} <= set(LISTED)


@pytest.mark.parametrize("row", reference("more-checks.csv"), ids=lambda row: row["name"])
def test_single_check_values_with_optional_arguments(row):
    assert find(row["name"])(**inputs_of(row)) == pytest.approx(float(row["expected"]), rel=1e-6, abs=0)


@pytest.mark.parametrize("name", LISTED)
def test_arguments_evidence_and_check_values(name):
    correlation, row = find(name), LISTED[name]
    assert " ".join(correlation.required).upper() == row["required"]
    assert " ".join(correlation.parameters[len(correlation.required) :]).upper() == row["optional"]
    assert (correlation.evidence, bool(correlation.caution)) == (row["evidence"], bool(row["caution"]))
    inputs = dict(zip(("t", "api", "gg", "rs"), np.transpose(CHECK_OILS), strict=True)) | CHECK_EXTRAS
    inputs["p"] = 4000 if name.startswith(("MUO_", "CO_")) else 1500
    result = np.broadcast_to(correlation(**{name: inputs[name] for name in correlation.required}), 5)
    expected = [float(row[f"check_{point}"].replace("#NUM!", "nan")) for point in range(1, 6)]
    assert result == pytest.approx(expected, rel=1e-6, abs=0, nan_ok=True)


def test_worked_examples():
    examples = [row for row in reference("worked-examples.csv") if row["name"].isupper()]
    assert len(examples) > 70
    for row in examples:
        assert find(row["name"])(**inputs_of(row)) == pytest.approx(
            float(row["expected"]), abs=float(row["tolerance"])
        ), row


def test_the_bundled_sample_reproduces_table_4_of_its_paper():
    ranking = {entry["name"]: entry for entry in pvt_xl.review().to_dict()["properties"]["rs"]["ranking"]}
    table = reference("abdul-majeed-table-4.csv")
    assert len(table) == 21
    for row in table:
        ours = ranking[row["name"]]
        assert (ours["apre"], ours["aapre"]) == pytest.approx((float(row["apre"]), float(row["aapre"])), abs=0.75), row
        assert ours["rmse"] == pytest.approx(float(row["rmse"]), rel=0.02), row


def test_standing_matches_the_petrowiki_example():
    assert pvt_xl.pb_standing(120, 37.9, 0.804, 769) == pytest.approx(2316, abs=1)


def test_the_network_fits_the_oils_that_it_was_trained_on():
    oils = np.genfromtxt(needs.shared("data/clean/malaysia.csv"), delimiter=",", names=True)
    t, api, gg, pb = (oils[next(x for x in oils.dtype.names if x.startswith(key))] for key in ("t", "api", "gg", "pb"))
    assert np.nanmedian(np.abs(pvt_xl.pb_sade_ann(t, api, gg) / pb - 1)) == pytest.approx(0.034, abs=0.001)
    assert compare(pb, pvt_xl.pb_sade_ann(t, api, gg)).n > 85


def test_the_range_check_reports_the_collapse_of_kamari():
    oil = {"t": 200, "api": 35, "rs": 600}
    assert pvt_xl.pb_kamari(**oil, gg=2.958) < 1
    assert outside_range(pvt_xl.pb_kamari, oil | {"gg": np.array([0.8, 2.958])}).tolist() == [False, True]
    assert "collapses" in range_warnings(pvt_xl.pb_kamari, oil | {"gg": 2.958})[0]
