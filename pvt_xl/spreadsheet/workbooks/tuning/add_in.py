"""The addin edition's sheet of PVT_FIT and PVT_TUNED, for the same samples and the same new oil."""

from __future__ import annotations

from functools import partial

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting import METHODS
from pvt_xl.spreadsheet.functions.tuning import HEADER, READING, tuned_parameters
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import WARNING_INK, Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, joined, or_blank, spelled, when
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, TEXT, number
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW, HEADER_ROW, Columns
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice
from pvt_xl.spreadsheet.workbooks.tuning.new_oil import NewOil

_PIXELS = (175, 100, 700)
_METHOD = "scale"
# Excel 2016 does not spill, so the call fills a block with room for any summary, of which the first rows are shown.
_ROWS_CALLED, _ROWS_SHOWN, _ROW_POINTS = 250, 32, 28
_NOTES = (
    'In a sheet of your own, with the lab table and its headers in A1:F100, type =PVT_FIT("pb",A1:F100) and '
    '=PVT_TUNED("pb",A1:F100,T,API,GG,RS).',
    "These functions resist bad rows and choose the correlation themselves, so their numbers differ from those of the "
    "Tuning sheet, even with the method scale. The method auto chooses among more forms, and takes longer.",
)
_NO_ANSWER = "The add-in gave no answer. Check that it is installed and loaded."


def write_add_in(sheet: Sheet, table_sheet: Sheet, fit_sheet: Sheet, choice: Choice, oil: NewOil) -> None:
    width = tables.set_columns(sheet, _PIXELS)
    row = sheet.heading(
        "PVT_FIT and PVT_TUNED", "For the property of the Tuning sheet, and the oil of the New oil sheet."
    )
    for down, note in enumerate(_NOTES, row):
        tables.put_wrapped(sheet, sheet.at(down, 0, 1, len(_PIXELS)), note, width, "note")
    top = sheet.at(row + len(_NOTES) + 1, 0)
    picker = tables.picker(sheet, top, "Method", top.cell(0, 1), _METHOD)
    sheet.drop_down(picker, list(METHODS))
    choice.workings.section("PVT_FIT and PVT_TUNED")
    method = choice.workings.figure("Method", f'IF({picker}="","auto",{picker})')
    data = _write_table(table_sheet, choice)
    sheet.put(top.cell(2), "PVT_TUNED at the new oil", "heading")
    _write_prediction(sheet, top.cell(3), choice, oil, data, method)
    sheet.put(top.cell(5), "PVT_FIT, in field units", "heading")
    _write_summary(sheet, top.cell(6), fit_sheet, choice, data, method)


def _write_table(sheet: Sheet, choice: Choice) -> Area:
    """DATA, in field units. It starts in row 1, under no title, so that its rows are those of the data sheet."""
    lab = choice.lab
    table = Columns(sheet, "", lab.data.rows)
    for key, column in lab.columns.items():
        area = table.add("", f'IF({lab.included.here}=1,{column.here},"")')
        # An empty column has no header, or PVT_FIT would warn of it.
        sheet.put(sheet.at(HEADER_ROW, area.column), when(f"COUNT({area.local})=0", "", key.upper()), "header")
    return sheet.at(0, 0, FIRST_ROW + table.rows, len(lab.columns))


def _write_prediction(sheet: Sheet, start: Area, choice: Choice, oil: NewOil, data: Area, method: Area) -> None:
    def result(opening: str, key: str) -> Formula:
        given = {name: oil.inputs[name] for name in PROPERTIES[key].arguments} | {"method": method}
        arguments = ",".join(spelled(given.get(name, "")) for name in tuned_parameters(key))
        return when(f"OR({choice.count}=0,NOT({oil.ready}))", "", or_blank(f'{opening}"{key}",{data},{arguments})'))

    tuned = choice.per_property("PVT_TUNED", partial(result, "PVT_TUNED("))
    check = choice.per_property("PVT_CHECK", partial(result, 'PVT_CHECK("PVT_TUNED",'))
    sheet.worksheet.set_row(start.row, _ROW_POINTS)
    sheet.put(start, tables.with_unit(choice.title, choice.unit), "cell", text_wrap=True, **TEXT)
    cell = sheet.put(start.cell(0, 1), or_blank(choice.unit.from_field(tuned)), "result", **number(COEFFICIENT))
    tables.decimals_by_size(sheet, cell, cell.local)
    note = when(
        f"NOT({oil.ready})", "Correct the inputs on the New oil sheet.", when(f'EXACT({check},"OK")', "", check)
    )
    sheet.put(start.cell(0, 2), note, "cell", text_wrap=True, font_color=WARNING_INK, **TEXT)


def _write_summary(sheet: Sheet, top: Area, fit_sheet: Sheet, choice: Choice, data: Area, method: Area) -> None:
    workings, width = choice.workings, len(HEADER)
    key = choice.per_property("Property", str)
    block = fit_sheet.at(fit_sheet.heading("Fit", "What PVT_FIT gives."), 0, _ROWS_CALLED, width)
    every_cell = f"ROW({data.resized(_ROWS_CALLED)})*{{{','.join('1' * width)}}}>0"
    call = f'IFERROR(IF({every_cell},PVT_FIT({key},{data},"field",{method})),"")'
    fit_sheet.range_formula(block, f'IF({choice.count}=0,"",{call})')
    items = block.resized(_ROWS_CALLED)
    # In LibreOffice, = and MATCH do not recognise text that comes from an add-in.
    first_reading = f'MATCH(TRUE,EXACT({items},"{READING}"),0)'
    count = workings.figure(
        "Rows of the summary",
        f'IF(EXACT({block.cell()},"{HEADER[0]}"),IFERROR({first_reading}-2,{_ROWS_CALLED - 1}),0)',
        array=True,
    )
    reason = f"{block.cell(0, 1)}&{block.cell(0, 2)}"
    refusal = f'IF({choice.count}=0,"There are no samples of this property.",IF({reason}="","{_NO_ANSWER}",{reason}))'
    looks = (TEXT, number("General"), TEXT | {"text_wrap": True})
    for across, (title, extra) in enumerate(zip(HEADER, looks, strict=True)):
        tables.header(sheet, top.cell(0, across), title, extra)
        for down in range(1, _ROWS_SHOWN + 1):
            cell = block.cell(down, across)
            source = f"IFERROR(ROUND({cell},3),{cell})" if title == "Number" else cell
            otherwise = f'IF({count}=0,{refusal},"")' if (down, title) == (1, HEADER[-1]) else '""'
            sheet.formula(top.cell(down, across), f"IF({down}<={count},{source},{otherwise})", **extra)
            sheet.worksheet.set_row(top.row + down, _ROW_POINTS)
    body = top.cell(1).resized(_ROWS_SHOWN, width)
    sheet.highlight(body, f'OR(EXACT(${body.relative},"Warning"),LEFT(${body.relative},4)="Row ")', "warning")
    more = joined("The summary goes on. For all of it, unhide the sheet ", fit_sheet.name, ".")
    step = when(f"{count}>{_ROWS_SHOWN}", more)
    sheet.put(top.cell(_ROWS_SHOWN + 1), step, "subtitle")
