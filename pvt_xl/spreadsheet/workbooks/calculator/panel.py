"""A panel: the correlations of one property at one set of inputs, with their range flags and their median."""

from __future__ import annotations

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import evaluate
from pvt_xl.core.expression import COMPARISONS, Expr, symbol
from pvt_xl.core.fitted_range import input_limits, widened
from pvt_xl.core.notation import shared_steps
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.spreadsheet.formula import call_text, formula, has_network, possible_result, result_formula
from pvt_xl.spreadsheet.workbooks.book import Edition
from pvt_xl.spreadsheet.workbooks.calculator.live import (
    Ledger,
    Live,
    all_of,
    beyond,
    compare,
    first_of,
    is_number,
    joined,
    listed,
    negated,
    show,
    when,
)
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import blank_if_nan

# An equation with more shared steps than this is a solver. Printed as one formula it would grow exponentially.
_MAX_STEPS_IN_A_CELL = 12
_COLUMNS = ("Function", "Result", "Outside range", "In the median")
_OUTSIDE, _COUNTED = _COLUMNS.index("Outside range"), _COLUMNS.index("In the median")
NO_MEDIAN = "No recommended correlation has a result inside its fitted range."


@dataclass(frozen=True)
class Input:
    """`name` is what the user knows it as. `estimated` is None for a value that can only be typed."""

    value: Live
    name: str
    estimated: Live | None = None


@dataclass(frozen=True)
class Entry:
    """`outside` names the inputs that are out of range. `counted` is the result, if it joins the median."""

    correlation: Correlation
    result: Live
    outside: Live
    counted: Live


@dataclass(frozen=True)
class Panel:
    """`idle` says why nothing is calculated, or is empty. `in_range` counts those whose range is known."""

    quantity: str
    title: Live | str
    inputs: Mapping[str, Input]
    idle: Live
    entries: tuple[Entry, ...]
    median: Live
    lowest: Live
    highest: Live
    count: Live
    in_range: Live
    note: Live


def arguments_of(correlation: Correlation, offered: Mapping[str, Input]) -> list[str]:
    """The inputs that a correlation is given. An optional PB is not: the P that is offered is already at most Pb."""
    wanted = (*correlation.required, *(name for name in correlation.optional if name != "pb"))
    return [name for name in wanted if name in offered]


def _given(correlation: Correlation, inputs: Mapping[str, Input]) -> dict[str, Live]:
    return {name: inputs[name].value for name in arguments_of(correlation, inputs)}


def _stepwise(ledger: Ledger, correlation: Correlation, given: Mapping[str, Live]) -> str:
    """Write a solver's steps on lines of their own, and give the formula of its result."""
    cells, numbers = {x: given[x].text for x in given}, {x: given[x].number for x in given}
    root = correlation.of(**{name: symbol(name) for name in given})
    aliases: dict[Expr, str] = {}
    ledger.section(f"Steps of {correlation.name}", "Value")
    for step in shared_steps(root):
        if step.op not in COMPARISONS:
            term = Live(f"IFERROR({formula(step, cells, aliases)},NA())", float(evaluate(step, numbers)))
            aliases[step] = ledger.add(f"Step {len(aliases) + 1}", term).text
    return possible_result(correlation.quantity, formula(root, cells, aliases))


def _equation(ledger: Ledger, edition: Edition, correlation: Correlation, given: Mapping[str, Live]) -> str:
    cells = {name: term.text for name, term in given.items()}
    if edition is Edition.ADDIN:
        return call_text(correlation, cells)
    if len(shared_steps(correlation.expression)) > _MAX_STEPS_IN_A_CELL:
        return _stepwise(ledger, correlation, given)
    return result_formula(correlation, cells)


def _outside(correlation: Correlation, inputs: Mapping[str, Input]) -> Live:
    given = arguments_of(correlation, inputs)
    limits = {name: widened(limits) for name, limits in input_limits(correlation).items() if name in given}
    flags = [(beyond(inputs[name].value, *limits[name]), inputs[name].name) for name in limits]
    for gap in correlation.gaps:
        value = inputs[gap.argument].value
        within = all_of(compare(value, ">=", gap.low), compare(value, "<=", gap.high))
        flags.append((within, f"{inputs[gap.argument].name} (a known gap)"))
    return listed(flags)


def _entry(ledger: Ledger, correlation: Correlation, equation: str, inputs: Mapping[str, Input], idle: Live) -> Entry:
    given = _given(correlation, inputs)
    complete = all_of(compare(idle, "=", ""), *(is_number(given[x]) for x in correlation.required))
    value = blank_if_nan(float(correlation.evaluate({name: term.number for name, term in given.items()})))
    term = when(complete, Live(f'IFERROR({equation},"")', value))
    sheet, cell = ledger.sheet, ledger.line(correlation.name)
    sheet.formula(cell, term.text, term.value, array=has_network(correlation.expression), align="left")
    result = Live(str(cell), term.value)
    outside = show(sheet, sheet.at(cell.row, _OUTSIDE), _outside(correlation, inputs), "plain", align="left")
    counts = when(compare(outside, "=", ""), result) if correlation.recommended else ""
    counted = show(sheet, sheet.at(cell.row, _COUNTED), counts, "plain", align="left")
    return Entry(correlation, result, outside, counted)


def _note(inputs: Sequence[Input], idle: Live, count: Live, in_range: Live, remark: Live | str) -> Live:
    estimates = [(x.estimated, x.name) for x in inputs if x.estimated]
    names = listed(estimates)
    rests = when(compare(names, "<>", ""), joined("Uses estimated ", names, ". ")) if estimates else ""
    unchecked = when(compare(in_range, "=", 0), "No fitted range is known to cover your inputs. ")
    cases: list[tuple[Live, Live | str]] = [(compare(idle, "<>", ""), idle), (compare(count, "=", 0), NO_MEDIAN)]
    return first_of(cases, joined(rests, unchecked, remark))


def write_panel(
    ledger: Ledger,
    edition: Edition,
    title: Live | str,
    correlations: Sequence[Correlation],
    inputs: Mapping[str, Input],
    stops: Sequence[tuple[Live, Live | str]],
    remark: Live | str = "",
) -> Panel:
    """`stops` are the conditions under which the panel does not apply, each with its message."""
    name = str(title.value if isinstance(title, Live) else title)
    shared = [inputs[x] for x in inputs if all(x in correlation.required for correlation in correlations)]
    lacking = [(negated(is_number(x.value)), f"Needs {x.name}.") for x in shared]
    ledger.section(name, "Value")
    idle = ledger.add("Not calculated because", first_of([*stops, *lacking]))
    equations = [_equation(ledger, edition, x, _given(x, inputs)) for x in correlations]
    ledger.section(*_COLUMNS)
    column = ledger.sheet.at(ledger.row, _COUNTED, len(correlations))
    entries = tuple(_entry(ledger, x, text, inputs, idle) for x, text in zip(correlations, equations, strict=True))
    numbers = [x.counted.number for x in entries if x.counted.value != ""]
    count = ledger.add("Count", Live(f"COUNT({column})", len(numbers)))
    median, lowest, highest = (
        ledger.add(label, when(compare(count, ">", 0), Live(f"{function}({column})", python(numbers or [0.0]))))
        for label, function, python in (
            ("Median", "MEDIAN", statistics.median),
            ("Lowest", "MIN", min),
            ("Highest", "MAX", max),
        )
    )
    # A definition, such as the real-gas law, holds everywhere and has no range to be inside.
    exact = not correlations[0].ranked and not any(x.fitted_on for x in correlations)
    known = [x.counted for x in entries if exact or input_limits(x.correlation)]
    tally = Live(f"COUNT({','.join(x.text for x in known)})" if known else "0", sum(x.value != "" for x in known))
    in_range = ledger.add("Of those, inside a known range", tally)
    note = ledger.add("Note", _note(shared, idle, count, in_range, remark))
    quantity = correlations[0].quantity
    return Panel(quantity, title, inputs, idle, entries, median, lowest, highest, count, in_range, note)


def number_format(key: str) -> str:
    """Four digits or so, in any unit system."""
    by_dimension = {
        "volume factor": "0.000",
        "gas volume factor": "0.00000",
        "compressibility": "0.00E+00",
        "number": "0.000",
        "viscosity": "[>=100]#,##0;[>=1]0.00;0.000#",
    }
    return by_dimension.get(QUANTITIES[key].dimension, "[>=1000]#,##0;[>=10]0.0;0.00")
