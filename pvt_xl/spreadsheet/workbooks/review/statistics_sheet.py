"""The data described: statistics of each column, the 3-sigma flags, and the measured value against each input."""

from __future__ import annotations

import math

import numpy as np

from pvt_xl.analysis.diagnostics import SIGMA_LIMIT, beyond_three_sigma
from pvt_xl.analysis.statistics import varies
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.workbooks.book import BLUE, VERMILLION, Area, Sheet
from pvt_xl.spreadsheet.workbooks.charts import Chart
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Series, Step, first_that_holds, joined, literal
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.descriptive import DESCRIPTIVES
from pvt_xl.spreadsheet.workbooks.review.feed import Feed
from pvt_xl.spreadsheet.workbooks.review.listing import Listed, write_listing
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, COUNT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.review.picks import AUTOMATIC, Picks

HEADER_ROW = 3
TITLES = ("Quantity", "Unit", "Values", *(x.title for x in DESCRIPTIVES), "Beyond 3 sigma")
_PIXELS = (205, 76, 62, *[90] * len(DESCRIPTIVES), 72)
_CHARTS, _CHART_ROWS, _GAP, _FLAGS = 4, 17, 8, 10


def write_statistics(sheet: Sheet, picks: Picks, feed: Feed, keys: tuple[str, ...]) -> None:
    lab, ledger = picks.lab, picks.ledger
    ledger.section("Statistics of the data")
    width = look.set_columns(sheet, _PIXELS)
    sheet.heading("Statistics of the data", "Over the rows that are switched on, in the units of the data sheet.")
    sheet.worksheet.set_row(HEADER_ROW, look.HEADER_POINTS)
    for position, title in enumerate(TITLES):
        look.header(sheet, sheet.at(HEADER_ROW, position), title, TEXT if title in TITLES[:2] else number(COUNT))
    sheet.worksheet.freeze_panes(HEADER_ROW + 1, 0)
    shown, distances = {}, {}
    for key in keys:
        column, unit = lab.columns[key], lab.units[key]
        formula = f'IF({lab.included.here}=1,IFERROR({unit.from_field(column.here)},""),"")'
        values = np.where(lab.included.values == 1, unit.shown(column.values), np.nan)
        shown[key] = picks.columns.add(title_of(key), formula, values, "as shown")
        distances[key] = _distance(picks, key, shown[key])
    _write_table(sheet, picks, shown, distances)
    worst, flagged = _flags(picks, distances)
    top = sheet.at(HEADER_ROW + len(keys) + 2, 0)
    last = sheet.at(top.row, len(TITLES) - 2, 1, 2)
    choice = look.picker(sheet, last.cell(0, -2).resized(1, 2), "Input in the last chart", last, AUTOMATIC)
    inputs = [(x.axis, x.shown) for x in picks.inputs[: _CHARTS - 1]]
    inputs.append(picks.pick_input(sheet, choice, "Last chart", _CHARTS - 1))
    upright = ledger.figure("Scatter: y axis", *look.with_unit(picks.title, picks.unit))
    show(sheet, top, _subject(picks, upright, [axis for axis, _ in inputs]), "heading")
    for index, (axis, x) in enumerate(inputs):
        chart = _scatter(sheet, picks, feed, f"Input {index + 1}", (axis, upright), x, worst)
        size = width // _CHARTS - _GAP, _CHART_ROWS * look.ROW_PIXELS - _GAP
        chart.place(top.cell(1), *size, "The measured value against one input", index * (width // _CHARTS), _GAP // 2)
    columns = [
        Listed("Sample", lab.label, look.NAME),
        Listed("Data row", lab.row, number(COUNT)),
        Listed("Sigmas", worst, number("0.0")),
        Listed("In", flagged, TEXT, span=2),
    ]
    corner = top.cell(_CHART_ROWS + 2)
    write_listing(sheet, corner, ledger, "Samples over 3 standard deviations from the mean", worst, columns, _FLAGS)
    sheet.worksheet.print_area(0, 0, corner.row + _FLAGS + 1, len(TITLES) - 1)


def _subject(picks: Picks, measured: Figure, inputs: list[Figure]) -> Step:
    first, *others = inputs
    listed = [first_that_holds([(f'{x}<>""', bool(x.value), joined(", ", x))]) for x in others]
    nothing = f"{picks.count}=0", picks.count.value == 0, joined(picks.subject)
    return first_that_holds([nothing], joined(measured, " against ", first, *listed))


def _distance(picks: Picks, key: str, x: Series) -> Series:
    """How many standard deviations a value lies from the mean, if that is beyond the limit."""
    known, title = x.values[np.isfinite(x.values)], title_of(key)
    mean = picks.ledger.figure(f"{title}: mean", f"IFERROR(AVERAGE({x}),0)", float(known.mean()) if len(known) else 0)
    sd = picks.ledger.figure(
        f"{title}: standard deviation",
        f'IF(MAX({x})>MIN({x}),STDEV({x}),"")',
        float(known.std(ddof=1)) if varies(known) else math.nan,
    )
    sigmas = f"ABS({x.here}-{mean})/{sd}"
    values = np.where(beyond_three_sigma(x.values), np.abs(x.values - mean.value) / sd.value, np.nan)
    return picks.columns.add(f"{title}: sigmas", f'IFERROR(IF({sigmas}>{literal(SIGMA_LIMIT)},{sigmas},""),"")', values)


def _write_table(sheet: Sheet, picks: Picks, shown: dict[str, Series], distances: dict[str, Series]) -> None:
    table = sheet.at(HEADER_ROW + 1, 0, len(shown), len(TITLES))

    def cell(row: int, title: str) -> Area:
        return table.cell(row, TITLES.index(title))

    for row, (key, x) in enumerate(shown.items()):
        known = x.values[np.isfinite(x.values)]
        sheet.put(cell(row, "Quantity"), title_of(key), "cell", **TEXT)
        show(sheet, cell(row, "Unit"), picks.lab.units[key].name, **TEXT)
        count = show(sheet, cell(row, "Values"), (f"COUNT({x})", len(known)), **number(COUNT)).area.local
        for statistic in DESCRIPTIVES:
            formula = f'IF({count}=0,"",IFERROR({statistic.formula.format(x=x)},""))'
            step = formula, statistic.value(known) if len(known) else math.nan
            area = cell(row, statistic.title)
            show(sheet, area, step, array="ISNUMBER" in formula, **number(COEFFICIENT))
        beyond = f'IF({count}=0,"",COUNT({distances[key]}))'
        far = int(np.sum(~np.isnan(distances[key].values))) if len(known) else ""
        show(sheet, cell(row, "Beyond 3 sigma"), (beyond, far), **number(COUNT))
    with_unit = [statistic.title for statistic in DESCRIPTIVES if statistic.has_unit]
    look.decimals_by_size(
        sheet, cell(0, with_unit[0]).resized(table.rows, len(with_unit)), f"${cell(0, 'Maximum').relative}"
    )
    sheet.highlight(table.resized(table.rows, TITLES.index("Values") + 1), f"${cell(0, 'Values').relative}=0", "muted")
    beyond_column = cell(0, "Beyond 3 sigma").resized(table.rows)
    sheet.highlight(beyond_column, f"N({beyond_column.relative})>0", "warning")


def _flags(picks: Picks, distances: dict[str, Series]) -> tuple[Series, Series]:
    """For each flagged sample, its greatest distance (no two are equal), and the columns in which it is flagged."""
    cells, row = ",".join(column.here for column in distances.values()), picks.lab.row
    greatest = np.fmax.reduce([column.values for column in distances.values()]).round(3) - row.values * 1e-10
    worst = picks.columns.add(
        "Greatest distance", f'IF(COUNT({cells})=0,"",ROUND(MAX({cells}),3)-{row.here}*1E-10)', greatest
    )
    symbols = {QUANTITIES[key].symbol: column for key, column in distances.items()}
    names = np.full(len(row), "", dtype=object)
    for index in np.flatnonzero(~np.isnan(greatest)):
        names[index] = ", ".join(symbol for symbol, column in symbols.items() if not math.isnan(column.values[index]))
    parts = "&".join(f'IF({column.here}="","",", {symbol}")' for symbol, column in symbols.items())
    return worst, picks.columns.add("Flagged in", f'IF({worst.here}="","",MID({parts},3,999))', names)


def _scatter(
    sheet: Sheet, picks: Picks, feed: Feed, label: str, axes: tuple[Figure, Figure], x: Series, worst: Series
) -> Chart:
    y = picks.measured_shown
    chart = Chart(sheet, "scatter", label, axes[0].area, axes[1].area, legend=True)
    flagged = ~np.isnan(worst.values)
    for name, test, rows, colour, shape, size in (
        ("Samples", "=", ~flagged, BLUE, "circle", 5),
        ("Beyond 3 sigma in any column", "<>", flagged, VERMILLION, "diamond", 7),
    ):
        when = f'AND(COUNT({x.here},{y.here})=2,{worst.here}{test}"")'
        heights = y.here, np.where(rows, y.values, np.nan)
        points = feed.points(f"{label}: {name}", (x.here, x.values), heights, when, f"ISNUMBER({x.here})")
        chart.points(name, points[0].area, points[1].area, colour, shape, size)
    return chart
