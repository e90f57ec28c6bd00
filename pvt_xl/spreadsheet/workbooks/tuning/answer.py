"""The first sheet: what to tune, the constants, whether tuning helps, and the warnings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.quantities import PROPERTIES, QUANTITIES
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.fitting.training import FEWEST_TO_VALIDATE
from pvt_xl.spreadsheet.workbooks.book import BLUE, GOOD_FILL, ORANGE, PANEL, Area, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.feed import Feed
from pvt_xl.spreadsheet.workbooks.review.look import TEXT, show
from pvt_xl.spreadsheet.workbooks.tuning.cautions import cautions
from pvt_xl.spreadsheet.workbooks.tuning.choice import BEST, FIRST_WITH_DATA
from pvt_xl.spreadsheet.workbooks.tuning.comparison import (
    CHART_DESCRIPTIONS,
    ERROR_NOTE,
    NOT_MEASURED,
    Comparison,
    Contender,
    decimals,
)
from pvt_xl.spreadsheet.workbooks.tuning.matching import BOTH, MULTIPLIER_ALONE, Matching
from pvt_xl.spreadsheet.workbooks.tuning.pasting import signed, significant

_COLUMNS = {"label": 170, "tuned": 195, "published": 195, "best": 195, "gap": 14, "charts": 480}
_TABLE_COLUMNS, _CHART_COLUMN = list(_COLUMNS).index("gap"), list(_COLUMNS).index("charts")
_PICKERS = {"Property": FIRST_WITH_DATA, "Correlation": BEST, "Adjust": BOTH}
_PICKER_ROW = 3
_VERDICT_ROW = _PICKER_ROW + len(_PICKERS) + 1
_STATISTICS = ("apre", "rmse", "r2", "max_dev")
_WARNING_ROWS, _GAP = 11, 8
_HELPS = "Tuning helps. "
_NEW_LINE: Step = "CHAR(10)", "\n"
_NOTES = (
    "Held out: each sample is predicted with constants fitted to the others, and the rows of one oil are held out "
    "together. The correlation itself is picked on all the samples, as the best published one is, which flatters both "
    "a little.",
    "The constants minimise the squared relative error, so one bad row can pull them. pvt-xl fit --method scale and "
    "PVT_FIT resist bad rows, restrain the shift, pick the correlation afresh for each fold and hold out several "
    "samples at once, so their numbers differ from these.",
    "For Bo only the excess over 1 is multiplied, and for undersaturated viscosity the excess over the saturated one, "
    "with no shift. The list offers only Bo correlations that tend to 1 for dead oil, so the tuned one does too.",
    ERROR_NOTE,
)
_EDITION_NOTES = {
    Edition.STANDALONE: "The correlations are plain formulas, on hidden working sheets. Nothing needs to be installed.",
    Edition.ADDIN: "The correlations are calls to the pvt_xl add-in, which must be installed.",
}
_ORIGIN = (
    "The template comes filled with 99 samples from Abdul-Majeed's paper of 2016. LibreOffice does not refresh axis "
    "titles; the heading above the charts is right."
)


@dataclass(frozen=True)
class Pickers:
    quantity: Figure
    correlation: Figure
    adjustment: Figure


def write_pickers(sheet: Sheet) -> Pickers:
    look.set_columns(sheet, list(_COLUMNS.values()))
    sheet.heading(
        "Tune a correlation to your oils",
        "Paste your samples on the Data sheet, choose here, and use the result on the New oil sheet. "
        "Yellow cells are yours.",
    )
    cells = []
    for row, (title, default) in enumerate(_PICKERS.items(), _PICKER_ROW):
        sheet.worksheet.set_row(row, 18)
        cells.append(look.picker(sheet, sheet.at(row, 0), title, sheet.at(row, 1, 1, 2), default))
    pickers = Pickers(*cells)
    sheet.put(pickers.correlation.area.cell(0, 2), "The list is in order of error, best first.", "subtitle", indent=1)
    sheet.drop_down(pickers.adjustment.area, [BOTH, MULTIPLIER_ALONE])
    return pickers


def write_answer(sheet: Sheet, matching: Matching, feed: Feed, edition: Edition) -> Figure:
    """Gives the verdict, a sentence."""
    choice, ledger = matching.choice, matching.choice.ledger
    comparison, contenders = Comparison(ledger, choice.measured, choice.unit), _contenders(matching)
    top = sheet.at(_VERDICT_ROW + 2, 0)
    row = _write_constants(sheet, top, matching) + 1
    sheet.put(sheet.at(row, 0), "How far off it is, on the same samples", "heading")
    (held_out, _, best), row = comparison.table(sheet, sheet.at(row + 1, 0), contenders, _STATISTICS)
    verdict = ledger.figure("Verdict", *_verdict(matching, held_out, best, edition))
    write_verdict(sheet, sheet.at(_VERDICT_ROW, 0, 1, len(_COLUMNS)), verdict)
    row = _write_warnings(sheet, sheet.at(row + 1, 0), ledger, cautions(matching))
    corner = show(sheet, top.cell(0, _CHART_COLUMN), look.with_unit(choice.title, choice.unit), "heading").area.cell(1)
    height = (row - corner.row) * look.ROW_PIXELS // 2
    titles = "Predicted against measured", "Error against measured"
    for index, chart in enumerate(comparison.charts(sheet, feed, [contenders[-1], contenders[0]], titles)):
        size = _COLUMNS["charts"], height - _GAP * (1 - index)
        chart.place(corner, *size, CHART_DESCRIPTIONS[index], top=index * height)
    foot = sheet.put(sheet.at(row + 1, 0), "About this workbook", "heading")
    notes = (*_NOTES, f"{_EDITION_NOTES[edition]} {_ORIGIN}")
    for down, note in enumerate(notes, 1):
        look.put_wrapped(sheet, foot.cell(down).resized(1, len(_COLUMNS)), note, sum(_COLUMNS.values()), "note")
    sheet.worksheet.print_area(0, 0, foot.row + len(notes), len(_COLUMNS) - 1)
    return verdict


def _contenders(matching: Matching) -> list[Contender]:
    choice = matching.choice
    chosen, best = choice.chosen, choice.best
    any_samples = choice.ledger.figure("There are samples", f"{choice.count}>0", choice.count.value > 0)
    any_best = choice.ledger.figure("There is a best", f"{best.position}>0", best.position.value > 0)
    unmeasured = first_that_holds([(str(matching.fitted), matching.fitted.value, joined(NOT_MEASURED))])
    return [
        Contender("Tuned, held out", chosen.name, matching.held_out, matching.measured, BLUE, otherwise=unmeasured),
        Contender("As published", chosen.name, chosen.predicted, any_samples, ORANGE),
        Contender("Best published", best.name, best.predicted, any_best, ORANGE, "diamond"),
    ]


def _write_constants(sheet: Sheet, top: Area, matching: Matching) -> int:
    """Gives the first free row."""
    choice, fitted, shift = matching.choice, matching.fitted, matching.shift
    unit, floor, name = choice.unit, matching.floor_name, choice.chosen.name
    multiplier, shown_shift = significant(joined(matching.multiplier)[0], matching.multiplier.value), _shift(matching)
    times = first_that_holds(
        [(f'{floor}=""', not floor.value, joined(multiplier, " * ", name))],
        joined(floor, " + ", multiplier, " * (", name, " - ", floor, ")"),
    )
    plus = first_that_holds([(f"{shift}<>0", shift.value != 0, joined(signed(*shown_shift, " "), " ", unit.name))])
    gauge = first_that_holds([(f"{unit.offset}<>0", unit.offset.value != 0, joined(", in absolute pressure"))])
    factors = joined(decimals(matching.low, 3), " to ", decimals(matching.high, 3), " times the tuned value")
    interval = first_that_holds([(f'{matching.low}=""', np.isnan(matching.low.value), joined(NOT_MEASURED))], factors)
    rows: list[tuple[Step, Step]] = [
        (joined("Equation"), joined(times, plus, gauge)),
        (joined("Multiplier"), (str(matching.multiplier), matching.multiplier.value)),
        (look.with_unit("Shift", unit), shown_shift),
        (joined(f"{INTERVAL_PERCENT}% prediction interval"), interval),
    ]
    sheet.put(top, "The tuned correlation", "heading")
    for down, (label, step) in enumerate(rows, 1):
        show(sheet, top.cell(down), label, **TEXT)
        cell = top.cell(down, 1).resized(1, _TABLE_COLUMNS - 1)
        show(sheet, cell, first_that_holds([(str(fitted), fitted.value, step)]), bold=down == 1, **TEXT)
    return top.row + len(rows) + 1


def _shift(matching: Matching) -> Step:
    scale = matching.choice.unit.scale
    return f"{matching.shift}/{scale}", matching.shift.value / scale.value


def _verdict(matching: Matching, held_out: Figure, best: Figure, edition: Edition) -> Step:
    choice, count = matching.choice, matching.usable
    needs = choice.per_property("Needs", lambda key: joined(_needs(key)))
    remedy = "their units, and that the add-in is loaded." if edition is Edition.ADDIN else "and their units."
    figures = joined(
        *("On samples that it had not seen, the tuned ", choice.chosen.name, " is ", decimals(held_out)),
        *("% off, against ", decimals(best), "% for ", choice.best.name, " as published."),
    )
    few = f"), so only the multiplier is fitted and its error is not measured; {FEWEST_TO_VALIDATE} are needed."
    cases = [
        (f"{choice.count}=0", choice.count.value == 0, joined(choice.title, " has no samples. ", needs)),
        (
            f"{count}=0",
            count.value == 0,
            joined(choice.chosen.name, f" gives no number for these samples. Check the columns, {remedy}"),
        ),
        (f"NOT({matching.measured})", not matching.measured.value, joined("There are few samples (", count, few)),
        (
            f"ROUND({held_out},2)<ROUND({best},2)",
            round(held_out.value, 2) < round(best.value, 2),
            joined(_HELPS, figures),
        ),
    ]
    return first_that_holds(cases, joined("Tuning does not help here. ", figures, " Consider using that instead."))


def _needs(key: str) -> str:
    *most, last = (QUANTITIES[name].symbol for name in (*PROPERTIES[key], key))
    state = ", with P above Pb" if key == "muo" else ""
    return f"On the Data sheet, a sample needs {', '.join(most)} and {last}{state}."


def write_verdict(sheet: Sheet, area: Area, verdict: Figure) -> None:
    sheet.worksheet.set_row(area.row, 36)
    show(sheet, area, verdict, "plain", bold=True, font_size=11, bg_color=GOOD_FILL, text_wrap=True, **TEXT)
    sheet.highlight(area, f'LEFT({area.cell().local},{len(_HELPS)})<>"{_HELPS}"', "warning")


def _write_warnings(sheet: Sheet, top: Area, ledger: Ledger, warnings: Sequence[Step]) -> int:
    """One cell holds them all, a line each. Gives the first free row."""
    lines = [ledger.figure("Warning", *warning) for warning in warnings]
    bullets = (first_that_holds([(f'{x}<>""', bool(x.value), joined("\N{BULLET} ", x, _NEW_LINE))]) for x in lines)
    text = ledger.figure("Warnings", *joined(*bullets))
    sheet.put(top, "Warnings", "heading")
    panel = top.cell(1).resized(_WARNING_ROWS, _TABLE_COLUMNS)
    step = first_that_holds([(f'{text}=""', not text.value, joined("None."))], joined(text))
    show(sheet, panel, step, "warning", bg_color=PANEL, **TEXT)
    sheet.highlight(panel, f'{panel.cell().local}="None."', "muted")
    return panel.row + _WARNING_ROWS
