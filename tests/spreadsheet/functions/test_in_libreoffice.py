"""LibreOffice calls the functions from a sheet. Every cached value is wrong on purpose."""

from types import SimpleNamespace

import numpy as np
import pytest

import pvt_xl
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.toolkit.book import new_book
from pvt_xl.spreadsheet.toolkit.formulas import Formula
from tests.support import calc_extension
from tests.support.random_oils import oils

pytestmark = pytest.mark.slow

STALE, ROWS = -999.0, 3
LAB = [
    ("T", "API", "GG", "Rs", "Pb"),
    (200, 35, 0.8, 600, 2400),
    (140, 25, 0.7, 250, 1500),
    (160, 16, 0.7, 150, 1300),
    (240, 48, 0.9, 1200, 2900),
    (200, None, 0.8, 600, 2400),
    (200, 35, "n/a", 600, 2400),
    (200, 35, 0.8, -5, 2400),
]
CELLS = {
    "kamari": "PB_KAMARI(Lab!A2,Lab!B2,Lab!C2,Lab!D2)",
    "metric": 'PB_KAMARI(90,35,0.8,100,"metric")',
    "capped": "RS_STANDING(200,35,0.8,5000,,2000)",
    "nested": "RS_SADE_ANN(200,35,0.8,PB_SADE_ANN(200,35,0.8))",
    "real error": "IFERROR(PB_KAMARI(200,35,0,600),-1)",
    "passed on": "PB_KAMARI(1/0,35,0.8,600)",
    "chosen": "PVT_CALC(Lab!G1,Lab!A2,Lab!B2,Lab!C2,Lab!D2)",
    "check": 'PVT_CHECK("PB_STANDING",300,35,0.8,600)',
    "gauge": 'PVT_CONVERT(100,"psig","psia")',
    "aapre": "PVT_AAPRE(Lab!E2:E5,Lab!F2:F5)",
    "best": 'INDEX(PVT_RANK("pb",Lab!A1:E5),2,2)',
}
EDITS = [
    ("set", "Lab", "A2", 180),
    ("set", "Lab", "G1", "PB_GLASO"),
    ("set", "Lab", "B6", 30),
    ("set", "Lab", "D8", None),
]


def near(value):
    return value if isinstance(value, str) else pytest.approx(value, rel=1e-9, abs=0)


def write_lab(book):
    lab, cells = book.sheet("Lab"), book.sheet("Cells")
    for row, values in enumerate(LAB):
        for column, value in enumerate(values):
            lab.put(lab.at(row, column), value)
    lab.range_formula(lab.at(1, 5, 7), Formula("PB_KAMARI(A2:A8,B2:B8,C2:C8,D2:D8)", [[STALE]] * 7))
    lab.put(lab.at(0, 6), "PB_STANDING")
    for row, text in enumerate(CELLS.values()):
        cells.formula(cells.at(row, 0), Formula(text, STALE))


def write_catalogue(book):
    sheet = book.sheet("Catalogue")
    for place, correlation in enumerate(catalogue()):
        inputs, ranges = oils(correlation), {"units": ""}
        for column, name in enumerate(inputs, 1):
            area = sheet.at(place * ROWS, column, ROWS)
            ranges[name] = area.local
            for row in range(ROWS):
                sheet.put(area.cell(row), inputs[name][row])
        text = f"{correlation}({','.join(ranges[name] for name in correlation.parameters)})"
        sheet.range_formula(sheet.at(place * ROWS, 0, ROWS), Formula(text, [[STALE]] * ROWS))


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    path = tmp_path_factory.mktemp("calc") / "functions.xlsx"
    with new_book(path, "Functions") as workbook:
        write_lab(workbook)
        write_catalogue(workbook)
    return path


@pytest.fixture(scope="module")
def rounds(book):
    """As written, and after EDITS."""
    return [
        SimpleNamespace(
            cells=dict(zip(CELLS, (cell.value for cell in values["Cells"]["A"]), strict=True)),
            column=[cell.value for cell in values["Lab"]["F"][1:]],
            catalogue=[cell.value for cell in values["Catalogue"]["A"]],
        )
        for values in calc_extension.recalculate_rounds(book, [(), EDITS])
    ]


def test_single_cells_give_pythons_numbers(rounds):
    columns = dict(zip(("t", "api", "gg", "rs", "pb"), np.array(LAB[1:5], dtype=float).T, strict=True))
    review = pvt_xl.review(columns).to_dict()["properties"]["pb"]
    expected = {
        "kamari": pvt_xl.pb_kamari(200, 35, 0.8, 600),
        "metric": pvt_xl.pb_kamari(90, 35, 0.8, 100, "metric"),
        "capped": pvt_xl.rs_standing(200, 35, 0.8, 2000),
        "nested": pvt_xl.rs_sade_ann(200, 35, 0.8, pvt_xl.pb_sade_ann(200, 35, 0.8)),
        "real error": -1,
        "passed on": "#DIV/0!",
        "chosen": pvt_xl.pb_standing(200, 35, 0.8, 600),
        "check": "Outside: T 300 is above the fitted range, 100 to 258 degF",
        "gauge": 114.696,
        "aapre": next(entry["aapre"] for entry in review["ranking"] if entry["name"] == "PB_KAMARI"),
        "best": review["best"],
    }
    assert rounds[0].cells == {key: near(value) for key, value in expected.items()}


def test_a_bad_row_of_a_range_call_is_a_real_error_and_spoils_only_itself(rounds):
    numbers = [pvt_xl.pb_kamari(*row[:4]) for row in LAB[1:5]]
    assert rounds[0].column == [*map(near, numbers), "#N/A", "#VALUE!", "#NUM!"]


def test_results_follow_their_inputs(rounds):
    after = rounds[1]
    assert after.cells["kamari"] == after.column[0] == near(pvt_xl.pb_kamari(180, 35, 0.8, 600))
    assert after.cells["chosen"] == near(pvt_xl.pb_glaso(180, 35, 0.8, 600))
    assert after.column[4] == near(pvt_xl.pb_kamari(200, 30, 0.8, 600))
    assert after.column[6] == "#N/A"


def test_the_whole_catalogue_gives_pythons_numbers(rounds):
    numbers = np.concatenate([correlation(**oils(correlation))[:ROWS] for correlation in catalogue()]).tolist()
    assert rounds[0].catalogue == ["#NUM!" if np.isnan(x) else near(x) for x in numbers]


def test_a_range_costs_one_python_call(book):
    calls = calc_extension.count_calls(book)
    assert {x.name: calls[x.name] for x in catalogue("bo")} == dict.fromkeys(map(str, catalogue("bo")), 1)
