"""The tuned correlation as the text of a formula, to paste into any sheet. It follows the fit and the units."""

from __future__ import annotations

from string import ascii_uppercase

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.training import DIGITS
from pvt_xl.spreadsheet.formula import formula, if_impossible, possible_result
from pvt_xl.spreadsheet.workbooks.lab_sheets.data import title_of
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice
from pvt_xl.spreadsheet.workbooks.tuning.matching import FLOORS, Matching

_UNIT_DIGITS = 10
_MULTIPLIER, _SHIFT = "[multiplier]", "[shift]"
_CELLS = tuple(f"{letter}2" for letter in ascii_uppercase[: max(len(x.arguments) for x in PROPERTIES.values())])


def rounded(number: object, value: float, digits: int = DIGITS) -> tuple[str, float]:
    """To so many significant digits."""
    return f"IFERROR(ROUND({number},{digits - 1}-INT(LOG10(ABS({number})))),0)", float(f"{value:.{digits}g}")


def significant(number: object, value: float, digits: int = DIGITS) -> Step:
    """A number as text, with a decimal point in every locale, as the rest of the equation has."""
    shortened, value = rounded(number, value, digits)
    return f'SUBSTITUTE({shortened}&"",",",".")', np.format_float_positional(value, trim="-")


def signed(number: object, value: float, space: str = "", digits: int = DIGITS) -> Step:
    """Such as "-12.4", to follow another term; empty for 0."""
    size = significant(f"ABS({number})", abs(value), digits)
    sign = f'IF({number}<0,"{space}-{space}","{space}+{space}")', f"{space}{'-' if value < 0 else '+'}{space}"
    return first_that_holds([(f"{number}<>0", value != 0, joined(sign, size))])


def pattern(correlation: Correlation) -> str:
    """In field units, with a mark for each thing that is filled in live."""
    key = correlation.quantity
    marks = {name: f"[{cell}]" for name, cell in zip(PROPERTIES[key].arguments, _CELLS, strict=False)}
    published = possible_result(key, formula(correlation.of(), marks))
    if floor := FLOORS.get(key):
        floor = marks.get(floor, floor)
        text = possible_result(key, f"{floor}+{_MULTIPLIER}*({published}-{floor})")
    else:
        text = possible_result(key, f"{_MULTIPLIER}*{published}{_SHIFT}")
    for name in reversed(marks):
        text = if_impossible(name, marks[name], "#NUM!", text)
    return text


def _to_field(cell: str, unit: LiveUnit) -> Step:
    scale, offset = unit.scale, unit.offset
    factor, plus = significant(scale, scale.value, _UNIT_DIGITS), signed(offset, offset.value, digits=_UNIT_DIGITS)
    cases = [(f"AND({scale}=1,{offset}=0)", (scale.value, offset.value) == (1, 0), joined(cell))]
    if unit.reciprocal:
        cases.append((f"{unit.reciprocal}=1", unit.reciprocal.value, joined("(", factor, f"/{cell}", plus, ")")))
    return first_that_holds(cases, joined(f"({cell}*", factor, plus, ")"))


def _input(choice: Choice, slot: int) -> Figure:
    """One input's cell, converted to field units."""
    cell, steps = _CELLS[slot], {}
    for name in dict.fromkeys(name for x in PROPERTIES.values() for name in x.arguments[slot : slot + 1]):
        steps[name] = choice.ledger.figure(f"{cell} as {name.upper()}", *_to_field(cell, choice.lab.units[name]))
    return choice.per_property(
        cell,
        lambda key: steps[PROPERTIES[key].arguments[slot]] if slot < len(PROPERTIES[key].arguments) else joined(""),
    )


def formula_text(matching: Matching) -> Step:
    choice, ledger = matching.choice, matching.choice.ledger
    ledger.section("The formula to copy")
    patterns, position = ledger.constants("Patterns", list(map(pattern, choice.correlations))), choice.chosen.position
    fillings = {
        _MULTIPLIER: significant(matching.multiplier, matching.multiplier.value),
        _SHIFT: signed(matching.shift, matching.shift.value),
        **{f"[{cell}]": joined(_input(choice, slot)) for slot, cell in enumerate(_CELLS)},
    }
    built, text = f"INDEX({patterns},{position})", patterns.values[position.value - 1]
    for mark, (filling, value) in fillings.items():
        built, text = f'SUBSTITUTE({built},"{mark}",{filling})', text.replace(mark, value)
    in_field = ledger.figure("In field units", built, text)
    scale, offset = choice.unit.scale, choice.unit.offset
    less, divisor = (
        signed(f"-{offset}", -offset.value, digits=_UNIT_DIGITS),
        significant(scale, scale.value, _UNIT_DIGITS),
    )
    result = first_that_holds(
        [(f"AND({scale}=1,{offset}=0)", (scale.value, offset.value) == (1, 0), joined(in_field))],
        joined("(", in_field, less, ")/", divisor),
    )
    guard = choice.per_property(
        "Guard",
        lambda key: joined(
            f"=IF(COUNT({_CELLS[0]}:{_CELLS[len(PROPERTIES[key].arguments) - 1]})<{len(PROPERTIES[key].arguments)},NA(),"
        ),
    )
    return joined(guard, result, ")")


def cells_text(choice: Choice) -> Figure:
    """Such as "Reservoir temperature (degF) in A2, Oil gravity (API) in B2"."""

    def listing(key: str) -> Step:
        parts: list[str | Figure] = []
        for name, cell in zip(PROPERTIES[key].arguments, _CELLS, strict=False):
            parts += [f"{', ' * bool(parts)}{title_of(name)} (", choice.lab.units[name].name, f") in {cell}"]
        return joined(*parts)

    return choice.per_property("Its cells", listing)
