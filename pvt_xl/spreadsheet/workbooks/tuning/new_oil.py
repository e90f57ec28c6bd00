"""The tuned correlation at work: a calculator for one oil, and a formula to copy."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pvt_xl.core.fitted_range import RANGE_TOLERANCE
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.spreadsheet.formula import if_impossible, result_formula
from pvt_xl.spreadsheet.workbooks.book import PANEL, WARNING_INK, Area, Edition, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Step, first_that_holds, joined, literal
from pvt_xl.spreadsheet.workbooks.review import look
from pvt_xl.spreadsheet.workbooks.review.look import COEFFICIENT, TEXT, number, show
from pvt_xl.spreadsheet.workbooks.tuning import pasting
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice, Picked
from pvt_xl.spreadsheet.workbooks.tuning.comparison import NOT_MEASURED, write_verdict
from pvt_xl.spreadsheet.workbooks.tuning.matching import FLOORS, Matching, tuned_formula

EXAMPLE = {"t": 150, "api": 25, "gg": 0.75, "rs": 300, "p": 2000, "pb": 1500, "muod": 10, "muob": 3}
"""Each input has a cell of its own, so that a change of property never gives a number another meaning."""
_COLUMNS = {"": 190, "Value": 95, "Unit": 80, "Samples from": 100, "to": 90, "Remark": 520}
_AT = {title: position for position, title in enumerate(_COLUMNS)}
_UNUSED, _FORMULA_POINTS = "Not needed for this property", 130
_STATES = {
    "rs": "For oil that is saturated at P. Above its bubble point, give that as P.",
    **dict.fromkeys(("bo", "rho", "muob"), "For saturated oil."),
    **dict.fromkeys(("muo", "co"), "For P at or above the bubble point."),
}
_HOW_TO_COPY = (
    "1. Copy the cell on the right.\n2. In your own sheet, use Paste Special, Values.\n3. Press F2, then Enter.\n\n"
    "It needs no add-in, and keeps the constants that it was copied with. It is written for an English Excel."
)


@dataclass(frozen=True, eq=False)
class NewOil:
    """`inputs` are in field units. `ready` holds when those of the picked property are possible numbers."""

    inputs: Mapping[str, Figure]
    ready: Figure


def write_new_oil(sheet: Sheet, matching: Matching, verdict: Figure, edition: Edition) -> NewOil:
    choice, ledger = matching.choice, matching.choice.ledger
    look.set_columns(sheet, list(_COLUMNS.values()))
    row = sheet.heading(
        "A new oil", "For the property and the correlation of the Tuning sheet, in the units of the Data sheet."
    )
    write_verdict(sheet, sheet.at(row, 0, 1, len(_COLUMNS)), verdict)
    ledger.section("The new oil")
    row += 2
    for title, position in _AT.items():
        like = number(COEFFICIENT) if title in ("Value", "Samples from", "to") else TEXT
        look.header(sheet, sheet.at(row, position), title or "Input", like)
    inputs, faults, outside = {}, [], []
    for down, key in enumerate(EXAMPLE, row + 1):
        inputs[key], fault, beyond = _write_input(sheet, sheet.at(down, 0), choice, key)
        faults.append(fault)
        outside.append(beyond)
    oil = NewOil(inputs, ledger.figure("Its inputs are ready", f"NOT(OR({','.join(map(str, faults))}))", True))
    beyond = ledger.figure("It is outside", f"OR({','.join(map(str, outside))})", any(x.value for x in outside))
    row = _write_results(sheet, sheet.at(row + len(EXAMPLE) + 2, 0), matching, oil, beyond, edition)
    _write_formula(sheet, sheet.at(row + 1, 0), matching)
    return oil


def _write_input(sheet: Sheet, start: Area, choice: Choice, key: str) -> tuple[Figure, Figure, Figure]:
    """Gives its field value, whether it stops the calculation, and whether it is outside the samples' range."""
    ledger, unit, symbol = choice.ledger, choice.lab.units[key], QUANTITIES[key].symbol
    sheet.worksheet.set_row(start.row, 18)
    sheet.put(start, title_of(key), "cell", **TEXT)
    typed = sheet.put(start.cell(0, _AT["Value"]), EXAMPLE[key], "input", **number("General"))
    rule = {"validate": "custom", "value": f"=ISNUMBER({typed.relative})", "error_message": "Type a number."}
    sheet.worksheet.data_validation(*typed.bounds, rule)
    show(sheet, start.cell(0, _AT["Unit"]), unit.name, **TEXT)
    converted = unit.to_field(str(typed))
    possible = if_impossible(key, converted, '""', converted)
    field = ledger.figure(symbol, f'IF(ISNUMBER({typed}),IFERROR({possible},""),"")', EXAMPLE[key])
    needed = choice.per_property(f"{symbol}: needed", lambda x: float(key in PROPERTIES[x].arguments))
    fault = ledger.figure(f"{symbol}: at fault", f'AND({needed}=1,{field}="")', False)
    known = f"{needed}*{choice.count}>0"
    ends = [_extreme(choice, key, name) for name in ("MIN", "MAX")]
    shown = ",".join(unit.from_field(str(end)) for end in ends)
    for title, name, end in zip(("Samples from", "to"), ("MIN", "MAX"), ends, strict=True):
        step = first_that_holds([(known, needed.value, (f'IFERROR({name}({shown}),"")', end.value))])
        show(sheet, start.cell(0, _AT[title]), step, **number(COEFFICIENT))
    limits = start.cell(0, _AT["Samples from"]).resized(1, len(ends))
    look.decimals_by_size(sheet, limits, f"MAX({limits.local})")
    low, high, slack = *ends, literal(RANGE_TOLERANCE)
    outside = ledger.figure(
        f"{symbol}: outside",
        f'AND({known},{field}<>"",OR({field}<{low}-ABS({low})*{slack},{field}>{high}+ABS({high})*{slack}))',
        bool(needed.value) and not low.value <= field.value <= high.value,
    )
    cases = [
        (f"{needed}=0", not needed.value, joined(_UNUSED)),
        (f"NOT(ISNUMBER({typed}))", False, joined("Type a number.")),
        (str(fault), False, joined("This value is physically impossible.")),
        (str(outside), outside.value, joined("Outside the range of the samples. Is it in this unit?")),
    ]
    remark = show(sheet, start.cell(0, _AT["Remark"]), first_that_holds(cases), **TEXT).area
    for area in (start, start.cell(0, _AT["Unit"]), remark):
        sheet.highlight(area, f'{remark.local}="{_UNUSED}"', "muted")
    sheet.highlight(remark, f'AND({remark.local}<>"",{remark.local}<>"{_UNUSED}")', "warning")
    return field, fault, outside


def _extreme(choice: Choice, key: str, function: str) -> Figure:
    def step(quantity: str) -> Step | float:
        if key not in PROPERTIES[quantity].arguments:
            return 0
        column = choice.cases[quantity].inputs[key]
        values = column.values[np.isfinite(column.values)].tolist()
        return f"{function}({column})", (min if function == "MIN" else max)(values, default=0)

    return choice.per_property(f"{QUANTITIES[key].symbol}: {function.lower()} of the samples", step)


def _published(choice: Choice, oil: NewOil, edition: Edition) -> tuple[Figure, Figure]:
    """The chosen correlation and the best one, at the new oil. Only those two are calculated."""
    picks, steps = (choice.chosen, choice.best), []
    for position, x in enumerate(choice.correlations, 1):
        cells = {name: str(oil.inputs[name]) for name in PROPERTIES[x.quantity].arguments}
        call = f"{x.name}({','.join(cells.values())})" if edition is Edition.ADDIN else result_formula(x, cells)
        wanted = f"AND({oil.ready},OR({','.join(f'{pick.position}={position}' for pick in picks)}))"
        picked = position in (pick.position.value for pick in picks)
        value = float(x.evaluate({name: EXAMPLE[name] for name in cells})) if picked else math.nan
        steps.append((f'IF({wanted},IFERROR({call},""),"")', value))
    results = choice.ledger.series("Published values", steps)

    def of(label: str, pick: Picked) -> Figure:
        formula = f'IF({pick.position}=0,"",INDEX({results},{pick.position}))'
        return choice.ledger.figure(label, formula, results.values[pick.position.value - 1])

    return of("As published", choice.chosen), of("Best published", choice.best)


def _write_results(sheet: Sheet, top: Area, matching: Matching, oil: NewOil, outside: Figure, edition: Edition) -> int:
    """Gives the first free row."""
    choice, ledger = matching.choice, matching.choice.ledger
    published, best = _published(choice, oil, edition)
    floor = choice.per_property("Floor", lambda key: oil.inputs.get(x := FLOORS.get(key, "0")) or float(x))
    formula = tuned_formula(published, floor, matching.multiplier, matching.shift)
    tuned = ledger.figure(
        "Tuned",
        f'IF(AND({matching.fitted},{published}<>""),{formula},"")',
        matching.multiplier.value * published.value + matching.shift.value,
    )
    state = choice.per_property("State", lambda key: joined(_STATES.get(key, "")))
    cases = [
        (f"NOT({matching.fitted})", False, joined("There is nothing to tune to.")),
        (f"NOT({oil.ready})", False, joined("Mend the inputs above.")),
        (f'{tuned}=""', False, joined("There is no result for these inputs. ", state)),
        (str(outside), outside.value, joined("An extrapolation: the held-out error and the interval do not cover it.")),
    ]
    unmeasured = first_that_holds([(f'AND({tuned}<>"",{matching.low}="")', False, joined(NOT_MEASURED.capitalize()))])
    low, high = ((f"{tuned}*{x}", tuned.value * x.value) for x in (matching.low, matching.high))
    rows: list[tuple[str, Step, Step]] = [
        ("Tuned", (str(tuned), tuned.value), first_that_holds(cases, joined(state))),
        (f"{INTERVAL_PERCENT}% interval, from", low, unmeasured),
        (f"{INTERVAL_PERCENT}% interval, to", high, unmeasured),
        ("As published", (str(published), published.value), joined(choice.chosen.name)),
        ("Best published", (str(best), best.value), joined(choice.best.name)),
    ]
    show(sheet, top, choice.title, "heading")
    for down, (title, (source, value), remark) in enumerate(rows, 1):
        start, first = top.cell(down), down == 1
        sheet.worksheet.set_row(start.row, 18)
        sheet.put(start, title, "cell", bold=first, **TEXT)
        step = f'IFERROR({choice.unit.from_field(source)},"")', value
        show(sheet, start.cell(0, _AT["Value"]), step, "result" if first else "cell", **number(COEFFICIENT))
        show(sheet, start.cell(0, _AT["Unit"]), choice.unit.name, **TEXT)
        wide = start.cell(0, _AT["Samples from"]).resized(1, len(_COLUMNS) - _AT["Samples from"])
        show(sheet, wide, remark, **TEXT, **({"font_color": WARNING_INK} if first else {}))
    values = top.cell(1, _AT["Value"]).resized(len(rows))
    look.decimals_by_size(sheet, values, f"MAX({values.local})")
    return top.row + len(rows) + 1


def _write_formula(sheet: Sheet, top: Area, matching: Matching) -> None:
    choice, fitted = matching.choice, matching.fitted
    sheet.put(top, "A formula to copy", "heading")
    cells = joined(look.with_unit(choice.title, choice.unit), ", from ", pasting.cells_text(choice), ".")
    show(sheet, top.cell(1), cells, "plain")
    sheet.worksheet.set_row(top.row + 2, _FORMULA_POINTS)
    sheet.put(top.cell(2).resized(1, _AT["Remark"]), _HOW_TO_COPY, "note")
    text = first_that_holds([(str(fitted), fitted.value, pasting.formula_text(matching))])
    code = {"font_name": "Consolas", "font_size": 8, "text_wrap": True, "valign": "top", "bg_color": PANEL}
    show(sheet, top.cell(2, _AT["Remark"]), text, "plain", **code)
