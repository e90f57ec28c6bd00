"""`calc` respects each row's state. Expected values are Standing's equations, through the Python functions."""

import csv
from pathlib import Path

import pytest

import pvt_xl
from tests.support import lab_files

OIL = {"T (F)": 180, "API": 30, "Gas gravity": 0.8}
RS_AT_800 = pvt_xl.rs_standing(180, 30, 0.8, 800)


def bo(rs):
    return pytest.approx(pvt_xl.bo_standing(180, 30, 0.8, rs))


@pytest.fixture
def calc(cli, tmp_path):
    """The results and the status of each row, for rows of the same oil."""

    def run(functions, *rows):
        table = [[*OIL, *rows[0]], *([*OIL.values(), *row.values()] for row in rows)]
        done = cli("calc", lab_files.save(tmp_path, table), "-f", functions, "-o", "out.csv", "--force")
        assert done.status == 0, done.err
        with Path("out.csv").open(encoding="utf-8-sig") as stream:
            lines = [line[len(table[0]) :] for line in list(csv.reader(stream))[1:]]
        return [[*(float(x) if x else None for x in line[:-1]), line[-1]] for line in lines]

    return run


def test_below_pb_rsb_is_not_rs(calc):
    below, above = calc("RS_STANDING,BO_STANDING", *({"Rsb": 500, "P": p, "Pb": 2300} for p in (800, 3000)))
    assert below == [pytest.approx(RS_AT_800), bo(RS_AT_800), "ok"]
    assert above[1] == bo(500)
    assert "BO_STANDING: this is the value at the bubble point" in above[2]


@pytest.mark.parametrize("row", [{"Rsb": 500, "P": 800, "Pb": 2300}, {"Rsb": 500, "P": 800}])
def test_a_bubble_point_value_is_called_one(calc, row):
    [[value, status]] = calc("BO_STANDING", row)
    assert value == bo(500)
    assert "at the bubble point, not at P" in status


def test_below_pb_bob_is_not_bo(calc):
    row = {"Rs": 150, "P": 800, "Pb": 2300, "Bob": 1.3}
    assert calc("BO_STANDING,RHO_MASS_BALANCE", row)[0][1] == pytest.approx(50.3, abs=0.05)
    [[value, status]] = calc("RHO_MASS_BALANCE", row)
    assert (value, "BOB is not BO" in status) == (None, True)


def test_an_undersaturated_function_has_no_result_below_pb(calc):
    above, below = calc("CO_VAZQUEZ_BEGGS", {"Rs": 500, "P": 5000, "Pb": 2300}, {"Rs": 150, "P": 800, "Pb": 2300})
    assert above == [pytest.approx(pvt_xl.co_vazquez_beggs(180, 30, 0.8, 500, 5000)), "ok"]
    assert (below[0], "P is below PB" in below[1]) == (None, True)


@pytest.mark.parametrize("first", ["PB_STANDING,", ""])
def test_rs_never_exceeds_rsb(calc, first):
    above, below = calc(f"{first}RS_STANDING,BO_STANDING", {"Rsb": 500, "P": 4200}, {"Rsb": 500, "P": 800})
    assert 499.9 < above[-3] <= 500
    assert (above[-2], below[-2]) == (bo(500), bo(RS_AT_800))


def test_a_later_function_changes_no_earlier_result(calc):
    names = ["RS_STANDING", "BO_STANDING", "MUOD_BEAL", "MUOB_BEGGS_ROBINSON", "PB_STANDING"]
    [whole] = calc(",".join(names), row := {"Rsb": 500, "Pb": 3000})
    assert whole[1] == bo(500)
    for count in range(1, len(names)):
        assert calc(",".join(names[:count]), row)[0][:count] == whole[:count]


def test_an_estimate_fills_only_a_blank(calc):
    measured, blank = calc("MUOD_BEAL,MUOB_BEGGS_ROBINSON", {"Rs": 500, "muod": 5}, {"Rs": 500, "muod": ""})
    assert measured[1:] == [pytest.approx(pvt_xl.muob_beggs_robinson(5, 500)), "ok"]
    assert blank[1] == pytest.approx(pvt_xl.muob_beggs_robinson(blank[0], 500))
    assert "MUOD is blank, so its estimate was used" in blank[2]


def test_daily_rows_are_not_duplicates(calc):
    rows = [{"Date": f"2025-01-{day:02}", "Rsb": 900, "Reservoir pressure": 2000 - day} for day in range(1, 21)]
    assert {row[-1] for row in calc("RS_STANDING", *rows)} == {"ok"}


def test_a_pb_column_that_cannot_be_read_is_never_passed_over(calc):
    [[_, status]] = calc("BO_STANDING", {"Rs": 500, "P": 800, "Pb (mmHg)": 99999})
    assert status == "check: the column of PB was not read"


def test_a_second_title_late_in_a_file_is_refused(cli, tmp_path):
    rows = [["T = 200 F"], ["API", "GG", "Rs"], *[[35, 0.8, 500]] * 1100, ["T = 120 F"], [35, 0.8, 500]]
    assert (
        "each give a reservoir temperature"
        in cli("calc", lab_files.save(tmp_path, rows), "-f", "PB_STANDING", "-o", "o.csv").err
    )


def test_grouped_thousands_are_converted_between_dialects(cli, tmp_path):
    us = lab_files.save(tmp_path, "T (F),API,GG,Rs\n200.5,35.2,0.812,900\n", "us.csv")
    eu = lab_files.save(tmp_path, "T (F);API;GG;Rs\n200,5;35,2;0,812;1.020\n", "eu.csv")
    cli("calc", us, eu, "-f", "PB_STANDING", "-o", "out.csv")
    assert "200.5,35.2,0.812,1020,eu.csv" in Path("out.csv").read_text(encoding="utf-8-sig")


def test_a_warning_about_the_data_follows_the_model(cli, tmp_path):
    oils = lab_files.columns(25)
    model = pvt_xl.fit(oils | {"pb": oils["pb"] / 14.5}, "pb", "scale")
    model.save("model.json")
    assert "Pb seems to be in bar" in pvt_xl.load_model("model.json").warnings[0]
    assert "warning" in repr(model)
    data = lab_files.save(tmp_path, [lab_files.HEADERS, *lab_files.oils()])
    book = lab_files.save_book(tmp_path, {"Sheet": [[1]]})
    table = ("table", "--t", 200, "--api", 35, "--gg", 0.8, "--rs", 600, "--p-max", 4000, "-o", "t.csv")
    for command in (("calc", data, "-o", "out.csv"), ("review", data, "--json"), ("embed", book), table):
        assert "Pb seems to be in bar" in " ".join(cli(*command, "--model", "model.json").out.split()), command
