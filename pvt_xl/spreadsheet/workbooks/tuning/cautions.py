"""Live warnings about the picks, the fit and the data."""

from __future__ import annotations

import numpy as np

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.training import MIN_TO_VALIDATE
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import SATURATED_ONLY
from pvt_xl.spreadsheet.workbooks.lab_sheets.checks import above_bubble_point, data_warnings, if_any, state_unknown
from pvt_xl.spreadsheet.workbooks.lab_sheets.example import Example
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Step, first_that_holds, joined
from pvt_xl.spreadsheet.workbooks.tuning.matching import Matching

_ROUGH_BELOW, _ROWS_NAMED = 20, 8
# A correlation is seldom wrong by this factor throughout, but a column in the wrong unit is.
_SUSPICIOUS_FACTOR = 3


def cautions(matching: Matching, example: Example) -> list[Step]:
    """A sentence for each, which is empty text while all is well."""
    choice, ledger = matching.choice, matching.choice.ledger
    about_data = data_warnings(ledger, choice.lab)
    ledger.section("Warnings")
    count, name, measured, oils = choice.count, choice.chosen.name, matching.measured, matching.oils
    alike = choice.per_property(
        "One oil has the same", lambda key: joined(" and ".join(map(str.upper, PROPERTIES[key].same_oil_inputs)))
    )
    failed = ledger.figure(
        "Samples with no published value", f"{count}-{matching.usable}", count.value - matching.usable.value
    )
    offered = choice.per_property(
        "Measurements", lambda key: (f"COUNT({(x := choice.cases[key].offered)})", int(np.isfinite(x.values).sum()))
    )
    lacking = ledger.figure("Measurements that lack an input", f"{offered}-{count}", offered.value - count.value)
    above = choice.per_property(
        "Rows above Pb", lambda key: above_bubble_point(choice.rules, [key]) if key in SATURATED_ONLY else joined("")
    )
    multiplier, shift = matching.multiplier, matching.shift
    cases = [
        (
            str(choice.stale),
            choice.stale.value,
            joined("The correlation chosen is not in this property's list, so ", name, " is tuned."),
        ),
        (
            f"OR({multiplier}>{_SUSPICIOUS_FACTOR},{multiplier}<1/{_SUSPICIOUS_FACTOR})",
            not 1 / _SUSPICIOUS_FACTOR <= multiplier.value <= _SUSPICIOUS_FACTOR,
            joined("The multiplier is far from 1. Check the units on the Data sheet, and look for a bad row."),
        ),
        (
            f"AND({matching.may_shift},{shift}=0)",
            matching.may_shift.value and shift.value == 0,
            joined("No shift is fitted: the samples are too alike, or they do not rise with the correlation."),
        ),
        (
            f"AND({measured},{count}<{_ROUGH_BELOW})",
            measured.value and count.value < _ROUGH_BELOW,
            joined("The held-out error and the interval rest on only ", count, " samples, so take them as rough."),
        ),
        (
            f"AND({measured},{oils}<{MIN_TO_VALIDATE})",
            measured.value and oils.value < MIN_TO_VALIDATE,
            joined(
                *("The rows seem to be of few oils (", oils, ", by ", alike, "). "),
                "The held-out error is for other rows of the same oil; on another oil, expect more.",
            ),
        ),
    ]
    return [
        example.leftovers,
        *(first_that_holds([case]) for case in cases),
        _far_out(matching),
        if_any(failed, joined("Samples for which ", name, " gives no number: ", failed, ". Each counts as 100% off.")),
        if_any(lacking, joined("Measurements that lack an input, and are not used: ", lacking, ".")),
        joined(above),
        state_unknown(choice.rules),
        *about_data,
    ]


def _far_out(matching: Matching) -> Step:
    ledger, column = matching.choice.ledger, matching.far_out
    rows = column.values[np.isfinite(column.values)]
    count = ledger.figure("Rows far out", f"COUNT({column})", len(rows))
    words = ["row ", *[", row "] * (_ROWS_NAMED - 1)]
    parts = [
        (f'IFERROR("{x}"&SMALL({column},{i + 1}),"")', f"{x}{rows[i]:g}" if i < len(rows) else "")
        for i, x in enumerate(words)
    ]
    more = first_that_holds([(f"{count}>{_ROWS_NAMED}", len(rows) > _ROWS_NAMED, joined(" and more"))])
    remedy = " of the Data sheet. Check each against the laboratory's report, or switch it off."
    return if_any(count, joined("Far from the rest, and pulling the fit: ", *parts, more, remedy))
