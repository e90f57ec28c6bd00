"""The data described: statistics of each column, the 3-sigma flags, and the measured value against each input."""

from __future__ import annotations

from pvt_xl.analysis.diagnostics import SIGMA_LIMIT
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Sheet
from pvt_xl.spreadsheet.toolkit.charts import Chart
from pvt_xl.spreadsheet.toolkit.feed import Feed
from pvt_xl.spreadsheet.toolkit.formulas import Formula, joined, literal, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import title_of
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, COUNT, TEXT, number
from pvt_xl.spreadsheet.workbooks.review.listing import Listed, write_listing
from pvt_xl.spreadsheet.workbooks.review.picks import AUTOMATIC, Picks

_VARIES = "MAX({x})>MIN({x})"
_DEVIATION = f"IF({_VARIES},STDEV({{x}}),0/(COUNT({{x}})-1))"
# The descriptive statistics of the network paper's Table 1. {x} is a range with at least one number.
_WITH_UNIT = {
    "Minimum": "MIN({x})",
    "Maximum": "MAX({x})",
    "Mean": "AVERAGE({x})",
    "Median": "MEDIAN({x})",
    "Geometric mean": 'EXP(AVERAGE(IF(ISNUMBER({x}),LN({x}),"")))',
    "Harmonic mean": "HARMEAN({x})",
    # The least of the most frequent values. MODE's own choice among them differs from program to program.
    # COUNTIF would hide the error that MODE gives when no value repeats.
    "Mode": '0*MODE({x})+MIN(IF(ISNUMBER({x}),IF(COUNTIF({x},{x})=COUNTIF({x},MODE({x})),{x},""),""))',
    "Range": "MAX({x})-MIN({x})",
    "Mid-range": "(MAX({x})+MIN({x}))/2",
    "Interquartile range": "QUARTILE({x},3)-QUARTILE({x},1)",
    "Standard deviation": _DEVIATION,
    "Variance": f"{_DEVIATION}^2",
}
DESCRIPTIVES = _WITH_UNIT | {
    "Coefficient of variation": f"{_DEVIATION}/AVERAGE({{x}})",
    "Skewness": f'IF({_VARIES},SKEW({{x}}),"")',
    "Excess kurtosis": f'IF({_VARIES},KURT({{x}}),"")',
}
HEADER_ROW = 3
TITLES = ("Quantity", "Unit", "Values", *DESCRIPTIVES, "Beyond 3 sigma")
_PIXELS = (205, 76, 62, *[90] * len(DESCRIPTIVES), 72)
_CHARTS, _CHART_ROWS, _GAP, _FLAGS = 4, 17, 8, 10


def write_statistics(sheet: Sheet, picks: Picks, feed: Feed, keys: tuple[str, ...]) -> None:
    lab, workings = picks.lab, picks.workings
    workings.section("Statistics of the data")
    width = tables.set_columns(sheet, _PIXELS)
    sheet.heading("Statistics of the data", "Over the rows that are switched on, in the units of the data sheet.")
    sheet.worksheet.set_row(HEADER_ROW, tables.HEADER_POINTS)
    for position, title in enumerate(TITLES):
        tables.header(sheet, sheet.at(HEADER_ROW, position), title, TEXT if title in TITLES[:2] else number(COUNT))
    sheet.worksheet.freeze_panes(HEADER_ROW + 1, 0)
    shown, distances = {}, {}
    for key in keys:
        column, unit = lab.columns[key], lab.units[key]
        formula = f'IF({lab.included.here}=1,IFERROR({unit.from_field(column.here)},""),"")'
        shown[key] = picks.columns.add(title_of(key), formula, "as shown")
        distances[key] = _distance(picks, key, shown[key])
    _write_table(sheet, picks, shown, distances)
    worst, flagged = _flags(picks, distances)
    top = sheet.at(HEADER_ROW + len(keys) + 2, 0)
    last = sheet.at(top.row, len(TITLES) - 2, 1, 2)
    choice = tables.picker(sheet, last.cell(0, -2).resized(1, 2), "Input in the last chart", last, AUTOMATIC)
    inputs = [(x.axis, x.shown) for x in picks.inputs[: _CHARTS - 1]]
    inputs.append(picks.pick_input(sheet, choice, "Last chart", _CHARTS - 1))
    upright = workings.figure("Scatter: y axis", tables.with_unit(picks.title, picks.unit))
    sheet.put(top, _subject(picks, upright, [axis for axis, _ in inputs]), "heading")
    for index, (axis, x) in enumerate(inputs):
        chart = Chart(sheet, "scatter", label := f"Input {index + 1}", axis, upright, legend=True)
        feed.plot_flagged(chart, label, x, picks.measured_shown, worst, "Beyond 3 sigma in any column")
        size = width // _CHARTS - _GAP, _CHART_ROWS * tables.ROW_PIXELS - _GAP
        chart.place(top.cell(1), *size, "The measured value against one input", index * (width // _CHARTS), _GAP // 2)
    columns = [
        Listed("Sample", lab.label, tables.NAME),
        Listed("Data row", lab.row, number(COUNT)),
        Listed("Sigmas", worst, number("0.0")),
        Listed("In", flagged, TEXT, span=2),
    ]
    corner = top.cell(_CHART_ROWS + 2)
    write_listing(sheet, corner, workings, "Samples over 3 standard deviations from the mean", worst, columns, _FLAGS)
    sheet.worksheet.print_area(0, 0, corner.row + _FLAGS + 1, len(TITLES) - 1)


def _subject(picks: Picks, measured: Area, inputs: list[Area]) -> Formula:
    first, *others = inputs
    listed = [when(f'{x}<>""', joined(", ", x)) for x in others]
    return when(f"{picks.count}=0", picks.subject, joined(measured, " against ", first, *listed))


def _distance(picks: Picks, key: str, x: Area) -> Area:
    """How many standard deviations a value lies from the mean, if that is beyond the limit."""
    title = title_of(key)
    mean = picks.workings.figure(f"{title}: mean", f"IFERROR(AVERAGE({x}),0)")
    sd = picks.workings.figure(f"{title}: standard deviation", f'IF(MAX({x})>MIN({x}),STDEV({x}),"")')
    sigmas = f"ABS({x.here}-{mean})/{sd}"
    return picks.columns.add(f"{title}: sigmas", f'IFERROR(IF({sigmas}>{literal(SIGMA_LIMIT)},{sigmas},""),"")')


def _write_table(sheet: Sheet, picks: Picks, shown: dict[str, Area], distances: dict[str, Area]) -> None:
    table = sheet.at(HEADER_ROW + 1, 0, len(shown), len(TITLES))

    def cell(row: int, title: str) -> Area:
        return table.cell(row, TITLES.index(title))

    for row, (key, x) in enumerate(shown.items()):
        sheet.put(cell(row, "Quantity"), title_of(key), "cell", **TEXT)
        sheet.put(cell(row, "Unit"), picks.lab.units[key].name, "cell", **TEXT)
        count = sheet.put(cell(row, "Values"), Formula(f"COUNT({x})"), "cell", **number(COUNT)).local
        for title, template in DESCRIPTIVES.items():
            formula = f'IF({count}=0,"",IFERROR({template.format(x=x)},""))'
            sheet.formula(cell(row, title), formula, "cell", array="ISNUMBER" in formula, **number(COEFFICIENT))
        sheet.formula(cell(row, "Beyond 3 sigma"), f'IF({count}=0,"",COUNT({distances[key]}))', "cell", **number(COUNT))
    tables.decimals_by_size(
        sheet, cell(0, "Minimum").resized(table.rows, len(_WITH_UNIT)), f"${cell(0, 'Maximum').relative}"
    )
    sheet.highlight(table.resized(table.rows, TITLES.index("Values") + 1), f"${cell(0, 'Values').relative}=0", "muted")
    beyond_column = cell(0, "Beyond 3 sigma").resized(table.rows)
    sheet.highlight(beyond_column, f"N({beyond_column.relative})>0", "warning")


def _flags(picks: Picks, distances: dict[str, Area]) -> tuple[Area, Area]:
    """For each flagged sample, its greatest distance (no two are equal), and the columns in which it is flagged."""
    cells, row = ",".join(column.here for column in distances.values()), picks.lab.row
    worst = picks.columns.add("Greatest distance", f'IF(COUNT({cells})=0,"",ROUND(MAX({cells}),3)-{row.here}*1E-10)')
    symbols = {QUANTITIES[key].symbol: column for key, column in distances.items()}
    parts = "&".join(f'IF({column.here}="","",", {symbol}")' for symbol, column in symbols.items())
    return worst, picks.columns.add("Flagged in", f'IF({worst.here}="","",MID({parts},3,999))')
