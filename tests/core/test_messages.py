import pickle

import pytest

from pvt_xl.core.messages import FrontEnd, Message, Option, Place, column_letter, column_option

MESSAGE = Message("two columns hold Pb", ("choose one with ", column_option("pb")), place=Place("a.csv", "", 3, 27))


@pytest.mark.parametrize(
    ("front_end", "text"),
    [
        (FrontEnd.PYTHON, 'a.csv, row 3, column AB: two columns hold Pb; choose one with columns={"pb": "HEADER"}'),
        (FrontEnd.COMMAND_LINE, "a.csv, row 3, column AB: two columns hold Pb; choose one with --column pb=HEADER"),
        (FrontEnd.WORKSHEET, "a.csv, row 3, column 28: two columns hold Pb; in DATA, head one column with"),
    ],
)
def test_each_front_end_words_the_place_and_the_remedy(front_end, text):
    assert MESSAGE.text(front_end).startswith(text)


def test_a_message_keeps_its_parts_between_processes():
    assert pickle.loads(pickle.dumps(MESSAGE)).text(FrontEnd.COMMAND_LINE) == MESSAGE.text(FrontEnd.COMMAND_LINE)


def test_a_worksheet_keeps_a_remedy_that_it_can_follow():
    message = Message("T is too high", ("check that ", Option("units", "metric")))
    assert message.text(FrontEnd.WORKSHEET) == "T is too high; check that UNITS is metric"


def test_column_letters():
    assert [column_letter(x) for x in (0, 25, 26, 701, 702)] == ["A", "Z", "AA", "ZZ", "AAA"]
