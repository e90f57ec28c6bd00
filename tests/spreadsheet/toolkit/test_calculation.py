"""The values that a workbook stores with its formulas, against two independent engines."""

import pytest

from pvt_xl.spreadsheet.toolkit.book import new_book
from tests.support import lambda_engine, libreoffice

NUMBERS, MIXED = "$A$1:$A$7", "$B$1:$B$7"
COLUMNS = [[3, 1.5, 8, 1.5, 4, 0.25, 11], [2, "two", None, 5, 0.5, "", 9]]
FORMULAS = [
    "-2^2+2^3^2",
    "1-2-3*4/8",
    '"a"&1.5',
    '"a">5',
    "B3=0",
    'B3=""',
    'B2=""',
    "B3+1",
    "ISERROR(B2+1)",
    "IFERROR(1/0,7)+IFERROR(LN(-1),8)+IFERROR(2,9)",
    'IF(A1>2,"yes",1/0)',
    'CHOOSE(2,1/0,"b")',
    "ROUND(2.675,2)+ROUND(-0.5,0)+INT(-1.5)",
    'FIXED(1234.565,2,TRUE)&" "&FIXED(1234.5,0)',
    'TRIM("  a  b ")&LOWER("X")&LEFT("abc",2)&MID("abcdef",3,99)&SUBSTITUTE("1,5",",",".")',
    'FIND("c","abc")',
    "N(B2)+N(B1)",
    "AND(A1>1,OR(A2>5,NOT(A3<1)))",
    f"INDEX({NUMBERS},MATCH(8,{NUMBERS},0)+1)",
    f'COUNTIF({NUMBERS},">="&3)+10*COUNTIF({MIXED},"two")',
    f'COUNTIFS({NUMBERS},">1",{MIXED},"<6")',
    f"SUMIF({NUMBERS},1.5,{MIXED})",
    f"SUMPRODUCT({NUMBERS},{MIXED})",
    f"SUMPRODUCT(--ISNUMBER({MIXED}))",
    f"COUNTBLANK({MIXED})",
    f'SUM(IF(ISNUMBER({MIXED}),ABS({NUMBERS}-{MIXED}),""))',
    f"CORREL({NUMBERS},{MIXED})",
    f"RSQ({NUMBERS},{MIXED})",
    f"MODE({NUMBERS})",
    *(f"{name}({MIXED})" for name in ("SUM", "COUNT", "MIN", "MAX", "AVERAGE", "MEDIAN", "HARMEAN", "SUMSQ")),
    *(f"{name}({MIXED})" for name in ("STDEV", "STDEVP", "DEVSQ", "SKEW", "KURT")),
    *(f"{name}({MIXED},{k})" for name, k in (("SMALL", 2), ("LARGE", 2), ("QUARTILE", 1), ("PERCENTILE", 0.9))),
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("calculation") / "formulas.xlsx"
    with new_book(path, "Formulas") as book:
        sheet = book.sheet("Sheet")
        for column, cells in enumerate(COLUMNS):
            for row, cell in enumerate(cells):
                sheet.put(sheet.at(row, column), cell)
        for row, formula in enumerate(FORMULAS):
            sheet.formula(sheet.at(row, 3), formula, array="IF(ISNUMBER" in formula)
        numbers = sheet.at(0, 0, len(COLUMNS[0]))
        sheet.fill_down(sheet.at(0, 5, len(numbers)), f'IF({numbers.here}>2,{numbers.here}*ROW(),"small")')
    return path


@pytest.mark.slow
def test_libreoffice_calculates_the_stored_values(path):
    assert libreoffice.differences(libreoffice.values_of(path), libreoffice.recalculate(path)) == []


def test_ironcalc_calculates_the_stored_values(path):
    model, stored = lambda_engine.load(path), libreoffice.values_of(path).active
    pairs = {x: (stored.cell(row, 4).value, model.get_cell_value(0, row, 4)) for row, x in enumerate(FORMULAS, 1)}
    # ironcalc lacks some functions, and does not apply ISNUMBER to each cell of a range.
    supported = {x: pair for x, pair in pairs.items() if pair[1] not in ("#NAME?", "#N/IMPL!") and "ISNUMBER" not in x}
    assert len(supported) > 0.8 * len(FORMULAS)
    assert {x: pair for x, pair in supported.items() if pair[0] != pytest.approx(pair[1])} == {}
