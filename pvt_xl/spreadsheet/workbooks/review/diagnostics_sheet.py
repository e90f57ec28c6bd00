"""The diagnostics sheet: drop-downs for a property and its correlations, and the papers' charts for them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.analysis.diagnostics import RESIDUAL_LIMIT
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import BLUE, MUTED, ORANGE, Sheet
from pvt_xl.spreadsheet.toolkit.charts import Chart
from pvt_xl.spreadsheet.toolkit.feed import PARITY_DESCRIPTION, Feed, Origin, Parity
from pvt_xl.spreadsheet.toolkit.formulas import decimals, joined, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.cases import Cases
from pvt_xl.spreadsheet.toolkit.lab_sheets.picker import FIRST_WITH_DATA
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, COUNT, TEXT, number, with_unit
from pvt_xl.spreadsheet.toolkit.working import Columns
from pvt_xl.spreadsheet.workbooks.review.distribution import CUMULATIVE_DESCRIPTION, Distribution, write_distribution
from pvt_xl.spreadsheet.workbooks.review.leaderboard import Leaderboard
from pvt_xl.spreadsheet.workbooks.review.listing import Listed, write_listing
from pvt_xl.spreadsheet.workbooks.review.picks import BY_RANK, Picks
from pvt_xl.spreadsheet.workbooks.review.williams import Williams, write_relevancy, write_williams

_PANEL_COLUMNS = (112, 112, 112, 112)
_PANELS_ACROSS, _PANEL_ROWS, _GAP = 3, 16, 8
PICKER_ROW, SUBJECT_ROW, _FIRST_PANEL_ROW = 3, 4, 5
_SUSPECTS = 13
_PICKERS = {
    "Property": FIRST_WITH_DATA,
    "Correlation": BY_RANK[0],
    "Compare with": BY_RANK[1],
    "And with": BY_RANK[2],
}
_STALE = "A correlation chosen here is not one of this property's, so one of its leaders is shown instead."


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """What other sheets show too."""

    parity: Parity
    distribution: Distribution
    williams: Williams


def write_picks(sheet: Sheet, cases: Cases, boards: Mapping[str, Leaderboard], columns: Columns) -> Picks:
    tables.set_columns(sheet, _PANEL_COLUMNS * _PANELS_ACROSS)
    sheet.heading("Diagnostics", "The sheets Error map, Samples and Statistics show the same property and correlation.")
    sheet.worksheet.set_row(PICKER_ROW - 1, 22)
    choices = []
    for index, (title, default) in enumerate(_PICKERS.items()):
        cell = sheet.at(PICKER_ROW, 2 * index, 1, 2)
        sheet.put(cell.cell(-1), title, "label", valign="bottom")
        choices.append(sheet.put(cell, default, "input", **TEXT))
    sheet.worksheet.freeze_panes(_FIRST_PANEL_ROW, 0)
    return Picks(sheet, choices, cases, boards, columns)


def write_diagnostics(sheet: Sheet, picks: Picks, feed: Feed) -> Diagnostics:
    stale = when(f"AND({picks.stale},{picks.count}>0)", _STALE)
    sheet.put(sheet.at(PICKER_ROW - 1, 2 * len(_PICKERS), 2, len(_PANEL_COLUMNS)), stale, "warning", indent=1)
    sheet.worksheet.set_row(SUBJECT_ROW, 28)
    sheet.put(sheet.at(SUBJECT_ROW, 0), picks.subject, "heading")
    distribution, williams = write_distribution(picks), write_williams(picks)
    parity = _parity(picks, feed)
    charts = [
        (parity.chart(sheet), PARITY_DESCRIPTION),
        (_error_chart(sheet, picks, feed), "Relative error against the measured value"),
        (_by_sample_chart(sheet, picks, feed), "Measured and predicted values by sample"),
        (_histogram(sheet, distribution), "Histogram of the relative error"),
        (distribution.cumulative_chart(sheet), CUMULATIVE_DESCRIPTION),
        (_relevancy_chart(sheet, picks), "Relevancy factor of each input"),
        (_williams_chart(sheet, picks, feed, williams), "Standardised residual against leverage, with their limits"),
    ]
    for index, (chart, description) in enumerate(charts):
        chart.place(
            _panel(sheet, index), sum(_PANEL_COLUMNS) - _GAP, _PANEL_ROWS * tables.ROW_PIXELS - _GAP, description
        )
    corner = _panel(sheet, len(charts))
    _list_suspects(sheet, corner, picks, williams)
    sheet.worksheet.print_area(0, 0, corner.row + _PANEL_ROWS - 1, len(_PANEL_COLUMNS) * _PANELS_ACROSS - 1)
    return Diagnostics(parity, distribution, williams)


def _panel(sheet: Sheet, index: int) -> Area:
    down, across = divmod(index, _PANELS_ACROSS)
    return sheet.at(_FIRST_PANEL_ROW + down * _PANEL_ROWS, across * len(_PANEL_COLUMNS))


def _parity(picks: Picks, feed: Feed) -> Parity:
    workings = picks.workings
    workings.section("Charts of the diagnostics sheet")
    origin, shown = Origin(workings, picks.unit), (picks.measured_shown.here, picks.predicted_shown.here)
    x, y = feed.points(
        "Picked: parity", f"{shown[0]}-{origin.value}", f"{shown[1]}-{origin.value}", f"COUNT({','.join(shown)})=2"
    )
    return Parity(workings, picks.correlations[0].name, picks.unit, x, y, origin)


def _error_chart(sheet: Sheet, picks: Picks, feed: Feed) -> Chart:
    across = picks.workings.figure("Error: x axis", with_unit("Measured", picks.unit))
    x, y = feed.pairs("Picked: error", picks.measured_shown, picks.correlations[0].error)
    titles = "Relative error against the measured value", across, "Error (%), above 0 if predicted too low"
    chart = Chart(sheet, "scatter", *titles)
    chart.points("Samples", x, y, BLUE)
    return chart


def _by_sample_chart(sheet: Sheet, picks: Picks, feed: Feed) -> Chart:
    axis = picks.workings.figure("By sample: y axis", tables.with_unit(picks.title, picks.unit))
    chart = Chart(sheet, "scatter", "Measured and predicted, by sample", "Row on the data sheet", axis, legend=True)
    for name, values, colour, shape in (
        ("Measured", picks.measured_shown, BLUE, "circle"),
        ("Predicted", picks.predicted_shown, ORANGE, "diamond"),
    ):
        x, y = feed.pairs(f"Picked: {name.lower()} by sample", picks.lab.row, values)
        chart.points(name, x, y, colour, shape, 4 if shape == "circle" else 5)
    return chart


def _histogram(sheet: Sheet, distribution: Distribution) -> Chart:
    chart = Chart(
        sheet, "column", "Histogram of the error", "Relative error (%)", "Samples", x={"interval_unit": 1}, y={"min": 0}
    )
    chart.bars("Samples", distribution.bins, distribution.counts, BLUE, 15)
    return chart


def _relevancy_chart(sheet: Sheet, picks: Picks) -> Chart:
    relevancy = write_relevancy(picks)
    combined = relevancy.combined
    ccc = when(f"ISNUMBER({combined})", joined(" (cCC ", decimals(combined), ")"))
    name = picks.workings.figure("Legend", joined("To the measured values", ccc))
    limits = {"min": -1, "max": 1, "major_unit": 0.5}
    chart = Chart(sheet, "column", "Relevancy of each input", "Input", "Relevancy factor", legend=True, y=limits)
    chart.bars(name, relevancy.inputs, relevancy.measured, BLUE, 80)
    chart.bars("To the predictions", relevancy.inputs, relevancy.predicted, ORANGE, 80)
    return chart


def _williams_chart(sheet: Sheet, picks: Picks, feed: Feed, williams: Williams) -> Chart:
    workings, h, residual, limit = picks.workings, williams.leverage, williams.residual, williams.limit
    workings.section("Williams plot: chart")
    chart = Chart(sheet, "scatter", "Williams plot", "Leverage", "Standardised residual", legend=True, x={"min": 0})
    feed.plot_flagged(chart, "Williams", h, residual, williams.finding, "Suspect")
    # The limits are three sides of a box, drawn as one line.
    across = workings.series("Limits, x", [f"IF(ISNUMBER({limit}),{share}*{limit},NA())" for share in (0, 1, 1, 0)])
    levels = [RESIDUAL_LIMIT, RESIDUAL_LIMIT, -RESIDUAL_LIMIT, -RESIDUAL_LIMIT]
    upright = workings.series("Limits, y", [f"IF(ISNUMBER({limit}),{y:g},NA())" for y in levels])
    chart.line("Limits", across, upright, MUTED, "dash", 1.25)
    return chart


def _list_suspects(sheet: Sheet, corner: Area, picks: Picks, williams: Williams) -> None:
    columns = [
        Listed("Data row", picks.lab.row, number(COUNT)),
        Listed("Sample", picks.lab.label, tables.NAME),
        Listed("Measured", picks.measured_shown, number(COEFFICIENT), sized=True),
        Listed("Predicted", picks.predicted_shown, number(COEFFICIENT), sized=True),
        Listed("Leverage", williams.leverage, number(COEFFICIENT)),
        Listed("Residual", williams.residual, number("0.00")),
        Listed("Finding", williams.finding, TEXT, span=2),
    ]
    title, limit = "Suspect samples in the Williams plot", williams.limit
    too_few = (f'{limit}=""', "too few samples to tell")
    # No leverage exceeds 1, and those near it inflate ordinary residuals.
    rough = (f"{limit}>=1", "only a hint, with so few samples")
    write_listing(sheet, corner, picks.workings, title, williams.severity, columns, _SUSPECTS, [too_few, rough])
