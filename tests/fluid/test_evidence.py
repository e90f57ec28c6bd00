"""The measurements behind the defaults, and the errors that docs/black-oil-tables.md reports."""

import numpy as np
import pytest

import pvt_xl
from pvt_xl.fluid import black_oil
from pvt_xl.fluid.choices import ROLES, choose, offered
from tests.support import needs

HEADERS = {"t": "t_degF", "rs": "rs_scf_stb", "pb": "pb_psia", "p": "pb_psia", "bo": "bo_rb_stb", "muod": "mu_od_cp"}
GOOD_OIL = {"t": 220, "api": 40.7, "gg": 0.855, "rsb": 768}
MEASURED = {"pb": 2634.65, "bob": 1.474, "muob": 0.373}


def data(name):
    return np.genfromtxt(needs.shared(f"data/clean/{name}.csv"), delimiter=",", names=True)


def aapre(predicted, measured):
    known = measured > 0
    return np.nan_to_num(100 * np.abs(predicted[known] / measured[known] - 1), nan=100).mean()


def scores(part, rows):
    usable = (x for x in offered(part) if x.recommended and not x.extra)
    inputs = {key: rows[name] for key in (*HEADERS, "api", "gg") if (name := HEADERS.get(key, key)) in rows.dtype.names}
    return {x.name: aapre(x.evaluate({key: inputs[key] for key in x.required}), inputs[part]) for x in usable}


def good_oil_errors(**settings):
    report = data("good_oil_4")
    table = black_oil(**GOOD_OIL, **settings).table(report["p_psia"])
    converted = {
        "rs": pvt_xl.oil_rs_from_liberation(report["rs_scf_stb"], 854, 768),
        "bo": pvt_xl.oil_bo_from_liberation(report["bo_rb_stb"], 1.6, 1.474),
        "rho": report["rho_lb_ft3"],
        "muo": report["mu_o_cp"],
    }
    return [aapre(table[key], measured) for key, measured in converted.items()]


def test_every_default_is_recommended():
    assert all(correlation.recommended for correlation in choose().values())


@pytest.mark.parametrize(("part", "error"), [("pb", 15.5), ("rs", 18.8), ("bo", 1.7), ("muod", 35.1)])
def test_the_default_has_the_least_error_on_the_measurements(part, error):
    rows = data("dead_oil_viscosity" if part == "muod" else "world_bank")
    found = scores(part, rows[rows["t_degF"] >= 100] if part == "muod" else rows)
    assert min(found, key=found.get) == ROLES[part].default
    assert found[ROLES[part].default] == pytest.approx(error, abs=0.05)


def test_the_default_saturated_viscosity_is_the_best_on_good_oil():
    report = data("good_oil_4")
    rs = pvt_xl.oil_rs_from_liberation(report["rs_scf_stb"], 854, 768)
    found = {x.name: aapre(x(1.286, rs), report["mu_o_cp"]) for x in offered("muob")}
    assert sorted(found.values())[:2] == pytest.approx([found[ROLES["muob"].default], 11.7], abs=0.05)
    assert found[ROLES["muob"].default] == pytest.approx(2.7, abs=0.05)


def test_the_one_undersaturated_viscosity_that_beats_the_default_on_good_oil_fails_heavy_oil():
    path = needs.shared("data/as-found/good_oil_4_viscosity.csv")
    psig, measured = np.genfromtxt(path, delimiter=",", skip_header=1, usecols=(0, 1), max_rows=6).T
    found = {x.name: aapre(x(0.373, psig + 14.65, 2634.65), measured) for x in offered("muo")}
    assert sorted(found, key=found.get)[:2] == ["MUO_PETROSKY_FARSHAD", ROLES["muo"].default]
    assert sorted(found.values())[:2] == pytest.approx([0.7, 1.5], abs=0.05)
    assert pvt_xl.muo_petrosky_farshad(100, 5500, 500) < 100.01


@pytest.mark.parametrize(
    ("settings", "errors"),
    [
        ({}, [17.5, 3.0, 1.4, 6.2]),
        (MEASURED, [18.8, 3.5, 1.0, 4.2]),
        (MEASURED | {"use": ["RS_VELARDE"]}, [1.7, 1.6, 0.9, 5.2]),
    ],
)
def test_the_errors_against_the_converted_good_oil_4(settings, errors):
    assert good_oil_errors(**settings) == pytest.approx(errors, abs=0.05)


@pytest.mark.parametrize(("name", "error"), [(ROLES["rs"].default, 31.7), ("RS_VELARDE", 13.0)])
def test_the_shape_of_rs_on_the_pressure_steps_of_fifteen_pakistani_oils(name, error):
    rows, predicted, measured = data("pakistan"), [], []
    for t, api in set(zip(rows["t_degF"], rows["api"], strict=True)):
        steps = np.sort(rows[(rows["t_degF"] == t) & (rows["api"] == api)], order="pb_psia")
        fluid = black_oil(t, api, *(steps[-1][x] for x in ("gg", "rs_scf_stb", "pb_psia")), use=[name])
        predicted += list(fluid.table(steps["pb_psia"][:-1])["rs"])
        measured += list(steps["rs_scf_stb"][:-1])
    assert len(measured) == 105
    assert aapre(np.array(predicted), np.array(measured)) == pytest.approx(error, abs=0.05)


def test_the_gas_of_good_oil_4():
    path = needs.shared("data/as-found/good_oil_4_liberation.csv")
    psig, z, bg = np.genfromtxt(path, delimiter=",", skip_header=1, usecols=(0, 5, 6)).T
    table = black_oil(**GOOD_OIL, **MEASURED).table(psig + 14.65)
    assert [aapre(table["z"], z), aapre(table["bg"], bg)] == pytest.approx([1.2, 0.9], abs=0.05)
