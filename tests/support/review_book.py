"""Read the review workbook as its user does, by titles, and set it beside Python's review of the same samples."""

import math

import numpy as np
import pytest
from openpyxl.utils import get_column_letter

import pvt_xl
from pvt_xl.analysis.review import review_samples
from pvt_xl.analysis.statistics import STATISTICS
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES, SAMPLE_KEYS
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import FIRST_NUMBER_COLUMN, title_of
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW
from tests.support import libreoffice

TOP = FIRST_ROW + 1
"""The first row of samples, as the sheet numbers it."""


def letter(key):
    return get_column_letter(FIRST_NUMBER_COLUMN + SAMPLE_KEYS.index(key) + 1)


def oils(count, seed=0):
    """Made-up oils with every property measured: saturated, above and below their bubble point, and with gaps."""
    random = np.random.default_rng(seed)

    def noisy(values):
        return values * random.lognormal(0, 0.08, count)

    t, api, gg, rsb = (random.uniform(*ends, count) for ends in ((110, 260), (18, 48), (0.65, 1.1), (150, 1200)))
    pb = noisy(pvt_xl.pb_standing(t, api, gg, rsb))
    p = pb * np.resize([1, 1.5, 0.6, 1.00005, 2], count)
    rs = rsb * np.minimum(p / pb, 1)
    muod = noisy(pvt_xl.muod_glaso(t, api))
    muob = noisy(pvt_xl.muob_beggs_robinson(muod, rs))
    columns = {"t": t, "api": api, "gg": gg, "rs": rs, "rsb": rsb, "pb": pb, "p": p, "muod": muod, "muob": muob}
    columns |= {
        "bo": 1 + noisy(pvt_xl.bo_standing(t, api, gg, rs) - 1),
        "rho": noisy(pvt_xl.rho_standing(t, api, gg, rs)),
        "muo": noisy(muob * np.maximum(p / pb, 1) ** 0.3),
        "co": noisy(pvt_xl.co_petrosky_farshad(t, api, gg, rs, p)),
        "tsep": random.uniform(60, 120, count),
        "psep": random.uniform(40, 250, count),
    }
    return {key: np.where(random.random(count) < 0.07, np.nan, values) for key, values in columns.items()}


def find(sheet, start):
    """The first cell whose text begins so."""
    return next(x for row in sheet.iter_rows() for x in row if isinstance(x.value, str) and x.value.startswith(start))


def table(sheet, first_title, rows=None):
    """The rows under a header, each by its titles less their units; by default, down to an empty row."""
    corner = next(x for row in sheet.iter_rows() for x in row if x.value == first_title)
    header, *body = sheet.iter_rows(min_row=corner.row, min_col=corner.column, values_only=True)
    records = []
    for row in body[:rows]:
        if rows is None and all(value is None for value in row):
            break
        records.append({title.partition(" (")[0]: value for title, value in zip(header, row, strict=True) if title})
    return records


def summary(book):
    rows = {row["Property"]: row for row in table(book["Summary"], "Property")}
    return {key: rows[title_of(key)] for key in PROPERTIES}


def warnings(book):
    heading = find(book["Summary"], "Warnings about the data")
    return "" if heading.value.endswith("none") else heading.offset(1).value


def result_sheets(book):
    return [sheet.title for sheet in book if sheet.sheet_state == "visible" and sheet.title != "Data"]


def close(value):
    return None if value is None or math.isnan(value) else pytest.approx(value, rel=1e-7, abs=1e-9)


def assert_agrees(book, samples, models=()):
    """Every ranking, in order and in every figure, and the summary; and no error in sight."""
    assert libreoffice.visible_errors(book, result_sheets(book)) == []
    review = review_samples(samples, models)  # pairs of viscosity correlations are not ranked live
    expected = {key: x for key, x in review.to_dict()["properties"].items() if not review.rankings[key].case.is_paired}
    for key, answer in summary(book).items():
        name = QUANTITIES[key].symbol
        if key not in expected:
            assert answer["Best correlation"] is None
            assert answer["Remarks"].startswith(("No measurements", "Cannot be ranked"))
            assert name not in book or table(book[name], "Rank") == []
            continue
        rows, ranking = table(book[name], "Rank"), expected[key]["ranking"]
        assert [row["Correlation"] for row in rows] == [x["name"] for x in ranking + expected[key]["needs"]]
        assert find(book[name], "RMSE").value.endswith(f"({expected[key]['unit']})")
        for row, entry in zip(rows, ranking, strict=False):
            _assert_entry(row, entry)
        assert all(row["Remark"].startswith("Not tried: needs") for row in rows[len(ranking) :])
        leaders = [x for x in ranking if x["recommended"] and x["n"]][:3]
        assert answer["Samples used"] == expected[key]["n"]
        assert answer["Best correlation"] == expected[key]["best"]
        if leaders:
            assert (answer["Mean error"], answer["Bias"]) == (close(leaders[0]["aapre"]), close(leaders[0]["apre"]))
        runners_up = "\n".join(f"{x['name']}, {x['aapre']:.2f}%" for x in leaders[1:])
        assert answer["Runners-up, with their AAPRE"] == (runners_up or None)


def _assert_entry(row, entry):
    wanted = {x.title: close(entry[x.key]) for x in STATISTICS} | {
        "Score %": close(entry["score"]),
        "Samples used": entry["n"],
        "Failed": entry["failed"],
        "Out of range": "unknown" if entry["out_of_range"] is None else entry["out_of_range"],
        "Evidence": entry["evidence"],
        "Constants": entry["constants"],
    }
    assert {title: row[title] for title in wanted} == wanted, entry["name"]
    assert (row["Rank"] is not None) == entry["recommended"]


def working(book, label, occurrence=0):
    """A list on the sheet of workings, with None for a chart's gap."""
    rows = [row[1:] for row in book["Workings"].iter_rows(values_only=True) if (row[0] or "").strip() == label]
    return [None if value == "#N/A" else value for value in rows[occurrence] if value is not None]


def across(book, title):
    """The numbers that a chart scales its x axis by. Given none, it counts the rows instead."""
    [column] = (x for x in book["Feed"].iter_cols(values_only=True) if x[FIRST_ROW - 2] == f"{title}, x")
    return [value for value in column[FIRST_ROW:] if value != "#N/A"]


def plotted(book, title):
    """The points of one series of the chart feed. Every other row must be a gap, which is neither text nor 0."""
    columns = {x[FIRST_ROW - 2]: x[FIRST_ROW:] for x in book["Feed"].iter_cols(values_only=True)}
    points = zip(columns[f"{title}, x"], columns[f"{title}, y"], strict=True)
    return np.array([point for point in points if point[1] != "#N/A"], dtype=float).reshape(-1, 2)
