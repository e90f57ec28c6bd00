import ast
import re

import pytest

from pvt_xl.spreadsheet.functions import worksheet_functions
from tests.support.needs import ROOT
from tests.support.xlwings_shim import call

PAGE = (ROOT / "docs" / "worksheet-functions.md").read_text(encoding="utf-8")


def test_the_examples_give_what_the_page_says():
    """Those that need no sheet: their arguments hold no range."""
    examples = re.findall(r"^\| `=(\w+)\(([^:`]*)\)` \| (.+) \|$", PAGE, re.MULTILINE)
    assert len(examples) >= 10
    for name, arguments, shown in examples:
        result = call(name, *ast.literal_eval(f"[{arguments.replace(',,', ',None,')}]"))
        if not isinstance(result, str):
            result = f"{result:.{len(shown.partition('.')[2])}f}"
        assert result == shown


@pytest.mark.parametrize("name", [x.name for x in worksheet_functions() if x.name.startswith("PVT_")])
def test_every_general_function_is_on_the_page(name):
    assert re.search(rf"`{name}\b", PAGE)
