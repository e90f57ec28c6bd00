"""The gallery, recalculated: the standalone edition by ironcalc, and the add-in edition by LibreOffice."""

import openpyxl
import pytest

from pvt_xl.analysis.statistics import compare
from pvt_xl.core.cell_rules import as_floats
from pvt_xl.core.fitted_range import outside_range, range_text
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue, find
from pvt_xl.spreadsheet.functions import worksheet_functions
from pvt_xl.spreadsheet.lambdas import named_lambdas
from pvt_xl.spreadsheet.toolkit.book import Edition
from pvt_xl.spreadsheet.workbooks.gallery import write_template
from pvt_xl.spreadsheet.workbooks.gallery.examples import P_BELOW, VALUES, input_for, passed
from tests.support import calc_extension, lambda_engine, libreoffice
from tests.support.structure import check_workbook

pytestmark = pytest.mark.slow

HOT_AND_HEAVY = VALUES | {"t": 290.0, "api": 15.0, P_BELOW: 9000.0}


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    for edition in Edition:
        write_template(folder / f"{edition}.xlsx", edition)
    return {edition: folder / f"{edition}.xlsx" for edition in Edition}


def quantity_of(key):
    return QUANTITIES["p" if key == P_BELOW else key]


def typing(path, values):
    names = openpyxl.load_workbook(path).defined_names
    return [
        ("set", "Inputs", names[f"my_{x.upper()}"].value.split("!")[1].replace("$", ""), y) for x, y in values.items()
    ]


def metric_fluid(path):
    metric = {key: quantity_of(key).unit("metric").from_field(value) for key, value in HOT_AND_HEAVY.items()}
    return typing(path, metric | {"units": "metric"})


def rows_of(book, sheet):
    return {row[0]: row for row in book[sheet].iter_rows(min_row=5, values_only=True) if row[1] is not None}


def check_metric_results(book):
    rows, verdicts = rows_of(book, "Correlations"), set()
    for correlation in catalogue():
        _, result, unit, verdict, _, fitted, *_ = rows[correlation.name]
        inputs = {x: HOT_AND_HEAVY[input_for(correlation, x)] for x in passed(correlation) if x != "units"}
        metric = QUANTITIES[correlation.quantity].unit("metric")
        expected = metric.from_field(float(correlation.evaluate(inputs)))
        assert result == (pytest.approx(expected, rel=1e-9) if expected == expected else "no result"), correlation
        assert (unit or "", fitted) == (metric.name, range_text(correlation, "metric"))
        assert (verdict == "no") == (result != "no result" and outside_range(correlation, inputs)), correlation
        verdicts.add(verdict or None)
    assert verdicts == {"yes", "no", "unknown", None}


@pytest.mark.parametrize("edition", Edition)
def test_every_function_is_shown_and_the_file_is_sound(paths, edition):
    check_workbook(paths[edition], lambdas=edition is Edition.STANDALONE)
    book = libreoffice.values_of(paths[edition])
    shown = [*rows_of(book, "Correlations"), *rows_of(book, "PVT functions")]
    assert sorted(shown) == sorted(function.name for function in worksheet_functions())
    assert libreoffice.visible_errors(book, book.sheetnames) == []
    lambdas = {function.name for function in named_lambdas()}
    assert lambdas & set(book.defined_names) == (lambdas if edition is Edition.STANDALONE else set())


def in_ironcalc(path, edits=()):
    model, book = lambda_engine.load(path), libreoffice.values_of(path)
    for _, sheet, address, value in edits:
        cell = book[sheet][address]
        model.set_user_input(book.sheetnames.index(sheet), cell.row, cell.column, str(value))
    model.evaluate()
    for place, sheet in enumerate(book):
        for cell in (cell for row in sheet.iter_rows() for cell in row if type(cell).__name__ == "Cell"):
            cell.value = model.get_cell_value(place, cell.row, cell.column)
    return book


def test_the_lambdas_give_the_cached_values(paths):
    path = paths[Edition.STANDALONE]
    assert libreoffice.differences(libreoffice.values_of(path), in_ironcalc(path)) == []


def test_the_lambdas_follow_the_inputs_and_the_units(paths):
    path = paths[Edition.STANDALONE]
    check_metric_results(in_ironcalc(path, metric_fluid(path)))


@pytest.fixture(scope="module")
def rounds(paths):
    path = paths[Edition.ADDIN]
    edits = {
        "as built": [],
        "metric": metric_fluid(path),
        "untidy": [
            *typing(path, {"t": "hot", "gg": -1}),
            ("delete_rows", "Samples", 5, 2),
            ("insert_rows", "Samples", 9, 1),
            ("set", "Samples", "E6", "lost"),
        ],
        "cleared": [("clear", "Samples", "A5:E23")],
    }
    return dict(zip(edits, calc_extension.recalculate_rounds(path, list(edits.values())), strict=True))


def test_the_add_in_gives_the_cached_values(paths, rounds):
    assert libreoffice.differences(libreoffice.values_of(paths[Edition.ADDIN]), rounds["as built"]) == []


def test_the_add_in_follows_the_inputs_and_the_units(rounds):
    check_metric_results(rounds["metric"])


def test_bad_inputs_get_plain_words(rounds):
    book = rounds["untidy"]
    assert "blank, text or impossible" in book["Start"]["A4"].value
    rows = rows_of(book, "Correlations")
    assert rows["PB_STANDING"][1] == "check Inputs" and isinstance(rows["MUO_BEAL"][1], float)
    assert libreoffice.visible_errors(book, ["Start", "Inputs", "Correlations", "PVT functions", "Samples"]) == []


def test_the_statistics_survive_edits_to_the_samples(rounds):
    *inputs, measured = map(as_floats, rounds["untidy"]["Samples"].iter_cols(1, 5, 5, 23, values_only=True))
    expected = compare(measured, find("PB_STANDING")(*inputs))
    assert expected.n == 17
    assert rows_of(rounds["untidy"], "PVT functions")["PVT_AAPRE"][1] == pytest.approx(expected.aapre, rel=1e-9)
    assert isinstance(rows_of(rounds["cleared"], "PVT functions")["PVT_AAPRE"][1], str)
    assert libreoffice.visible_errors(rounds["cleared"], ["PVT functions", "Samples"]) == []
    assert "no pair" in rounds["cleared"]["PVT_STATS"]["B4"].value


def test_without_the_functions_the_first_sheet_says_what_is_needed(paths):
    book = libreoffice.recalculate(paths[Edition.ADDIN])
    assert "It needs the add-in" in book["Start"]["A4"].value
    assert rows_of(book, "Correlations")["PB_STANDING"][1] == "not loaded"
