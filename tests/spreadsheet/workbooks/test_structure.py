"""The structure checks must pass a sound workbook and catch each defect that is put into it."""

import zipfile
from xml.sax.saxutils import escape

import pytest

from pvt_xl.spreadsheet.toolkit.book import BLUE, new_book
from pvt_xl.spreadsheet.toolkit.charts import Chart
from pvt_xl.spreadsheet.toolkit.formulas import Formula
from tests.support import formula_rules
from tests.support.structure import check_workbook, defects

SHEET, WORKBOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    path = tmp_path_factory.mktemp("structure") / "sound.xlsx"
    with new_book(path, "Sound") as book:
        sheet = book.sheet("Lab data")
        x, y = sheet.at(0, 0, 3), sheet.at(0, 1, 3)
        for row in range(3):
            sheet.put(x.cell(row), row + 11)
        sheet.range_formula(y, Formula(f"IF({x}>11,{x},NA())", [["#N/A"], [12], [13]]))
        sheet.formula(sheet.at(0, 2), Formula("6*7", 42))
        sheet.put(sheet.at(5, 0, 1, 2), "merged")
        sheet.drop_down(sheet.at(6, 0), ["field", "metric"])
        sheet.highlight(x, "A1>12", "good")
        sheet.worksheet.add_table(8, 0, 9, 0, {"columns": [{"header": "Depth"}]})
        book.workbook.define_name("Pressures", f"={x}")
        chart = Chart(sheet, "scatter", "Title", "x", "y")
        chart.points("Points", x, y, BLUE)
        chart.place(sheet.at(0, 4), 300, 200, "Points")
    return path


@pytest.fixture
def altered(sound, tmp_path):
    def alter(part, old, new):
        with zipfile.ZipFile(sound) as source, zipfile.ZipFile(tmp_path / "altered.xlsx", "w") as target:
            assert old in source.read(part).decode()
            for name in source.namelist():
                text = source.read(name).decode()
                target.writestr(name, text.replace(old, new, 1) if name == part else text)
        return tmp_path / "altered.xlsx"

    return alter


def test_a_sound_workbook_passes(sound):
    check_workbook(sound)


def test_the_validator_is_consulted(altered):
    path = altered(SHEET, 'orientation="landscape"', 'orientation="sideways"')
    assert defects(path) == []
    with pytest.raises(AssertionError, match="sideways"):
        check_workbook(path)


@pytest.mark.parametrize(
    "formula",
    [
        "SUMPRODUCT(--(A1:A3>1),ABS(Pressures))/COUNT('Lab data'!$A:$A)",
        'IF(A1="","a ""quoted"" IF(A1:A3",-A2^2%)',
        "SUM(IF(A1>0,A1:A3,B1:B3))+SUM(A1:INDEX(A1:A3,2))",
        "INDEX($A:$A,ROW())+MATCH(1,INDEX((A1:A3>1)*1,0),0)",
        "_xlfn.AGGREGATE(15,6,A1:A3/(A1:A3>1),1)+LOG10(1E-5)+SUM({1,-2;3,4})",
        "RS_STANDING(200,35,0.8,1500,,2500)+PVT_AAPRE(A1:A3,B1:B3)",
    ],
)
def test_sound_formulas_pass(altered, formula):
    assert defects(altered(SHEET, "6*7", escape(formula))) == []


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("SUM(1,2", "bad syntax"),
        ("1+*2", "bad syntax"),
        ("=1", "bad syntax"),
        ("SUM(1;2)", "bad syntax"),
        ('"open', "bad syntax"),
        ("#REF!+1", "bad syntax"),
        ("Lab data!A1", "bad syntax"),
        ("SUM({1,2;3})", "differ in length"),
        ("SUM({1,A1})", "only constants"),
        ("1+" * 4100 + "1", "8201 characters"),
        ("ABS(" * 65 + "1" + ")" * 65, "nested"),
        (f'"{"x" * 256}"', "more than 255"),
        ("nan+1", "nan is not defined"),
        ("1E999", "too large"),
        ("Gone!A1", "no sheet Gone"),
        ("A1048577", "beyond the sheet"),
        ("_xlfn.MAXIFS(A1:A3,A1:A3,1)", "Excel 2016"),
        ("_xlfn.LET(_xlpm.x,1,_xlpm.x)", "Excel 2016"),
        ("PB_NOBODY(1)", "Excel 2016"),
        ("STDEV.S(A1:A3)", "prefix _xlfn."),
        ("ROUND(1)", "cannot take 1"),
        ("PB_STANDING(1,2,3)", "cannot take 3"),
        ("SUM(IF(A1:A3>1,1,0))", "> over a range"),
        ("SUMPRODUCT(COUNTIF(A1:A3*2,1))", "takes cells"),
        ("_xlfn.AGGREGATE(1,6,A1:A3/B1:B3)", "14 to 19"),
        ("SUMPRODUCT(IF(Pressures>1,1,0))", "IF over a range"),
        ("SUMPRODUCT(IFERROR(1/A1:A3,0))", "IFERROR over a range"),
        ("MAX(ABS(A1:A3))", "ABS over a range"),
        ("MAX(INDEX(A1:B3,0,1)-1)", "- over a range"),
        ("A1:A3", "result is a range"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_formula_is_caught(altered, formula, complaint):
    with pytest.raises(AssertionError, match=f"Lab data!C1: .*{complaint}"):
        check_workbook(altered(SHEET, "6*7", escape(formula)))


def name_element(name, text, comment=""):
    return f'<definedNames><definedName name="{name}" comment="{comment}">{text}</definedName>'


@pytest.mark.parametrize(
    ("part", "old", "new", "complaint"),
    [
        (SHEET, "<v>42</v>", "", "no cached value"),
        (SHEET, "<v>42</v>", "<v></v>", "no cached value"),
        (SHEET, 'ref="B1:B3"', 'ref="B1:B4"', "array formula has no cached value"),
        (SHEET, "<v>42</v>", "<v>nan</v>", "nan is stored"),
        (SHEET, '<c r="C1"', '<c r="A1"', "stored twice"),
        (SHEET, "<mergeCell ", '<mergeCell ref="B6:C6"/><mergeCell ', "overlap"),
        (SHEET, "<dataValidation ", f'<dataValidation prompt="{"x" * 256}" ', "prompt is over 255"),
        (SHEET, "<dataValidation ", f'<dataValidation errorTitle="{"x" * 33}" ', "errorTitle is over 32"),
        (SHEET, "field,metric", "x," * 130, "more than 255"),
        (SHEET, "A1&gt;12", "OR(A1={1,2})", "array constant"),
        (SHEET, '<c r="A2"', '<c t="str" r="A2"', "a chart plots this cell"),
        ("xl/charts/chart1.xml", "'Lab data'!", "Gone!", "no sheet Gone"),
        ("xl/tables/table1.xml", 'name="Depth"', 'name="Height"', "table header"),
        (WORKBOOK, "<definedNames>", name_element("PB1", "1"), "looks like a cell"),
        (WORKBOOK, "<definedNames>", name_element("R1C1", "1"), "looks like a cell"),
        (WORKBOOK, "<definedNames>", name_element("two words", "1"), "not a legal name"),
        (WORKBOOK, "<definedNames>", name_element("PRESSURES", "1"), "defined twice"),
        (WORKBOOK, "<definedNames>", name_element("Long", "1+" * 4500 + "1"), "9001 characters"),
        (WORKBOOK, "<definedNames>", name_element("Wordy", "1", "x" * 256), "comment"),
        (WORKBOOK, "<definedNames>", name_element("Twice", "_xlfn.LAMBDA(_xlpm.x,2*_xlpm.x)"), "Excel 2016"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_bad_part_is_caught(altered, part, old, new, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_workbook(altered(part, old, new))


def test_empty_text_among_a_charts_numbers_is_caught(altered):
    path = altered(SHEET, 't="e"><f t="array"', 't="str"><f t="array"')
    assert defects(path) == ["Lab data!B1: a chart plots this cell, which holds text; use NA() for a gap"]


@pytest.mark.parametrize(
    ("definition", "complaint"),
    [
        ("_xlfn.LAMBDA(_xlpm.x,_xlop.y,_xlfn.LET(_xlpm.z,_xlpm.x,_xlpm.z+_xlpm.y))", None),
        ("LAMBDA(_xlpm.x,1)", "prefix _xlfn."),
        ("_xlfn.LAMBDA(x,1)", "prefix _xlpm."),
        ("_xlfn.LAMBDA(_xlpm.x,2*x)", "prefix _xlpm."),
        ("_xlfn.LAMBDA([_xlpm.x],1)", "bad syntax"),
        ("_xlfn.LAMBDA(_xlpm.CO2,1)", "looks like a cell"),
        ("_xlfn.LAMBDA(_xlpm.x,_xlpm.X,1)", "declared twice"),
        ("_xlfn.LAMBDA(_xlpm.x,_xlfn.LET(_xlpm.y,_xlpm.y,1))", "not defined"),
        ("_xlfn.LAMBDA(_xlpm.x,PB_STANDING(1,2,3,4))", "nor a function of this workbook"),
    ],
)
def test_named_lambdas(altered, definition, complaint):
    found = defects(altered(WORKBOOK, "<definedNames>", name_element("Mine", definition)), lambdas=True)
    assert any(complaint in defect for defect in found) if complaint else found == []


def test_a_formula_that_is_filled_down_is_parsed_a_few_times(tmp_path, monkeypatch):
    with new_book(tmp_path / "long.xlsx", "Long") as book:
        sheet = book.sheet("Long")
        for row in range(3000):
            sheet.formula(sheet.at(row, 1), Formula(f"A{row + 1}*2", 0))
    parsed, parse = [], formula_rules.parse
    monkeypatch.setattr(formula_rules, "parse", lambda text: parsed.append(text) or parse(text))
    assert defects(tmp_path / "long.xlsx") == []
    assert 0 < len(parsed) < 20
