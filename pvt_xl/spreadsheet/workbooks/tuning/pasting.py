"""The tuned correlation as the text of a formula, to paste into any sheet. It follows the fit and the units."""

from __future__ import annotations

from functools import cache
from string import ascii_uppercase

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.training import DIGITS
from pvt_xl.spreadsheet.formula import formula, if_impossible, possible_result
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.formulas import (
    Branch,
    Formula,
    Term,
    call,
    first_of,
    joined,
    spelled,
    when,
    with_decimal_point,
)
from pvt_xl.spreadsheet.toolkit.lab_sheets.data import title_of
from pvt_xl.spreadsheet.toolkit.live_units import LiveUnit
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice
from pvt_xl.spreadsheet.workbooks.tuning.fit import TunedFit, floor_formula

_UNIT_DIGITS = 10
_MULTIPLIER, _SHIFT = "[multiplier]", "[shift]"
_CELLS = tuple(f"{letter}2" for letter in ascii_uppercase[: max(len(x.arguments) for x in PROPERTIES.values())])


def rounded(number: object, digits: int = DIGITS) -> Formula:
    """To so many significant digits."""
    return Formula(f"IFERROR(ROUND({number},{digits - 1}-INT(LOG10(ABS({number})))),0)")


def significant(number: object, digits: int = DIGITS) -> Formula:
    """A number as text, with a decimal point in every locale, as the rest of the equation has."""
    return with_decimal_point(rounded(number, digits))


def signed(number: object, space: str = "", digits: int = DIGITS) -> Formula:
    """Such as "-12.4", to follow another term; empty for 0."""
    sign = when(f"{number}<0", f"{space}-{space}", f"{space}+{space}")
    return when(f"{number}<>0", joined(sign, significant(f"ABS({number})", digits)))


def pattern(correlation: Correlation) -> str:
    """In field units, with a mark for each thing that is filled in live."""
    key = correlation.quantity
    marks = {name: f"[{cell}]" for name, cell in zip(PROPERTIES[key].arguments, _CELLS, strict=False)}
    published = possible_result(correlation.result_limits, formula(correlation.of(), marks))
    if PROPERTIES[key].floor is not None:
        floor = floor_formula(key, marks)
        text = possible_result(correlation.result_limits, f"{floor}+{_MULTIPLIER}*({published}-{floor})")
    else:
        text = possible_result(correlation.result_limits, f"{_MULTIPLIER}*{published}{_SHIFT}")
    for name in reversed(marks):
        text = if_impossible(name, marks[name], "#NUM!", text)
    return text


def _to_field(cell: str, unit: LiveUnit) -> Formula:
    factor, plus = significant(unit.scale, _UNIT_DIGITS), signed(unit.offset, digits=_UNIT_DIGITS)
    cases: list[Branch] = [(f"AND({unit.scale}=1,{unit.offset}=0)", cell)]
    if unit.reciprocal:
        cases.append((f"{unit.reciprocal}=1", joined("(", factor, f"/{cell}", plus, ")")))
    return first_of(cases, joined(f"({cell}*", factor, plus, ")"))


def _input(choice: Choice, slot: int) -> Area:
    """One input's cell, converted to field units."""
    cell, names = _CELLS[slot], {key: x.arguments[slot] for key, x in PROPERTIES.items() if slot < len(x.arguments)}
    figure = cache(lambda x: choice.workings.figure(f"{cell} as {x.upper()}", _to_field(cell, choice.lab.units[x])))
    return choice.per_property(cell, lambda key: figure(names[key]) if key in names else "")


def formula_text(fit: TunedFit) -> Formula:
    choice, workings = fit.choice, fit.choice.workings
    workings.section("The formula to copy")
    patterns = (pattern(x) if x in choice.tunable else "" for x in choice.correlations)
    built = call("INDEX", workings.constants("Patterns", patterns), choice.tuned.position)
    inputs = {f"[{cell}]": _input(choice, slot) for slot, cell in enumerate(_CELLS)}
    for mark, text in {_MULTIPLIER: significant(fit.multiplier), _SHIFT: signed(fit.shift), **inputs}.items():
        built = call("SUBSTITUTE", built, spelled(mark), text)
    in_field, scale, offset = workings.figure("In field units", built), choice.unit.scale, choice.unit.offset
    converted = joined("(", in_field, signed(f"-{offset}", digits=_UNIT_DIGITS), ")/", significant(scale, _UNIT_DIGITS))
    counts = {key: len(x.arguments) for key, x in PROPERTIES.items()}
    guard = choice.per_property(
        "Guard", lambda key: f"=IF(COUNT({_CELLS[0]}:{_CELLS[counts[key] - 1]})<{counts[key]},NA(),"
    )
    return joined(guard, when(f"AND({scale}=1,{offset}=0)", in_field, converted), ")")


def cells_text(choice: Choice) -> Area:
    """Such as "Reservoir temperature (degF) in A2, Oil gravity (API) in B2"."""

    def listing(key: str) -> Formula:
        parts: list[Term] = []
        for name, cell in zip(PROPERTIES[key].arguments, _CELLS, strict=False):
            parts += [f"{', ' * bool(parts)}{title_of(name)} (", choice.lab.units[name].name, f") in {cell}"]
        return joined(*parts)

    return choice.per_property("Its cells", listing)
