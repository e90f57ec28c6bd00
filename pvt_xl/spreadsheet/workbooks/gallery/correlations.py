"""The sheet of correlations: a row each, with a live example, its arguments, its range and its source."""

from __future__ import annotations

import itertools

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.fitted_range import range_checks, range_text
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue
from pvt_xl.spreadsheet.formula import outside_formula
from pvt_xl.spreadsheet.functions import functions_by_name
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import ANY_SIZE, WARNING_INK, Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, call, when
from pvt_xl.spreadsheet.workbooks.gallery.cells import CODE, WRAPPED, fit_row, put_call, put_headers, put_section
from pvt_xl.spreadsheet.workbooks.gallery.examples import input_for, passed
from pvt_xl.spreadsheet.workbooks.gallery.inputs import Inputs, cell_name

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


def write_correlations(sheet: Sheet, inputs: Inputs) -> dict[str, tuple[Area, str]]:
    """Gives each family's heading, with a few words on what is under it."""
    sheet.widths(list(_COLUMNS.values()))
    row = sheet.heading(
        "Correlations", "Each result is live: it follows the Inputs sheet. [Brackets] mark optional arguments."
    )
    put_headers(sheet, row, _COLUMNS, ["Result"])
    first, sections, breaks = row + 1, {}, []
    ordered = sorted(catalogue(), key=lambda x: x.group.order if x.group else 0)
    for family, grouped in itertools.groupby(ordered, lambda x: x.family):
        members = list(grouped)
        contents = f"{len(members)} functions named {family.key.upper()}_..."
        sections[family.title] = put_section(sheet, row + 1, family.title), contents
        for down, correlation in enumerate(members, row + 2):
            _write_row(sheet, down, correlation, inputs)
        if row > first and len(members) >= _OWN_PAGE:
            breaks.append(row + 1)
        row += 1 + len(members)
    sheet.worksheet.set_h_pagebreaks(breaks)
    in_ranges = sheet.at(first, list(_COLUMNS).index("In range?"), row - first + 1)
    sheet.highlight(in_ranges, f'{in_ranges.relative}="{OUTSIDE}"', "warning")
    sheet.highlight(in_ranges, f'{in_ranges.relative}="{UNKNOWN}"', "muted")
    return sections


def _write_row(sheet: Sheet, row: int, correlation: Correlation, inputs: Inputs) -> None:
    function = functions_by_name()[correlation.name]
    name, result, unit, in_range, arguments, fitted, source, evidence, notes = (
        sheet.at(row, column) for column, _ in enumerate(_COLUMNS)
    )
    example = call(function.name, *(cell_name(input_for(correlation, x)) for x in passed(correlation)))
    sheet.put(name, correlation.name, "cell", bold=True)
    put_call(sheet, result, example, "result", num_format=ANY_SIZE, align="right")
    inputs.put_text(sheet, unit, lambda system: QUANTITIES[correlation.quantity].unit(system).name, indent=1)
    sheet.formula(in_range, _in_range(correlation, inputs, result), "cell", indent=1)
    inputs.put_text(sheet, fitted, lambda system: range_text(correlation, system), indent=1, **WRAPPED)
    sheet.put(evidence, correlation.evidence.value, "cell", indent=1)
    cited = (
        correlation.source.citation if correlation.source.name in correlation.source.citation else correlation.source
    )
    texts = {
        arguments: "\n".join(x.removeprefix(function.name).replace(",", ", ") for x in (function.usage, str(example))),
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


def _in_range(correlation: Correlation, inputs: Inputs, result: Area) -> Formula:
    """Whether the example is inside the fitted range."""
    cells = {name: inputs.field[input_for(correlation, name)] for name in passed(correlation) if name != "units"}
    checks = [x for x in range_checks(correlation) if x.argument in cells]
    failures = "+".join(outside_formula(x, cells) for x in checks) or "0"
    otherwise = INSIDE if any(not x.gap_reason for x in checks) else UNKNOWN
    return when(f"ISNUMBER({result})", when(f"{failures}>0", OUTSIDE, otherwise))
