"""The sheet of correlations: a row each, with a live example, its arguments, its range and its source."""

from __future__ import annotations

import itertools

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.fitted_range import input_limits, outside_range, range_text, widened
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.formula import ExcelNotation
from pvt_xl.spreadsheet.functions import worksheet_functions
from pvt_xl.spreadsheet.workbooks.book import ANY_SIZE, WARNING_INK, Area, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.gallery.cells import CODE, WRAPPED, Call, fit_row, put_call, put_headers, put_section
from pvt_xl.spreadsheet.workbooks.gallery.examples import VALUES, input_for, passed
from pvt_xl.spreadsheet.workbooks.gallery.inputs import Inputs, term
from pvt_xl.spreadsheet.worksheet_function import WorksheetFunction

INSIDE, OUTSIDE, UNKNOWN = "yes", "no", "unknown"
_COLUMNS = {
    "Function": 33,
    "Result": 11,
    "Unit": 10,
    "In range?": 11,
    "Arguments, and this example's": 56,
    "Fitted range": 40,
    "Source": 40,
    "Evidence": 15,
    "Notes": 44,
}
_OWN_PAGE = 15  # a family of this many starts a printed page
_GROUPS = {"OIL": "Oil off the bubble point, and liberation data", "SEP": "Separator", "GAS": "Gas", "WATER": "Water"}


def _family(correlation: Correlation) -> str:
    if not correlation.ranked:
        return _GROUPS[correlation.name.partition("_")[0]]
    return QUANTITIES[correlation.quantity].title


def write_correlations(sheet: Sheet, edition: Edition, inputs: Inputs) -> dict[str, tuple[Area, str]]:
    """Gives each family's heading, with a few words on what is under it."""
    sheet.widths(list(_COLUMNS.values()))
    row = sheet.heading(
        "Correlations", "Each result is live: it follows the Inputs sheet. [Brackets] mark optional arguments."
    )
    put_headers(sheet, row, _COLUMNS, ["Result"])
    first, sections, breaks = row + 1, {}, []
    functions = {function.name: function for function in worksheet_functions()}
    order = list(_GROUPS)
    ordered = sorted(catalogue(), key=lambda x: -1 if x.ranked else order.index(x.name.partition("_")[0]))
    for family, grouped in itertools.groupby(ordered, _family):
        members = list(grouped)
        contents = f"{len(members)} functions named {members[0].name.partition('_')[0]}_..."
        sections[family] = put_section(sheet, row + 1, family), contents
        for down, correlation in enumerate(members, row + 2):
            _write_row(sheet, down, correlation, functions[correlation.name], edition, inputs)
        if row > first and len(members) >= _OWN_PAGE:
            breaks.append(row + 1)
        row += 1 + len(members)
    sheet.worksheet.set_h_pagebreaks(breaks)
    verdicts = sheet.at(first, list(_COLUMNS).index("In range?"), row - first + 1)
    sheet.highlight(verdicts, f'{verdicts.relative}="{OUTSIDE}"', "warning")
    sheet.highlight(verdicts, f'{verdicts.relative}="{UNKNOWN}"', "muted")
    return sections


def _write_row(
    sheet: Sheet, row: int, correlation: Correlation, function: WorksheetFunction, edition: Edition, inputs: Inputs
) -> None:
    name, result, unit, verdict, arguments, fitted, source, evidence, notes = (
        sheet.at(row, column) for column, _ in enumerate(_COLUMNS)
    )
    call = Call(function, [term(input_for(correlation, parameter)) for parameter in passed(correlation)])
    sheet.put(name, correlation.name, "cell", bold=True)
    put_call(result, sheet, call, edition, "result", num_format=ANY_SIZE, align="right")
    inputs.put_text(sheet, unit, lambda system: QUANTITIES[correlation.quantity].unit(system).name, indent=1)
    sheet.formula(verdict, *_verdict(correlation, inputs, result), "cell", indent=1)
    inputs.put_text(sheet, fitted, lambda system: range_text(correlation, system), indent=1, **WRAPPED)
    sheet.put(evidence, correlation.evidence.value, "cell", indent=1)
    cited = (
        correlation.source.citation if correlation.source.name in correlation.source.citation else correlation.source
    )
    texts = {
        arguments: "\n".join(x.removeprefix(function.name).replace(",", ", ") for x in (function.usage, str(call))),
        source: f"{cited}. {correlation.source.region}".strip(". "),
        notes: f"{correlation.caution and f'Caution: {correlation.caution}'} {correlation.summary}".strip(),
    }
    sheet.put(arguments, texts[arguments], "cell", indent=1, **WRAPPED, **CODE)
    sheet.put(source, texts[source], "cell", indent=1, **WRAPPED)
    sheet.put(
        notes, texts[notes], "cell", indent=1, **WRAPPED, **({"font_color": WARNING_INK} if correlation.caution else {})
    )
    widths = list(_COLUMNS.values())
    texts[fitted] = range_text(correlation, "kPa")  # the longest numbers
    fit_row(sheet, row, [(text, widths[x.column] * (1 if x is arguments else 1.1)) for x, text in texts.items()])


def _verdict(correlation: Correlation, inputs: Inputs, result: Area) -> tuple[str, str]:
    """The formula that says whether the example is inside the fitted range, and its value."""
    keys = {name: input_for(correlation, name) for name in passed(correlation) if name != "units"}
    cells = {name: str(inputs.field[key]) for name, key in keys.items()}
    if correlation.ranked and correlation.quantity == "rs":  # evaluated at the smaller of the two
        cells["p"] = f"MIN({cells['p']},{cells['pb']})"
    number = ExcelNotation().number
    tests = [
        f"{cells[name]}{sign}{number(limit)}"
        for name, limits in input_limits(correlation).items()
        if name in cells
        for sign, limit in zip("<>", widened(limits), strict=True)
    ]
    otherwise = INSIDE if tests else UNKNOWN
    for gap in correlation.gaps:
        tests.append(f"AND({cells[gap.argument]}>={number(gap.low)},{cells[gap.argument]}<={number(gap.high)})")
    judged = f'IF(OR({",".join(tests)}),"{OUTSIDE}","{otherwise}")' if tests else f'"{otherwise}"'
    outside = outside_range(correlation, {name: VALUES[key] for name, key in keys.items()})
    return f'IF(ISNUMBER({result.local}),{judged},"")', OUTSIDE if outside else otherwise
