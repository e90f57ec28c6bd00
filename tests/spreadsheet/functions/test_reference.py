import pytest

from pvt_xl.core.notation import equation_lines
from pvt_xl.correlations import catalogue, find
from pvt_xl.spreadsheet.functions import worksheet_functions
from tests.support.xlwings_shim import call


def names(*arguments):
    return [row[0] for row in call("PVT_LIST", *arguments)[1:]]


def test_the_list_is_the_catalogue():
    header, *rows = call("PVT_LIST")
    assert header == [
        *("Name", "Result", "Usage", "Source", "Region", "Evidence", "Recommended", "Fitted range", "Caution"),
    ]
    listed = {row[0]: dict(zip(header, row, strict=True)) for row in rows}
    assert list(listed) == list(map(str, catalogue())) == names(None) == names("")
    assert listed["RS_STANDING"]["Usage"] == "RS_STANDING(T,API,GG,P,[UNITS],[PB])"
    assert "T 100 to 258 degF" in listed["PB_STANDING"]["Fitted range"]
    assert (listed["PB_STANDING"]["Recommended"], listed["PB_BURGAN"]["Recommended"]) == (True, False)


@pytest.mark.parametrize(
    ("quantity", "prefix"), [(" Pb", "PB_"), ("muo", "MUO_"), ("rs", "RS_"), ("GAS", "GAS_"), ("z", "GAS_Z_")]
)
def test_one_property_or_group(quantity, prefix):
    assert names(quantity) == [x.name for x in catalogue() if x.name.startswith(prefix)] != []


def test_the_general_functions_have_their_own_list():
    assert {"PVT_LIST", "PVT_RANK"} <= set(names("pvt"))
    assert sorted(names() + names("fluid") + names("pvt")) == sorted(map(str, worksheet_functions()))


@pytest.mark.parametrize(
    ("name", "argument", "error", "words"),
    [
        ("PVT_LIST", "bubble", "#VALUE!", "use one of pb, rs"),
        ("PVT_LIST", 0, "#VALUE!", "QUANTITY is not text"),
        ("PVT_LIST", ["pb", "rs"], "#VALUE!", "give one cell"),
        ("PVT_LIST", "#REF!", "#REF!", "correct the cell"),
        ("PVT_INFO", None, "#N/A", "NAME is blank"),
        ("PVT_INFO", "PB_KAMRI", "#VALUE!", "did you mean PB_KAMARI"),
    ],
)
def test_a_refusal_says_why(name, argument, error, words):
    [[shown, reason]] = call(name, argument)
    assert shown == error
    assert words in reason


def test_info_on_standing():
    info = dict(call("PVT_INFO", "rs_standing"))
    assert info["Usage with PB"] == "RS_STANDING(T,API,GG,P,,PB)"
    assert info["Result"] == "Solution GOR, scf/STB (metric: sm3/sm3)"
    assert info["Evidence"].startswith("corroborated: ")
    assert "T 37.7778 to 125.556 degC" in info["Fitted range, metric"]
    assert "Caution" not in info


@pytest.mark.parametrize("function", worksheet_functions(), ids=str)
def test_info_loses_nothing_to_the_limit_on_text(function):
    rows = call("PVT_INFO", function.name)
    assert max(len(text) for _, text in rows) <= 255
    wanted = [argument.help for argument in function.arguments]
    if not function.name.startswith(("PVT_", "FLUID_")):
        correlation = find(function.name)
        wanted += [correlation.caution, correlation.summary, correlation.source.citation]
        wanted += [line.partition("=")[2] for line in equation_lines(correlation.expression, "")]
    whole = "".join(text for _, text in rows).replace(" ", "")
    assert [text for text in wanted if text.replace(" ", "") not in whole] == []
