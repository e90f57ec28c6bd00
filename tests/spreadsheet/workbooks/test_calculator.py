"""LibreOffice recalculates the calculator for several fluids, and the Python API says what it should show."""

import math
import re
import statistics
from types import SimpleNamespace

import numpy as np
import pytest

import pvt_xl
from pvt_xl.core.fitted_range import input_limits, outside_range
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue, find
from pvt_xl.fluid.fluid import black_oil
from pvt_xl.spreadsheet.toolkit.book import Edition
from pvt_xl.spreadsheet.workbooks.calculator import write_template
from pvt_xl.spreadsheet.workbooks.calculator.form import FIELDS
from pvt_xl.spreadsheet.workbooks.calculator.sweeps import POINTS
from tests.support import calc_extension, libreoffice
from tests.support.structure import check_workbook

# openpyxl warns about the data bars.
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*extension is not supported")]

SHOWN = ("Calculator", "Correlations", "Trends")
OIL = {"units": "field", "t": 200, "api": 35, "gg": 0.8, "rs": 600}
FLUIDS = {
    "four inputs": OIL | {"t": 160, "api": 16, "gg": 0.7, "rs": 150},
    "metric, below Pb": {"units": "metric", "t": 125, "api": 28, "gg": 0.9, "rs": 110, "p": 90, "salinity": 5}
    | {"tsep": 35, "psep": 7},
    "MPa, measured": {"units": "MPa", "t": 95, "api": 41, "gg": 0.75, "rs": 130, "p": 30, "salinity": 0}
    | {"pb": 21, "bob": 1.42, "muod": 1.1, "muob": 0.4},
    "in Kamari's gap": OIL | {"gg": 2.958, "p": 3000},
    "heavy": {"units": "metric", "t": 30, "api": 11, "gg": 0.65, "rs": 8, "p": 10},
    "heavy, above Pb": {"units": "field", "t": 120, "api": 12, "gg": 0.65, "rs": 60, "p": 2000},
    "volatile, above Pb": {"units": "field", "t": 250, "api": 46, "gg": 0.85, "rs": 2500, "p": 6000},
    "dead oil": OIL | {"rs": 0, "p": 1000},
}
MISTAKES = {
    "text": (OIL | {"rs": "1,321"}, "Rs is not a number"),
    "impossible": (OIL | {"units": "metric", "t": -300}, "T is impossible: it must be above absolute zero"),
    "impossible option": (OIL | {"p": 0}, "P is impossible"),
    "half a separator": (OIL | {"tsep": 100}, "Give both Tsep and Psep"),
    "no units": (OIL | {"units": "SI"}, "Choose the units"),
}
SLIPS = OIL | {"t": 659.67, "api": 0.85, "rs": 0.6, "muod": 1, "muob": 2}


def row_of(sheet, text, column=1):
    return next(row for row in range(1, sheet.max_row + 1) if sheet.cell(row, column).value == text)


def typing(cached, fluid):
    labels = {field.key: field.label for field in FIELDS} | {"units": "Units, for inputs and results"}
    return [("set", "Calculator", f"B{row_of(cached['Calculator'], labels[x])}", fluid.get(x)) for x in labels]


@pytest.fixture(scope="module", params=list(Edition))
def calculator(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("calculator") / "calculator.xlsx"
    write_template(path, request.param)
    cached = libreoffice.values_of(path)
    picks = row_of(cached["Trends"], "PB_STANDING")
    rounds = {"example": []} | {name: typing(cached, fluid) for name, fluid in FLUIDS.items()}
    rounds["cleared"] = typing(cached, {"units": "field"})
    rounds["picked"] = [
        *typing(cached, FLUIDS["metric, below Pb"]),
        ("paste", "Trends", f"A{picks}", [["PB_VELARDE", None, "nonsense", "PB_SADE_ANN"]]),
        ("insert_rows", "Calculator", 8, 2),
    ]
    engine = calc_extension if request.param is Edition.ADDIN else libreoffice
    books = dict(zip(rounds, engine.recalculate_rounds(path, list(rounds.values())), strict=True))
    return SimpleNamespace(path=path, edition=request.param, cached=cached, books=books, picks=picks)


@pytest.fixture(scope="module")
def mistyped(tmp_path_factory):
    """The form is the same in both editions."""
    path = tmp_path_factory.mktemp("mistyped") / "calculator.xlsx"
    write_template(path, Edition.STANDALONE)
    cached = libreoffice.values_of(path)
    rounds = {name: typing(cached, fluid) for name, (fluid, _) in MISTAKES.items()} | {"slips": typing(cached, SLIPS)}
    rounds["error"] = [*typing(cached, OIL), ("formula", "Calculator", "B8", "=1/0")]
    return dict(zip(rounds, libreoffice.recalculate_rounds(path, list(rounds.values())), strict=True))


def to_field(fluid):
    return {x: QUANTITIES[x].unit(fluid["units"]).to_field(float(fluid[x])) for x in fluid if x != "units"}


LIVE = [case for case, fluid in FLUIDS.items() if fluid["rs"]]


def python_fluid(fluid):
    given = to_field(fluid)
    return black_oil(**{{"rs": "rsb"}.get(key, key): x for key, x in given.items() if key != "p"})


def expected_panels(fluid):
    """From the Python API: by title, each function's result and flag, and the results that join the median."""
    given, model, panels = to_field(fluid), python_fluid(fluid), {}

    def panel(title, quantity, **inputs):
        rows = {}
        for x in catalogue(quantity):
            passed = {key: inputs.get(key, math.nan) for key in x.used if key in x.required or key != "pb"}
            if set(x.required) <= set(inputs):
                rows[x.name] = float(x.evaluate(passed)), bool(outside_range(x, passed))
        counted = [v for name, (v, out) in rows.items() if find(name).recommended and not out and not math.isnan(v)]
        panels[title] = SimpleNamespace(quantity=quantity, rows=rows, counted=counted)

    oil = {key: given.get(key, math.nan) for key in ("t", "api", "gg", "rs", "tsep", "psep")}
    at_pb = {key: model.number(key) for key in ("pb", "bob", "rhob", "muod", "muob")}
    pb, p = at_pb["pb"], given.get("p", math.nan)
    panel("Bubble point, Pb", "pb", **oil, bo=at_pb["bob"])
    panel("Bo at the bubble point", "bo", **oil, p=pb)
    panel("Density at the bubble point", "rho", **oil, bo=at_pb["bob"], p=pb)
    panel("Dead-oil viscosity, MuOD", "muod", **oil, pb=pb)
    panel("Viscosity at the bubble point, MuOB", "muob", **oil, muod=at_pb["muod"])
    if p < pb:
        thinner = oil | {"rs": float(model.table(p)["rs"]), "p": p}
        panel("Bo at P below Pb", "bo", **thinner)
        panel("Viscosity at P below Pb", "muob", **thinner, muod=at_pb["muod"])
    elif p >= pb:
        panel("Compressibility at P above Pb", "co", **oil, **at_pb, p=p, rsb=oil["rs"])
        panel("Viscosity at P above Pb", "muo", **oil, **at_pb, p=p, rsb=oil["rs"])
    return panels


def shown(value, quantity, fluid):
    return (
        None if math.isnan(value) else pytest.approx(QUANTITIES[quantity].unit(fluid["units"]).from_field(value), 1e-8)
    )


def answers(book):
    names = ("value", "unit", "low", "high", "note", "median", "lowest", "highest", "count")
    rows = book["Calculator"].iter_rows(min_row=5, min_col=5, max_col=14, values_only=True)
    return {row[0]: SimpleNamespace(**dict(zip(names, row[1:], strict=True))) for row in rows if row[0]}


def banner(book):
    return book["Calculator"]["A3"].value or ""


def test_the_file_is_sound(calculator):
    check_workbook(calculator.path)


def test_it_is_built_reproducibly(calculator, tmp_path):
    write_template(tmp_path / "again.xlsx", calculator.edition)
    assert (tmp_path / "again.xlsx").read_bytes() == calculator.path.read_bytes()


def test_the_stored_values_are_those_of_a_recalculation(calculator):
    assert libreoffice.differences(calculator.cached, calculator.books["example"])[:10] == []
    assert banner(calculator.books["example"]) == ""


def test_every_ranked_correlation_is_listed(calculator):
    listed = {cell.value for cell in calculator.cached["Correlations"]["A"]}
    assert {x.name for x in catalogue() if x.ranked} <= listed


@pytest.mark.parametrize("case", LIVE)
def test_each_result_flag_and_verdict_matches_python(calculator, case):
    sheet, fluid = calculator.books[case]["Correlations"], FLUIDS[case]
    for title, panel in expected_panels(fluid).items():
        top = row_of(sheet, title)
        for row, (name, (value, outside)) in enumerate(panel.rows.items(), top + 1):
            listed, result, _, _, flag, verdict = (cell.value for cell in sheet[row][:6])
            assert (listed, result) == (name, shown(value, panel.quantity, fluid))
            assert (flag or "").startswith("outside") == outside, name
            assert (flag == "range unknown") == (find(name).ranked and not input_limits(find(name))), name
            assert (verdict == "yes") == (find(name).recommended and not outside and result is not None), name


@pytest.mark.parametrize("case", LIVE)
def test_the_summary_gives_the_median_and_ends_of_those_that_count(calculator, case):
    fluid, summary = FLUIDS[case], answers(calculator.books[case])
    for title, panel in expected_panels(fluid).items():
        answer, values = summary[re.sub(" (above|below) Pb", "", title)], panel.counted
        assert (answer.unit or "") == QUANTITIES[panel.quantity].unit(fluid["units"]).name
        assert answer.count == (len(values) if len(values) > 1 else None), title
        if len(values) > 1:
            expected = [shown(x(values), panel.quantity, fluid) for x in (statistics.median, min, max)]
            assert [answer.median, answer.lowest, answer.highest] == expected


@pytest.mark.parametrize("case", [x for x in LIVE if "p" in FLUIDS[x] and "gap" not in x])
def test_the_estimates_are_those_of_the_black_oil_table(calculator, case):
    fluid, summary = FLUIDS[case], answers(calculator.books[case])
    table = python_fluid(fluid).table(to_field(fluid)["p"])
    labels = {"rs": "Solution GOR at P", "bo": "Bo at P", "rho": "Density at P", "muo": "Viscosity at P"}
    labels |= {"co": "Compressibility at P", "z": "Gas deviation factor, Z", "muw": "Water viscosity"}
    for key, label in labels.items():
        assert summary[label].value is not None and summary[label].value == shown(table[key], key, fluid), label


def test_the_range_is_that_of_the_estimate_until_the_value_is_measured(calculator):
    answer = answers(calculator.books["four inputs"])["Bubble point, Pb"]
    assert [answer.low, answer.value, answer.high] == pytest.approx(pvt_xl.estimate("pb", 160, 16, 0.7, 150))
    measured = answers(calculator.books["MPa, measured"])
    assert (measured["Bubble point, Pb"].low, measured["Bubble point, Pb"].note) == (None, "As measured.")
    assert "Oil at P, which is at or above your measured bubble point" in measured


def test_above_the_bubble_point_the_oil_keeps_the_gas_that_was_typed(calculator):
    assert answers(calculator.books["MPa, measured"])["Solution GOR at P"].value == pytest.approx(130)


def test_a_property_without_a_number_says_why(calculator):
    for book in calculator.books.values():
        assert [label for label, x in answers(book).items() if x.unit and x.value is None and not x.note] == []
    assert answers(calculator.books["four inputs"])["Viscosity at P"].note == "Needs P."
    assert "dead oil" in answers(calculator.books["dead oil"])["Bubble point, Pb"].note


def test_no_sheet_that_is_read_shows_an_error(calculator):
    assert {
        case: found for case, x in calculator.books.items() if (found := libreoffice.visible_errors(x, SHOWN))
    } == {}


@pytest.mark.parametrize(("case", "message"), [*((x, MISTAKES[x][1]) for x in MISTAKES), ("error", "API is not a")])
def test_a_bad_input_gives_a_message_and_no_number(mistyped, case, message):
    assert_stopped(mistyped[case], message)
    own = [("Calculator", "B8", "#DIV/0!")] if case == "error" else []
    assert libreoffice.visible_errors(mistyped[case], SHOWN) == own


def test_a_cleared_form_asks_for_its_first_input(calculator):
    assert_stopped(calculator.books["cleared"], "T is blank")


def assert_stopped(book, message):
    assert banner(book).startswith(message)
    assert {x.value for x in answers(book).values()} == {None}
    assert {cell.value for cell in book["Correlations"]["B"]} == {None, "Result"}
    plotted = book["Chart data"].iter_rows(min_row=4, min_col=2, values_only=True)
    assert not [row for row in plotted if row[0] is not None and set(row) - {None, "#N/A"}]


def test_a_plausible_slip_of_units_is_pointed_out(mistyped):
    message = banner(mistyped["slips"])
    assert all(hint in message for hint in ("degR", "specific gravity", "Mscf/STB", "MUOB is not below MUOD"))


def test_the_trend_lines_follow_the_drop_downs_and_the_units(calculator):
    book, fluid = calculator.books["picked"], FLUIDS["metric, below Pb"]
    top = row_of(book["Chart data"], "Bubble point") + 1
    for place, key in enumerate(PROPERTIES["pb"].arguments):
        first = top + place * POINTS
        rows = book["Chart data"].iter_rows(min_row=first, max_row=first + POINTS - 1, min_col=2, values_only=True)
        x, *lines = np.array([[math.nan if v in ("#N/A", None) else v for v in row] for row in rows]).T
        assert x[0] <= fluid[key] <= x[-1] and (np.diff(x) > 0).all()
        inputs = {name: fluid[name] for name in PROPERTIES["pb"].arguments} | {key: x}
        in_field = {name: QUANTITIES[name].unit("metric").to_field(value) for name, value in inputs.items()}
        for slot, name in ((0, "PB_VELARDE"), (3, "PB_SADE_ANN"), (4, "PB_KAMARI")):
            line = find(name).evaluate(inputs, "metric")
            solid = np.where(outside_range(find(name), in_field), np.nan, line)
            np.testing.assert_allclose(lines[2 * slot : 2 * slot + 2], [line, solid], rtol=1e-8)
        assert np.isnan(lines[2:6]).all()
    assert book["Chart data"].cell(top, 1).value == "Reservoir temperature (degC)"
    keys = [cell.value for cell in book["Trends"][calculator.picks + 1]]
    assert keys[1:3] == [None, "choose from the list"] and "caution" in keys[3]


def test_inserting_rows_in_the_form_changes_no_answer(calculator):
    assert answers(calculator.books["picked"]) == answers(calculator.books["metric, below Pb"])


def test_the_addin_edition_says_when_the_addin_is_missing(tmp_path):
    write_template(tmp_path / "addin.xlsx", Edition.ADDIN)
    book = libreoffice.recalculate(tmp_path / "addin.xlsx")
    assert "add-in is not loaded" in banner(book)
    assert libreoffice.visible_errors(book, SHOWN) == []
