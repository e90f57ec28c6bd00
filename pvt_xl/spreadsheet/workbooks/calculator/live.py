"""A formula together with its value for the example fluid, so that the two are written once and cannot drift."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from pvt_xl.core.evaluation import evaluate
from pvt_xl.core.expression import Expr
from pvt_xl.spreadsheet.formula import ExcelNotation, formula, text_literal
from pvt_xl.spreadsheet.workbooks.book import Area, Sheet
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import blank_if_nan

Plain: TypeAlias = float | str | bool
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Live:
    """A number that is not available is empty text, in the sheet and in `value`."""

    text: str
    value: Plain

    @property
    def number(self) -> float:
        return math.nan if isinstance(self.value, str) else float(self.value)


Term: TypeAlias = Live | Plain


def live(term: Term) -> Live:
    if isinstance(term, Live):
        return term
    if isinstance(term, bool):
        return Live(str(term).upper(), term)
    return Live(text_literal(term) if isinstance(term, str) else ExcelNotation().number(term), term)


def is_number(term: Live) -> Live:
    return Live(f"ISNUMBER({term.text})", not isinstance(term.value, str))


def compare(left: Live, sign: str, right: Term) -> Live:
    """Excel puts any text above any number, so guard an ordering with `is_number`."""
    right = live(right)
    a, b = ((isinstance(x.value, str), x.value) for x in (left, right))
    return Live(f"{left.text}{sign}{right.text}", bool(_COMPARISONS[sign](a, b)))


def beyond(term: Live, low: float, high: float) -> Live:
    return all_of(is_number(term), any_of(compare(term, "<", low), compare(term, ">", high)))


def negated(condition: Live) -> Live:
    return Live(f"NOT({condition.text})", not condition.value)


def all_of(*conditions: Live) -> Live:
    return Live(f"AND({','.join(x.text for x in conditions)})", all(x.value for x in conditions))


def any_of(*conditions: Live) -> Live:
    return Live(f"OR({','.join(x.text for x in conditions)})", any(x.value for x in conditions))


def when(condition: Live, then: Term, otherwise: Term = "") -> Live:
    a, b = live(then), live(otherwise)
    return Live(f"IF({condition.text},{a.text},{b.text})", a.value if condition.value else b.value)


def first_of(cases: Iterable[tuple[Live, Term]], otherwise: Term = "") -> Live:
    result = live(otherwise)
    for condition, outcome in reversed(list(cases)):
        result = when(condition, outcome, result)
    return result


def chosen(position: Live, choices: Sequence[Plain]) -> Live:
    if len(set(choices)) == 1:
        return live(choices[0])
    listed = ",".join(live(choice).text for choice in choices)
    return Live(f"CHOOSE({position.text},{listed})", choices[int(position.number) - 1])


def joined(*terms: Term) -> Live:
    """Text. The only numbers that may be among the terms are counts."""
    parts = [live(term) for term in terms]
    value = "".join(x.value if isinstance(x.value, str) else f"{x.value:g}" for x in parts)
    return Live("&".join(x.text for x in parts), value)


def listed(items: Iterable[tuple[Live, str]]) -> Live:
    """The names whose condition holds, with commas between them."""
    commas = joined("", *(when(condition, f", {name}") for condition, name in items))
    return Live(f"MID({commas.text},3,255)", str(commas.value)[2:])


def calculated(expression: Expr, **terms: Live) -> Live:
    """Arithmetic on cells: empty text if one of them is."""
    text = formula(expression, {name: term.text for name, term in terms.items()})
    value = evaluate(expression, {name: term.number for name, term in terms.items()})
    return Live(f'IFERROR({text},"")', blank_if_nan(float(value)))


def show(sheet: Sheet, area: Area, term: Term, style: str = "cell", **extra: Any) -> Live:
    """Write a term, and give a reference to its cell."""
    if not isinstance(term, Live):
        return Live(str(sheet.put(area, term, style, **extra)), term)
    return Live(str(sheet.formula(area, term.text, term.value, style, **extra)), term.value)


class Ledger:
    """The working sheet: a labelled line for each intermediate value."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.row = sheet.heading("Working", "Intermediate values, in field units. There is nothing to change here.")
        sheet.widths([52, 16, 16, 16])

    def section(self, title: str, *columns: str) -> None:
        self.row += 1
        for column, text in enumerate((title, *columns)):
            self.sheet.put(self.sheet.at(self.row, column), text, "header", align="left")
        self.row += 1

    def line(self, label: str) -> Area:
        """The first value cell of a new line."""
        self.sheet.put(self.sheet.at(self.row, 0), label)
        self.row += 1
        return self.sheet.at(self.row - 1, 1)

    def add(self, label: str, term: Term) -> Live:
        return show(self.sheet, self.line(label), term, "plain", align="left")
