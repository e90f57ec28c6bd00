"""The sheet of results for each well and day. Each column is one call over all the rows."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fluid.outputs import function_name
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW, HEADER_ROW, UNIT_ROW

DATE_FORMAT = "yyyy-mm-dd"


@dataclass(frozen=True)
class Days:
    """Columns with a row for each well and day. A volume is empty text where it has no result."""

    date: Area
    pressure: Area
    voidage: Area
    injection: Area
    used: Area


def write_voidage(sheet: Sheet, columns: Mapping[str, Area], block: Area, units: Mapping[str, LiveUnit]) -> Days:
    sheet.heading("Voidage by well and day", "The rows of the Daily sheet, at reservoir conditions.")
    sheet.worksheet.set_row(HEADER_ROW, 30)
    sheet.worksheet.freeze_panes(FIRST_ROW, 2)
    sheet.worksheet.repeat_rows(HEADER_ROW, UNIT_ROW)
    sheet.widths([12, 16, *[12] * 6, 80])
    p, well, used, places = columns["p"], columns["well"], columns["used"], itertools.count()

    def add(title: str, key: str, formula: object, code: str, align: str = "right") -> Area:
        area = sheet.at(FIRST_ROW, next(places), len(p))
        sheet.put(sheet.at(HEADER_ROW, area.column), title, "header", align=align)
        sheet.put(sheet.at(UNIT_ROW, area.column), units[key].name if key else "", "header", bold=False, align=align)
        return sheet.range_formula(area, f'IF({used}=0,"",IFERROR({formula},""))', num_format=code, align=align)

    produced = f"{block},{p},{columns['qo']},{columns['qg']},{columns['qw']},{well}"
    injected = f"{block},{p},0,{columns['gas_in']},{columns['water_in']},{well}"
    date = add("Date", "", columns["date"], DATE_FORMAT, "left")
    add("Well", "", well, "General", "left")
    pressure = add("Pressure", "p", p, "#,##0.0")
    for key, code in (("rs", "#,##0.0"), ("bo", "0.000"), ("bg", "0.00000")):
        add(QUANTITIES[key].symbol, key, f"{function_name(key)}({block},{p},{well})", code)
    voidage = add("Voidage", "voidage", f"FLUID_VOIDAGE({produced})", "#,##0")
    injection = add("Injection", "voidage", f"FLUID_VOIDAGE({injected})", "#,##0")
    checks = [f'PVT_CHECK("FLUID_VOIDAGE",{x})' for x in (injected, produced)]
    status = f'IF(ISNUMBER({date}),IF(ISNUMBER({voidage}),{checks[0]},{checks[1]}),"Error: the date is not a date")'
    remarks = add("Check", "", status, "_w@", "left")
    sheet.highlight(remarks, f"LEN({remarks.relative})>2", "warning")
    return Days(date, pressure, voidage, injection, used)
