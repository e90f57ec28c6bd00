"""The production workbook: reservoir voidage and injection for each well and day, and their ratio by month."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path

from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import SYSTEMS
from pvt_xl.spreadsheet.formula import text_literal
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Edition, Sheet, new_book
from pvt_xl.spreadsheet.toolkit.equations import add_in_branches
from pvt_xl.spreadsheet.toolkit.formulas import Branch
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit, system_units
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW, HEADER_ROW, UNIT_ROW, Columns, Workings
from pvt_xl.spreadsheet.workbooks.production import example
from pvt_xl.spreadsheet.workbooks.production.summary import write_summary
from pvt_xl.spreadsheet.workbooks.production.voidage import DATE_FORMAT, write_voidage

DAILY_ROWS, WELL_ROWS = 4000, 60
_DAILY = {
    "date": "Date",
    "well": "Well",
    "p": "Reservoir pressure",
    "qo": "Oil produced",
    "qg": "Gas produced",
    "qw": "Water produced",
    "water_in": "Water injected",
    "gas_in": "Gas injected",
}
_QUANTITIES = {"p": "p", "qo": "qo", "qg": "qg", "qw": "qw", "water_in": "qw", "gas_in": "qg"}


def write_template(path: Path, edition: Edition) -> None:
    with new_book(path, "Production and voidage") as book:
        summary = book.report_sheet("Summary")
        wells, daily = book.sheet("Wells", "input"), book.sheet("Daily", "input", landscape=False, one_page=False)
        results = book.report_sheet("Voidage", one_page=False)
        inputs, figures = book.sheet("Inputs", "working"), book.sheet("Workings", "working")
        workings, block = Workings(figures), _write_wells(wells)
        units = _units(workings, block)
        _write_daily(daily)
        columns = _read_daily(inputs, daily)
        days = write_voidage(results, columns, block, units)
        beyond = f"COUNT({daily.at(0, 0).whole_column})>COUNT({_listed(daily)})"
        write_summary(summary, workings, days, units, [*_warnings(workings, block, columns), (beyond, _TOO_LONG)])


_TOO_LONG = f"The Daily sheet has more than {DAILY_ROWS:,} rows, and the rest are not used. Use pvt-xl calc for more."


def _listed(daily: Sheet) -> str:
    dates = daily.at(0, 0).whole_column
    return f"INDEX({dates},{FIRST_ROW + 1}):INDEX({dates},{FIRST_ROW + DAILY_ROWS})"


def _write_wells(sheet: Sheet) -> Area:
    """Gives the block, whose header row has the names."""
    advice = "A row for each well, injectors too. Give RSB, PB or both. Any name of a fluid block may head a column."
    top = sheet.heading("Wells and their fluids", advice)
    sheet.put(
        sheet.at(2, 0),
        "field: degF, psia, scf/STB. metric: degC, bar absolute, sm3/sm3. Salinity is in weight percent.",
        "subtitle",
    )
    sheet.widths([16, *[10] * (len(example.WELL_NAMES) - 2), 46])
    for column, name in enumerate(example.WELL_NAMES):
        sheet.put(sheet.at(top, column), name, "header")
    for row in range(WELL_ROWS):
        for column, cell in enumerate(
            example.WELLS[row] if row < len(example.WELLS) else [None] * len(example.WELL_NAMES)
        ):
            sheet.put(sheet.at(top + 1 + row, column), cell, "input")
    sheet.drop_down(sheet.at(top + 1, example.WELL_NAMES.index("UNITS"), WELL_ROWS), SYSTEMS)
    sheet.worksheet.freeze_panes(top + 1, 1)
    sheet.worksheet.print_area(0, 0, top + 24, len(example.WELL_NAMES) - 1)
    return sheet.at(top, 0, WELL_ROWS + 1, len(example.WELL_NAMES))


def _systems(block: Area) -> Area:
    return block.cell(1, example.WELL_NAMES.index("UNITS")).resized(WELL_ROWS)


def _units(workings: Workings, block: Area) -> dict[str, LiveUnit]:
    """Those of the first well."""
    names = workings.constants("Unit systems", SYSTEMS)
    return system_units(
        workings, workings.figure("Unit system", f"IFERROR(MATCH(INDEX({_systems(block)},1),{names},0),1)")
    )


def _write_daily(sheet: Sheet) -> None:
    sheet.heading("Daily rates", "A row for each well and day. Paste yours as values. A blank rate is 0.")
    sheet.put(
        sheet.at(2, 0),
        "Use the UNITS of the Wells sheet: the first unit under each title for field, the second for metric.",
        "subtitle",
    )
    sheet.widths([12, 16, *[14] * len(_QUANTITIES)])
    sheet.worksheet.set_row(HEADER_ROW, 30)
    sheet.worksheet.freeze_panes(FIRST_ROW, 2)
    sheet.worksheet.repeat_rows(HEADER_ROW, UNIT_ROW)
    for column, (key, title) in enumerate(_DAILY.items()):
        units = (QUANTITIES[_QUANTITIES[key]].unit(x).name for x in ("field", "metric") if key in _QUANTITIES)
        sheet.put(sheet.at(HEADER_ROW, column), title, "header")
        sheet.put(sheet.at(UNIT_ROW, column), ", ".join(units), "header", bold=False)
    for row, cells in enumerate(example.daily_rows(), FIRST_ROW):
        for column, cell in enumerate(cells):
            sheet.put(sheet.at(row, column), cell, "input", num_format="General" if column else DATE_FORMAT)


def _read_daily(sheet: Sheet, daily: Sheet) -> dict[str, Area]:
    columns = Columns(sheet, "The Daily sheet, row for row. Do not insert or delete rows here.", DAILY_ROWS)
    cells = {key: f"INDEX({daily.at(0, column).whole_column},ROW())" for column, key in enumerate(_DAILY)}
    blanks = dict.fromkeys(_DAILY, "0") | dict.fromkeys(("date", "well", "p"), '""')
    read = {key: columns.add(_DAILY[key], f'IF({cell}="",{blanks[key]},{cell})') for key, cell in cells.items()}
    filled = ",".join(f"{read[key].here}<>{blanks[key]}" for key in _DAILY)
    return read | {"used": columns.add("In use", f"IFERROR(N(OR({filled})),1)")}


def _warnings(workings: Workings, block: Area, columns: Mapping[str, Area]) -> Iterator[Branch]:
    yield from add_in_branches(workings)
    names, systems = block.cell(1).resized(WELL_ROWS), _systems(block)
    mixed = f'SUMPRODUCT(({names}<>"")*({systems}<>INDEX({systems},1)))>0'
    yield mixed, "The wells have different UNITS, so the totals mix units. Give them all the same."
    invented = "+".join(f"COUNTIF({columns['well']},{text_literal(str(well[0]))})" for well in example.WELLS)
    yield f"{invented}>0", "The Example wells and their rates are invented. Replace them on the Wells and Daily sheets."
