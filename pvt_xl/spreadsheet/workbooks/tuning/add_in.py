"""The addin edition's sheet of PVT_FIT and PVT_TUNED, for the same samples and the same new oil."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting import METHODS
from pvt_xl.spreadsheet.functions.by_name import pvt_check
from pvt_xl.spreadsheet.functions.tuning import HEADER, READING, pvt_fit, pvt_tuned, tuned_parameters
from pvt_xl.spreadsheet.workbooks.book import WARNING_INK, Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import (
    FIRST_ROW,
    HEADER_ROW,
    Columns,
    Figure,
    Step,
    blank_if_nan,
    first_that_holds,
    joined,
)
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice
from pvt_xl.spreadsheet.workbooks.tuning.new_oil import NewOil
from pvt_xl.spreadsheet.worksheet_function import Grid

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
_SILENT = "The add-in gave no answer. Check that it is installed and loaded."


def write_add_in(sheet: Sheet, table_sheet: Sheet, fit_sheet: Sheet, choice: Choice, oil: NewOil) -> None:
    width = look.set_columns(sheet, _PIXELS)
    row = sheet.heading(
        "PVT_FIT and PVT_TUNED", "For the property of the Tuning sheet, and the oil of the New oil sheet."
    )
    for down, note in enumerate(_NOTES, row):
        look.put_wrapped(sheet, sheet.at(down, 0, 1, len(_PIXELS)), note, width, "note")
    top = sheet.at(row + len(_NOTES) + 1, 0)
    picker = look.picker(sheet, top, "Method", top.cell(0, 1), _METHOD)
    sheet.drop_down(picker.area, list(METHODS))
    choice.ledger.section("PVT_FIT and PVT_TUNED")
    method = choice.ledger.figure("Method", f'IF({picker}="","auto",{picker})', _METHOD)
    data = _write_table(table_sheet, choice)
    sheet.put(top.cell(2), "PVT_TUNED at the new oil", "heading")
    _write_prediction(sheet, top.cell(3), choice, oil, data, method)
    sheet.put(top.cell(5), "PVT_FIT, in field units", "heading")
    _write_summary(sheet, top.cell(6), fit_sheet, choice, data, method)


def _write_table(sheet: Sheet, choice: Choice) -> Figure:
    """DATA, in field units. It starts in row 1, under no title, so that its rows are those of the data sheet."""
    lab = choice.lab
    table, cells = Columns(sheet, "", "", lab.data.rows), []
    for key, column in lab.columns.items():
        values = np.where(lab.included.values, column.values, np.nan)
        area = table.add("", f'IF({lab.included.here}=1,{column.here},"")', values).area
        # An empty column has no header, or PVT_FIT would warn of it.
        name = key.upper() if np.isfinite(values).any() else ""
        sheet.formula(
            sheet.at(HEADER_ROW, area.column), f'IF(COUNT({area.local})=0,"","{key.upper()}")', name, "header"
        )
        cells.append([*[None] * HEADER_ROW, name, None, *map(blank_if_nan, values.tolist())])
    return Figure(sheet.at(0, 0, FIRST_ROW + table.rows, len(cells)), list(map(list, zip(*cells, strict=True))))


def _write_prediction(sheet: Sheet, start: Area, choice: Choice, oil: NewOil, data: Figure, method: Figure) -> None:
    def arguments(key: str) -> list[Step]:
        given = {name: joined(oil.inputs[name]) for name in PROPERTIES[key].arguments} | {"method": joined(method)}
        return [joined(key), joined(""), *(given.get(name, joined("")) for name in tuned_parameters(key))]

    def call(opening: str, key: str) -> str:
        quantity, _, *rest = (formula for formula, _ in arguments(key))
        return f'IF(OR({choice.count}=0,NOT({oil.ready})),"",IFERROR({opening}{quantity},{data},{",".join(rest)}),""))'

    own = {name: oil.inputs[name].value for name in PROPERTIES[choice.key].arguments} | {"method": method.value}
    grids: list[Grid] = [[[choice.key]], data.value, *([[own.get(name)]] for name in tuned_parameters(choice.key))]
    value: Any = pvt_tuned.call(*grids)[0][0]
    checked: Any = pvt_check.call([[pvt_tuned.name]], *grids)[0][0]
    tuned = choice.per_property("PVT_TUNED", lambda key: (call("PVT_TUNED(", key), value))
    check = choice.per_property("PVT_CHECK", lambda key: (call('PVT_CHECK("PVT_TUNED",', key), checked))
    sheet.worksheet.set_row(start.row, _ROW_POINTS)
    show(sheet, start, look.with_unit(choice.title, choice.unit), text_wrap=True, **TEXT)
    step = f'IF({tuned}="","",{choice.unit.from_field(str(tuned))})', value
    cell = show(sheet, start.cell(0, 1), step, "result", **number(COEFFICIENT)).area
    look.decimals_by_size(sheet, cell, cell.local)
    cases = [
        (f"NOT({oil.ready})", False, joined("Mend the inputs on the New oil sheet.")),
        (f'EXACT({check},"OK")', checked == "OK", joined("")),
    ]
    show(
        sheet, start.cell(0, 2), first_that_holds(cases, joined(check)), text_wrap=True, font_color=WARNING_INK, **TEXT
    )


def _write_summary(sheet: Sheet, top: Area, fit_sheet: Sheet, choice: Choice, data: Figure, method: Figure) -> None:
    ledger, width = choice.ledger, len(HEADER)
    key = choice.per_property("Property", joined)
    summary: Sequence[Sequence[Any]] = pvt_fit.call([[key.value]], data.value, None, [[method.value]])
    rows = [*summary, *[[""] * width] * (_ROWS_CALLED - len(summary))]
    block = fit_sheet.at(fit_sheet.heading("Fit", "What PVT_FIT gives."), 0, _ROWS_CALLED, width)
    every_cell = f"ROW({data.area.resized(_ROWS_CALLED)})*{{{','.join('1' * width)}}}>0"
    call = f'IFERROR(IF({every_cell},PVT_FIT({key},{data},"field",{method})),"")'
    fit_sheet.range_formula(block, f'IF({choice.count}=0,"",{call})', rows)
    items = block.resized(_ROWS_CALLED)
    # In LibreOffice, = and MATCH do not recognise text that comes from an add-in.
    first_reading = f'MATCH(TRUE,EXACT({items},"{READING}"),0)'
    count = ledger.figure(
        "Rows of the summary",
        f'IF(EXACT({block.cell()},"{HEADER[0]}"),IFERROR({first_reading}-2,{_ROWS_CALLED - 1}),0)',
        [row[0] for row in summary].index(READING) - 1,
        array=True,
    )
    reason = f"{block.cell(0, 1)}&{block.cell(0, 2)}"
    refusal = f'IF({choice.count}=0,"There are no samples of this property.",IF({reason}="","{_SILENT}",{reason}))'
    looks = (TEXT, number("General"), TEXT | {"text_wrap": True})
    for across, (title, extra) in enumerate(zip(HEADER, looks, strict=True)):
        look.header(sheet, top.cell(0, across), title, extra)
        for down in range(1, _ROWS_SHOWN + 1):
            source, value = str(block.cell(down, across)), rows[down][across]
            if title == "Number":
                source, value = f"IFERROR(ROUND({source},3),{source})", value if value == "" else round(value, 3)
            otherwise = f'IF({count}=0,{refusal},"")' if (down, title) == (1, HEADER[-1]) else '""'
            step = f"IF({down}<={count},{source},{otherwise})", value if down <= count.value else ""
            show(sheet, top.cell(down, across), step, "plain", **extra)
            sheet.worksheet.set_row(top.row + down, _ROW_POINTS)
    body = top.cell(1).resized(_ROWS_SHOWN, width)
    sheet.highlight(body, f'OR(EXACT(${body.relative},"Warning"),LEFT(${body.relative},4)="Row ")', "warning")
    more = joined("The summary goes on. For all of it, unhide the sheet ", fit_sheet.name, ".")
    step = first_that_holds([(f"{count}>{_ROWS_SHOWN}", count.value > _ROWS_SHOWN, more)])
    show(sheet, top.cell(_ROWS_SHOWN + 1), step, "subtitle")
