"""The tuned correlation at work: a calculator for one oil, and a formula to copy."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pvt_xl.core.fitted_range import RANGE_TOLERANCE
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.row_states import SATURATED, UNDERSATURATED
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.spreadsheet.formula import if_impossible
from pvt_xl.spreadsheet.toolkit import tables
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import PANEL, WARNING_INK, Edition, Sheet
from pvt_xl.spreadsheet.toolkit.comparison import NOT_MEASURED, write_conclusion
from pvt_xl.spreadsheet.toolkit.equations import equation_formula
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, Term, call, first_of, joined, literal, or_blank, when
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import title_of
from pvt_xl.spreadsheet.toolkit.tables import COEFFICIENT, TEXT, number
from pvt_xl.spreadsheet.workbooks.tuning import pasting
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice, Picked
from pvt_xl.spreadsheet.workbooks.tuning.fit import TunedFit, floor_formula, tuned_formula

EXAMPLE = {"t": 150, "api": 25, "gg": 0.75, "rs": 300, "p": 2000, "pb": 1500, "muod": 10, "muob": 3}
_INPUTS = tuple(dict.fromkeys([*EXAMPLE, *(name for x in PROPERTIES.values() for name in x.arguments)]))
"""Each input has a cell of its own, so that a change of property never gives a number another meaning."""
_COLUMNS = {"": 190, "Value": 95, "Unit": 80, "Samples from": 100, "to": 90, "Remark": 520}
_AT = {title: position for position, title in enumerate(_COLUMNS)}
_UNUSED, _FORMULA_POINTS = "Not needed for this property", 130
_AT_PRESSURE = "For oil that is saturated at P. Above its bubble point, give that as P."
_STATE_NOTES = {SATURATED: "For saturated oil.", UNDERSATURATED: "For P at or above the bubble point."}
_HOW_TO_COPY = (
    "1. Copy the cell on the right.\n2. In your own sheet, use Paste Special, Values.\n3. Press F2, then Enter.\n\n"
    "It needs no add-in, and keeps the constants that it was copied with. It is written for an English Excel."
)


@dataclass(frozen=True, eq=False)
class NewOil:
    """`inputs` are in field units. `ready` holds when those of the picked property are possible numbers."""

    inputs: Mapping[str, Area]
    ready: Area


def write_new_oil(sheet: Sheet, fit: TunedFit, conclusion: Area, edition: Edition) -> NewOil:
    choice, workings = fit.choice, fit.choice.workings
    tables.set_columns(sheet, list(_COLUMNS.values()))
    row = sheet.heading(
        "A new oil", "For the property and the correlation of the Tuning sheet, in the units of the Data sheet."
    )
    write_conclusion(sheet, sheet.at(row, 0, 1, len(_COLUMNS)), conclusion)
    workings.section("The new oil")
    row += 2
    for title, position in _AT.items():
        like = number(COEFFICIENT) if title in ("Value", "Samples from", "to") else TEXT
        tables.header(sheet, sheet.at(row, position), title or "Input", like)
    inputs, faults, outside = {}, [], []
    for down, key in enumerate(_INPUTS, row + 1):
        inputs[key], fault, beyond = _write_input(sheet, sheet.at(down, 0), choice, key)
        faults.append(fault)
        outside.append(beyond)
    oil = NewOil(inputs, workings.figure("Its inputs are ready", f"NOT(OR({','.join(map(str, faults))}))"))
    beyond = workings.figure("It is outside", f"OR({','.join(map(str, outside))})")
    row = _write_results(sheet, sheet.at(row + len(_INPUTS) + 2, 0), fit, oil, beyond, edition)
    _write_formula(sheet, sheet.at(row + 1, 0), fit)
    return oil


def _write_input(sheet: Sheet, start: Area, choice: Choice, key: str) -> tuple[Area, Area, Area]:
    """Gives its field value, whether it stops the calculation, and whether it is outside the samples' range."""
    workings, unit, symbol = choice.workings, choice.lab.units[key], QUANTITIES[key].symbol
    sheet.worksheet.set_row(start.row, 18)
    sheet.put(start, title_of(key), "cell", **TEXT)
    typed = sheet.put(start.cell(0, _AT["Value"]), EXAMPLE.get(key), "input", **number("General"))
    rule = {"validate": "custom", "value": f"=ISNUMBER({typed.relative})", "error_message": "Type a number."}
    sheet.validate(typed, **rule)
    sheet.put(start.cell(0, _AT["Unit"]), unit.name, "cell", **TEXT)
    converted = unit.to_field(str(typed))
    possible = if_impossible(key, converted, '""', converted)
    field = workings.figure(symbol, f'IF(ISNUMBER({typed}),IFERROR({possible},""),"")')
    needed = choice.per_property(f"{symbol}: needed", lambda x: float(key in PROPERTIES[x].arguments))
    fault = workings.figure(f"{symbol}: at fault", f'AND({needed}=1,{field}="")')
    known = f"{needed}*{choice.count}>0"
    ends = [_extreme(choice, key, name) for name in ("MIN", "MAX")]
    shown = ",".join(unit.from_field(str(end)) for end in ends)
    for title, name in (("Samples from", "MIN"), ("to", "MAX")):
        step = when(known, or_blank(f"{name}({shown})"))
        sheet.put(start.cell(0, _AT[title]), step, "cell", **number(COEFFICIENT))
    limits = start.cell(0, _AT["Samples from"]).resized(1, len(ends))
    tables.decimals_by_size(sheet, limits, f"MAX({limits.local})")
    low, high, slack = *ends, literal(RANGE_TOLERANCE)
    outside = workings.figure(
        f"{symbol}: outside",
        f'AND({known},{field}<>"",OR({field}<{low}-ABS({low})*{slack},{field}>{high}+ABS({high})*{slack}))',
    )
    cases: list[Branch] = [
        (f"{needed}=0", _UNUSED),
        (f"NOT(ISNUMBER({typed}))", "Type a number."),
        (fault, "This value is physically impossible."),
        (outside, "Outside the range of the samples. Is it in this unit?"),
    ]
    remark = sheet.put(start.cell(0, _AT["Remark"]), first_of(cases), "cell", **TEXT)
    for area in (start, start.cell(0, _AT["Unit"]), remark):
        sheet.highlight(area, f'{remark.local}="{_UNUSED}"', "muted")
    sheet.highlight(remark, f'AND({remark.local}<>"",{remark.local}<>"{_UNUSED}")', "warning")
    return field, fault, outside


def _extreme(choice: Choice, key: str, function: str) -> Area:
    def step(quantity: str) -> Formula | float:
        return call(function, choice.cases[quantity].inputs[key]) if key in PROPERTIES[quantity].arguments else 0

    return choice.per_property(f"{QUANTITIES[key].symbol}: {function.lower()} of the samples", step)


def _published(choice: Choice, oil: NewOil, edition: Edition) -> tuple[Area, Area]:
    """The chosen correlation and the best one, at the new oil. Only those two are calculated."""
    picks, steps = (choice.tuned, choice.best), []
    for position, x in enumerate(choice.correlations, 1):
        cells = {name: str(oil.inputs[name]) for name in PROPERTIES[x.quantity].arguments}
        equation = equation_formula(choice.workings.write, x, cells, edition)
        wanted = f"AND({oil.ready},OR({','.join(f'{pick.position}={position}' for pick in picks)}))"
        steps.append(Formula(f'IF({wanted},IFERROR({equation},""),"")'))
    results = choice.workings.series("Published values", steps)

    def of(label: str, pick: Picked) -> Area:
        formula = f'IF({pick.position}=0,"",INDEX({results},{pick.position}))'
        return choice.workings.figure(label, formula)

    return of("As published", choice.tuned), of("Best published", choice.best)


def _write_results(sheet: Sheet, top: Area, fit: TunedFit, oil: NewOil, outside: Area, edition: Edition) -> int:
    """Gives the first free row."""
    choice, workings = fit.choice, fit.choice.workings
    published, best = _published(choice, oil, edition)
    floor = choice.per_property("Floor", lambda key: floor_formula(key, oil.inputs))
    formula = tuned_formula(published, floor, fit.multiplier, fit.shift)
    tuned = workings.figure("Tuned", f'IF(AND({fit.fitted},{published}<>""),{formula},"")')
    state = choice.per_property(
        "State",
        lambda key: (
            _AT_PRESSURE if PROPERTIES[key].limited_to_bubble_point else _STATE_NOTES.get(PROPERTIES[key].states, "")
        ),
    )
    cases: list[Branch] = [
        (f"NOT({fit.fitted})", "There is nothing to tune to."),
        (f"NOT({oil.ready})", "Correct the inputs above."),
        (f'{tuned}=""', joined("There is no result for these inputs. ", state)),
        (outside, "An extrapolation: the held-out error and the interval do not cover it."),
    ]
    unmeasured = when(f'AND({tuned}<>"",{fit.low}="")', NOT_MEASURED.capitalize())
    low, high = (Formula(f"{tuned}*{x}") for x in (fit.low, fit.high))
    rows: list[tuple[str, Term, Term]] = [
        ("Tuned", tuned, first_of(cases, state)),
        (f"{INTERVAL_PERCENT}% interval, from", low, unmeasured),
        (f"{INTERVAL_PERCENT}% interval, to", high, unmeasured),
        ("As published", published, choice.tuned.name),
        ("Best published", best, choice.best.name),
    ]
    sheet.put(top, choice.title, "heading")
    for down, (title, source, remark) in enumerate(rows, 1):
        start, first = top.cell(down), down == 1
        sheet.worksheet.set_row(start.row, 18)
        sheet.put(start, title, "cell", bold=first, **TEXT)
        step = Formula(f'IFERROR({choice.unit.from_field(source)},"")')
        sheet.put(start.cell(0, _AT["Value"]), step, "result" if first else "cell", **number(COEFFICIENT))
        sheet.put(start.cell(0, _AT["Unit"]), choice.unit.name, "cell", **TEXT)
        wide = start.cell(0, _AT["Samples from"]).resized(1, len(_COLUMNS) - _AT["Samples from"])
        sheet.put(wide, remark, "cell", **TEXT, **({"font_color": WARNING_INK} if first else {}))
    values = top.cell(1, _AT["Value"]).resized(len(rows))
    tables.decimals_by_size(sheet, values, f"MAX({values.local})")
    return top.row + len(rows) + 1


def _write_formula(sheet: Sheet, top: Area, fit: TunedFit) -> None:
    choice, fitted = fit.choice, fit.fitted
    sheet.put(top, "A formula to copy", "heading")
    cells = joined(tables.with_unit(choice.title, choice.unit), ", from ", pasting.cells_text(choice), ".")
    sheet.put(top.cell(1), cells)
    sheet.worksheet.set_row(top.row + 2, _FORMULA_POINTS)
    sheet.put(top.cell(2).resized(1, _AT["Remark"]), _HOW_TO_COPY, "note")
    text = when(fitted, pasting.formula_text(fit))
    code: dict[str, Any] = {
        "font_name": "Consolas",
        "font_size": 8,
        "text_wrap": True,
        "valign": "top",
        "bg_color": PANEL,
    }
    sheet.put(top.cell(2, _AT["Remark"]), text, **code)
