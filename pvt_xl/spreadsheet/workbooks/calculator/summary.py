"""The answer beside the form: each property's median and spread, and what it is based on."""

from __future__ import annotations

from collections.abc import Callable

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import MUTED, WARNING_INK, Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, Term, first_of, joined, or_blank, when
from pvt_xl.spreadsheet.workbooks.calculator import form as layout
from pvt_xl.spreadsheet.workbooks.calculator.chain import Answer, Chain
from pvt_xl.spreadsheet.workbooks.calculator.form import Form, Units
from pvt_xl.spreadsheet.workbooks.calculator.panel import Panel, number_format

_COLUMNS = {
    "Property": 33,
    "Median": 10,
    "Unit": 9,
    "Lowest": 9,
    "Highest": 9,
    "Spread": 7.5,
    "Number used": 7.5,
    "In known range": 9,
    "Based on": 62,
}
_FIRST = len(layout.WIDTHS) + 1
_PROPERTY, _MEDIAN, _UNIT, _LOWEST, _HIGHEST, _SPREAD, _COUNT, _IN_RANGE, _NOTE = range(_FIRST, _FIRST + len(_COLUMNS))
_ALL_COLUMNS = _NOTE + 1
_FOOTNOTES = (
    "Median, lowest and highest are over the recommended correlations that are not outside their fitted range; "
    "one whose range is unknown counts. Spread is highest less lowest, over the median.",
    "The oil's density is not a median but the mass of the oil and its gas over Bo, so that the two agree.",
    "The spread shows how far the correlations disagree, not how far they may be from your oil. "
    "Where an input is itself an estimate, its own spread comes on top.",
    "Pressures are absolute. Rs is separator plus stock-tank gas, not a differential-liberation value. "
    "Changing the units does not convert the numbers that you typed.",
)


def _write_answer(sheet: Sheet, row: int, units: Units, answer: Answer, below: Area) -> None:
    def pick(part: Callable[[Panel], Term]) -> Term:
        parts = [part(panel) for panel in answer.panels]
        return parts[0] if len(parts) == 1 else when(below, *parts)

    key = answer.panels[0].quantity
    median, lowest, highest = pick(lambda x: x.median), pick(lambda x: x.lowest), pick(lambda x: x.highest)
    count, digits = pick(lambda x: x.count), number_format(key)
    several = f"{count}>1"
    spread = or_blank(f"({highest}-{lowest})/{median}")
    sheet.put(sheet.at(row, _PROPERTY), answer.label, "cell", indent=1)
    sheet.put(sheet.at(row, _MEDIAN), units.shown(key, median), "result", num_format=digits)
    sheet.put(sheet.at(row, _UNIT), units.name(key), "cell", indent=1)
    sheet.put(sheet.at(row, _LOWEST), when(several, units.shown(key, lowest)), "cell", num_format=digits)
    sheet.put(sheet.at(row, _HIGHEST), when(several, units.shown(key, highest)), "cell", num_format=digits)
    sheet.put(sheet.at(row, _SPREAD), when(several, spread), "cell", num_format="0%")
    for column, tally in ((_COUNT, count), (_IN_RANGE, pick(lambda x: x.in_range))):
        sheet.put(sheet.at(row, column), when(f"{count}>0", tally), "cell", align="center")
    sheet.put(sheet.at(row, _NOTE), pick(lambda x: x.note), "cell", font_color=MUTED, font_size=9, text_wrap=True)
    sheet.worksheet.set_row(row, 24)


def _state(form: Form, chain: Chain) -> Formula:
    pb = chain.panels["co"].inputs["pb"].value
    which = when(f"ISNUMBER({form.values['pb']})", "your measured", "the estimated")
    side = when(chain.below, "below", "at or above")
    cases = [(f"NOT(ISNUMBER({x}))", "Oil at P") for x in (form.values["p"], pb)]
    return first_of(cases, joined("Oil at P, which is ", side, " ", which, " bubble point"))


def write_banner(sheet: Sheet, row: int, form: Form, chain: Chain) -> None:
    """One line for what stops the calculation, or else for every value that looks wrong."""
    warnings = joined(*(when(f'{x}<>""', joined(x, "  ")) for x in (*form.warnings, *chain.warnings)))
    area = sheet.at(row, 0, columns=_ALL_COLUMNS)
    message = when(f'{form.problem}<>""', form.problem, warnings)
    sheet.put(area, message, bold=True, font_color=WARNING_INK, text_wrap=True)
    sheet.highlight(area, f'{area.cell().local}<>""', "warning")
    sheet.worksheet.set_row(row, 28)


def write_summary(sheet: Sheet, row: int, form: Form, chain: Chain) -> None:
    sheet.widths([*layout.WIDTHS, 2, *_COLUMNS.values()])
    for column, title in enumerate(_COLUMNS, _FIRST):
        align = {_PROPERTY: "left", _NOTE: "left", _UNIT: "center", _COUNT: "center", _IN_RANGE: "center"}
        sheet.put(sheet.at(row, column), title, "header", align=align.get(column, "right"))
    sheet.worksheet.set_row(row, 28)
    sheet.worksheet.freeze_panes(row + 1, 0)
    for group, answers in chain.answers.items():
        row += 1
        heading = _state(form, chain) if group == "Oil at P" else group
        sheet.put(sheet.at(row, _PROPERTY), heading, "heading", font_size=10, valign="bottom")
        sheet.worksheet.set_row(row, 24)
        for answer in answers:
            row += 1
            _write_answer(sheet, row, form.units, answer, chain.below)
    for down, text in enumerate(_FOOTNOTES, max(row, form.next_row) + 2):
        sheet.put(sheet.at(down, 0, columns=_ALL_COLUMNS), text, "note")
