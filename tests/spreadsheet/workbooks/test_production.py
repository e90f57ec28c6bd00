"""The production template, recalculated in LibreOffice with the add-in's functions."""

import collections
import datetime

import pytest

import pvt_xl
from pvt_xl.spreadsheet.toolkit.book import Edition
from pvt_xl.spreadsheet.workbooks.production import example, write_template
from tests.support import calc_extension, libreoffice, structure

pytestmark = pytest.mark.slow

FT3_PER_BARREL = 9702 / 1728


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    write_template(path := tmp_path_factory.mktemp("production") / "production.xlsx", Edition.ADDIN)
    return path


@pytest.fixture(scope="module")
def books(template):
    return calc_extension.recalculate_rounds(template, [[], [("set", "Daily", "B6", "No such well")]])


def monthly_volumes():
    """From each well's Bo, Rs, Bg and Bw, by the material balance's own terms."""
    wells = (dict(zip(map(str.lower, example.WELL_NAMES), x, strict=True)) for x in example.WELLS)
    fluids = {x["name"]: pvt_xl.black_oil(**{k: v for k, v in x.items() if k not in ("name", "note")}) for x in wells}
    voidage, injection = collections.Counter(), collections.Counter()
    for day, well, p, *rates in example.daily_rows():
        oil, gas, water, water_in, gas_in = (x or 0 for x in rates)
        x, month = fluids[well].table(p), (datetime.date(1899, 12, 30) + datetime.timedelta(day)).month
        voidage[month] += (
            oil * x["bo"] + max(1000 * gas - oil * x["rs"], 0) * x["bg"] / FT3_PER_BARREL + water * x["bw"]
        )
        injection[month] += water_in * x["bw"] + 1000 * gas_in * x["bg"] / FT3_PER_BARREL
    return [(voidage[x], injection[x], injection[x] / voidage[x]) for x in voidage]


def test_the_file_is_sound_and_stores_the_calculated_values(template, books):
    structure.check_workbook(template)
    assert libreoffice.differences(libreoffice.values_of(template), books[0], rel=1e-8) == []


def test_each_month_has_its_voidage_injection_and_ratio(books):
    found = list(books[0]["Summary"].iter_rows(8, 13, 3, 5, values_only=True))
    assert found == [pytest.approx(x, rel=1e-6) for x in monthly_volumes()]
    assert "invented" in books[0]["Summary"]["A4"].value


def test_a_row_with_no_result_leaves_its_month_without_a_total(books):
    summary = books[1]["Summary"]
    assert "Rows with no result: 1." in summary["A4"].value
    assert summary["C8"].value is None and summary["C9"].value == books[0]["Summary"]["C9"].value
    assert libreoffice.visible_errors(books[1], ["Summary"]) == []
