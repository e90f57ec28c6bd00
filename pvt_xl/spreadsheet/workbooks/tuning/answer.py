"""The first sheet: what to tune, the constants, whether tuning helps, and the warnings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.messages import listed
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.fitting.training import MIN_TO_VALIDATE
from pvt_xl.spreadsheet.workbooks.book import BLUE, ORANGE, PANEL, Area, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import SATURATED_ONLY
from pvt_xl.spreadsheet.workbooks.lab_sheets.checks import if_any
from pvt_xl.spreadsheet.workbooks.lab_sheets.example import watch_example
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.feed import Feed
from pvt_xl.spreadsheet.workbooks.review.look import TEXT, show
from pvt_xl.spreadsheet.workbooks.review.picks import FIRST_WITH_DATA
from pvt_xl.spreadsheet.workbooks.tuning.cautions import cautions
from pvt_xl.spreadsheet.workbooks.tuning.choice import BEST
from pvt_xl.spreadsheet.workbooks.tuning.comparison import (
    ERROR_NOTE,
    NOT_MEASURED,
    Comparison,
    Contender,
    decimals,
    judgement,
    write_verdict,
)
from pvt_xl.spreadsheet.workbooks.tuning.matching import BOTH, MULTIPLIER_ALONE, Matching
from pvt_xl.spreadsheet.workbooks.tuning.pasting import rounded, signed, significant

_COLUMNS = {"label": 160, "tuned": 155, "published": 155, "best": 155, "charts": 760}
_TABLE_COLUMNS = list(_COLUMNS).index("charts")
_PICKERS = {"Property": FIRST_WITH_DATA, "Correlation": BEST, "Adjust": BOTH}
_PICKER_ROW = 3
_VERDICT_ROW = _PICKER_ROW + len(_PICKERS) + 1
_STATISTICS = ("apre", "rmse", "r2", "max_dev")
_WARNING_ROWS, _ROW_PIXELS = 7, 24
_NEW_LINE: Step = "CHAR(10)", "\n"
_USE = "Paste samples on the Data sheet, choose in the yellow cells here, and use the result on the New oil sheet."
_NOTES = (
    "Held out: each sample is predicted with constants fitted to the others. The rows of one oil are held out "
    "together.",
    "The correlation itself is picked on all the samples, as the best published one is, which flatters both a little.",
    "The constants minimise the squared relative error, so one bad row can pull them.",
    "The numbers of pvt-xl fit --method scale and of PVT_FIT differ: those resist bad rows, restrain the shift, hold "
    "out several oils at a time, and pick the correlation afresh each time.",
    "For Bo only the excess over 1 is multiplied, and only correlations that tend to 1 for dead oil are offered. For "
    "undersaturated viscosity it is the excess over the saturated one. Neither has a shift.",
    ERROR_NOTE,
)
_EDITION_NOTES = {
    Edition.STANDALONE: "The correlations are plain formulas, on hidden working sheets. Nothing needs to be installed.",
    Edition.ADDIN: "The correlations are calls to the pvt_xl add-in, which must be installed.",
}
_STALE_TITLES = "LibreOffice does not refresh axis titles; the heading above the charts is right."


@dataclass(frozen=True)
class Pickers:
    quantity: Figure
    correlation: Figure
    adjustment: Figure


def write_pickers(sheet: Sheet) -> Pickers:
    look.set_columns(sheet, list(_COLUMNS.values()))
    sheet.heading("Tune a correlation to your oils")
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
    example = watch_example(choice.rules)
    show(sheet, sheet.at(1, 0), joined(example.origin, _USE), "subtitle")
    top = sheet.at(_VERDICT_ROW + 2, 0)
    row = _write_constants(sheet, top, matching) + 1
    sheet.put(sheet.at(row, 0), "How far off it is, on the same samples", "heading")
    (held_out, _, best), row = comparison.table(sheet, sheet.at(row + 1, 0), contenders, _STATISTICS)
    show(sheet, top.cell(0, _TABLE_COLUMNS), look.with_unit(choice.title, choice.unit), "heading", indent=1)
    corner = top.cell(1, _TABLE_COLUMNS)
    for down in range(corner.row, row):
        sheet.worksheet.set_row_pixels(down, _ROW_PIXELS)
    height = (row - corner.row) * _ROW_PIXELS
    comparison.charts(sheet, feed, [contenders[-1], contenders[0]], corner, _COLUMNS["charts"], height)
    warnings = _write_warnings(sheet, sheet.at(row + 1, 0), ledger, cautions(matching, example))
    pointer = if_any(warnings, joined(" Warnings on the Tuning sheet: ", warnings, "."))
    verdict = ledger.figure("Verdict", *joined(_verdict(matching, held_out, best, edition), pointer))
    write_verdict(sheet, sheet.at(_VERDICT_ROW, 0, 1, len(_COLUMNS)), verdict)
    row += _WARNING_ROWS + 2
    foot = sheet.put(sheet.at(row + 1, 0), "About this workbook", "heading")
    notes = (*_NOTES, _EDITION_NOTES[edition], _STALE_TITLES)
    for down, note in enumerate(notes, 1):
        sheet.put(foot.cell(down), note, "subtitle")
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
    multiplier, shown_shift = significant(matching.multiplier, matching.multiplier.value), _shift(matching)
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
        (joined("Multiplier"), rounded(matching.multiplier, matching.multiplier.value)),
        (look.with_unit("Shift", unit), rounded(*shown_shift)),
        (joined(f"{INTERVAL_PERCENT}% prediction interval"), interval),
    ]
    sheet.put(top, "The tuned correlation", "heading")
    for down, (label, step) in enumerate(rows, 1):
        show(sheet, top.cell(down), label, **TEXT)
        cell = top.cell(down, 1).resized(1, _TABLE_COLUMNS - 1)
        show(sheet, cell, first_that_holds([(str(fitted), fitted.value, step)]), bold=down == 1, **TEXT)
    return top.row + len(rows) + 1


def _shift(matching: Matching) -> tuple[str, float]:
    scale = matching.choice.unit.scale
    return f"{matching.shift}/{scale}", matching.shift.value / scale.value


def _verdict(matching: Matching, held_out: Figure, best: Figure, edition: Edition) -> Step:
    choice, count = matching.choice, matching.usable
    needs = choice.per_property("Needs", lambda key: joined(_needs(key)))
    remedy = ", their units, and that the add-in is loaded." if edition is Edition.ADDIN else " and their units."
    few = f"), so only the multiplier is fitted and its error is not measured; {MIN_TO_VALIDATE} are needed."
    cases = [
        (f"{choice.count}=0", choice.count.value == 0, joined(choice.title, " has no samples. ", needs)),
        (
            f"{count}=0",
            count.value == 0,
            joined(choice.chosen.name, f" gives no number for these samples. Check the columns{remedy}"),
        ),
        (f"NOT({matching.measured})", not matching.measured.value, joined("There are few samples (", count, few)),
    ]
    return first_that_holds(
        cases, judgement(joined("the tuned ", choice.chosen.name), held_out, best, choice.best.name)
    )


def _needs(key: str) -> str:
    symbols = [QUANTITIES[name].symbol for name in (*PROPERTIES[key].arguments, key)]
    state = ", with P above Pb" if key == "muo" else ", at or below its bubble point" if key in SATURATED_ONLY else ""
    return f"On the Data sheet, a sample needs {listed(symbols)}{state}."


def _write_warnings(sheet: Sheet, top: Area, ledger: Ledger, warnings: Sequence[Step]) -> Figure:
    """One cell holds them all, a line each. Gives their number."""
    lines = ledger.series("Warnings", warnings)
    count = ledger.figure("    in all", f'SUMPRODUCT(--({lines}<>""))', sum(map(bool, lines.values)))
    bullets = (
        first_that_holds([(f'{lines[k]}<>""', bool(lines.values[k]), joined("\N{BULLET} ", lines[k], _NEW_LINE))])
        for k in range(len(lines))
    )
    sheet.put(top, "Warnings", "heading")
    panel = top.cell(1).resized(_WARNING_ROWS, len(_COLUMNS))
    step = first_that_holds([(f"{count}=0", count.value == 0, joined("None."))], joined(*bullets))
    show(sheet, panel, step, "warning", bg_color=PANEL, **TEXT)
    sheet.highlight(panel, f'{panel.cell().local}="None."', "muted")
    return count
