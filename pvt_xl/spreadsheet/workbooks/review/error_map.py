"""The error, or the measured value, over two inputs, as a coloured grid: the papers' contour plots."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import PANEL, RULE, SKY, Sheet
from pvt_xl.spreadsheet.toolkit.formulas import Formula, Term, choose, joined, when
from pvt_xl.spreadsheet.workbooks.review.distribution import multiple, round_step
from pvt_xl.spreadsheet.workbooks.review.picks import AUTOMATIC, Picks

BANDS = 8
SHOWN = ("Size of the error", "Signed error", "Measured value")
_BAND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_PICKER_ROW, _GRID_ROW = 3, 7
_LABEL_PIXELS, _CELL_PIXELS, _CELL_POINTS, _COUNT_POINTS = 190, 110, 30, 17
_EDGE: dict[str, Any] = {"align": "center", "border": 1, "border_color": RULE}
_AXIS: dict[str, Any] = _EDGE | {"bg_color": PANEL, "text_wrap": True}


@dataclass(frozen=True, eq=False)
class _Axis:
    title: Area
    band: Area
    """Counted from 0, for each sample."""
    labels: list[Formula]


def write_error_map(sheet: Sheet, picks: Picks) -> None:
    workings, error = picks.workings, picks.correlations[0].error
    workings.section("Error map")
    tables.set_columns(sheet, [_LABEL_PIXELS, *[_CELL_PIXELS] * BANDS])
    sheet.heading("Error map", "For the property and the correlation of the Diagnostics sheet.")
    shown, across, up = (
        tables.picker(sheet, sheet.at(_PICKER_ROW, 3 * k), title, sheet.at(_PICKER_ROW, 3 * k + 1, 1, 2), default)
        for k, (title, default) in enumerate((("Show", SHOWN[0]), ("Across", AUTOMATIC), ("Up", AUTOMATIC)))
    )
    sheet.drop_down(shown, SHOWN)
    kind = workings.figure("Shown", f"IFERROR(MATCH({shown},{workings.constants('Choices', SHOWN)},0),1)")
    formula = f'IFERROR(CHOOSE({kind},ABS({error.here}),{error.here},{picks.measured_shown.here}),"")'
    value = picks.columns.add("Map: value", formula)
    x, y = _axis(sheet, picks, across, "Map, across", 0), _axis(sheet, picks, up, "Map, up", 1)
    name = picks.correlations[0].name
    titles = [
        joined(name, ": mean size of the error (%)"),
        joined(name, ": mean error (%), above 0 if predicted too low"),
        tables.with_unit(joined(picks.title, ": mean measured value"), picks.unit),
    ]
    title = when(f'{name}=""', picks.subject, choose(kind, titles))
    means = _frame(sheet, _GRID_ROW, title, x, y, _CELL_POINTS)
    counts = _frame(sheet, means.row + BANDS + 5, "Samples in each cell", x, y, _COUNT_POINTS)
    for down, band in enumerate(reversed(range(BANDS))):
        for column in range(BANDS):
            where = f"({x.band}={column})*({y.band}={band})*ISNUMBER({value})"
            count = sheet.put(
                counts.cell(down, column), Formula(f"SUMPRODUCT({where})"), "cell", **_EDGE, num_format="0;;"
            )
            mean = f'IF({count.local}=0,"",SUMPRODUCT({where},{value})/{count.local})'
            sheet.put(means.cell(down, column), Formula(mean), "cell", **_EDGE, num_format=tables.PERCENT)
    _colour(sheet, means, shown)
    sheet.worksheet.conditional_format(
        *counts.bounds, {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": SKY}
    )


def _colour(sheet: Sheet, means: Area, shown: Area) -> None:
    """Pale to orange; a signed error is pale at 0 and blue below it."""
    signed, least = f'{shown.local}="{SHOWN[1]}"', f"MIN({means.local})"
    largest = f"MAX(MAX({means.local}),-{least})"
    stops = {
        "min": (f"IF({signed},-{largest},{least}-1)", SKY),
        "mid": (f"IF({signed},0,{least})", "#FFF6E0"),
        "max": (largest, "#EE9A3A"),
    }
    rule = {"type": "3_color_scale"}
    for stop, (value, colour) in stops.items():
        rule |= {f"{stop}_type": "formula", f"{stop}_value": value, f"{stop}_color": colour}
    sheet.worksheet.conditional_format(*means.bounds, rule)
    tables.decimals_by_size(sheet, means, largest)


def _axis(sheet: Sheet, picks: Picks, choice: Area, label: str, slot: int) -> _Axis:
    workings = picks.workings
    title, x = picks.pick_input(sheet, choice, label, slot)
    least = workings.figure(
        f"{label}: least width of a band", f"IF(MAX({x})>MIN({x}),(MAX({x})-MIN({x}))/{BANDS - 1},1)"
    )
    width = round_step(workings, f"{label}: width of a band", least, _BAND_STEPS)
    # A value on an edge belongs to the band above it, whatever the rounding.
    first = workings.figure(f"{label}: first edge, in widths", f"INT(MIN({x})/{width}+1E-9)")
    band = picks.columns.add(f"{label}: band", f'IFERROR(MIN({BANDS - 1},INT({x.here}/{width}+1E-9)-{first}),"")')
    edges = workings.series(f"{label}: edges", [multiple(width, first, k) for k in range(BANDS + 1)])
    labels = [when(f"{picks.count}>0", joined(edges[k], " to ", edges[k + 1])) for k in range(BANDS)]
    return _Axis(title, band, labels)


def _frame(sheet: Sheet, row: int, title: Term, x: _Axis, y: _Axis, height: float) -> Area:
    """The heading and the axes around a grid whose first row is `row`. Gives the grid."""
    grid = sheet.at(row, 1, BANDS, BANDS)
    sheet.worksheet.set_row(row - 2, 24)
    sheet.put(grid.cell(-2, -1), title, "heading")
    sheet.put(grid.cell(-1, -1), y.title, "header", text_wrap=False, shrink=True)
    for k in range(BANDS):
        sheet.worksheet.set_row(row + k, height)
        sheet.put(grid.cell(BANDS - 1 - k, -1), y.labels[k], **_AXIS)
        sheet.put(grid.cell(BANDS, k), x.labels[k], **_AXIS)
    sheet.put(grid.cell(BANDS + 1).resized(1, BANDS), x.title, "header")
    return grid
